//! A result is what was emitted, then what was returned.

use moonshell::Shell;
use moonshell::serde_json::json;

use crate::support::app::App;

const RUN: &str = "command { name = 'via', params = { 'line' }, run = function(args) return shell.run(args.line) end }";

fn emitting(body: &str) -> App {
    App::with(&format!("{RUN} command {{ name = 'go', run = function()\n{body}\nend }}"))
}

#[test]
fn the_result_is_the_same_every_way() {
    for (body, text, json) in [
        ("shell.emit { n = 1 } return { { n = 2 } }", "n\n1\n2\n", r#"[{"n":1},{"n":2}]"#),
        ("shell.emit { n = 1 } return { n = 2 }", "n\n1\n2\n", r#"[{"n":1},{"n":2}]"#),
        ("shell.emit 'a' return 'b'", "a\nb\n", r#"["a","b"]"#),
        ("shell.emit(1) return {}", "1\n", "[1]"),
        ("shell.emit(false) return false", "false\nfalse\n", "[false,false]"),
    ] {
        let app = emitting(body);
        app.line("go; via go; go | head").prints(&text.repeat(3));
        app.line("go --json; go | json; via go --json; go | json --json").prints(&format!("{json}\n").repeat(4));
    }
}

#[test]
fn what_was_emitted_stays_however_the_command_ends() {
    for (end, status) in
        [("return nil, 'down', 7", 7), ("error 'down'", 1), ("shell.exit(5)", 5), ("shell.sleep(60)", 124)]
    {
        let app = emitting(&format!("shell.emit {{ n = 1 }} shell.emit {{ n = 2 }} {end}"));
        let run = |line| app.run(&["--timeout", "500ms", "app.lua", "-c", line]);
        for line in ["go", "go | grep ."] {
            run(line).fails(status, "").after("n\n1\n2\n");
        }
        for line in ["go --json", "go | json", "go | json --json"] {
            run(line).fails(status, "").after("[{\"n\":1},{\"n\":2}]\n");
        }
        run("go > out").fails(status, "");
        assert_eq!(app.read("out"), "n\n1\n2\n");
    }
}

#[test]
fn a_caller_gets_what_was_emitted_before_a_failure() {
    let app = emitting("shell.emit { n = 1 } return nil, 'down', 7");
    app.line("via go").fails(7, "down").after("n\n1\n");
    app.line("via 'go | grep 1'").fails(7, "down").after("n\n1\n");
    app.line("via 'go; echo on'").fails(0, "down").after("n\n1\n[on]\n");
    app.line("lua {#select(4, shell.run 'go')}").prints("1\n");
}

#[test]
fn a_host_gets_the_items_as_the_value() {
    let app = "command { name = 'lines', run = function() print 'b' print 'a' end }
        command { name = 'half', run = function() shell.emit { n = 1 } error 'down' end }";
    let mut shell = Shell::builder().source("app.lua", app).build().unwrap();
    assert_eq!(shell.eval("lines | sort").value(), &json!(["a", "b"]));
    assert_eq!(shell.eval("lines | sort; lines").value(), &json!(null));
    for line in ["half", "half | head 5", "half && lines"] {
        let outcome = shell.eval(line);
        assert_eq!((outcome.status(), outcome.value()), (1, &json!([{ "n": 1 }])), "{line}");
    }
}

#[test]
fn printed_lines_keep_their_place_and_late_columns_are_shown() {
    emitting("shell.emit { a = 1 } print 'then' shell.emit { a = 12345 } print 'and' shell.emit { a = 2, b = 'late' }")
        .line("go")
        .prints("a\n1\nthen\n12345\nand\n    a  b\n    2  late\n");
}

#[cfg(target_os = "linux")]
#[test]
fn a_long_result_takes_no_more_memory_than_a_short_one() {
    let app = emitting(
        "local function peak_after(count)
           for _ = 1, count do shell.emit { text = ('x'):rep(900) } end
           local status <close> = io.open '/proc/self/status'
           return tonumber(status:read 'a':match 'VmHWM:%s*(%d+)')
         end
         local early = peak_after(3000)
         assert(peak_after(8000) - early < 4000)",
    );
    for line in ["go > /dev/null", "go --json > /dev/null", "go | grep x > /dev/null"] {
        app.line(line).prints("");
    }
}

#[test]
fn a_job_never_writes_into_the_middle_of_an_array() {
    let app = App::with(
        "command { name = 'long', run = function()
           for _ = 1, 3 do shell.emit(('x'):rep(1 << 16)) end
           begun = true
           while not answered do shell.sleep(0.001) end
         end }
         command { name = 'short', run = function() while not begun do shell.sleep(0.001) end answered = true return 1 end }",
    );
    let ran = app.run(&["--json", "app.lua", "-c", "short & long"]);
    let items = vec!["x".repeat(1 << 16); 3];
    ran.prints(&format!("{}\n1\n", json!(items)));
}

#[test]
fn rows_show_while_the_command_waits_or_is_busy() {
    for rest in ["shell.sleep(600)", "while true do end"] {
        let app = emitting(&format!("shell.emit {{ host = 'alpha' }} {rest}"));
        let mut child = app.command().args(["app.lua", "go"]).stdout(std::process::Stdio::piped()).spawn().unwrap();
        let lines = std::io::BufRead::lines(std::io::BufReader::new(child.stdout.take().unwrap()));
        let shown: Vec<_> = lines.take(2).map(Result::unwrap).collect();
        child.kill().unwrap();
        child.wait().unwrap();
        assert_eq!(shown, ["host", "alpha"]);
    }
}

#[test]
fn a_task_shows_what_it_emits() {
    emitting("shell.spawn(function() shell.emit { n = 1 } done = true end) repeat shell.sleep(0.001) until done")
        .line("go")
        .prints("n\n1\n");
}
