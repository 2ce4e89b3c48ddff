//! Sleeping, tasks and timers.

use crate::support::app::App;

#[test]
fn tasks_run_while_a_command_waits() {
    App::going(
        "local ticks, done = 0, false
         local never = shell.after(0, print, 'never') never:cancel()
         local timer timer = shell.every(0.001, function() ticks = ticks + 1 if ticks == 3 then timer:cancel() done = true end end)
         shell.spawn(print, 'spawned') print('first')
         repeat shell.sleep('1ms') until done shell.sleep(0.01) return ticks",
    )
    .line("go")
    .prints("first\nspawned\n3\n");
}

#[test]
fn a_failing_timer_is_logged_once_and_goes_on() {
    let ran = App::going(
        "local n = 0 shell.every(0.001, function() n = n + 1 error 'tick' end) repeat shell.sleep(0) until n > 3",
    )
    .line("go");
    assert_eq!(ran.fails(1, "").stderr, "error: app.lua:5: tick\n");
}

#[test]
fn the_end_of_the_run_cancels_tasks_even_busy_ones() {
    App::going("shell.spawn(function() local _ <close> = setmetatable({}, { __close = function() print 'closed' end }) shell.sleep(600) end) shell.sleep(0)")
        .line("go")
        .prints("closed\n");
    App::going("shell.spawn(function() while true do end end)").line("go").prints("");
}

#[test]
fn a_timer_can_end_the_shell() {
    App::going("shell.after(0, shell.exit, 6) shell.sleep(600)").line("go; echo on").fails(6, "").after("");
}

#[test]
fn waiting_works_inside_coroutines() {
    App::going(
        "local outer = coroutine.create(function(a)
           for n in coroutine.wrap(function() for i = 1, 2 do shell.sleep(0) coroutine.yield(i) end end) do a = coroutine.yield(a, n) end
           return 'end', a end)
         for i = 1, 4 do print(coroutine.resume(outer, i * 10)) end",
    )
    .line("go")
    .prints("true\t10\t1\ntrue\t20\t2\ntrue\tend\t30\nfalse\tcannot resume dead coroutine\n");
}

#[test]
fn a_coroutine_that_waits_cannot_be_resumed_by_another_task() {
    App::going(
        "local tried local next = coroutine.wrap(function() shell.sleep(0.01) coroutine.yield(tried) end)
         shell.spawn(function() tried = select(2, pcall(next)) end)
         return next()",
    )
    .line("go")
    .prints("cannot resume non-suspended coroutine\n");
}
