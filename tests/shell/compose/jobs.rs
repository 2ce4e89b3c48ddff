//! Jobs.

use crate::support::app::App;

const JOBS: &str = "
  command { name = 'hold', run = function()
    local _ <close> = setmetatable({}, { __close = function() print 'let go' end })
    repeat shell.sleep(0.001) until shell.state.free end }
  command { name = 'free', run = function() shell.sleep(0) shell.state.free = true end }
  command { name = 'pause', run = function() shell.sleep(0) end }";

#[test]
fn jobs_are_listed_waited_for_and_cancelled() {
    let app = App::with(JOBS);
    app.line("hold && echo 'a b' & jobs --json | grep hold | json; free; wait 1; jobs | count")
        .says("\"line\":\"hold && echo 'a b'\"")
        .says("let go\n[a b]\n0\n");
    app.line("hold & hold & pause; cancel 1; jobs | count; cancel; echo end").prints("let go\n1\nlet go\n[end]\n");
    app.line("hold & cancel 1; wait 1").fails(130, "");
    app.line("cancel 7").fails(1, "there is no job 7");
    app.line("wait & wait 1; wait 1").fails(1, "there is no job 1");
}

#[test]
fn a_run_waits_for_its_jobs_and_reports_their_failures() {
    let app = App::with(JOBS);
    app.line("hold && fail & free").fails(1, "error: job 1: no luck").after("let go\n");
    app.line("fail & wait || echo handled").fails(0, "no luck").after("[handled]\n");
    app.feed(&["app.lua"], "pause && echo late &\n").prints("[late]\n");
}

#[test]
fn there_is_a_limit() {
    // As an argument, the line would be too long for Windows.
    App::with("")
        .feed(&["app.lua"], "clear & ".repeat(4097) + "echo on")
        .fails(0, "the limit of 4096 jobs")
        .after("[on]\n");
}

#[test]
fn a_job_keeps_its_module_and_cannot_ask() {
    let app = App::new(
        "module 'a' command { name = 'at', run = function() return shell.ask('Q?', { default = 'a' }) end } module 'b'",
    );
    app.feed(&["app.lua", "-c", "at & b; wait"], "typed\n").prints("a\n");
}

#[test]
fn jobs_never_wait_for_each_other() {
    let app = App::with(JOBS);
    app.line("pause & wait & wait & wait &").prints("");
    app.line("pause && wait && echo a & pause && wait &").prints("[a]\n");
    app.line("wait 2 & wait 3 & wait 1 &").fails(1, "cannot wait for job 1");
    app.line("hold & wait 1 & wait 2 && echo last & pause; free").prints("let go\n[last]\n");
}
