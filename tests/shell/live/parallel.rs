//! `shell.parallel`, `shell.timeout` and `task:wait`.

use crate::support::app::App;
use crate::support::terminal::{CTRL_C, Terminal};

#[test]
fn results_keep_their_order_within_the_limit() {
    App::going(
        "local now, most = 0, 0
         local squares = shell.parallel({ 4, 3, 2, 1 }, function(n)
           now = now + 1 most = math.max(most, now) shell.sleep(n / 1000) now = now - 1 return n * n
         end, { limit = 3 })
         local many = {} for n = 1, 5000 do many[n] = n end
         print(table.concat(squares, ' '), most, #shell.parallel(many, function(n) shell.sleep(0) return n end, { limit = #many }))",
    )
    .line("go")
    .prints("16 9 4 1\t3\t5000\n");
}

#[test]
fn the_first_failure_cancels_the_rest() {
    App::going(
        "shell.parallel({ 100, 0, 0 }, function(time, index)
           local _ <close> = setmetatable({}, { __close = function() print(index) end })
           shell.sleep(time) return nil, 'down', 7
         end, { limit = 2 })",
    )
    .line("go")
    .fails(7, "down")
    .after("2\n1\n");
}

#[test]
fn calls_emit_and_ask_for_their_command() {
    let app =
        App::going("shell.parallel({ 1, 2, 3 }, function(n) if shell.confirm('sure?') then shell.emit(n) end end)");
    app.line("go --yes | sum").prints("6\n");
}

#[test]
#[cfg_attr(wine, ignore = "wine ends a program at Ctrl-C with status 0, which passes for success")]
fn programs_run_at_once_at_a_terminal_until_ctrl_c() {
    let app = App::going(
        "shell.parallel({ 1, 2 }, function(n) shell.exec { 'sh', '-c', 'echo began' .. n .. '; sleep 100' } end)",
    );
    let mut terminal = Terminal::spawn(app.command().arg("app.lua"), 24, 80);
    terminal.shows(r"[$>]").send("go\r").shows("began1").shows("began2").send(CTRL_C).shows("cancelled");
}

#[test]
fn timeouts_stop_busy_and_waiting_functions_and_nest() {
    App::going(
        "print(shell.timeout(0.01, function() while true do pcall(type, 1) end end))
         print(shell.timeout(0.01, function() shell.timeout(100, shell.sleep, 100) print 'went on' end))
         print(shell.timeout(100, function(...) return select(3, shell.timeout(0, shell.sleep, 100)), ... end, 'a', nil))",
    )
    .line("go")
    .prints("nil\ttimed out after 10ms\t124\nnil\ttimed out after 10ms\t124\n124\ta\tnil\n");
    App::going("local function deeper() shell.timeout(100, deeper) end deeper()").line("go").fails(1, "nested deeper");
}

#[test]
fn a_failure_that_is_waited_for_is_handled() {
    App::going(
        "local early, late = shell.spawn(shell.fail, 'early', 4), shell.after(0.01, shell.fail, 'late', 5)
         print(late:wait()) print(early:wait()) print(shell.spawn(table.unpack, { 'a', 'b' }):wait())",
    )
    .line("go")
    .prints("nil\tlate\t5\nnil\tearly\t4\na\tb\n");
    App::going("Kept = shell.spawn(shell.fail, 'unseen', 4) shell.sleep(0.01)").line("go").fails(4, "unseen");
    let own = "local task task = shell.spawn(function() return task:wait() end) return task:wait()";
    App::going(own).line("go").fails(1, "from inside it");
}

#[test]
fn tasks_that_require_one_file_wait_for_its_load() {
    let app = App::going("return shell.parallel({ 1, 2, 3 }, function() return (require 'lib.slow') end)");
    app.write("lib/slow.lua", "print 'loading' shell.sleep(0.01) return 'loaded'");
    app.line("go").prints("loading\nloaded\nloaded\nloaded\n");
    app.write("lib/slow.lua", "shell.parallel({ 1 }, function() require 'lib.slow' end)");
    app.line("go").fails(1, "is required while it is still loading");
}
