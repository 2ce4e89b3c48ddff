//! The functions that scripts call, one topic a file.

mod call;
mod declarations;
mod display;
mod events;
mod exec;
mod feed;
mod flow;
mod format;
mod fs;
mod hand_over;
mod handle;
mod history;
mod input;
mod io;
mod jobs;
mod json;
mod leftover;
mod library;
mod modules;
mod output;
mod popen;
mod questions;
mod session;
mod styled;
mod supply;
mod terminal;
mod text;
mod time;
mod watch;

use std::rc::Rc;

pub(super) use call::Call;
pub(super) use input::input_function;
pub(super) use library::{Library, Raise, reply};
pub(super) use styled::StyledText;

use super::Runtime;

/// The tables that the topics fill.
struct Tables {
    globals: Library,
    shell: Library,
    /// Seen only by the shell's own Lua files.
    native: Library,
}

pub(super) fn install(runtime: &Rc<Runtime>) -> mlua::Result<()> {
    let globals = Library::new(runtime, runtime.base.clone(), "");
    let tables =
        Tables { shell: globals.section("shell")?, native: Library::new(runtime, runtime.native.clone(), ""), globals };
    let topics = [
        declarations::install,
        display::install,
        events::install,
        exec::install,
        flow::install,
        fs::install,
        handle::install,
        history::install,
        io::install,
        jobs::install,
        json::install,
        modules::install,
        output::install,
        popen::install,
        questions::install,
        session::install,
        styled::install,
        terminal::install,
        text::install,
        time::install,
        watch::install,
    ];
    topics.into_iter().try_for_each(|install| install(&tables))
}
