//! Past a limit comes a refusal that names it, and the server lives on.

use super::client::{assert_error, request};
use super::*;

#[test]
fn sessions() {
    let mut server = Server::new("");
    let mut clients: Vec<_> = (0..256).map(|_| server.client()).collect();
    clients.iter_mut().for_each(|client| _ = client.run("bump"));
    let mut late = server.client();
    late.refused("run", json!(["bump"]), -32000, "256 sessions");
    server.attach(&["bump"]).fails(1, "256 sessions");
    clients[0].run("exit");
    assert_eq!(clients[0].line(), "");
    assert_eq!(late.run("bump")["value"], 257);
    server.client().call("shutdown", json!({}));
    assert_eq!(server.process.ends(), Some(0));
}

#[test]
fn a_message_that_is_too_long_is_skipped() {
    let server = Server::new("");
    let mut client = server.client();
    let padded = |length: usize| {
        let message = request(1, "run", json!(["bump"])).to_string();
        " ".repeat(length - message.len()) + &message
    };
    assert_error(&client.write(padded((16 << 20) + 1)).reply(), -32000, "16 MiB");
    assert_eq!(client.write(padded(16 << 20)).reply()["result"]["value"], 1);
    let ran = client.run(&format!("echo {}", "x".repeat(2 << 20)));
    assert!(ran["status"] == 2 && client.output.contains("1 MiB"));
    assert_error(&client.write(json!(vec![1; 1025]).to_string()).reply(), -32000, "1024");
    assert_error(&client.write(request("x".repeat(2000), "cancel", json!({})).to_string()).reply(), -32600, "1 KiB");
}

#[test]
fn a_result_that_is_too_large_keeps_its_status_and_output() {
    let server = Server::new(&go("return ('x'):rep(tonumber(args[1]) << 20)"));
    let mut client = server.client();
    assert_eq!(client.run("go 17"), json!({ "status": 0, "value": null, "error": null, "truncated": true }));
    assert_eq!(client.output.len(), (17 << 20) + 1);
    let batch = json!([request(1, "run", json!(["go 9"])), request(2, "run", json!(["go 9"]))]);
    let replies = client.write(batch.to_string()).reply();
    assert!(replies[0]["result"]["value"].is_string() && replies[1]["result"]["truncated"] == true);
}

#[test]
fn a_long_notification_comes_in_parts() {
    let server = Server::new(&go("shell.status(('x'):rep(17 << 20))"));
    let mut client = server.client();
    client.call("open", json!({ "facts": { "interactive": true } }));
    client.send("run", json!(["go"]));
    let (mut whole, mut part) = (String::new(), Value::Null);
    while part["last"] != true {
        part = client.hears("part");
        whole += part["text"].as_str().unwrap();
    }
    let message: Value = serde_json::from_str(&whole).unwrap();
    assert_eq!(message["params"]["text"][0][0].as_str().unwrap().len(), 17 << 20);
}

#[test]
fn a_queue_that_stands_still_is_bounded_and_lets_a_cancel_through() {
    let server = Server::new("");
    let mut client = server.client();
    let held = client.begin("held", "holding");
    let ids: Vec<_> = (0..5000).map(|_| client.send("run", json!(["bump"]))).collect();
    client.send("cancel", json!({}));
    assert_error(&client.reply_to(ids[4999]), -32000, "4096");
    assert_eq!(client.reply_to(held)["result"]["status"], 130);
    assert_eq!(client.reply_to(ids[4094])["result"]["value"], 4095);
}

#[cfg(target_os = "linux")]
#[test]
fn connections_leave_no_threads_or_descriptors_behind() {
    let server = Server::new("");
    let held = || {
        ["task", "fd"].map(|kind| std::fs::read_dir(format!("/proc/{}/{kind}", server.process.0.id())).unwrap().count())
    };
    let mut first = server.client();
    first.run("bump");
    let before = held();
    (0..300).for_each(|_| _ = server.client().run("bump"));
    // The watcher's threads may start after the first count.
    eventually("they are given back", || held().iter().zip(before).all(|(now, before)| *now < before + 10));
}
