//! Waiting where Lua cannot yield: inside a callback of a C function, or a rock that is loading.

use crate::support::app::App;
use crate::support::system::by_system;

const INSIDE: &str = "local function inside(work) ('a'):gsub('a', function() work() end) end
command { name = 'slow', run = function() for n = 1, 3 do shell.sleep(0.01) print(n) end end }
command { name = 'first', run = function(_, _, input) print(input()) end }
command { name = 'reader', run = function(_, _, input) inside(function() for line in input do print('<' .. line) end end) end }";

fn app(handler: &str) -> App {
    App::with(&format!("{INSIDE}\ncommand {{ name = 'go', run = function() {handler} end }}"))
}

#[test]
fn a_call_that_cannot_yield_blocks() {
    for wait in
        ["shell.sleep(0.001)", "coroutine.wrap(shell.sleep)(0)", "assert(os.execute 'true')", "shell.run 'slow | sort'"]
    {
        app(&format!("inside(function() {wait} print 'in' end) shell.sleep(0) print 'out'"))
            .line("go")
            .prints("in\nout\n");
    }
}

#[test]
fn a_rock_may_wait_as_it_loads() {
    app("package.preload.rock = function() return os.execute 'true' end print((require 'rock'))")
        .line("go")
        .prints("true\n");
}

#[test]
fn a_cancel_ends_a_blocked_call() {
    for wait in ["shell.sleep(600)", by_system("os.execute 'exec sleep 600'", "os.execute 'sleep 600'")] {
        let app = app(&format!("pcall(inside, function() {wait} end) print 'went on'"));
        app.run(&["app.lua", "--timeout", "100ms", "go"]).fails(124, "timed out").after("");
    }
}

#[test]
fn the_rest_of_the_pipeline_goes_on() {
    app("").line("slow | reader").prints("<1\n<2\n<3\n");
    app("inside(function() print(1) print(2) end)").line("go | reader").prints("<1\n<2\n");
    app("inside(function() while true do print 'y' shell.sleep(0.01) end end)").line("go | first").prints("y\n");
}

#[test]
fn what_could_never_end_is_refused() {
    app("inside(function() shell.sleep(600) end)").line("go | reader").fails(1, "cannot wait here");
    app("inside(function() assert(shell.run 'wait') end)").line("slow & go").fails(1, "cannot wait for a job");
}
