//! `more`, which pages its input as that comes.

use super::*;

#[test]
fn an_endless_writer_is_read_as_far_as_wanted_and_stopped_by_quitting() {
    let app = going("for n = 1, math.huge do shell.emit { n = n, name = 'row' .. n } end");
    let mut terminal = prompt_of(&moonshell(&app), 11, 60);
    terminal.send("go | more && show fine\r").shows(r"\A +n +name$").shows(r"1-10 of \d+\+");
    terminal.send("/row4321\r").shows(r"\A *4321 +row4321$").send("G").shows(r"of \d{5,}\+");
    terminal.send("g").shows(r"^ 1-10 of").send("q").shows(r"^\[fine\]$").reads("T$ ");
}

#[test]
fn what_came_before_a_failure_is_shown() {
    let app = going("for n = 1, 99 do print('row ' .. n) end return nil, 'broke'");
    let mut terminal = prompt_of(&moonshell(&app), 11, 60);
    terminal.send("go | more\r").shows(r"\Arow 1$").send("G").shows(r"90-99 of 99 \(end\)");
    terminal.send("q").shows("broke").reads("T$ ");
}

#[test]
fn less_than_a_screen_is_printed_as_it_comes() {
    let app = going("print('first') hold() print('second')");
    let mut terminal = prompt(&app);
    terminal.send("go | more\r").shows("^first$");
    go_on(&app);
    assert_eq!(terminal.shows("^second$").reads("T$ ").text(), "T$ go | more\nfirst\nsecond\nT$");
}

#[test]
fn the_writer_can_ask_while_the_pager_is_open() {
    let app = going("print(('row\\n'):rep(30)) hold() print('got ' .. shell.ask('Name?')) shell.sleep(999)");
    let mut terminal = prompt_of(&moonshell(&app), 11, 60);
    terminal.send("go | more\r").shows("q quits").send("G");
    go_on(&app);
    terminal.shows(r"Name\?").send("ann\r").shows("^got ann$").send(CTRL_C).shows("cancelled").reads("T$ ");
}
