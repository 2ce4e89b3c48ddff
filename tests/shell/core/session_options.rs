//! The app's options on a command line that has no command.

use crate::support::app::App;

fn app() -> App {
    App::new(
        r#"app { name = "T", options = {
  option { long = "profile", short = "p", choices = { "dev", "prod", "test" }, default = "dev" },
  option { long = "quiet", conflicts = "v" }, option { short = "v", repeatable = true }, option { long = "pin", type = "integer", secret = true },
  option { long = "even", parse = function(text) return tonumber(text) % 2 == 0 and tonumber(text) or nil end } } }
shell.on("start", function() shell.state.first = shell.session.options.profile end)
module("m", { options = { option { long = "local" } } })
command { name = "go", run = function(_, opts) print(opts.profile .. opts.v) end }
command { name = "nest", run = function() shell.run("go") end }
command { name = "leak", run = function(_, opts) error("bad pin " .. opts.pin) end }
command { name = "all", run = function() return shell.state.first .. " " .. shell.json.encode(shell.session.options) end }"#,
    )
}

#[test]
fn they_hold_however_a_command_is_reached() {
    let app = app();
    app.write("lines", "go");
    app.feed(&["app.lua", "-vvp", "prod"], "go\ngo -p test\nnest\nsource lines\n")
        .prints("prod2\ntest2\nprod2\nprod2\n");
    app.run(&["app.lua", "-c", "go &", "--profile=prod"]).says("prod0");
}

#[test]
fn scripts_see_the_values_in_force() {
    app().line("all").prints("dev {\"profile\":\"dev\",\"quiet\":false,\"v\":0}\n");
    app()
        .run(&["app.lua", "-pPROD", "--even", "4", "-c", "all"])
        .prints("prod {\"even\":4,\"profile\":\"prod\",\"quiet\":false,\"v\":0}\n");
}

#[test]
fn they_are_checked_before_anything_runs() {
    let cases: [(&[&str], &str); 7] = [
        (&["-v", "--quiet"], "-v cannot be used with --quiet"),
        (&["--profile", "prd"], "did you mean 'prod'"),
        (&["--profile"], "needs a value"),
        (&["--even", "3"], "is not valid"),
        (&["--local"], "an option of module m"),
        (&["--profil", "prod", "-c", "go"], "did you mean '--profile'"),
        (&["-v", "-c", "go", "go"], "beside -c"),
    ];
    for (words, why) in cases {
        app().feed(&[&["app.lua"], words].concat(), "go\n").fails(2, why).after("");
    }
}

#[test]
fn no_message_shows_a_secret() {
    app().run(&["app.lua", "--pin", "hunter2"]).fails(2, "--pin").omits("hunter2");
    app().run(&["app.lua", "--pin=4711", "-c", "go", "go"]).fails(2, "beside -c").omits("4711");
    app().run(&["app.lua", "--pin=4711", "-c", "leak"]).fails(1, "bad pin").omits("4711");
}
