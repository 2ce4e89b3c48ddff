//! Results, calls side by side, progress, cancelling and leaving.

use super::*;
use crate::support::socket;
use crate::support::system::by_system;

fn going(body: &str) -> String {
    format!("{HELD}command {{ name = 'go', run = function(args, opts, input)\n{body}\nend }}\n")
}

#[test]
fn a_result_has_what_a_pipe_would_show_and_the_value() {
    let lua = going("print('hi') shell.log.warn('careful') shell.emit({ a = 1 }) return { { a = 2 } }");
    both_ways(&lua, &[], |app, mut client| {
        let result = client.call("go", json!({}));
        assert_eq!(text(&result), app.run(&["app.lua", "go"]).stdout);
        assert_eq!(result["content"][1]["text"], "warning: careful\n");
        assert_eq!(result["structuredContent"], json!({ "value": [{ "a": 1 }, { "a": 2 }] }));
    });
}

#[test]
fn every_way_to_fail_is_an_error_and_the_server_goes_on() {
    for (body, shown) in [
        ("io.write('so far') return nil, 'no luck'", "so far\nerror: no luck\n"),
        ("shell.exit(4)", "error: failed with status 4\n"),
        ("while true do end", "error: timed out after 500ms\n"),
    ] {
        both_ways(&going(body), &["--timeout", "500ms"], |_, mut client| {
            assert_eq!(client.failure("go", json!({})), shown);
            assert_eq!(client.failure("go", json!({})), shown);
        });
    }
}

#[test]
fn only_protocol_is_written_and_nothing_else_reads_the_input() {
    let noise =
        "print('a') io.stdout:write('b\\n') os.execute('printf c&& cat') shell.exec{ 'sh', '-c', 'echo; echo d; cat' }";
    // Only Unix has names for the streams.
    let read = by_system("io.open('/dev/stdin'):read('a')", "io.read('a')");
    let write = by_system("io.open('/dev/stdout', 'a'):write('e\\n'):close()", "");
    let body = format!("{noise} assert(io.read() == nil and input() == nil) return {read}");
    let app = App::new(&format!("{noise} {write}\n{}", going(&body)));
    let mut client = Client::of(&app);
    let result = client.call("go", json!({}));
    assert!(text(&result).starts_with("a\nb\nc\nd\n"), "{result}");
    assert_eq!(result["structuredContent"]["value"], "");
    assert_eq!(client.leave(), Some(0));
    assert!(app.read("mcp.err").contains("a\nb\nc\nd\n"));
}

#[test]
fn the_sandbox_holds() {
    let app = App::new(&going("return shell.exec{ 'true' }"));
    assert!(Client::start(&app, &["app.lua", "--sandbox"]).failure("go", json!({})).contains("sandbox"));
    let _server = Server::of(&app);
    app.run(&["mcp", "s.sock", "--sandbox"]).fails(2, "running without --sandbox");
    app.run(&["mcp", "app.lua", "--yes"]).fails(2, "--yes");
}

#[test]
fn a_long_result_is_cut_and_says_so() {
    for length in [400_000, 6_000_000] {
        both_ways(&going(&format!("return ('€'):rep({length})")), &[], |_, mut client| {
            let result = client.call("go", json!({}));
            let note = format!("€\n[cut: these are the first 1024 KiB of {} bytes]\n", 3 * length + 1);
            assert!(text(&result).ends_with(&note) && text(&result).len() < (1 << 20) + 100);
            assert!(result["content"][1]["text"].as_str().unwrap().contains("value is left out"));
            assert_eq!((result.get("structuredContent"), &result["isError"]), (None, &json!(false)));
        });
    }
}

#[test]
fn a_value_that_a_client_could_not_parse_is_left_out() {
    both_ways(&going("local value = 1 for _ = 1, 150 do value = { value } end return value"), &[], |_, mut client| {
        let result = client.call("go", json!({}));
        assert!(result.get("structuredContent").is_none() && result.to_string().contains("nested too deeply"));
    });
}

