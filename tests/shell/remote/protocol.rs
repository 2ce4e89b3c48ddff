//! JSON-RPC as its specification has it, and the methods.

use super::client::{assert_error, request};
use super::*;

#[test]
fn run_gives_the_output_and_then_the_result() {
    let server = Server::new(&go("return { a = { 1, 2.5 } }"));
    let mut client = server.client();
    client.send("run", json!({ "words": ["echo", "a b; c"] }));
    let output = r#"{"jsonrpc":"2.0","method":"output","params":{"stream":"stdout","text":"[a b; c]\n"}}"#;
    assert_eq!(client.line().trim_end(), output);
    assert_eq!(client.reply()["result"], json!({ "status": 0, "value": null, "error": null }));
    assert_eq!(client.run("bump; go")["value"], json!({ "a": [1, 2.5] }));
    assert_eq!(client.run("fail"), json!({ "status": 1, "value": null, "error": "no luck" }));
    client.send("run", json!(["nosuch"]));
    assert_eq!(client.hears("output")["stream"], "stderr");
    assert_eq!(client.reply()["result"]["status"], 127);
    assert_eq!(client.call("run", json!([null, ["bump"]]))["value"], 2);
}

#[test]
fn ids_come_back_as_they_were_written() {
    let server = Server::new("");
    let mut client = server.client();
    for id in ["null", "0", "-1.50", "1e3", "123456789012345678901234567890", r#""a\u00e9""#, r#""""#] {
        let line = client.write(format!(r#"{{"jsonrpc":"2.0","method":"cancel","id":{id}}}"#)).line();
        assert_eq!(line.trim_end(), format!(r#"{{"jsonrpc":"2.0","id":{id},"result":{{}}}}"#));
    }
}

#[test]
fn each_kind_of_bad_message_has_its_code() {
    let server = Server::new("");
    let mut client = server.client();
    let deep = "[".repeat(100_000);
    let cases: [(&[u8], _, _); 13] = [
        (b"{not json", -32700, json!(null)),
        (b"\"\xff\"", -32700, json!(null)),
        (deep.as_bytes(), -32700, json!(null)),
        (b"[]", -32600, json!(null)),
        (b"7", -32600, json!(null)),
        (br#"{"jsonrpc":"2.0","method":1,"params":"bar"}"#, -32600, json!(null)),
        (br#"{"jsonrpc":"2.0","id":{},"method":"cancel"}"#, -32600, json!(null)),
        (br#"{"jsonrpc":"1.0","id":1,"method":"cancel"}"#, -32600, json!(1)),
        (br#"{"jsonrpc":"2.0","id":2,"method":"run","params":"x"}"#, -32600, json!(2)),
        (br#"{"jsonrpc":"2.0","id":3,"method":"rum"}"#, -32601, json!(3)),
        (br#"{"jsonrpc":"2.0","id":4,"method":"run"}"#, -32602, json!(4)),
        (br#"{"jsonrpc":"2.0","id":5,"method":"run","params":{"line":"a","words":[]}}"#, -32602, json!(5)),
        (br#"{"jsonrpc":"2.0","id":6,"method":"complete","params":["a",-1]}"#, -32602, json!(6)),
    ];
    for (message, code, id) in cases {
        let reply = client.write(message).reply();
        assert_error(&reply, code, "");
        assert_eq!(reply.get("id"), Some(&id));
    }
    assert_eq!(client.write("\r").run("bump")["value"], 1);
}

#[test]
fn notifications_get_no_reply_and_batches_get_one() {
    let server = Server::new("");
    let mut client = server.client();
    let notify = |method| json!({ "jsonrpc": "2.0", "method": method, "params": ["bump"] });
    client.write(notify("nosuch").to_string()).write(json!([notify("run"), notify("reply")]).to_string());
    let batch = json!([request("a", "run", json!(["bump"])), notify("run"), 1, request("b", "nosuch", json!({}))]);
    let replies = client.write(batch.to_string()).reply();
    let find = |id: Value| replies.as_array().unwrap().iter().find(|reply| reply["id"] == id).unwrap();
    assert_eq!((replies.as_array().unwrap().len(), &find(json!("a"))["result"]["value"]), (3, &json!(2)));
    assert_error(find(json!(null)), -32600, "");
    assert_error(find(json!("b")), -32601, "nosuch");
}

#[test]
fn complete_counts_characters_and_gives_what_to_type() {
    let server = Server::new(
        "command { name = 'fly', params = { param { name = 'to', complete = { { value = 'São Paulo', description = 'Brazil' } } } }, run = print }",
    );
    let mut client = server.client();
    let found = client.call("complete", json!({ "line": "echo éé; fly Sã" }));
    assert_eq!((&found["start"], &found["end"]), (&json!(13), &json!(15)));
    let offer = json!({ "value": "São\\ Paulo", "description": "Brazil", "word": "São Paulo", "partial": false });
    assert_eq!(found["candidates"], json!([offer]));
    assert_eq!(client.call("complete", json!(["echo é; bu x", 10]))["candidates"][0]["value"], "bump");
    assert_eq!(client.call("complete", json!(["bu", 99]))["start"], 0);
}

#[test]
fn no_message_tells_a_secret_default() {
    let server = Server::new(
        "module('m') command { name = 'login', options = { option { long = 'key', secret = true, default = 'hunter2' } }, run = print }",
    );
    let described = server.client().call("describe", json!({}));
    assert_eq!((&described["protocol"], &described["commands"][0]["name"]), (&json!(1), &json!("echo")));
    assert_eq!(described["modules"][0]["commands"][0]["name"], "login");
    let mut editor = server.client();
    editor.call("open", json!({ "facts": { "interactive": true }, "registry_format": 1 }));
    let registry = editor.hears("registry").to_string();
    assert!(registry.contains("login") && !registry.contains("hunter2") && !described.to_string().contains("hunter2"));
}

#[test]
fn the_registry_names_only_the_types_that_every_editor_knows() {
    let server = Server::new(
        "command { name = 'go', params = { { name = 'a', type = 'time' }, { name = 'b', type = 'pair' } }, run = print }",
    );
    let mut editor = server.client();
    editor.call("open", json!({ "facts": { "interactive": true }, "registry_format": 1 }));
    let registry = editor.hears("registry").to_string();
    assert!(!registry.contains(r#""kind":"time""#) && !registry.contains(r#""kind":"pair""#), "{registry}");
    assert!(registry.contains(r#""kind":"string""#));
    assert!(editor.call("describe", json!({})).to_string().contains(r#""type":"pair""#));
}

#[test]
fn the_registry_is_sent_again_only_after_a_change() {
    let server = Server::new("");
    let mut client = server.client();
    client.call("open", json!({ "facts": { "interactive": true }, "registry_format": 1 }));
    for line in ["bump", "bump", "reload", "bump", "exit"] {
        client.send("run", json!([line]));
    }
    let lines = std::iter::repeat_with(|| client.line()).take_while(|line| !line.is_empty());
    assert_eq!(lines.filter(|line| line.contains(r#""method":"registry""#)).count(), 2);
}

#[test]
fn a_character_is_never_split_between_messages() {
    let server = Server::new(&go(r#"io.write("a\xe2\x82") hold() io.write("\xac", ("é"):rep(2000000), "\xff\xe2")"#));
    let mut client = server.client();
    let id = client.begin("go", "a");
    server.app.write("go-on", "");
    client.reply_to(id);
    assert!(client.output == format!("a€{}\u{fffd}\u{fffd}", "é".repeat(2_000_000)));
}

#[cfg(unix)]
#[test]
fn a_client_that_stops_sending_still_gets_its_replies() {
    let server = Server::new("");
    let mut client = server.client();
    let (first, second) = (client.begin("held", "holding"), client.send("run", json!(["bump"])));
    client.socket.shutdown(std::net::Shutdown::Write).unwrap();
    assert_eq!(server.client().run("bump")["value"], 1);
    server.app.write("go-on", "");
    assert_eq!(client.reply_to(first)["result"]["status"], 0);
    assert_eq!(client.reply_to(second)["result"]["value"], 2);
    assert_eq!(client.line(), "");
}

#[test]
fn after_the_handshake_a_client_is_asked_questions() {
    let server = Server::new(&go("return shell.ask('Name?', { default = 'nobody' })"));
    assert_eq!(server.client().run("go")["value"], "nobody");
    let mut client = server.client();
    client.refused("open", json!({ "registry_format": 0 }), -32002, "same version");
    client.refused("open", json!({ "log_level": "loud" }), -32602, "loud");
    client.refused("run", json!(["bump"]), -32002, "'open' has failed");
    client.call("open", json!({ "facts": { "keyboard": true } }));
    client.refused("open", json!({}), -32002, "must come first");
    let id = client.send("run", json!(["go"]));
    let asked = client.hears("query");
    assert_eq!((&asked["query"]["type"], &asked["query"]["question"]), (&json!("ask"), &json!([["Name?", ""]])));
    client.send("reply", json!({ "id": asked["id"], "reply": { "type": "text", "value": "Ann" } }));
    assert_eq!(client.reply_to(id)["result"]["value"], "Ann");
}

#[cfg(unix)]
#[test]
fn a_client_that_stops_sending_leaves_no_question_open() {
    let server = Server::new(&go("return shell.ask('Name?')"));
    let mut client = server.client();
    client.call("open", json!({ "facts": { "keyboard": true } }));
    client.send("run", json!(["go"]));
    client.hears("query");
    client.socket.shutdown(std::net::Shutdown::Write).unwrap();
    assert_eq!(client.hears("closed"), json!({ "status": null }));
}

#[test]
fn a_client_may_give_its_input_as_lines_or_as_bytes() {
    let server = Server::new(&go("return io.read 'a'"));
    let mut client = server.client();
    client.call("open", json!({ "facts": { "stdin": true, "piped": true } }));
    let id = client.send("run", json!(["go"]));
    for reply in [
        json!({ "type": "lines", "value": [{ "text": "a" }, { "text": "b" }] }),
        json!({ "type": "bytes", "value": "Yw0KZA==" }),
        json!({ "type": "end" }),
    ] {
        let asked = client.hears("query");
        assert_eq!(asked["query"], json!({ "type": "input", "bytes": true }));
        client.send("reply", json!({ "id": asked["id"], "reply": reply }));
    }
    assert_eq!(client.reply_to(id)["result"]["value"], "a\nb\nc\r\nd");
}

#[cfg(unix)]
#[test]
fn the_documented_client_works() {
    let page = include_str!("../../../docs/protocol.md");
    let code = page.split("```python\n").nth(1).unwrap().split("```").next().unwrap();
    assert!(code.lines().count() <= 20);
    let Some(python) = crate::support::needs::program("python3") else { return };
    let server = Server::new("");
    server.app.write("client.py", code);
    Ran::of(server.app.program(python).args(["client.py", "s.sock", "echo é; fail"]), b"")
        .fails(1, "no luck")
        .after("[é]\n");
}
