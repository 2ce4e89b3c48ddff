//! A prompt with session options and a settings file.

use super::*;

const APP: &str = r#"app { name = "T", config = true, options = { option { long = "profile", default = "dev" } },
  prompt = function() return shell.session.options.profile .. "> " end }
command { name = "go", run = function(_, opts) return "in " .. opts.profile end }"#;

#[test]
fn options_with_no_command_open_the_prompt() {
    let app = App::new(APP);
    let mut terminal = Terminal::spawn(moonshell(&app).args(["--profile", "prod"]), 24, 80);
    terminal
        .reads("prod> ")
        .send("go\r")
        .shows("^in prod$")
        .send("go --profile test\r")
        .shows("^in test$")
        .reads("prod> ");
}

#[test]
fn the_settings_file_is_watched_before_it_exists_and_a_broken_save_changes_nothing() {
    let app = App::new(APP);
    let mut terminal = Terminal::spawn(&moonshell(&app), 24, 200);
    terminal.reads("dev> ");
    app.write(".config/T/config.toml", "profile = 'one'");
    terminal.reads("one> ");
    app.write(".config/T/config.toml", "profile = two");
    terminal.shows("config.toml:1").send("go\r").shows("^in one$");
    app.write(".config/T/config.toml", "profile = 'two'");
    terminal.reads("two> ");
}
