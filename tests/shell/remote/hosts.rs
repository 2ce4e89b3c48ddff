//! `Shell::listen` in a host's process.

use std::time::Duration;

use moonshell::Shell;

use super::*;

#[test]
fn a_client_has_no_more_powers_than_the_prompt() {
    let app = app("");
    let (script, socket) = (app.path("app.lua"), app.path("s.sock"));
    let shell = Shell::spawn(move || {
        let mut shell = Shell::builder().app(script).build()?;
        shell.listen(socket)?;
        Ok(shell)
    });
    let mut client = Client::connect(&app.path("s.sock"));
    client.refused("shutdown", json!({}), -32002, "turned off");
    assert_eq!(client.run("shutdown")["status"], 126);
    app.write("mine.nanorctheme", "ERROR blue");
    app.run(&["attach", "s.sock", "--theme", "mine.nanorctheme", "--color=always", "fail"]).fails(1, "\x1b[34m");
    drop(shell.unwrap());
    assert!(!has_socket(&app, "s.sock"));
    assert_eq!(client.line(), "");
}

#[test]
fn a_host_that_polls_serves_its_clients() {
    let app = app("");
    let mut shell = Shell::builder().app(app.path("app.lua")).build().unwrap();
    shell.listen(app.path("s.sock")).unwrap();
    assert!(shell.listen(app.path("s.sock")).unwrap_err().to_string().contains("already listening"));
    std::thread::scope(|scope| {
        let client = scope.spawn(|| _ = app.run(&["attach", "s.sock", "bump"]).prints("1\n"));
        eventually("the client is done", || {
            shell.poll(Duration::from_millis(2)).ended.is_none() && client.is_finished()
        });
    });
    assert_eq!(shell.eval("bump").output(), "2\n");
    drop(shell);
    assert!(!has_socket(&app, "s.sock"));
}

#[cfg(all(unix, feature = "tokio", feature = "tracing"))]
#[test]
fn the_tokio_service_keeps_its_own_ctrl_c() {
    let app = App::new("");
    let mut service = start(&app, "service", &mut app.example("service"));
    eventually("it listens", || app.read("service.out").contains("Listening"));
    let mut terminal = Terminal::spawn(app.command().args(["attach", "service.sock"]), 24, 80);
    terminal.reads("Depot$ ").send("ship O\t\r").shows("^parcel 1 is on its way to Oslo$");
    app.run(&["attach", "service.sock", "ship", "Lima"]).prints("parcel 2 is on its way to Lima\n");
    terminal.shows("a parcel has left city=\"Lima\"").send(CTRL_C).send("parcels\r").shows("^Oslo\nLima$");
    service.signal(libc::SIGINT);
    assert_eq!((service.ends(), &*app.read("service.out")), (Some(0), "Listening on service.sock\nStopped\n"));
    terminal.shows("the server has stopped").ends();
    assert!(!has_socket(&app, "service.sock"));
}

#[cfg(all(feature = "tokio", feature = "tracing"))]
#[test]
fn the_tokio_service_streams_each_request_in_a_session_of_its_own() {
    use std::io::{BufRead, BufReader, Write};

    let app = App::new("");
    let _service = start(&app, "service", &mut app.example("service"));
    eventually("it listens", || app.read("service.out").contains("Listening"));
    let request = |line: &str| {
        let name = crate::support::system::by_system("requests.sock", r"\\.\pipe\service-requests");
        let mut socket = socket::connect(&app.path(name)).unwrap();
        writeln!(socket, "{line}").unwrap();
        BufReader::new(socket).lines().map(Result::unwrap)
    };
    let mut tracking = request("track | head 2");
    assert_eq!(request("alias s ship; s Oslo").last().unwrap(), "status 0");
    assert!(tracking.nth(1).unwrap().ends_with("1  Oslo"));
    assert_eq!(request("s Lima").last().unwrap(), "status 127");
    assert_eq!(request("ship Pune").next().unwrap(), "parcel 2 is on its way to Pune");
    assert!(tracking.next().unwrap().ends_with("2  Pune"));
    assert_eq!(tracking.collect::<Vec<_>>(), ["status 0"]);
}
