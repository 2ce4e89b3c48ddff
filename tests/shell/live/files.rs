//! Reading, writing, finding and removing files, and the app's resources.

use std::process::Stdio;

use crate::support::app::App;
use crate::support::eventually;
use crate::support::system::{by_system, symlink};

pub fn names(app: &App, folder: &str) -> Vec<String> {
    app.path(folder).read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
}

#[test]
fn any_bytes_come_back() {
    let app = App::going(
        r#"local name = args.words[1] or "a/b/\255"
        for _, content in ipairs { "", "\0\255\r\n", ("\239\187\191"):rep(1 << 20) } do
          assert(shell.fs.write(name, content))
          print(shell.fs.read(name) == content)
        end
        print(select(3, shell.fs.read("absent")), (shell.fs.read("a")), (shell.fs.write("a", "")))"#,
    );
    // A name on Windows is text.
    app.line(by_system("go", "go a/b/é")).prints("true\ntrue\ntrue\n1\tnil\tnil\n");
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
fn a_pattern_gives_sorted_paths() {
    let app = App::going("print(table.concat(shell.fs.glob(args.words[1]), ' '))");
    for name in ["d/b.txt", "d/a.txt", "d/.h.txt", "d/e/c.txt", "d/e/c.md", "d/.git/x.txt"] {
        app.write(name, "");
    }
    // Wine has no symbolic links.
    if cfg!(wine) {
        app.write("d/e/up", "");
    } else {
        symlink("..", app.path("d/e/up"));
    }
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
    // Wine has no symbolic links.
    if cfg!(wine) {
        app.write("link/file", "");
    } else {
        symlink("../kept", app.path("tree/link"));
        symlink("kept", app.path("link"));
    }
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
    let get = |name: &str| app.run(&["--sandbox", "tool", "get", name]);
    get("data/a.txt").prints("inside\n");
    get("../outside").fails(1, "inside the app");
    get(outside.to_str().unwrap()).fails(1, "inside the app");
    // Wine has no symbolic links.
    if !cfg!(wine) {
        symlink("data", app.path("tool/near"));
        symlink("..", app.path("tool/far"));
        get("./near/a.txt").prints("inside\n");
        get("far/outside").fails(1, "leads out");
    }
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
