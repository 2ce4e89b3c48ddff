//! Questions as elicitations.

use super::*;

const APP: &str = r#"
local runs = 0
command { name = "drop", run = function() runs = runs + 1 return { sure = shell.confirm("Drop it?"), runs = runs } end }
command { name = "name", run = function() return shell.ask("Name?", { default = "Ann" }) end }
command { name = "age", run = function() return shell.ask("Age?", { parse = function(text) return tonumber(text), "no number" end }) end }
command { name = "password", run = function() return shell.ask("Password?", { secret = true }) end }
command { name = "pick", run = function()
  local items = { "a", { label = "a", value = "other" }, { label = "b", disabled = true }, "c" }
  return { one = shell.select("One?", items), some = shell.checkbox("Some?", items) }
end }
"#;

fn accept(content: Value) -> Value {
    json!({ "action": "accept", "content": content })
}

/// Calls a tool, and answers its questions in turn. Gives their params, and the result.
#[track_caller]
fn converse(client: &mut Client, name: &str, answers: &[Value]) -> (Vec<Value>, Value) {
    client.begin(name);
    let mut forms = Vec::new();
    for answer in answers {
        let message = client.next();
        if message["method"] == "elicitation/create" {
            forms.push(message["params"].clone());
            client.write(json!({ "jsonrpc": "2.0", "id": message["id"], "result": answer }));
        } else {
            let result = &message["result"];
            let (key, request) = result["inputRequests"].as_object().unwrap().iter().next().unwrap();
            forms.push(request["params"].clone());
            let again =
                json!({ "name": name, "requestState": result["requestState"], "inputResponses": { key: answer } });
            client.send("tools/call", again);
        }
    }
    (forms, client.next()["result"].take())
}

fn in_every_revision(check: impl Fn(&mut Client, &str)) {
    for revision in REVISIONS {
        both_ways(APP, &[], |_, client| check(&mut client.speaking(revision, json!({ "elicitation": {} })), revision));
    }
}

#[test]
fn only_a_yes_confirms_and_the_command_runs_once() {
    in_every_revision(|client, _| {
        let (forms, result) = converse(client, "drop", &[accept(json!({ "answer": true }))]);
        assert_eq!(forms[0]["message"], "Drop it?");
        assert_eq!(result["structuredContent"]["value"], json!({ "sure": true, "runs": 1 }));
        for no in [accept(json!({ "answer": false })), json!({ "action": "decline", "content": { "answer": true } })] {
            assert_eq!(converse(client, "drop", &[no]).1["structuredContent"]["value"]["sure"], false);
        }
        for neither in [accept(json!({})), accept(json!({ "answer": "yes" })), json!({ "action": "cancel" }), json!(7)]
        {
            assert_eq!(text(&converse(client, "drop", &[neither]).1), "error: no answer to \"Drop it?\"\n");
        }
    });
}

#[test]
fn texts_and_menus_are_forms_too() {
    in_every_revision(|client, revision| {
        assert_eq!(text(&converse(client, "name", &[accept(json!({}))]).1), "Ann\n");
        assert_eq!(converse(client, "name", &[json!({ "action": "decline" })]).1["isError"], true);
        let (forms, result) = converse(client, "age", &["old", "7"].map(|age| accept(json!({ "answer": age }))));
        assert_eq!((&forms[1]["message"], text(&result)), (&json!("error: no number\nAge?"), "7\n"));

        let has_lists = revision != "2025-06-18";
        let some = if has_lists { json!({ "answer": ["c", "a"] }) } else { json!({ "a": true, "c": true }) };
        let (forms, result) = converse(client, "pick", &[accept(json!({ "answer": "a (2)" })), accept(some)]);
        assert_eq!(forms[0]["requestedSchema"]["properties"]["answer"]["enum"], json!(["a", "a (2)", "c"]));
        assert_eq!(forms[1]["requestedSchema"]["properties"]["answer"]["type"] == "array", has_lists);
        assert_eq!(result["structuredContent"]["value"], json!({ "one": "other", "some": ["a", "c"] }));
        assert_eq!(client.failure("password", json!({})), "error: no answer to \"Password?\"\n");
    });
}

#[test]
fn without_forms_a_question_takes_its_default_or_fails() {
    let app = App::new(APP);
    for (revision, capabilities) in [("2025-06-18", json!({})), (CURRENT, json!({ "elicitation": { "url": {} } }))] {
        let mut client = Client::of(&app).speaking(revision, capabilities);
        assert_eq!(client.value("name", json!({})), "Ann");
        assert!(client.failure("drop", json!({})).contains("this client cannot put questions to a person"));
    }
}

#[test]
fn a_request_state_serves_once_and_only_its_own_call() {
    let app = App::new(APP);
    let mut client = Client::of(&app).speaking(CURRENT, json!({ "elicitation": { "form": {} } }));
    let first = client.call("drop", json!({}))["requestState"].take();
    let yes = json!({ "question": accept(json!({ "answer": true })) });
    let mut again = |name: &str, state: &Value, responses: &Value| {
        client.ask("tools/call", json!({ "name": name, "requestState": state, "inputResponses": responses }))
    };
    assert_eq!(again("name", &first, &yes)["error"]["code"], -32602);
    let second = again("drop", &first, &json!({}))["result"]["requestState"].take();
    assert_eq!(again("drop", &first, &yes)["error"]["code"], -32602);
    assert_eq!(
        again("drop", &second, &yes)["result"]["structuredContent"]["value"],
        json!({ "sure": true, "runs": 1 })
    );
    assert_eq!(again("drop", &second, &yes)["error"]["code"], -32602);
    // An answer that was never asked for confirms nothing.
    assert_eq!(again("drop", &Value::Null, &yes)["result"]["resultType"], "input_required");
    assert_eq!(client.leave(), Some(0));
}

#[test]
fn cancelling_a_call_takes_its_question_back() {
    let app = App::new(APP);
    let mut client = Client::of(&app).speaking("2025-11-25", json!({ "elicitation": {} }));
    let (call, question) = (client.begin("drop"), client.next());
    client.cancel(call);
    let news = client.next();
    assert_eq!((&news["method"], &news["params"]["requestId"]), (&json!("notifications/cancelled"), &question["id"]));
}
