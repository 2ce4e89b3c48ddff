//! The example apps that are only Lua.

use super::in_repository;
use crate::support::app::App;
use crate::support::terminal::{DOWN, Terminal};

#[test]
fn the_example_apps_check_and_pass_their_own_tests() {
    let scratch = App::new("");
    for app in ["lua/tour", "examples/workshop", "examples/release"].map(in_repository) {
        scratch.run(&["check", app.to_str().unwrap()]).prints("");
        scratch.run(&["test", app.to_str().unwrap()]).says(" passed, 0 failed");
    }
}

#[test]
fn the_workshop_guides_a_person_to_a_project_that_works() {
    let scratch = App::new("");
    (0..40).for_each(|number| drop(scratch.write(&format!("many/{number:02}"), "")));
    let mut terminal = Terminal::spawn(scratch.command().arg(in_repository("examples/workshop")), 24, 80);
    terminal.reads("Workshop$ ").send("create demo\r").shows("Web page").send(DOWN).send("\r");
    terminal.shows("Changelog").send("\r").shows("Write 3 files to demo").send("\r");
    terminal.shows("tests/hello.lua +created").reads("Workshop$ ");
    terminal.send("describe many\r").shows("├── 00").send("G").shows("└── 39").send("q").reads("Workshop$ ");
    scratch.run(&["test", "demo"]).says("1 passed, 0 failed");
}
