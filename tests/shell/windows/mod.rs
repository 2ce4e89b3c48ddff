//! What is done in another way on Windows.

mod cancel;
mod files;
mod names;
mod paths;
mod programs;
