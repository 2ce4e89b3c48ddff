//! The functions that scripts call, grouped by topic. `docs/lua-shell.md` is their index.

mod csv;
mod declarations;
mod display;
mod events;
mod files;
mod flow;
mod http;
mod io;
mod json;
mod parse;
mod programs;
mod questions;
mod require;
mod state;
mod tables;
mod terminal;
mod time;
#[cfg_attr(not(feature = "toml"), path = "without_toml.rs")]
mod toml;

use std::rc::Rc;

#[cfg(feature = "cli")]
pub(super) use http::fake_http;
pub(super) use io::input::{input_function, next as next_input};
pub(super) use programs::fake::add_fake_exec;

use crate::script::vm::{Library, Runtime};
use tables::Tables;

pub(super) fn install(runtime: &Rc<Runtime>) -> mlua::Result<()> {
    let globals = Library::of_api(runtime)?;
    let tables = Tables { shell: globals.section("shell")?, native: globals.with(runtime.native.clone(), ""), globals };
    let topics = [
        csv::install,
        declarations::globals::install,
        declarations::handle::install,
        display::columns::install,
        display::screen::install,
        display::text::install,
        display::text_methods::install,
        events::install,
        files::any_name::install,
        files::content::install,
        files::fs::install,
        files::watch::install,
        flow::install,
        http::install,
        io::read::install,
        io::write::install,
        json::install,
        parse::install,
        programs::exec::install,
        programs::popen::install,
        questions::install,
        require::install,
        state::history::install,
        state::session::install,
        terminal::install,
        time::clock::install,
        time::jobs::install,
        time::parallel::install,
        time::tasks::install,
        toml::install,
    ];
    topics.into_iter().try_for_each(|install| install(&tables))
}
