//! The revisions, and messages that are wrong.

use super::*;

const APP: &str = "app { name = 'T', version = '1.2', description = 'Tests' } command { name = 'one', run = function() return 1 end }";

#[test]
fn the_current_revision_needs_no_handshake() {
    let app = App::new(APP);
    let mut client = Client::of(&app);
    let expected = json!({
        "resultType": "complete", "supportedVersions": REVISIONS, "capabilities": { "tools": { "listChanged": true } },
        "instructions": "Tests", "ttlMs": 0, "cacheScope": "private",
        "_meta": { "io.modelcontextprotocol/serverInfo": { "name": "T", "version": "1.2" } },
    });
    assert_eq!(client.ask("server/discover", json!({}))["result"], expected);
    assert_eq!(client.call("one", json!({}))["resultType"], "complete");
    let meta = json!({ "io.modelcontextprotocol/protocolVersion": "1900-01-01" });
    client.write(json!({ "jsonrpc": "2.0", "id": "a", "method": "tools/list", "params": { "_meta": meta } }));
    let error = client.next()["error"].take();
    assert_eq!(error["code"], -32022);
    assert_eq!(error["data"], json!({ "supported": REVISIONS, "requested": "1900-01-01" }));
}

#[test]
fn the_older_revisions_shake_hands() {
    let app = App::new(APP);
    for revision in &REVISIONS[1..] {
        let mut client = Client::of(&app).speaking(revision, json!({}));
        assert_eq!(client.ask("ping", json!({}))["result"], json!({}));
        let result = json!({ "content": [{ "type": "text", "text": "1\n" }], "structuredContent": { "value": 1 }, "isError": false });
        assert_eq!(client.call("one", json!({})), result);
    }
    let request = r#"{"jsonrpc":"2.0","id":0,"method":"initialize","params":{"protocolVersion":"2024-11-05"}}"#;
    let reply: Value = serde_json::from_str(&app.feed(&["mcp", "app.lua"], request).stdout).unwrap();
    assert_eq!(reply["result"]["protocolVersion"], "2025-11-25");
    assert_eq!(reply["result"]["serverInfo"], json!({ "name": "T", "version": "1.2" }));
}

#[test]
fn each_wrong_message_gets_its_error_and_the_server_goes_on() {
    let app = App::new(&format!("{APP}{HELD}"));
    let mut client = Client::of(&app);
    let request = |members: &str| format!(r#"{{"jsonrpc":"2.0",{members}}}"#);
    for (line, id, code) in [
        ("{oops".to_owned(), json!(null), -32700),
        ("7".to_owned(), json!(null), -32600),
        (format!("[{}]", request(r#""id":1,"method":"ping""#)), json!(null), -32600),
        ("x".repeat(17 << 20), json!(null), -32600),
        (request(r#""id":null,"method":"ping""#), json!(null), -32600),
        (request(r#""id":"a""#), json!("a"), -32600),
        (request(r#""id":"a","method":"resources/list""#), json!("a"), -32601),
        (request(r#""id":"a","method":"tools/list""#), json!("a"), -32602),
        (request(r#""id":"a","method":"ping","params":[]"#), json!("a"), -32602),
    ] {
        client.write(line);
        let reply = client.next();
        assert_eq!((&reply["id"], &reply["error"]["code"]), (&id, &json!(code)));
    }
    for params in [json!({}), json!({ "name": "one", "arguments": [] }), json!({ "name": "one", "requestState": "x" })]
    {
        assert_eq!(client.ask("tools/call", params)["error"]["code"], -32602);
    }
    let unknown = client.ask("tools/call", json!({ "name": "onee" }));
    assert_eq!(unknown["error"], json!({ "code": -32602, "message": "unknown tool 'onee'; did you mean 'one'?" }));
    let held = client.begin("held");
    client.write(request(&format!(r#""id":{held},"method":"ping""#)));
    assert_eq!(client.next()["error"]["code"], -32600);
    // None of these is answered.
    for line in [String::new(), request(r#""method":"nonsense""#), request(r#""id":5,"result":{}"#)] {
        client.write(line);
    }
    assert_eq!(client.value("one", json!({})), 1);
}

#[test]
fn an_app_that_does_not_load_says_so_on_standard_error() {
    App::new("print('noise') error('broken')").run(&["mcp", "app.lua"]).fails(3, "broken").after("");
}

#[test]
fn a_server_that_has_no_tools_to_offer_is_explained() {
    use std::io::{BufRead, BufReader, Write};
    let app = App::new("");
    let accept = crate::support::socket::listen(&app.path("s.sock"));
    std::thread::spawn(move || {
        let mut socket = accept();
        BufReader::new(&mut socket).read_line(&mut String::new()).unwrap();
        let hello = json!({ "protocol": 1, "version": "0.1.0", "sandbox": false, "reload": "warn", "options": [] });
        writeln!(socket, "{}", json!({ "jsonrpc": "2.0", "id": 0, "result": hello })).unwrap();
    });
    app.run(&["mcp", "s.sock"]).fails(2, "the server is built on moonshell 0.1.0, which offers no tools");
}
