//! Host functions, raw mlua and compiled-in sources.

use std::collections::BTreeMap;
use std::sync::mpsc;

use moonshell::{Failure, Shell, mlua, serde_json::json};
use serde::{Deserialize, Serialize};

use super::going;

#[derive(Serialize, Deserialize)]
struct Player {
    name: String,
    level: Option<u8>,
    items: Vec<String>,
}

#[test]
fn values_pass_through_serde_both_ways() {
    let mut shell = going(
        "return { host.grow { name = 'ann', items = {} }, host.pair('a'), host.pair('b', 2), host.nothing() == nil }",
    )
    .function("grow", |player: Player| Ok(Player { level: Some(player.level.unwrap_or(0) + 1), ..player }))
    .function("pair", |(key, value): (String, Option<i32>)| Ok(BTreeMap::from([(key, value.unwrap_or(-1))])))
    .function("nothing", |()| Ok(None::<i32>))
    .build()
    .unwrap();
    assert_eq!(
        *shell.eval("go").value(),
        json!([{ "name": "ann", "level": 1, "items": [] }, { "a": -1 }, { "b": 2 }, true])
    );
}

#[test]
fn a_failure_a_wrong_argument_and_a_panic_each_fail_one_command() {
    let mut shell = going("local deep = {} deep[1] = deep return (host[args[1]] or _G[args[1]])(args[2] or deep)")
        .function("refuse", |_: String| Err::<(), _>(Failure::new("no").with_status(7)))
        .function("parse", |text: String| Ok(text.parse::<u8>()?))
        .function("count", |count: u8| Ok(count))
        .function("explode", |_: String| -> Result<(), _> { panic!("sync") })
        .async_function("later", |text: String| async move { if text.is_empty() { Ok(()) } else { panic!("async") } })
        .setup(|lua| lua.globals().set("raw", lua.create_function(|_, ()| -> mlua::Result<()> { panic!("raw") })?))
        .build()
        .unwrap();
    for (line, status, error) in [
        ("go refuse x", 7, "no"),
        ("go parse x", 1, "invalid digit"),
        ("go count x", 1, "app.lua:1: bad argument to 'host.count' (invalid type: string \"x\", expected u8)"),
        ("go count", 1, "200 levels"),
        ("go explode x", 1, "the host panicked: sync"),
        ("go later x", 1, "the host panicked: async"),
        ("go raw x", 1, "the host panicked: raw"),
    ] {
        let outcome = shell.eval(line);
        assert!(outcome.status() == status && outcome.errors().contains(error), "{line}: {outcome:?}");
        assert_eq!(shell.eval("go parse 5").value(), 5);
    }
}

#[test]
fn endless_recursion_through_rust_fails_one_command() {
    let mut shell = going("local function again() through(again) end again()")
        .setup(|lua| {
            let through = |_: &mlua::Lua, again: mlua::Function| {
                let frame = std::hint::black_box([0_u8; 16 << 10]);
                again.call::<()>(()).map(|()| frame.len())
            };
            lua.globals().set("through", lua.create_function(through)?)
        })
        .build()
        .unwrap();
    assert!(shell.eval("go").errors().contains("stack overflow"));
    assert_eq!(shell.eval("count").status(), 0);
}

#[test]
fn a_memory_limit_fails_one_command() {
    let mut shell = going("for _ = 1, 1e9 do kept = { kept } end").memory_limit(4 << 20).build().unwrap();
    for _ in 0..3 {
        assert!(shell.eval("go").errors().contains("limited to 4 MiB"));
        assert_eq!(shell.eval("count").output(), "0\n");
    }
}

#[test]
fn a_memory_limit_fails_a_command_whose_argument_is_too_large() {
    let app = "command { name = 'size', params = { 'text' }, run = function(args) return #args.text end }";
    let mut shell = Shell::builder().source("app.lua", app).memory_limit(512 << 10).build().unwrap();
    assert!(shell.eval(format!("size {}", "x".repeat(900_000))).errors().contains("not enough memory"));
    assert_eq!(shell.eval("size abc").output(), "3\n");
}

#[test]
fn futures_run_on_the_hosts_runtime_and_a_cancel_drops_them() {
    let runtime = tokio::runtime::Runtime::new().unwrap();
    let (spawner, (held, dropped)) = (runtime.handle().clone(), mpsc::channel::<()>());
    let held = std::cell::Cell::new(Some(held));
    // The sleep lets the job start, even if the nap is over before it is first looked at.
    let mut shell = going("if args[1] == 'nap' then shell.sleep(0) end return host[args[1]]()")
        .spawner(move |future| drop(spawner.spawn(future)))
        .async_function("nap", |()| async {
            tokio::time::sleep(std::time::Duration::from_millis(1)).await;
            Ok("awake")
        })
        .async_function("never", move |()| {
            let held = held.take();
            async move {
                std::future::pending::<()>().await;
                Ok(held.is_some())
            }
        })
        .build()
        .unwrap();
    assert_eq!(shell.eval("go never & go nap; cancel").output(), "awake\n");
    assert_eq!(dropped.recv_timeout(crate::support::PATIENCE), Err(mpsc::RecvTimeoutError::Disconnected));
}

#[test]
fn compiled_in_sources_run_in_order_and_can_be_required() {
    let mut shell = Shell::builder()
        .source("lib/word.lua", "return 'word'")
        .source("first.lua", "order = require 'lib.word'")
        .source("second.lua", "command { name = 'go', run = function() return order .. preset end }")
        .setup(|lua| lua.globals().set("preset", "!"))
        .build()
        .unwrap();
    shell.reload().unwrap();
    assert_eq!(shell.eval("go").value(), "word!");
    assert_eq!(shell.lua().globals().get::<String>("order").unwrap(), "word");
    assert_eq!(Shell::builder().source("bad.lua", "\nerror 'x'").build().err().unwrap().to_string(), "bad.lua:2: x");
}

#[test]
fn a_cancel_reaches_a_script_after_the_host_has_run_a_coroutine() {
    let mut shell = going("in_thread(function() coroutine.wrap(type)(1) end) collectgarbage() while true do end")
        .setup(|lua| {
            let in_thread = lua.create_function(|lua, body: mlua::Function| lua.create_thread(body)?.resume::<()>(()));
            lua.globals().set("in_thread", in_thread?)
        })
        .timeout(std::time::Duration::from_millis(100))
        .build()
        .unwrap();
    assert_eq!(shell.eval("go").status(), 124);
}

#[test]
fn a_dead_coroutine_is_refused_even_with_no_memory_left() {
    let mut shell = going(
        "local dead, kept, n = coroutine.create(function() end), table.pack(table.unpack({}, 1, 50000)), 0
         local function keep(size) n = n + 1 kept[n] = size > 40 and ('x'):rep(size) or '' .. n end
         coroutine.resume(dead)
         for power = 22, 5, -1 do while pcall(keep, 1 << power) do end end
         local _, why = coroutine.resume(dead)
         kept = nil
         return why",
    )
    .memory_limit(4 << 20)
    .build()
    .unwrap();
    assert_eq!(shell.eval("go").output(), "cannot resume dead coroutine\n");
}
