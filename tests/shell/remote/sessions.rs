//! Sessions side by side: what is each one's own, and what gets through a busy engine.

use super::client::assert_error;
use super::*;

#[test]
fn each_has_its_own_module_and_data() {
    let server = Server::new(
        &(go("local s = shell.session s.data.n = (s.data.n or 0) + 1 return s.module .. s.data.n")
            + "module('a') module('b')"),
    );
    let (mut first, mut second) = (server.client(), server.client());
    assert_eq!(first.run("b; go; go")["value"], "b2");
    assert_eq!(second.run("go")["value"], "a1");
}

#[test]
fn a_waiting_command_blocks_no_one() {
    let server = Server::new("");
    let (mut slow, mut quick) = (server.client(), server.client());
    let (held, next) = (slow.begin("held", "holding"), slow.send("run", json!(["bump"])));
    assert_eq!((&quick.run("bump")["value"], &*quick.output), (&json!(1), "1\n"));
    assert_eq!(slow.call("complete", json!(["bu"]))["candidates"][0]["value"], "bump");
    slow.send("cancel", json!({}));
    assert_eq!(slow.reply_to(held)["result"]["status"], 130);
    assert_eq!(slow.reply_to(next)["result"]["value"], 2);
}

#[test]
fn exit_ends_only_that_session_and_runs_nothing_after_it() {
    let server = Server::new("");
    let mut client = server.client();
    let (exit, late) = (client.begin("held; exit 7", "holding"), client.send("run", json!(["bump"])));
    client.call("describe", json!({}));
    server.app.write("go-on", "");
    assert_eq!(client.reply_to(exit)["result"], json!({ "status": 7, "value": null, "error": null, "exit": true }));
    assert_error(&client.reply_to(late), -32001, "ended");
    assert_eq!(client.line(), "");
    assert_eq!(server.client().run("bump")["value"], 1);
}

#[test]
fn a_busy_loop_can_be_listed_and_cancelled_from_another_session() {
    let server = Server::new("");
    let mut busy = server.client();
    let spin = busy.begin("spin", "spinning");
    let mut other = server.client();
    let jobs = other.run("jobs")["value"].take();
    assert!(jobs.to_string().contains("spin"), "{jobs}");
    assert_eq!(other.call("describe", json!({}))["name"], "T");
    server.attach(&["exit", "4"]).fails(4, "");
    server.attach(&["cancel", &jobs[0]["id"].to_string()]).prints("");
    assert_eq!(busy.reply_to(spin)["result"]["status"], 130);
    let spin = busy.begin("spin", "spinning");
    busy.send("cancel", json!({}));
    assert_eq!(busy.reply_to(spin)["result"]["status"], 130);
}

#[test]
fn shutdown_gets_through_a_busy_loop_in_both_forms() {
    for by_method in [true, false] {
        let mut server = Server::new("");
        let mut busy = server.client();
        let spin = busy.begin("spin", "spinning");
        match by_method {
            true => assert_eq!(server.client().call("shutdown", json!([])), json!({})),
            false => _ = server.attach(&["shutdown"]).prints(""),
        }
        assert_eq!(busy.reply_to(spin)["result"]["status"], 130);
        assert_eq!(server.process.ends(), Some(0));
        assert!(!has_socket(&server.app, "s.sock"));
    }
}

#[test]
fn no_command_overtakes_the_start_hooks() {
    let server = Server::new("shell.on('start', function() hold() shell.state.n = 10 end)");
    let mut client = server.client();
    let id = client.send("run", json!(["bump"]));
    assert_eq!(server.client().run("jobs")["status"], 0);
    server.app.write("go-on", "");
    assert_eq!(client.reply_to(id)["result"]["value"], 11);
}

#[test]
fn a_hundred_clients_at_once_lose_and_cross_nothing() {
    let server = Server::new(&go(
        "for row = 1, 200 do print(args[1] .. ' ' .. row) if row % 20 == 0 then shell.sleep(0) end end",
    ));
    let mut clients: Vec<_> = (0..100).map(|_| server.client()).collect();
    let ids: Vec<_> = (0..100).map(|number| clients[number].send("run", json!([format!("go {number}")]))).collect();
    for (number, client) in clients.iter_mut().enumerate() {
        assert_eq!(client.reply_to(ids[number])["result"]["status"], 0);
        assert_eq!(client.output, (1..=200).map(|row| format!("{number} {row}\n")).collect::<String>());
    }
}
