//! A cancel stops anything, and cleanup runs. A timeout cancels the same way as Ctrl-C.

use crate::support::app::App;
use crate::support::eventually;
use crate::support::ran::Ran;
use crate::support::system::is_running;

const GUARD: &str = "function guard(close) return setmetatable({}, { __close = close }) end";

fn timed_out(grace: u32, body: &str) -> Ran {
    let app = App::new(&format!(
        "app {{ grace = {grace} }} {GUARD} command {{ name = 'go', run = function()\n{body}\nend }}
         command {{ name = 'inner', run = function() local _ <close> = guard(function() print('inner') end) shell.sleep(60) end }}
         command {{ name = 'alive', run = function() return 'alive' end }}"
    ));
    let ran = app.feed(&["--timeout", "300ms", "--keep-going", "app.lua"], "go; alive\nalive");
    ran.fails(124, "line 1: timed out after 300ms");
    ran
}

#[test]
fn no_loop_outlasts_it() {
    std::thread::scope(|scope| {
        for body in [
            "while true do end",
            "while true do pcall(function() while true do end end) end",
            "while true do xpcall(function() while true do end end, function() while true do end end) end",
            "xpcall(error, function() while true do end end)",
            "while true do coroutine.resume(coroutine.create(function() while true do end end)) end",
            "while true do pcall(shell.sleep, 60) end",
            "while true do load(function() while true do end end) end",
            "table.sort({ 1, 2, 3 }, function() while true do end end)",
            "return setmetatable({}, { __tostring = function() while true do end end })",
            "local function again() local _ <close> = guard(again) while true do end end again()",
            "local co = coroutine.create(function() local _ <close> = guard(function() while true do end end) coroutine.yield() end)
             coroutine.resume(co) coroutine.close(co)",
            "os.execute 'sleep 60'",
            "while true do shell.run 'alive' end",
        ] {
            scope.spawn(move || _ = timed_out(0, body).after("alive\n"));
        }
    });
}

#[test]
fn cleanup_may_wait_and_run_commands_innermost_first() {
    timed_out(
        60,
        "local _ <close> = guard(function() shell.sleep(0.01) print((shell.run 'alive')) end)
         coroutine.wrap(function() local _ <close> = guard(function() shell.sleep(0.01) print('wrapped') end) shell.run 'inner' end)()",
    )
    .after("inner\nwrapped\nalive\nalive\n");
}

#[test]
fn cleanup_is_cut_off_after_the_grace_period() {
    timed_out(
        1,
        "local _ <close> = guard(function() print('closing') shell.sleep(600) print('closed') end) while true do end",
    )
    .after("closing\nalive\n");
}

#[test]
fn the_after_hook_hears_of_it() {
    App::with("shell.on('after', function(_, status) print(status) end) command { name = 'go', run = function() shell.sleep(60) end }")
        .run(&["--timeout", "300ms", "app.lua", "go"])
        .fails(124, "timed out")
        .after("124\n");
}

#[test]
fn a_program_and_all_it_started_are_ended() {
    let app = App::with("");
    app.line(r#"sh sh -c 'trap "" TERM; sleep 600 & echo $! > pid; wait' & lua 'repeat shell.sleep(0.01) until (shell.fs.stat "pid" or { size = 0 }).size > 0'; cancel"#)
        .prints("");
    let grandchild = app.read("pid").trim().parse().unwrap();
    eventually("the grandchild ends", || !is_running(grandchild));
}

#[test]
fn a_run_that_is_stuck_in_one_c_call_gives_up() {
    App::new("app { grace = 0 } command { name = 'go', run = function() string.find(('a'):rep(5000), ('a-'):rep(20) .. 'b') end }")
        .run(&["--timeout", "300ms", "app.lua", "go"])
        .fails(124, "stuck");
}

#[test]
fn cleanup_that_nests_coroutines_without_end_keeps_to_the_stack() {
    let app = App::going(&format!(
        "{GUARD} local function again(_, cancel)
           coroutine.resume(coroutine.create(function() local _ <close> = guard(again) error(cancel) end))
         end
         local _ <close> = guard(again) os.exit(3)"
    ));
    app.line("go").fails(3, "");
}
