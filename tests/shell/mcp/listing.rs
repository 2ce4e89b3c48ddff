//! Which commands are tools, their names and schemas, and changes to the list.

use super::*;

const APP: &str = r#"
command { name = "top", effect = "reads", run = function() return 1 end }
command { name = "unseen", hidden = true, run = print, commands = { { name = "below", run = print } } }
module("ops")
command { name = "db", commands = {
  { name = "dump", effect = "reads", run = function() return "dumped" end },
  { name = "load", effect = "writes", run = print },
  { name = "wipe", effect = "destroys", run = print },
  { name = "shell", mcp = false, run = print, commands = { { name = "inner", run = print } } } } }
module("private", { mcp = false })
module("private", { description = "opened again" })
command { name = "key", effect = "reads", run = print }
"#;

#[test]
fn commands_with_handlers_are_tools_unless_they_opt_out() {
    both_ways(APP, &[], |_, mut client| {
        assert_eq!(client.names(), ["top", "ops_db_dump", "ops_db_load", "ops_db_wipe"]);
        let hints = |tool: &Value| json!([tool["annotations"]["readOnlyHint"], tool["annotations"]["destructiveHint"]]);
        let hints: Value = client.tools()[1..].iter().map(hints).collect();
        assert_eq!(hints, json!([[true, false], [false, false], [false, true]]));
        for name in ["unseen", "unseen_below", "ops_db", "ops_db_shell", "private_key", "help", "lua", "ops db dump"] {
            assert_eq!(client.ask("tools/call", json!({ "name": name }))["error"]["code"], -32602, "{name}");
        }
    });
}

#[test]
fn describe_tells_who_has_opted_out() {
    let app = App::new(&format!("{APP} command {{ name = 'all', run = function() return shell.describe() end }}"));
    let described: Value = serde_json::from_str(&app.run(&["app.lua", "--json", "private", "all"]).stdout).unwrap();
    let (ops, private) = (&described["modules"][0], &described["modules"][1]);
    assert_eq!(
        json!([ops["mcp"], private["mcp"], ops["commands"][0]["commands"][3]["mcp"]]),
        json!([true, false, false])
    );
}

#[test]
fn narrowing_holds_for_calls_too() {
    both_ways(APP, &["--only", "ops_*", "--only", "nope", "--read-only"], |app, mut client| {
        assert_eq!(client.names(), ["ops_db_dump"]);
        assert_eq!(client.value("ops_db_dump", json!({})), "dumped");
        for name in ["top", "ops_db_load"] {
            assert_eq!(client.ask("tools/call", json!({ "name": name }))["error"]["code"], -32602);
        }
        assert_eq!(app.read("mcp.err"), "warning: --only 'nope' matches no tool\n");
    });
}

#[test]
fn a_schema_follows_its_declaration() {
    let lua = r#"app { options = { option { long = "token", secret = true, env = "TOKEN" } } }
    command { name = "go", description = "Goes", one_of = { "fast", "slow" }, run = print,
      params = { param { name = "N", type = "integer", min = 1, max = 9, description = "How many" },
        param { name = "tags", list = { max = 3 }, choices = { "a", "b" }, default = { "a" } } },
      options = { option { long = "fast" }, option { long = "slow" }, option { short = "v", repeatable = true },
        option { long = "wait", type = "duration", default = "2m" }, option { long = "n", required = true },
        option { long = "set", type = "pair", repeatable = true }, option { long = "debug", hidden = true },
        option { long = "who", env = "TOKEN", required = true } } }"#;
    both_ways(lua, &[], |_, mut client| {
        let wait = "seconds, or a duration such as 250ms or 1h30m";
        let properties = json!({
            "n": { "type": "integer", "minimum": 1, "maximum": 9, "description": "How many" },
            "tags": { "type": "array", "items": { "type": "string", "enum": ["a", "b"] }, "maxItems": 3, "default": ["a"] },
            "fast": { "type": "boolean" },
            "slow": { "type": "boolean" },
            "v": { "type": "integer", "minimum": 0 },
            "wait": { "type": ["string", "number"], "default": "2m", "description": wait },
            "n_option": { "type": "string" },
            "set": { "type": "object", "additionalProperties": { "type": "string" } },
            "who": { "type": "string" },
        });
        let schema = json!({ "type": "object", "properties": properties, "required": ["n_option", "n"], "additionalProperties": false });
        let tool =
            json!({ "name": "go", "description": "Goes (give exactly one of fast, slow)", "inputSchema": schema });
        assert_eq!(client.tools(), [tool]);
    });
}

