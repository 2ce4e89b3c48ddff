//! The binary with no app.

use super::*;

#[test]
fn the_tour_completes_takes_any_language_and_ends() {
    let app = App::new("");
    let mut terminal = Terminal::spawn(&app.command(), 40, 100);
    terminal.until("a prompt", |terminal| terminal.typed().ends_with("> "));
    let prompt = terminal.typed();
    terminal.send("hel\t").shows("help").send(CTRL_U).reads(&prompt);
    terminal.send("déjà\r").shows("unknown.*déjà").reads(&prompt);
    assert_exits(terminal.send("exit 0\r"), 0);
}
