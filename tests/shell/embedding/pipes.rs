//! Blocking Rust commands in pipes.

use std::cell::Cell;
use std::rc::Rc;

use moonshell::serde_json::json;
use moonshell::{Builder, Command, Param, Shell, Type};

const APP: &str = "
command { name = 'slow', run = function(_, _, input) for item in input do shell.sleep(0.001) shell.emit(item) end end }
command { name = 'broken', run = function() shell.emit { n = 1 } shell.fail('no more', 7) end }
command { name = 'late', run = function() for n = 1, 3 do shell.sleep(0.001) shell.emit { n = n } end end }
command { name = 'never', run = function() host.begun() shell.sleep(1000) end }
command { name = 'nested', run = function() return #shell.run 'rows 3' + shell.run 'rows 4 | double | total' end }";

fn builder(begun: impl Fn() + Clone + 'static) -> Builder {
    let rows = Command::new("rows")
        .param(Param::new("count").kind(Type::Integer))
        .run(|call| (1..=call.arg::<u64>("count")?).try_for_each(|n| call.emit(json!({ "n": n }))));
    let double = Command::new("double")
        .run(|call| call.input().try_for_each(|item| call.emit(json!({ "n": item?["n"].as_i64().unwrap() * 2 }))));
    // It drops the errors of its input, which must not make half a result of them.
    let total =
        Command::new("total").run(|call| Ok(call.input().flatten().filter_map(|item| item["n"].as_i64()).sum::<i64>()));
    let lines = Command::new("lines").run(|call| (1_u64..).try_for_each(|n| call.print(n.to_string())));
    let report = begun.clone();
    let endless = Command::new("endless").run(move |call| {
        report();
        (1_u64..).try_for_each(|n| call.emit(n))
    });
    let mixed = Command::new("mixed").run(|call| {
        (0..3).try_for_each(|n| call.emit(n).and(call.print("line")))?;
        Ok("last")
    });
    let gather = Command::new("gather").run(|call| call.input().collect::<Result<Vec<_>, _>>());
    let builder = Shell::builder().source("app.lua", APP).function("begun", move |()| {
        begun();
        Ok(())
    });
    [rows, double, total, lines, endless, mixed, gather].into_iter().fold(builder, Builder::command)
}

#[test]
fn they_stand_anywhere_and_several_in_one_pipe() {
    let mut shell = builder(|| ()).build().unwrap();
    for (line, wanted) in [
        ("rows 2", "n\n1\n2\n"),
        ("rows 2 --json", "[{\"n\":1},{\"n\":2}]\n"),
        ("total", "0\n"),
        ("rows 0 | total", "0\n"),
        ("rows 4 | total", "10\n"),
        ("rows 4 | where n > 2 | total", "7\n"),
        ("rows 4 | double | slow | double | total", "40\n"),
        ("late | double | double | total", "24\n"),
        ("late | double | slow | count", "3\n"),
        ("rows 999999999999 | head 3 | double | total", "12\n"),
        ("rows 999999999999 | slow | head 3 | total", "6\n"),
        ("lines | head 2", "1\n2\n"),
        ("mixed | gather", "0\nline\n1\nline\n2\nline\nlast\n"),
        ("nested", "23\n"),
        (&format!("rows 1 | {} total", "double | ".repeat(40)), "1099511627776\n"),
    ] {
        let outcome = shell.eval(line);
        assert_eq!((outcome.status(), outcome.output(), outcome.errors()), (0, wanted, ""), "{line}");
    }
}

#[test]
fn more_items_may_wait_than_a_pipe_holds() {
    let mut shell = builder(|| ()).build().unwrap();
    assert_eq!(shell.eval("rows 210000 | total").value(), 210_000_i64 * 210_001 / 2);
}

#[test]
fn a_failure_is_reported_once_and_leaves_no_result() {
    let mut shell = builder(|| ()).build().unwrap();
    for line in ["broken | total", "broken | gather", "broken | double | total"] {
        let outcome = shell.eval(line);
        assert_eq!((outcome.status(), outcome.output(), outcome.errors()), (7, "", "error: no more\n"), "{line}");
    }
}

#[test]
fn a_cancel_ends_writers_and_readers() {
    let (report, begun) = std::sync::mpsc::channel();
    let shell = Shell::spawn(|| builder(move || report.send(()).unwrap()).build()).unwrap();
    for line in ["endless", "endless | count", "endless | total", "endless | slow", "never | double | total"] {
        let pending = shell.handle().submit(line);
        begun.recv().unwrap();
        pending.cancel();
        assert_eq!(pending.wait().status(), 130, "{line}");
    }
}

#[test]
fn a_writer_waits_for_a_slow_reader_and_fails_for_one_that_cannot_run() {
    let written = Rc::new(Cell::new(0));
    let count = written.clone();
    let large = Command::new("large").run(move |call| {
        let item = "x".repeat(1 << 20);
        (0..).try_for_each(|_: u64| call.emit(&item).map(|()| count.update(|count| count + 1)))
    });
    let mut shell = builder(|| ()).command(large).build().unwrap();
    assert_eq!(shell.eval("large | slow | head 20 | count").output(), "20\n");
    assert!(written.get() < 30, "{}", written.get());
    assert!(shell.eval("large | total").errors().contains("limit of 256 MiB"));
}

#[test]
fn a_handler_can_still_print_as_it_cleans_up() {
    let tidy = Command::new("tidy").run(|call| {
        while !call.is_cancelled() {
            std::thread::yield_now();
        }
        call.print("closing")?;
        call.print("closed")
    });
    let mut shell = Shell::builder().command(tidy).timeout(std::time::Duration::from_millis(200)).build().unwrap();
    assert_eq!(shell.eval("tidy").output(), "closing\nclosed\n");
}

#[test]
fn lent_state_reaches_both_ends_of_a_pipe() {
    let add = Command::new("add").run(|call| {
        while let Some(item) = { call.input().next() } {
            *call.state::<i64>()? += item?["n"].as_i64().unwrap();
        }
        Ok(())
    });
    let app = "command { name = 'read', run = function() for _ = 1, 3 do shell.emit { n = host.read() } end end }";
    let builder = Shell::builder().source("a.lua", app).state_function("read", |sum: &mut i64, ()| Ok(*sum));
    let mut sum = 1_i64;
    builder.command(add).build().unwrap().eval_with(&mut sum, "read | add");
    assert_eq!(sum, 8);
}