#[test]
fn calls_run_side_by_side_each_in_its_own_session() {
    let lua = going("local data = shell.session.data data.n = (data.n or 0) + 1 return data.n");
    both_ways(&lua, &[], |app, mut client| {
        let held = client.begin("held");
        await_file(app, "began");
        // More than there can be sessions at once.
        (0..300).for_each(|_| _ = client.begin("go"));
        (0..300).for_each(|_| assert_eq!(client.next()["result"]["structuredContent"]["value"], 1));
        app.write("go-on", "");
        assert_eq!(client.next()["id"], held);
    });
}

#[test]
fn progress_only_grows_and_goes_only_to_who_asks() {
    let lua = going(
        "for _, name in ipairs { 'A', 'B' } do
      local bar = shell.progress(name, 2)
      for _ = 1, 2 do shell.sleep(0.06) bar:inc() end
      bar:finish()
    end",
    );
    both_ways(&lua, &[], |_, mut client| {
        client.call("go", json!({}));
        client.send("tools/call", json!({ "name": "go", "_meta": { "progressToken": "t" } }));
        let told: Vec<_> = std::iter::from_fn(|| client.next().get("params").cloned()).collect();
        let figures: Vec<_> = told.iter().map(|params| params["progress"].as_u64().unwrap()).collect();
        assert_eq!(figures, [0, 1, 2, 3, 4]);
        assert_eq!(told[4], json!({ "progressToken": "t", "progress": 4, "total": 4, "message": "B" }));
    });
}

#[test]
fn a_cancelled_call_cleans_up_and_gets_no_response() {
    both_ways(&going("touch('spinning') while true do end"), &[], |app, mut client| {
        let held = client.begin("held");
        await_file(app, "began");
        let spinning = client.begin("go");
        await_file(app, "spinning");
        assert_eq!(client.names(), ["held", "go"]);
        client.cancel(spinning);
        client.cancel(held);
        client.cancel(999);
        await_file(app, "cleaned");
        app.write("go-on", "");
        assert_eq!(client.value("held", json!({})), "released");
    });
}

#[test]
fn a_client_that_leaves_has_its_calls_cleaned_up() {
    both_ways(&format!("{HELD}shell.on('exit', function() touch('exited') end)"), &[], |app, mut client| {
        client.begin("held");
        await_file(app, "began");
        assert_eq!(client.leave(), Some(0));
        assert!(app.path("cleaned").exists());
        assert_eq!(app.read("mcp.err"), "");
        // A server lives on.
        assert_eq!(app.path("exited").exists(), socket::connect(&app.path("s.sock")).is_err());
    });
}

#[cfg(unix)]
#[test]
fn a_signal_ends_it_in_good_order() {
    both_ways(HELD, &[], |app, mut client| {
        client.begin("held");
        await_file(app, "began");
        // SAFETY: `kill` has no preconditions.
        assert_eq!(unsafe { libc::kill(client.process.id() as i32, libc::SIGTERM) }, 0);
        assert_eq!(client.ends(), Some(143));
        assert!(app.path("cleaned").exists());
    });
}

#[test]
fn a_server_that_dies_fails_its_calls_and_the_front() {
    let app = App::new(HELD);
    let (server, mut client) = (Server::of(&app), Client::start(&app, &["s.sock"]));
    client.begin("held");
    await_file(&app, "began");
    drop(server);
    assert_eq!(client.next()["result"]["isError"], true);
    assert_eq!(client.ends(), Some(1));
    assert!(app.read("mcp.err").contains("the connection to the server is lost"));
    app.run(&["mcp", "s.sock"]).fails(1, "cannot reach s.sock: no server is listening there");
}

#[test]
fn a_command_that_cannot_be_interrupted_fails_and_ends_the_server() {
    let app = App::new(&going("string.find(('a'):rep(5000), ('a-'):rep(20) .. 'b')"));
    let mut client = Client::start(&app, &["app.lua", "--timeout", "50ms"]);
    assert!(client.failure("go", json!({})).contains("stuck"));
    assert_eq!(client.ends(), Some(124));
}
