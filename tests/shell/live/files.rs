//! Reading, writing, finding and removing files, and the app's resources.

use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Stdio;

use crate::support::app::{App, MOONSHELL};
use crate::support::eventually;
use crate::support::ran::Ran;

fn mode(app: &App, name: &str) -> u32 {
    app.path(name).metadata().unwrap().permissions().mode() & 0o777
}

fn names(app: &App, folder: &str) -> Vec<String> {
    app.path(folder).read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
}

#[test]
fn any_bytes_come_back() {
    let app = App::going(
        r#"for _, content in ipairs { "", "\0\255\r\n", ("\239\187\191"):rep(1 << 20) } do
          assert(shell.fs.write("a/b/\255", content))
          print(shell.fs.read("a/b/\255") == content)
        end
        print(select(3, shell.fs.read("absent")), (shell.fs.read("a")), (shell.fs.write("a", "")))"#,
    );
    app.line("go").prints("true\ntrue\ntrue\n1\tnil\tnil\n");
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
fn a_killed_writer_leaves_whole_content() {
    let app = App::going("for n = 1, math.huge do shell.fs.write('file', tostring(n % 10):rep(3 << 20)) end");
    let mut writer = app.command().args(["app.lua", "go"]).stdin(Stdio::null()).spawn().unwrap();
    let is_whole = |content: &str| content.len() == 3 << 20 && content == content[..1].repeat(3 << 20);
    let mut seen = Vec::new();
    eventually("several writes", || {
        let content = app.read("file");
        seen.extend((!content.is_empty()).then(|| is_whole(&content)));
        content.starts_with(['3', '4', '5', '6', '7', '8', '9'])
    });
    writer.kill().unwrap();
    writer.wait().unwrap();
    assert!(!seen.contains(&false) && is_whole(&app.read("file")));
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
fn a_pattern_gives_sorted_paths() {
    let app = App::going("print(table.concat(shell.fs.glob(args.words[1]), ' '))");
    for name in ["d/b.txt", "d/a.txt", "d/.h.txt", "d/e/c.txt", "d/e/c.md", "d/.git/x.txt"] {
        app.write(name, "");
    }
    symlink("..", app.path("d/e/up")).unwrap();
    for (pattern, paths) in [
        ("d/*.txt", "d/a.txt d/b.txt"),
        ("**/*.txt", "d/a.txt d/b.txt d/e/c.txt"),
        ("d/e/**", "d/e/c.md d/e/c.txt d/e/up"),
        ("d/.*", "d/.git d/.h.txt"),
        ("./d/*/", "./d/e"),
        ("d/?/[a-c].{md,rs}", "d/e/c.md"),
        ("absent/*", ""),
        ("absent", ""),
    ] {
        app.run(&["app.lua", "go", pattern]).prints(&format!("{paths}\n"));
    }
    app.run(&["app.lua", "go", "[a"]).fails(1, "'[a' is no pattern");
}

#[test]
fn removing_follows_no_link() {
    let app = App::going("assert(shell.fs.remove(args.words[1], { recursive = args.words[2] ~= nil }))");
    app.write("kept/file", "kept");
    app.write("tree/a/b/file", "");
    symlink("../kept", app.path("tree/link")).unwrap();
    symlink("kept", app.path("link")).unwrap();
    app.line("go tree").fails(1, "cannot remove tree");
    app.line("go tree/a/.. all").fails(1, "own name");
    app.line("go tree all; go link/ all").prints("");
    assert!(!app.path("tree").exists() && !app.path("link").is_symlink());
    assert_eq!(app.read("kept/file"), "kept");
    app.line("go tree all").fails(1, "cannot remove tree");
}

#[test]
fn a_folder_may_be_made_twice() {
    let app = App::going(
        "print(shell.fs.make_folder('a/b'), shell.fs.make_folder('a/b'), (shell.fs.make_folder('app.lua')))",
    );
    app.line("go").prints("true\ttrue\tnil\n");
    assert_eq!(names(&app, "a"), ["b"]);
}

#[test]
fn a_resource_never_leaves_the_app() {
    let app = App::new("");
    app.write(
        "tool/init.lua",
        "command { name = 'get', params = { 'name' }, run = function(args) return shell.resource(args.name) end }",
    );
    app.write("tool/data/a.txt", "inside");
    app.write("tool/.env", "hidden");
    let outside = app.write("outside", "outside");
    symlink("data", app.path("tool/near")).unwrap();
    symlink("..", app.path("tool/far")).unwrap();
    let get = |name: &str| app.run(&["--sandbox", "tool", "get", name]);
    get("data/a.txt").prints("inside\n");
    get("./near/a.txt").prints("inside\n");
    get("../outside").fails(1, "inside the app");
    get(outside.to_str().unwrap()).fails(1, "inside the app");
    get("far/outside").fails(1, "leads out");
    get("outside").fails(1, "no such file");
    get(".env").fails(1, "sandbox");
    app.run(&["tool", "get", ".env"]).prints("hidden\n");
}

#[test]
fn the_sandbox_refuses_each_by_name() {
    let app = App::going("shell.fs[args.words[1]]('absent', args.words[2])");
    for name in ["read", "write", "glob", "make_folder", "remove"] {
        app.run(&["--sandbox", "app.lua", "go", name]).fails(1, &format!("shell.fs.{name} is blocked by the sandbox"));
    }
}
