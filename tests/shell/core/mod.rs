//! Apps, declarations, binding, lookup, help and the command line.

mod apps;
mod binding;
mod command_line;
mod constraints;
mod declarations;
mod fidelity;
mod help;
mod hidden_failures;
mod lookup;
mod presentation;
mod program_help;
mod raw_text;
mod results;
mod secrets;
mod session_options;
mod settings_file;
mod stray_bytes;
mod values;
mod words;
