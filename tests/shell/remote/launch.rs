//! `attach APP`, which starts a server when it finds none.

#[cfg(unix)]
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;

use super::*;
use crate::support::system::{by_system, symlink};

/// Stops the app's servers at the end of the test.
struct Launched(App);

impl Launched {
    fn new() -> Self {
        Self(app("local log <close> = io.open('loads', 'a') log:write('x')"))
    }

    fn attach(&self, words: &[&str]) -> Ran {
        self.0.run(&[&["attach", "app.lua"], words].concat())
    }
}

impl Drop for Launched {
    fn drop(&mut self) {
        sockets(&self.0).iter().for_each(|socket| _ = self.0.run(&["attach", socket.to_str().unwrap(), "shutdown"]));
    }
}

#[cfg(unix)]
fn sockets(app: &App) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(app.path("moonshell")).into_iter().flatten().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "sock")).collect()
}

/// A pipe has no file, and wine cannot list pipes. So this works out the names that the app's servers could have.
#[cfg(windows)]
fn sockets(app: &App) -> Vec<PathBuf> {
    let entries = |folder| std::fs::read_dir(app.path(folder)).into_iter().flatten().map(|entry| entry.unwrap().path());
    let mut names = Vec::new();
    for shared in entries("moonshell").map(|lock| lock.with_extension("sock")) {
        for folder in entries("") {
            let identity = format!("{}\0{}", shared.display(), folder.canonicalize().unwrap().display());
            let add = |sum, byte| u64::wrapping_mul(sum ^ u64::from(byte), 0x0100_0000_01b3);
            names.push(
                shared.with_file_name(format!("{:016x}.sock", identity.bytes().fold(0xcbf2_9ce4_8422_2325, add))),
            );
        }
        names.push(shared);
    }
    names.into_iter().filter(|name| socket::exists(name)).collect()
}

#[test]
fn clients_that_race_end_up_on_one_server() {
    let app = Launched::new();
    // Wine has no symbolic links.
    let link = if cfg!(wine) { "APP.LUA" } else { "link.lua" };
    if !cfg!(wine) {
        symlink("app.lua", app.0.path(link));
    }
    let mut counts: Vec<_> = std::thread::scope(|scope| {
        let clients = ["app.lua", "./app.lua", link, "app.lua", "app.lua", link]
            .map(|name| scope.spawn(|| app.0.run(&["attach", name, "bump"]).stdout));
        clients.map(|client| client.join().unwrap()).into()
    });
    counts.sort();
    assert_eq!((&*counts.concat(), &*app.0.read("loads")), ("1\n2\n3\n4\n5\n6\n", "x"));
    #[cfg(unix)]
    assert_eq!(app.0.path("moonshell").metadata().unwrap().permissions().mode() & 0o777, 0o700);
}

/// Attaches from a folder inside the app's, with `$TOKEN` set.
fn attach_from(app: &App, folder: &str, token: &str, word: &str) -> Ran {
    std::fs::create_dir_all(app.path(folder)).unwrap();
    let mut command = app.command();
    command.current_dir(app.path(folder)).env("TOKEN", token);
    Ran::of(command.args(["attach", "../app.lua", word]), b"")
}

#[test]
fn another_folder_or_variable_is_named_in_one_line() {
    let app = Launched(app(
        "command { name = 'tag', options = { option { long = 'token', env = 'TOKEN', type = 'string' } }, run = print }",
    ));
    attach_from(&app.0, "one", "first", "bump").prints("1\n");
    assert_eq!(attach_from(&app.0, "one", "first", "bump").stderr, "");
    let moved = attach_from(&app.0, "two", "first", "bump");
    assert_eq!(
        moved
            .fails(0, by_system("/one;", r"\one;"))
            .fails(0, "per-folder")
            .omits("TOKEN")
            .after("3\n")
            .stderr
            .lines()
            .count(),
        1
    );
    attach_from(&app.0, "one", "second", "bump").fails(0, "$TOKEN").omits("first").omits("second").omits("runs in");
    assert_eq!(attach_from(&app.0, "two", "second", "bump").stderr.lines().count(), 1);
}

