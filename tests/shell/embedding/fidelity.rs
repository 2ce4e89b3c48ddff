//! What a host can rely on: being told to stop, its values unchanged, and no work behind its back.

use std::time::Duration;

use moonshell::serde_json::json;
use moonshell::{Command, Param, Shell, Style, Text};

const MOMENT: Duration = Duration::from_millis(1);

/// Reports that it has begun, and works until it is told to stop.
fn endless(begun: impl Fn() + 'static) -> Command {
    Command::new("work").run(move |call| {
        begun();
        while !call.is_cancelled() {
            std::thread::sleep(MOMENT);
        }
        Ok(())
    })
}

#[test]
fn a_stop_reaches_a_rust_command() {
    let (report, begun) = std::sync::mpsc::channel();
    let thread = Shell::spawn(|| Shell::builder().command(endless(move || report.send(()).unwrap())).build()).unwrap();
    let pending = thread.handle().submit("work");
    begun.recv().unwrap();
    drop(thread);
    assert_eq!(pending.wait().status(), 130);
}

#[test]
fn the_hard_limit_reaches_a_rust_command() {
    let mut shell = Shell::builder().hard_limit(MOMENT).command(endless(|| ())).build().unwrap();
    let mut pending = shell.submit("work");
    let outcome = std::iter::repeat_with(|| (shell.poll(MOMENT), pending.try_take()).1).flatten().next();
    assert_eq!(outcome.unwrap().status(), 124);
}

#[test]
fn a_rust_command_learns_that_its_reader_has_left() {
    let rows = Command::new("rows").run(|call| {
        while !call.is_cancelled() {
            call.print("row")?;
        }
        Ok(())
    });
    let mut shell = Shell::builder().command(rows).build().unwrap();
    let outcome = shell.eval("rows | grep r | head 2");
    assert_eq!((outcome.status(), outcome.output()), (0, "row\nrow\n"));
}

#[test]
fn drawing_a_console_runs_nothing_that_is_queued() {
    let app = "app { prompt = function() shell.sleep(0.001) return '> ' end }
        command { name = 'health', run = function() return host.health() end }";
    let builder = Shell::builder().source("a.lua", app).state_function("health", |health: &mut u8, ()| Ok(*health));
    let mut shell = builder.build().unwrap();
    let (mut pending, session) = (shell.submit("health"), shell.session().unwrap());
    assert_eq!((shell.prompt().plain(), shell.prompt_in(&session).plain()), ("> ", "> "));
    assert_eq!(shell.complete("hea", 3).candidates[0].value, "health");
    assert!(shell.help(&[]).is_ok() && pending.try_take().is_none());
    let outcome =
        std::iter::repeat_with(|| (shell.poll_with(&mut 7_u8, MOMENT), pending.try_take()).1).flatten().next();
    assert_eq!(outcome.unwrap().output(), "7\n");
}

#[test]
fn added_lines_that_hold_a_secret_stay_out_of_history() {
    let login = Command::new("login").module("b").param(Param::new("password").secret()).run(|_| Ok(()));
    let app = "app { history = { file = false } } module 'a'
        command { name = 'note', run = function() shell.history.add 'b login hunter2' end }";
    let mut shell = Shell::builder().command(login).source("a.lua", app).build().unwrap();
    let history = shell.history();
    history.add("login hunter2");
    shell.eval("alias in b login; note");
    history.add("in hunter2");
    history.add("note");
    assert_eq!(history.entries().iter().map(|entry| &*entry.line).collect::<Vec<_>>(), ["note"]);
}

#[test]
fn a_returned_value_arrives_unchanged() {
    let value = json!({ "id": u64::MAX, "gaps": [1, null, 3], "none": null, "empty": {}, "nulls": { "a": null } });
    let (returned, red) = (value.clone(), Text::styled("hi", Style::parse("fg:red")));
    let styled = red.clone();
    let app = "command { name = 'look', run = function() return shell.run('data').none or 'absent' end }";
    let mut shell = Shell::builder()
        .command(Command::new("data").run(move |_| Ok(returned.clone())))
        .command(Command::new("styled").run(move |_| Ok([styled.clone()])))
        .source("a.lua", app)
        .build()
        .unwrap();
    assert_eq!(shell.eval("data").value(), &value);
    assert_eq!(shell.eval("data --json").output(), format!("{value}\n"));
    assert_eq!(shell.eval("data | head").value(), &json!([value]));
    assert_eq!(shell.eval("look").output(), "absent\n");
    for line in ["styled", "styled | head"] {
        assert_eq!(shell.eval(line).transcript(), &(red.clone() + Text::from("\n")));
    }
}

#[test]
fn a_large_integer_stays_one_in_a_pipe() {
    let row = |id: u64| json!({ "id": id, "digits": id.to_string(), "all": [id, id.to_string()] });
    let ids = [5, 1 << 63, u64::MAX - 1, u64::MAX];
    let mut shell = Shell::builder()
        .command(Command::new("rows").run(move |call| ids.into_iter().try_for_each(|id| call.emit(row(id)))))
        .command(Command::new("copy").run(|call| call.input().try_for_each(|item| call.emit(item?))))
        .build()
        .unwrap();
    for (line, kept) in [
        ("rows | copy", &ids[..]),
        ("rows | where id > 6 | copy", &ids[1..]),
        ("rows | where id > 9223372036854775807", &ids[1..]),
        ("rows | where id < 18446744073709551615", &ids[..3]),
        ("rows | where id = 18446744073709551614", &ids[2..3]),
        ("rows | where id > 1e19", &ids[2..]),
    ] {
        assert_eq!(shell.eval(line).value(), &json!(kept.iter().map(|id| row(*id)).collect::<Vec<_>>()), "{line}");
    }
}

#[cfg(feature = "tokio")]
#[test]
fn handlers_and_functions_run_inside_the_tokio_runtime() {
    let runtime = tokio::runtime::Runtime::new().unwrap();
    let inside = || tokio::runtime::Handle::try_current().is_ok();
    let mut shell = Shell::builder()
        .tokio(runtime.handle().clone())
        .command(Command::new("plain").run(move |_| Ok(inside())))
        .command(Command::new("later").run_async(move |_| Ok(std::future::ready(Ok(inside())))))
        .function("inside", move |()| Ok(inside()))
        .source("a.lua", "command { name = 'scripted', run = function() return host.inside() end }")
        .build()
        .unwrap();
    assert_eq!(shell.eval("plain; later; scripted").output(), "true\n".repeat(3));
}

#[test]
fn a_source_that_never_runs_gets_a_warning() {
    let declaring = "command { name = 'x', run = print }";
    let warnings = |main: Option<&'static str>, code: &'static str| {
        let builder = Shell::builder().source("scripts/a.lua", code);
        let builder = main.into_iter().fold(builder, |builder, main| builder.source("main.lua", main));
        builder.build().unwrap().take_output().plain().to_owned()
    };
    assert!(warnings(None, "return {}").contains("scripts/a.lua"));
    assert!(warnings(Some(""), declaring).contains("scripts/a.lua"));
    assert_eq!(warnings(Some("require 'scripts.a'"), declaring), "");
    assert_eq!(warnings(Some(""), "return {}"), "");
}