#[test]
fn awkward_names_become_distinct_and_stay_so_in_any_order() {
    let long = "x".repeat(70);
    let names = ["a_b", "a:b", "é", "ü", &format!("{long}1"), &format!("{long}2"), "plain.name"];
    let declare = |name: &&str| format!("command {{ name = '{name}', run = function() return '{name}' end }}\n");
    let app = App::new(&names.iter().map(declare).collect::<String>());
    let mut client = Client::of(&app);
    let tools = client.names();
    let allowed = regex::Regex::new("^[a-zA-Z0-9_-]{1,64}$").unwrap();
    for (tool, name) in tools.iter().zip(names) {
        assert!(allowed.is_match(tool), "{tool}");
        assert_eq!(client.value(tool, json!({})), name);
    }
    assert_eq!(tools[6], "plain_name");
    let reversed = App::new(&names.iter().rev().map(declare).collect::<String>());
    assert!(Client::of(&reversed).names().iter().rev().eq(&tools));
    let clash = format!(
        "app.lua:1: warning: command 'a_b': its name as an MCP tool would be 'a_b', like another command's, so it is '{}'",
        tools[0]
    );
    app.run(&["check", "app.lua"]).fails(0, &clash).fails(0, "longer than 64 characters");
}

#[test]
fn a_reload_that_changes_the_tools_is_announced() {
    for revision in [CURRENT, "2025-06-18"] {
        both_ways("command { name = 'one', run = print }", &[], |app, client| {
            let mut client = client.speaking(revision, json!({}));
            assert_eq!(client.names(), ["one"]);
            let mut subscription = Value::Null;
            if revision == CURRENT {
                let wanted = json!({ "toolsListChanged": true, "promptsListChanged": true });
                subscription = client.send("subscriptions/listen", json!({ "notifications": wanted })).into();
                assert_eq!(client.next()["params"]["notifications"], json!({ "toolsListChanged": true }));
            }
            std::fs::rename(app.write("next", "command { name = 'two', run = print }"), app.path("app.lua")).unwrap();
            let news = client.next();
            assert_eq!(news["method"], "notifications/tools/list_changed");
            assert_eq!(news["params"]["_meta"]["io.modelcontextprotocol/subscriptionId"], subscription);
            assert_eq!(client.names(), ["two"]);
        });
    }
}

#[test]
fn the_first_list_has_what_start_hooks_declare() {
    let app = App::new("shell.on('start', function() shell.sleep(0.05) command { name = 'late', run = print } end)");
    assert_eq!(Client::of(&app).names(), ["late"]);
}

#[test]
fn a_running_host_offers_its_rust_commands() {
    use moonshell::{Command, Module, Param, Shell, Type};
    let app = App::new("");
    let socket = app.path("s.sock");
    let _host = Shell::spawn(move || {
        let double = Command::new("double").param(Param::new("n").kind(Type::Integer));
        let builder = Shell::builder().command(double.run(|call| Ok(call.arg::<i64>("n")? * 2)));
        let wipe = Command::new("wipe").module("admin").run(|_| Ok(()));
        let builder = builder.module(Module::new("admin").mcp(false)).command(wipe);
        let mut shell = builder.command(Command::new("own").mcp(false).run(|_| Ok(()))).build()?;
        shell.listen(socket)?;
        Ok(shell)
    })
    .unwrap();
    let mut client = Client::start(&app, &["s.sock"]);
    assert_eq!(client.names(), ["double"]);
    assert_eq!(client.value("double", json!({ "n": 21 })), 42);
}
