//! The `serve` process: its socket, its signals, its own output and its options.

use super::*;
use crate::support::system::by_system;

#[test]
fn only_a_stale_socket_is_replaced() {
    let Server { mut process, app } = Server::new("");
    app.run(&["serve", "app.lua", "s.sock"]).fails(1, "cannot listen on s.sock: a server is already listening");
    app.run(&["serve", "app.lua", "app.lua"]).fails(1, "not a socket");
    app.run(&["serve", "app.lua", "no/s.sock"]).fails(1, "cannot listen on no/s.sock");
    app.run(&["serve", "app.lua", &"s".repeat(240)]).fails(1, "limit of");
    app.run(&["attach", "s.sock", "bump"]).prints("1\n");
    process.0.kill().unwrap();
    process.ends();
    assert_eq!(has_socket(&app, "s.sock"), by_system(true, false));
    Server::of(app, &[]).attach(&["bump"]).prints("1\n");
}

#[cfg(unix)]
#[test]
fn the_socket_is_private_whatever_the_umask() {
    use std::os::unix::fs::PermissionsExt;

    let app = app("");
    let _server = start(&app, "server", app.program("sh").args(["-c", "umask 0; exec moonshell serve app.lua s.sock"]));
    await_socket(&app, "s.sock");
    app.run(&["attach", "s.sock", "-c", "echo > plain"]).prints("");
    assert_eq!(
        ["s.sock", "plain"].map(|name| app.path(name).metadata().unwrap().permissions().mode() & 0o777),
        [0o600, 0o666]
    );
}

#[cfg(unix)]
#[test]
fn a_signal_stops_it_in_good_order() {
    for (signal, name) in [(libc::SIGINT, "INT"), (libc::SIGTERM, "TERM"), (libc::SIGHUP, "HUP")] {
        let mut server = Server::new("shell.on('signal', print) shell.on('exit', function() print('bye') end)");
        let mut client = start(&server.app, "client", &mut server.attaching(&["held"]));
        eventually("it runs", || server.app.read("client.out") == "holding\n");
        server.process.signal(signal);
        assert_eq!((server.process.ends(), client.ends()), (Some(0), Some(130)));
        assert_eq!(server.app.read("server.out"), format!("{name}\nbye\n"));
        assert!(server.app.read("client.err").contains("the server has stopped"));
        assert!(server.app.path("cleaned").exists() && !has_socket(&server.app, "s.sock"));
    }
}

#[cfg(unix)]
#[test]
fn a_signal_ends_it_even_if_lua_is_stuck() {
    let mut server = Server::new("");
    let mut client = server.client();
    client.begin("stick", "sticking");
    server.process.signal(libc::SIGTERM);
    assert_eq!(server.process.ends(), Some(130));
    assert!(server.app.read("server.err").contains("stuck") && !has_socket(&server.app, "s.sock"));
}

#[test]
fn it_ends_even_if_an_exit_hook_hangs() {
    let mut server =
        Server::of(App::new("app { grace = 0.1 } shell.on('exit', function() while true do end end)"), &[]);
    server.attach(&["shutdown"]).prints("");
    assert_eq!(server.process.ends(), Some(0));
}

#[cfg(unix)]
#[test]
fn it_leaves_a_socket_that_is_no_longer_its_own() {
    let Server { process: mut old, app } = Server::new("");
    std::fs::remove_file(app.path("s.sock")).unwrap();
    let new = Server::of(app, &[]);
    old.signal(libc::SIGTERM);
    assert_eq!(old.ends(), Some(0));
    new.attach(&["bump"]).prints("1\n");
}

#[test]
fn output_that_belongs_to_no_client_is_its_own() {
    let server = Server::new("print('loading') shell.spawn(function() hold() shell.log.warn('late') end)");
    let mut client = server.client();
    client.run("bump");
    server.app.write("go-on", "");
    eventually("it logs", || server.app.read("server.err").contains("late"));
    client.run("bump");
    assert_eq!((&*server.app.read("server.out"), &*client.output), ("loading\n", "1\n2\n"));
}

#[test]
fn it_stops_when_idle_but_not_under_a_client() {
    let app = app(&go("shell.sleep(1.5)"));
    let mut server = Server::of(app, &["--idle-timeout", "1s"]);
    assert_eq!(server.client().run("go")["status"], 0);
    assert_eq!(server.process.ends(), Some(0));
    assert!(!has_socket(&server.app, "s.sock"));
}

#[test]
fn a_stuck_server_is_pointed_out_to_new_clients_and_still_stops_when_idle() {
    let mut server = Server::of(app(""), &["--idle-timeout", "1s"]);
    let mut client = server.client();
    client.begin("stick", "sticking");
    let late = start(&server.app, "late", &mut server.attaching(&["bump"]));
    eventually("it says why", || server.app.read("late.err").contains("waiting for the server"));
    drop((client, late));
    assert_eq!(server.process.ends(), Some(130));
    assert!(!has_socket(&server.app, "s.sock"));
}

#[test]
fn its_options_hold_for_every_session() {
    let server = Server::of(app(&go("shell.sleep(100)")), &["--sandbox", "--timeout=50ms"]);
    server.attach(&["--timeout", "1h", "go"]).fails(124, "");
    server.attach(&["--sandbox", "shutdown"]).fails(126, "sandbox");
    server.client().refused("shutdown", json!({}), -32002, "sandbox");
}

#[test]
fn mistakes_on_its_command_line() {
    let app = app("");
    app.run(&["serve", "app.lua"]).fails(2, "usage: moonshell serve");
    app.run(&["serve", "app.lua", "s.sock", "--idle"]).fails(2, "unknown option '--idle'");
    app.run(&["--json", "serve", "app.lua", "s.sock"]).fails(2, "--json does not go with 'serve'");
    app.run(&["app.lua", "--idle-timeout", "1s"]).fails(2, "is for 'serve'");
    app.write("app.lua", "oops(");
    app.run(&["serve", "app.lua", "s.sock"]).fails(3, "app.lua:1");
    assert!(!has_socket(&app, "s.sock"));
}