#[test]
fn each_folder_can_have_a_server_of_its_own() {
    let app = Launched(App::new(&format!("app {{ name = 'T', server = 'per-folder' }}{COMMANDS}")));
    for (folder, count) in [("one", "1\n"), ("two", "1\n"), ("one", "2\n")] {
        assert_eq!(attach_from(&app.0, folder, "", "bump").prints(count).stderr, "");
    }
    // Windows does not let a server's folder be removed, but it has other spellings of it.
    if cfg!(windows) {
        assert_eq!(attach_from(&app.0, "ONE", "", "bump").prints("3\n").stderr, "");
    } else {
        std::fs::remove_dir(app.0.path("one")).unwrap();
        attach_from(&app.0, "one", "", "bump").prints("1\n");
    }
}

#[test]
fn a_load_error_reaches_the_client() {
    let app = App::new("print('so far')\ncommand { nmae = 'x' }");
    let ran = app.run(&["attach", "app.lua", "x"]);
    assert_eq!(ran.fails(3, "app.lua:2").stderr, app.run(&["app.lua", "x"]).stderr);
    assert_eq!(sockets(&app).len(), 0);
}

#[test]
fn the_server_outlives_the_terminal_and_the_pipes_of_its_first_client() {
    let app = Launched::new();
    let mut terminal = Terminal::spawn(app.0.command().args(["attach", "app.lua"]), 24, 80);
    terminal
        .reads("T$ ")
        .enter("bump", "^1$")
        .send("spin\r")
        .shows("spinning")
        .send(CTRL_C)
        .reads("T$ ")
        .hang_up()
        .ends();
    app.attach(&["-c", "bump; shutdown"]).after("2\n");
    #[cfg(unix)]
    Ran::of(app.0.program("sh").args(["-c", "moonshell attach app.lua bump 7>&1 | cat"]), b"").prints("1\n");
}

#[test]
fn it_stops_when_idle_and_a_client_that_comes_just_then_gets_another() {
    let app = Launched::new();
    for _ in 0..20 {
        app.attach(&["--idle-timeout", "0", "echo", "a"]).prints("[a]\n");
    }
    eventually("it stops", || sockets(&app.0).is_empty());
}

#[test]
fn a_client_waits_for_a_server_that_is_stopping() {
    let app = Launched(super::app("shell.on('exit', function() touch('leaving') shell.sleep(0.3) end)"));
    let _first = start(&app.0, "first", app.0.command().args(["attach", "app.lua", "-c", "bump; shutdown"]));
    eventually("it is stopping", || app.0.path("leaving").exists());
    app.attach(&["bump"]).prints("1\n");
}

#[test]
fn options_for_the_server_apply_when_it_starts() {
    let app = Launched(super::app(&go("return io.open('app.lua')")));
    app.attach(&["--reload=off", "--sandbox", "--idle-timeout=100ms", "go"]).fails(1, "sandbox");
    eventually("it stops", || sockets(&app.0).is_empty());
    app.attach(&["--reload", "auto", "bump"]).prints("1\n");
    app.attach(&["--reload", "auto", "bump"]).prints("2\n");
    app.attach(&["--sandbox", "bump"]).fails(2, "running without --sandbox");
}

#[cfg(unix)]
#[test]
fn the_folder_must_be_private_and_its_path_short() {
    let app = Launched::new();
    std::fs::create_dir(app.0.path("moonshell")).unwrap();
    std::fs::set_permissions(app.0.path("moonshell"), PermissionsExt::from_mode(0o755)).unwrap();
    app.attach(&["bump"]).fails(1, "open to other users");

    let long = app.0.write(&format!("{}/x", "d".repeat(100)), "");
    let mut command = app.0.command();
    command.env("XDG_RUNTIME_DIR", long.parent().unwrap()).env("TMPDIR", app.0.path(""));
    Ran::of(command.args(["attach", "app.lua", "-c", "sh sh -c 'ls moonshell-*/*.sock | wc -l'; shutdown"]), b"")
        .says("1\n");
}
