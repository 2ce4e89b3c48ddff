//! The example hosts.

use crate::support::app::App;
use crate::support::ran::Ran;

#[test]
fn embed_runs_a_console_on_standard_input() {
    let ran = Ran::of(&mut App::new("").example("embed"), b"kick ann\nplayers\nkick ann\n");
    ran.fails(1, "line 3: no such player").after("kicked ann\nbo\n");
    assert!(include_str!("../../../examples/embed.rs").lines().count() < 40);
}

#[test]
fn the_game_goes_on_while_its_commands_wait() {
    Ran::of(&mut App::new("").example("game"), b"gravity 0\ndrop red 0.5\nballs\ngravity 100\nland red\n")
        .says("gravity was 9.81\nname  height\nred      0.")
        .says("red bounced\n");
}

#[test]
fn the_game_reloads_its_commands() {
    let app = App::new(include_str!("../../../examples/game/console.lua"));
    let mut terminal = crate::support::terminal::Terminal::spawn(app.example("game").arg("app.lua"), 24, 80);
    terminal.reads("Game$ ").send("gravity 1\r").shows("was 9.81");
    app.write("app.lua", app.read("app.lua").replace("gravity was", "it used to be"));
    terminal.shows("reloaded").send("gravity 2\r").shows("it used to be 1$").send("exit\r");
    assert!(terminal.ends().success());
}
