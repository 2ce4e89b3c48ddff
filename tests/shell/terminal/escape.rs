//! The Escape key, and the vi commands behind it.

use super::*;

const VI: &str = "editor = { mode = 'vi' }";

#[test]
#[cfg_attr(wine, ignore = "wine's console misreads Escape before an arrow")]
fn in_vi_escape_does_not_turn_the_next_key_into_an_alt_key() {
    let app = app(VI, "");
    let mut terminal = prompt(&app);
    terminal.send("show ab\x1b").reads("T$ show a").enter("", r"^\[ab\]$");
    terminal.enter("show cd\x1b", r"^\[cd\]$");
    terminal.send("show lost\x1b\x03").shows("lost\nT\\$$").send(format!("\x1b{UP}")).reads("T$ show cd");
}

#[test]
fn a_lone_escape_gives_up_a_search() {
    let app = app("", "");
    let mut terminal = prompt(&app);
    terminal.enter("show one", r"^\[one\]$").send("show draft\x12on").shows("search: on$");
    terminal.send("\x1b").lacks("search").reads("T$ show draft").enter("", r"^\[draft\]$");
}

#[test]
fn escape_undoes_a_cycle_of_completions() {
    let app = app("editor = { completion = 'cycle' }", "");
    prompt(&app).send("s\t").reads("T$ show").send("\x1b").reads("T$ s").send("\t\t").reads("T$ spin");
}

#[test]
fn vi_searches_history_from_command_mode() {
    let app = app(VI, "");
    let mut terminal = prompt(&app);
    terminal.enter("show a12", r"^\[a12\]$").enter("show a3", r"^\[a3\]$");
    for key in ["/", "?", "\x12"] {
        terminal.send("\x0cxy\x1b").reads("T$ x").send(format!("{key}a1")).shows("search: a1$");
        terminal.enter("", r"\AT\$ show a12\n\[a12\]$");
    }
}
