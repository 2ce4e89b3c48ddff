//! The app's options for one client's session.

use std::io::{BufRead, BufReader, Write};

use super::*;

const APP: &str = r#"app { name = "T", options = { option { long = "profile", choices = { "dev", "prod" }, default = "dev" } } }
command { name = "go", run = function(_, opts) return opts.profile .. " " .. shell.session.options.profile end }"#;

#[test]
fn each_client_has_its_own() {
    let server = Server::of(App::new(APP), &[]);
    let mut terminal = Terminal::spawn(&server.attaching(&["--profile", "prod"]), 24, 80);
    terminal.reads("T$ ").enter("go", "^prod prod$");
    server.attach(&["go"]).prints("dev dev\n");
    server.attach(&["--profile=prod", "-c", "go"]).prints("prod prod\n");
    Ran::of(&mut server.attaching(&["--profile", "prod"]), b"go\ngo --profile dev\n").prints("prod prod\ndev prod\n");
    server.attach(&["--profile", "prd", "-c", "go"]).fails(2, "did you mean 'prod'").after("");
}

#[test]
fn a_server_that_would_ignore_them_is_refused() {
    let app = App::new(APP);
    let accept = socket::listen(&app.path("old.sock"));
    let old_server = std::thread::spawn(move || {
        let mut stream = accept();
        let mut requests = BufReader::new(stream.try_clone().unwrap()).lines();
        requests.next();
        let options = json!([{ "name": "--profile", "takes_value": true }]);
        let hello = json!({ "protocol": 1, "version": "0.1.0", "sandbox": false, "reload": "off", "options": options });
        writeln!(stream, "{}", json!({ "jsonrpc": "2.0", "id": 0, "result": hello })).unwrap();
        requests.count()
    });
    app.run(&["attach", "old.sock", "--profile", "prod", "-c", "go"]).fails(2, "keeps no options for a session");
    assert_eq!(old_server.join().unwrap(), 0);
}
