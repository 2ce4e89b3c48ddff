//! The binary's own options.

use crate::support::app::App;

#[test]
fn help_version_and_the_tour_need_no_app() {
    let app = App::new("");
    app.run(&["--help"]).says("moonshell APP -c LINE").says("--keep-going");
    app.run(&["--version"]).prints(&format!("moonshell {}\n", env!("CARGO_PKG_VERSION")));
    app.run(&["-c", "mul -v 2 3"]).prints("so far: 2\nso far: 6\n6\n");
    app.feed(&[], "add 1 2").prints("3\n");
}

#[test]
fn a_wrong_option_is_explained() {
    let app = App::with("");
    app.run(&["--jsn", "app.lua"]).fails(2, "--json");
    app.run(&["app.lua", "--timeout", "soon", "echo"]).fails(2, "not a duration");
    app.run(&["app.lua", "--color"]).fails(2, "--color");
    app.run(&["app.lua", "--theme", "nosuch", "echo"]).fails(2, "cannot read the theme nosuch");
    app.run(&["app.lua", "-c", "echo", "extra"]).fails(2, "'extra' cannot stand beside -c");
    app.run(&["-c", "echo 1", "app.lua", "-c", "echo 2"]).fails(2, "-c is given twice").after("");
    app.run(&["chek", "app.lua"]).fails(3, "did you mean 'check'?");
    app.run(&["app.lua", "--nosuch"]).fails(2, "unknown option '--nosuch'");
}

#[test]
fn options_stand_anywhere_before_the_first_word() {
    let app = App::going("return { shell.ask 'A?', shell.ask 'B?', args[1] }");
    app.run(&["--answer", "-a", "app.lua", "--json", "--answer=b", "go", "--", "--yes"])
        .prints("[\"-a\",\"b\",\"--yes\"]\n");
    app.run(&["-c", "echo a", "app.lua"]).prints("[a]\n");
}

#[test]
fn after_the_app_its_own_options_win() {
    let app = App::new(
        "app { options = { option { long = 'timeout', type = 'string' }, option { short = 'c', type = 'string' }, option { long = 'sandbox' } } }
         command { name = 'go', run = function(_, opts) return { opts.timeout, opts.c, opts.sandbox, os.getenv 'LANG' } end }",
    );
    app.run(&["--timeout", "1m", "app.lua", "--timeout", "-c", "go"]).fails(2, "--timeout needs a value");
    app.run(&["--timeout", "1m", "app.lua", "--timeout", "never", "--json", "-c", "x", "--sandbox", "go"])
        .prints("[\"never\",\"x\",true,\"C.UTF-8\"]\n");
}

#[test]
fn colour_follows_the_option_and_the_environment() {
    let app = App::going("print(shell.style '@{red x}')");
    let with = |variable: &str, color: &str| {
        crate::support::ran::Ran::of(app.command().env(variable, "1").args(["--color", color, "app.lua", "go"]), b"")
            .stdout
    };
    assert_eq!([with("A", "auto"), with("CLICOLOR_FORCE", "never")], ["x\n"; 2]);
    assert_eq!([with("NO_COLOR", "always"), with("CLICOLOR_FORCE", "auto")], ["\x1b[31mx\x1b[0m\n"; 2]);
}
