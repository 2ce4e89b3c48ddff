//! Stopping a busy script, by suspending its thread.

use crate::support::app::App;

const LOOPS: &str = r#"
command { name = "spin", run = function()
  local _ <close> = setmetatable({}, { __close = function() print("closed") end })
  print((debug.gethook()))
  while true do pcall(coroutine.wrap(function() while true do local _ = { {} } end end)) end
end }
command { name = "hook", run = function() print((debug.gethook())) end }"#;

#[test]
fn a_timeout_stops_a_loop_that_had_no_hook() {
    let ran = App::with(LOOPS).feed(&["app.lua", "--timeout", "3s", "--keep-going"], "spin\nhook\n");
    assert_eq!(ran.stdout, "nil\nclosed\nnil\n");
    assert!(ran.stderr.contains("timed out"), "{ran:?}");
}

#[test]
fn a_thread_that_allocates_can_be_stopped_again_and_again() {
    let body = "local function spin() while true do local _ = ('x'):rep(999) end end
        for _ = 1, 200 do assert(select(3, shell.timeout(0.002, spin)) == 124) end";
    App::going(body).line("go").prints("");
}

#[test]
fn the_deepest_nesting_fits_the_stack() {
    let body = "local function deeper() return (('x'):gsub('.', function() return shell.json.encode(deeper()) end)) end
        print((pcall(deeper)))";
    App::going(body).line("go").prints("false\n");
}
