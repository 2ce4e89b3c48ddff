//! The official Python and TypeScript clients. Each has a driver that takes the same steps, and reports what it saw.

use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

use super::{REVISIONS, Server};
use crate::support::app::{App, MOONSHELL};
use crate::support::needs;
use crate::support::ran::Ran;

const DRIVERS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/shell/mcp/clients");

#[test]
fn the_python_client_drives_an_app_a_socket_and_a_bundle() {
    let Some(folder) = needs::mcp_client("python") else { return };
    drive_each(|app| {
        let mut python = app.program(folder.join("bin/python"));
        python.arg(Path::new(DRIVERS).join("drive.py"));
        python
    });
}

#[test]
fn the_typescript_client_drives_an_app_a_socket_and_a_bundle() {
    let (Some(node), Some(folder)) = (needs::program("node"), needs::mcp_client("typescript")) else { return };
    drive_each(|app| {
        let mut node = app.program(&node);
        node.arg(Path::new(DRIVERS).join("drive.cjs")).env("NODE_PATH", folder.join("node_modules"));
        node
    });
}

fn drive_each(driver: impl Fn(&App) -> Command) {
    let app = || App::new(include_str!("app.lua"));
    let bundled = app();
    bundled.run(&["bundle", "app.lua", "-o", "tool"]).says("");
    let bundle = bundled.path("tool");
    let servers: [&[&str]; 3] =
        [&[MOONSHELL, "mcp", "app.lua"], &[MOONSHELL, "mcp", "s.sock"], &[bundle.to_str().unwrap(), "--mcp"]];
    for revision in REVISIONS {
        for server in servers {
            let (app, reloads) = (app(), !server.contains(&"--mcp"));
            let _serving = server.contains(&"s.sock").then(|| Server::of(&app));
            let reloading = if reloads { "reload" } else { "fixed" };
            let ran = Ran::of(driver(&app).args([revision, reloading]).args(server), b"");
            let seen: Value = serde_json::from_str(&ran.says("").stdout).unwrap();
            assert_eq!(seen, expected(revision, reloads), "{ran:#?}");
        }
    }
}

fn expected(revision: &str, reloads: bool) -> Value {
    let order = json!(["Order?", { "type": "boolean" }]);
    let name = json!(["Name?", { "type": "string" }]);
    let size = json!(["Size?", { "type": "string", "enum": ["small", "large"] }]);
    let mut expected = json!({
        "revision": revision,
        "tools": ["add", "begun", "cleaned", "fail", "hang", "order", "seen", "work"],
        "add": [["a", "b"], true],
        "sum": 5,
        "failure": { "failed": "error: no luck\n" },
        "unknown": -32602,
        "questions": [order, name, size, order, order, name],
        "accepted": ["Ann", "large"],
        "declined": "nothing",
        "unanswered": { "failed": "error: no answer to \"Name?\"\n" },
        "progress": [3, 4, "Working"],
        "beside": "begun",
        "cancelled": "cleaned",
        "sums": [0, 2, 4, 6, 8, 10, 12, 14],
    });
    if reloads {
        expected["reloaded"] = json!([true, "new"]);
    }
    expected
}
