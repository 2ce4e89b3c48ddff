//! Files as only Unix has them: modes, size limits and named pipes.

use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};

use super::files::names;
use crate::support::app::{App, MOONSHELL};
use crate::support::ran::Ran;

fn mode(app: &App, name: &str) -> u32 {
    app.path(name).metadata().unwrap().permissions().mode() & 0o777
}

#[test]
fn a_write_follows_a_link_and_keeps_the_mode_unless_private() {
    let app = App::going("assert(shell.fs.write(args.words[1], 'new', { private = args.words[2] ~= nil }))");
    fs::set_permissions(app.write("real", "old"), Permissions::from_mode(0o754)).unwrap();
    symlink("real", app.path("link")).unwrap();
    symlink("later/made", app.path("dangling")).unwrap();
    app.line("go link; go dangling private").prints("");
    assert!(app.path("link").is_symlink() && app.path("dangling").is_symlink());
    assert_eq!((&*app.read("real"), mode(&app, "real"), mode(&app, "later/made")), ("new", 0o754, 0o600));
    app.line("go real private").prints("");
    assert_eq!(mode(&app, "real"), 0o600);
}

#[test]
fn a_write_that_finds_no_room_keeps_the_old_file() {
    let app = App::going("return shell.fs.write('data/file', ('x'):rep(1 << 20))");
    app.write("data/file", "old");
    let limited = ["-c", "trap '' XFSZ; ulimit -f 8; exec \"$0\" app.lua go", MOONSHELL];
    Ran::of(app.program("sh").args(limited), b"").fails(1, "cannot write data/file");
    assert_eq!((app.read("data/file"), names(&app, "data")), ("old".into(), vec!["file".into()]));
}

#[test]
fn reading_a_pipe_lets_others_run_and_can_be_cancelled() {
    let app = App::going(
        "shell.exec { 'mkfifo', 'fed', 'idle' }
        shell.after(0.01, function() shell.exec { 'sh', '-c', 'echo late > fed' } end)
        io.write(shell.fs.read('fed'))
        local reader = shell.spawn(function() print(shell.fs.read('idle')) end)
        shell.sleep(0.01)
        reader:cancel()
        return shell.fs.read('/dev/zero')",
    );
    app.line("go").fails(1, "limit of 256 MiB").after("late\n");
}

#[test]
fn writing_to_a_pipe_waits_for_its_reader() {
    let app = App::going(
        "shell.exec { 'mkfifo', 'late', 'unread' }
        print(select(3, shell.timeout(0.05, shell.fs.write, 'unread', 'x')))
        local reader = shell.after(0.05, shell.fs.read, 'late')
        assert(shell.fs.write('late', 'hello'))
        return reader:wait()",
    );
    app.line("go").prints("124\nhello\n");
}

#[test]
fn writing_to_a_stream_keeps_the_file_behind_it() {
    let app = App::going("assert(shell.fs.write('/dev/stdout', 'new\\n'))");
    let log = std::fs::File::options().append(true).open(app.write("log", "old\n")).unwrap();
    assert!(app.command().args(["app.lua", "go"]).stdout(log).status().unwrap().success());
    assert_eq!(app.read("log"), "old\nnew\n");
}
