//! Clients and servers that die, stall or are not what they seem.

use std::io::{BufRead, BufReader, Write};

use super::*;

#[test]
fn a_client_that_dies_has_its_command_and_its_jobs_cancelled() {
    let server = Server::new("");
    for line in ["held", "held &", "held & spin"] {
        let mut client = server.client();
        client.begin(line, "ing");
        drop(client);
        eventually("nothing runs", || server.client().run("jobs")["value"].as_array().is_none_or(Vec::is_empty));
    }
    server.await_file("cleaned");
}

#[test]
fn a_client_that_never_reads_holds_up_only_itself() {
    let mut server = Server::new(&go("return shell.state.rows or 0"));
    let (mut deaf, mut other) = (server.client(), server.client());
    deaf.begin("flood", "x");
    let mut rows = 0;
    eventually("the flood stalls", || {
        let now = other.run("go")["value"].as_u64().unwrap();
        assert!(now < 5000, "{now} rows are held for a client that does not read");
        std::mem::replace(&mut rows, now) == now
    });
    other.call("shutdown", json!({}));
    assert_eq!(server.process.ends(), Some(0));
}

#[test]
fn a_client_that_stalls_in_a_message_costs_nothing() {
    let server = Server::new("");
    let mut stalled = server.client();
    stalled.socket.write_all(br#"{"jsonrpc":"2.0","id":1,"met"#).unwrap();
    server.attach(&["bump"]).prints("1\n");
    assert_eq!(stalled.write(r#"hod":"run","params":["bump"]}"#).reply()["result"]["value"], 2);
}

#[test]
fn if_the_server_dies_the_client_says_so_and_restores_the_terminal() {
    for (keys, shown) in [("ech", "ech"), ("held\r", "holding"), ("go\r", "apple")] {
        let mut server = Server::new(&go("shell.select('Which?', { 'apple', 'pear' })"));
        let mut terminal = server.prompt();
        terminal.send(keys).shows(shown);
        server.process.0.kill().unwrap();
        assert_eq!(terminal.ends().exit_code(), 1);
        assert_eq!(terminal.shows("^error: the connection to the server is lost$").leftovers(), [""; 0]);
        server.process.ends();
        server.attach(&["bump"]).fails(1, "no server is listening");
    }
}

#[cfg(unix)]
#[test]
fn a_client_can_leave_a_server_that_is_frozen() {
    let server = Server::new("");
    for signal in [libc::SIGINT, libc::SIGTERM] {
        let mut client = start(&server.app, "client", &mut server.attaching(&["held"]));
        eventually("it runs", || server.app.read("client.out") == "holding\n");
        server.process.signal(libc::SIGSTOP);
        client.signal(signal);
        eventually("the client ends", || {
            // Only Ctrl-C has to be repeated. A SIGTERM in the instant of leaving would end the client by itself.
            if signal == libc::SIGINT {
                client.signal(signal);
            }
            std::thread::sleep(std::time::Duration::from_millis(50));
            client.0.try_wait().unwrap().is_some()
        });
        assert_eq!(client.ends(), Some(if signal == libc::SIGINT { 1 } else { 143 }));
        server.process.signal(libc::SIGCONT);
    }
}

#[test]
fn a_server_of_another_kind_is_named_as_such() {
    let answers = [
        (r#"{"jsonrpc":"2.0","id":0,"result":{"protocol":2}}"#, "version 2 of the protocol"),
        (r#"{"jsonrpc":"2.0","id":0,"result":{"protocol":1}}"#, "another version"),
        ("220 ready", "cannot read"),
    ];
    for (answer, why) in answers {
        let app = app("");
        let accept = socket::listen(&app.path("s.sock"));
        std::thread::spawn(move || {
            let mut socket = accept();
            BufReader::new(&mut socket).read_line(&mut String::new()).unwrap();
            writeln!(socket, "{answer}").unwrap();
        });
        app.run(&["attach", "s.sock", "bump"]).fails(1, why);
    }
}

/// Only root can be another user. For anyone else this checks the mode, which keeps other users out by itself.
#[cfg(target_os = "linux")]
#[test]
fn another_user_is_refused_on_both_sides() {
    use std::os::unix::fs::PermissionsExt;
    use std::os::unix::net::UnixListener;

    use crate::support::needs;

    let server = Server::new("");
    let (folder, socket) = (server.app.path(""), server.app.path("s.sock"));
    assert_eq!(socket.metadata().unwrap().permissions().mode() & 0o777, 0o600);
    if !needs::root() {
        return;
    }
    for path in [&folder, &socket] {
        std::fs::set_permissions(path, PermissionsExt::from_mode(0o777)).unwrap();
    }
    let as_nobody = std::thread::spawn(move || {
        // SAFETY: the call takes no pointers. Unlike libc's wrapper, it changes only this thread.
        assert_eq!(unsafe { libc::syscall(libc::SYS_setresuid, -1, 65534, -1) }, 0);
        (Client::connect(&socket), UnixListener::bind(folder.join("theirs.sock")).unwrap())
    });
    let (mut stranger, _theirs) = as_nobody.join().unwrap();
    client::assert_error(&stranger.reply(), -32002, "no other user");
    assert_eq!(stranger.line(), "");
    server.app.run(&["attach", "theirs.sock", "bump"]).fails(1, "belongs to another user");
}
