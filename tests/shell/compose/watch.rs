//! `watch PATH LINE`.

use moonshell::Shell;

use crate::support::app::App;
use crate::support::eventually;
use crate::support::system::unix_program;

#[test]
fn a_change_during_a_run_counts_and_the_lines_own_output_does_not() {
    let app = App::new(
        "command { name = 'build', params = { 'folder' }, run = function(args)
           local runs = (shell.state.runs or 0) + 1
           shell.state.runs = runs
           io.open(args.folder .. '/built', 'w'):write(runs):close()
           if runs == 1 then shell.exec { require 'touch', args.folder .. '/during' } end
           return runs end }",
    );
    app.write("touch.lua", format!("return [[{}]]", unix_program("touch")));
    let source = app.write("src/a", "1").parent().unwrap().display().to_string();
    let mut shell = Shell::builder().app(app.path("app.lua")).allow_powers(true).build().unwrap();
    shell.eval(format!("watch {source} 'build {source} >> {source}/log' &"));
    let mut logs =
        |wanted: &str| eventually(wanted, || shell.eval("reload").status() == 0 && app.read("src/log") == wanted);
    logs("1\n2\n");
    app.write("src/a", "1");
    app.write("src/deep/b", "new");
    logs("1\n2\n3\n");
    assert_eq!(shell.eval("cancel; lua shell.state.runs").value(), 3);
}

#[test]
fn a_missing_path_is_refused() {
    App::with("").line("watch nosuch echo").fails(1, "cannot watch nosuch");
}
