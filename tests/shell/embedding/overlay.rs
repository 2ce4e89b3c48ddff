//! The example that draws its own console, on a terminal.

use crate::support::app::App;
use crate::support::terminal::Terminal;

fn start(app: &App) -> Terminal {
    let mut terminal = Terminal::spawn(&app.example("overlay"), 24, 80);
    terminal.shows(r"Tab completes").shows(r"Game\$");
    terminal
}

fn frame(terminal: &Terminal) -> Option<u64> {
    terminal.text().split_once(" frame ")?.1.split(' ').next()?.parse().ok()
}

fn keeps_moving(terminal: &mut Terminal) {
    let mut first = None;
    terminal
        .until("ten more frames", |terminal| frame(terminal).is_some_and(|now| now >= *first.get_or_insert(now) + 10));
}

#[test]
#[cfg_attr(wine, ignore = "wine's console takes no escape codes")]
fn it_completes_asks_and_recalls() {
    let app = App::new("");
    let mut terminal = start(&app);
    terminal.send("sp\t").shows(r"Game\$ spawn").send("mars\r").shows(r"3\) blue").shows("Which colour");
    terminal.send("pink\r").shows("'pink' is not one of red, green, blue").send("1\r").lacks("3) blue");
    terminal.send("balls\r").shows(r"mars +red");
    terminal.send("pop m\t").shows(r"(?m)^  mars *$").shows(r"(?m)^  moon *$").send("a\t").shows("pop mars");
    terminal.send("\r").shows(r"Pop mars\? \[y/N\]").send("y\r").shows("popped mars");
    terminal.send("clear\r").lacks("popped").send("\x1b[A\x1b[A\x1b[A").shows(r"Game\$ balls");
    terminal.send("`").lacks("Game$").send("`").shows(r"Game\$ balls").send("\x03exit 3\r");
    assert_eq!(terminal.ends().exit_code(), 3);
    assert_eq!(terminal.leftovers(), [""; 0]);
}

#[test]
#[cfg_attr(wine, ignore = "wine's console takes no escape codes")]
fn the_game_goes_on_during_slow_and_busy_commands() {
    let app = App::new("");
    let mut terminal = start(&app);
    terminal.send("load 9000\r").shows(r"loaded map \d").shows(r"Loading [1-9]\d*/9000");
    keeps_moving(&mut terminal);
    terminal.send("\x03").lacks("Loading").send("think\r").shows("thinking");
    keeps_moving(&mut terminal);
    terminal.send("\x03balls\r").shows(r"moon +yellow");
    // crossterm overlooks keys that arrive in the same instant as a resize, until the next one comes.
    keeps_moving(terminal.resize(3, 4).resize(30, 50));
    terminal.send("help\r").shows("Keeps Lua busy|exit").send("\x04");
    assert!(terminal.ends().success());
}
