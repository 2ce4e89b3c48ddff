//! `attach` with no terminal: one line, one command, or piped input.

use std::io::Read;

use super::*;

#[test]
fn it_does_just_what_a_local_run_does() {
    let server = Server::new(
        &(go("print('working') return { { name = shell.ask('Name?'), sure = shell.confirm('Sure?') } }")
            + "command { name = 'red', run = function() shell.log.debug('fine print') return shell.style('@{red x}') end }"),
    );
    let cases: [(&[&str], &str); 12] = [
        (&["-c", "echo a; fail"], ""),
        (&["echo", "a b", "; c"], ""),
        (&["--help"], ""),
        (&["-c", "exit 9"], ""),
        (&["-c", "fail &"], ""),
        (&["count"], "a\nb\n"),
        (&[], "echo a\nnosuch\necho b\n"),
        (&["--keep-going"], "fail\necho 'b\nc'\n"),
        (&["go"], "Ann\ny\n"),
        (&["--json", "--answer", "Bo", "--yes", "go"], ""),
        (&["--color=always", "--log-level", "debug", "red"], ""),
        (&["--timeout", "50ms", "spin"], ""),
    ];
    for (words, input) in cases {
        let seen = |ran: Ran| (ran.status, ran.stdout, ran.stderr);
        let local = seen(server.app.feed(&[&["app.lua"], words].concat(), input));
        assert_eq!(seen(Ran::of(&mut server.attaching(words), input.as_bytes())), local, "{words:?}");
    }
}

#[test]
fn shutdown_is_the_last_command_of_its_input_and_succeeds() {
    let mut server = Server::new("");
    Ran::of(&mut server.attaching(&[]), b"bump\nshutdown; bump\nbump\n").prints("1\n");
    assert_eq!(server.process.ends(), Some(0));
}

#[test]
fn bytes_arrive_unchanged() {
    let server = Server::new(&go(r#"for byte = 0, 255 do io.write(string.char(byte)) end io.write("\xe2\x82")"#));
    let expected: Vec<u8> = (0..=255).chain([0xe2, 0x82]).collect();
    assert_eq!(server.attaching(&["go"]).output().unwrap().stdout, expected);
}

#[test]
fn a_program_gets_the_clients_input_as_bytes() {
    let server = Server::new(&go("os.execute 'true' print(input()) os.execute 'cat > copy'"));
    let rest: Vec<u8> = (0..=255).cycle().take(300_000).collect();
    Ran::of(&mut server.attaching(&["go"]), &[b"first\r\n", &rest[..]].concat()).prints("first\n");
    assert!(std::fs::read(server.app.path("copy")).unwrap() == rest);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let server = Server::new("");
    let mut client = server.attaching(&["flood"]).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut start = [0; 3];
    client.stdout.take().unwrap().read_exact(&mut start).unwrap();
    assert_eq!((&start, &client.wait_with_output().unwrap().stderr[..]), (b"xxx", &b""[..]));
    assert!(!server.client().run("jobs").to_string().contains("flood"));
}

#[cfg(unix)]
#[test]
fn signals_cancel_the_command_and_are_not_the_servers() {
    for (signal, status) in [(libc::SIGINT, 130), (libc::SIGTERM, 143)] {
        let server = Server::new("shell.on('signal', function() touch('heard') end)");
        let mut client = start(&server.app, "client", &mut server.attaching(&["held"]));
        eventually("it runs", || server.app.read("client.out") == "holding\n");
        client.signal(signal);
        assert_eq!(client.ends(), Some(status));
        server.await_file("cleaned");
        assert!(!server.app.path("heard").exists());
    }
}

#[test]
fn after_the_target_the_apps_options_win() {
    let lua =
        format!("app {{ options = {{ option {{ long = 'theme', type = 'string' }} }} }}\n{}", go("return opts.theme"));
    let server = Server::of(App::new(&lua), &[]);
    server.attach(&["--theme", "blue", "--json", "go"]).prints("\"blue\"\n");
    server.app.run(&["--json", "attach", "--theme", "light", "s.sock", "--theme=red", "go"]).prints("\"red\"\n");
}

#[test]
fn options_that_cannot_apply_are_refused() {
    let server = Server::new("");
    server.attach(&["--sandbox", "bump"]).fails(2, "running without --sandbox");
    server.attach(&["--reload", "auto", "bump"]).fails(2, "--reload");
    server.attach(&["--listen", "t.sock"]).fails(2, "--listen does not go with 'attach'");
    server.attach(&["--idle-timeout", "1s"]).fails(2, "'attach APP'");
    server.app.run(&["attach"]).fails(2, "usage: moonshell attach");
    server.app.run(&["attach", "t.sock"]).fails(1, "cannot attach to t.sock");
    server.attach(&["--reload", "warn", "bump"]).prints("1\n");
}

#[test]
fn a_command_sees_the_servers_folder_and_environment() {
    let server = Server::new(&go("print(os.getenv('MARK'), io.open('app.lua') ~= nil)"));
    let elsewhere = App::new("");
    elsewhere.write("sub/mine.nanorctheme", "ERROR blue");
    let mut command = elsewhere.command();
    command.current_dir(elsewhere.path("sub")).env("MARK", "client").arg("attach").arg(server.app.path("s.sock"));
    Ran::of(command.args(["--theme", "mine.nanorctheme", "--color=always", "-c", "go; fail"]), b"")
        .after("nil\ttrue\n")
        .fails(1, "\x1b[34m");
}
