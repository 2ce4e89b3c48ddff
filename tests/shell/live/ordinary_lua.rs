//! What scripts see of Lua is what the standard interpreter shows them, and none can harm the shell.

use crate::support::app::App;
use crate::support::needs;

fn prints(code: &str, expected: &str) {
    App::going(code).line("go").prints(expected);
}

#[test]
fn warnings_are_shown_while_they_are_on() {
    let ran = App::going("warn 'a' warn '@on' warn('b', 'c') warn '@other' warn '@off' warn 'd'").line("go");
    assert_eq!(ran.fails(0, "").stderr, "Lua warning: bc\n");
}

#[test]
fn finalizers_run_once_at_the_end_and_the_newest_first() {
    let app = App::going(
        "local meta = { __gc = function(self) print(self[1]) io.open('log', 'a'):write(self[1]):close() end }
         A, B = setmetatable({ 'a' }, meta), setmetatable({ 'b' }, meta)
         setmetatable(A, meta)",
    );
    app.line("go").prints("b\na\n");
    assert_eq!(app.read("log"), "ba");
}

#[test]
fn levels_and_messages_show_no_wrapper() {
    prints(
        "print(select(2, pcall(function() require 'nosuch' end)):match '^[^\\n]*')",
        "app.lua:5: module 'nosuch' not found:\n",
    );
    prints("print(pcall(require))", "false\tbad argument #1 to 'require' (string expected, got no value)\n");
    prints("xpcall(function() local _ = {} + 1 end, function() print(debug.getinfo(2, 'l').currentline) end)", "5\n");
    prints(
        "print(select(2, xpcall(error, debug.traceback, 'x')):match '[^\\n]*\\n[^\\n]*\\n\\t([^\\n]*)')",
        "[C]: in function 'error'\n",
    );
    prints("print(pcall(function() coroutine.wrap(error)('x', 0) end))", "false\tapp.lua:5: x\n");
    let app = App::going("print(pcall(function() require 'strict' end))");
    app.write("strict.lua", "error('refused', 3)");
    app.line("go").prints("false\tapp.lua:5: refused\n");
}

#[test]
fn coroutines_pass_any_number_of_values_and_refuse_to_resume_themselves() {
    prints(
        "local echo = coroutine.wrap(function(...)
           local values = table.pack(...)
           while true do shell.sleep(0) values = table.pack(coroutine.yield(table.unpack(values, 1, values.n))) end
         end)
         for _, count in ipairs { 0, 1, 18, 19, 20, 21, 5000 } do
           assert(select('#', echo(table.unpack({}, 1, count))) == count)
         end
         local own own = coroutine.wrap(function() return pcall(own, 1, 2) end)
         print(own())
         print(pcall(own, 3))
         print(coroutine.wrap(function() return coroutine.resume(coroutine.running(), 1, 2) end)())",
        "false\tcannot resume non-suspended coroutine\nfalse\tcannot resume dead coroutine\n\
         false\tcannot resume non-suspended coroutine\n",
    );
}

#[test]
fn a_command_is_the_main_thread_to_its_script() {
    prints(
        "print(coroutine.isyieldable(), select(2, coroutine.running()), pcall(coroutine.yield))",
        "false\ttrue\tfalse\tattempt to yield from outside a coroutine\n",
    );
}

#[test]
fn nothing_keeps_a_cancel() {
    let prelude = "local function spin() while true do end end
        local function failing() local _ <close> = setmetatable({}, { __close = function() error 'other' end }) spin() end";
    for keeper in [
        "load(spin)",
        "pcall(failing)",
        "coroutine.resume(coroutine.create(function() pcall(failing) end))",
        "pcall(print, setmetatable({}, { __tostring = spin }))",
        "table.insert(package.searchers, 1, spin) pcall(require, 'x')",
        "setmetatable({}, { __gc = function() shell.sleep(600) end }) collectgarbage()",
    ] {
        let app = App::going(&format!("{prelude} {keeper} print 'went on'"));
        app.run(&["app.lua", "--timeout", "100ms", "go"]).fails(124, "timed out").after("");
    }
}

#[test]
fn another_tasks_wait_can_be_neither_closed_nor_resumed() {
    for start in ["waiter()", "coroutine.wrap(waiter)()"] {
        prints(
            &format!(
                "local other, tried, done
                 local function waiter() other = coroutine.running() repeat shell.sleep(0.001) until tried done = true end
                 shell.spawn(function() {start} end)
                 repeat shell.sleep(0) until other
                 print(coroutine.status(other), (pcall(coroutine.close, other)), (coroutine.resume(other)))
                 tried = true
                 repeat shell.sleep(0.001) until done"
            ),
            "normal\tfalse\tfalse\n",
        );
    }
}

#[test]
#[cfg_attr(wine, ignore = "Debian has no rocks for Windows")]
fn a_c_rock_outlives_reloads_and_failed_commands() {
    if !needs::rock("luv") {
        return;
    }
    let app = App::going(
        "local uv = require 'luv'
         if args.words[1] then error 'oops' end
         collectgarbage() collectgarbage()
         local timer = uv.new_timer()
         timer:start(1, 0, function() shell.sleep(0) print 'tick' timer:close() end)
         uv.run()",
    );
    let ran = app.line("go wrong; go; reload; go");
    assert_eq!(ran.fails(0, "oops").stdout.matches("tick").count(), 2);
}

#[test]
#[cfg_attr(wine, ignore = "Debian has no rocks for Windows")]
fn an_error_or_a_cancel_in_a_callback_of_luv_ends_only_the_command() {
    if !needs::rock("luv") {
        return;
    }
    let app = App::going(
        "local uv = require 'luv'
         uv.new_timer():start(1, 1, function() assert(not args.words[1], 'oops') shell.sleep(600) end)
         uv.run()",
    );
    let ran = app.line("go wrong; echo alive");
    ran.fails(0, "oops").after("[alive]\n");
    app.run(&["app.lua", "--timeout", "100ms", "go"]).fails(124, "timed out");
}

#[test]
fn a_traceback_leaves_out_the_shells_own_functions() {
    let app = App::going("require 'traced'");
    app.write("traced.lua", "print(debug.traceback())");
    app.line("go").says("traced.lua:1").says("in function 'require'\n\tapp.lua:5").omits("moonshell:");
    prints(
        "coroutine.wrap(function() print(debug.traceback()) end)()",
        "stack traceback:\n\tapp.lua:5: in function <app.lua:5>\n",
    );
}

#[test]
fn nested_showing_ends_in_an_error() {
    App::going(
        "T = setmetatable({}, { __tostring = function() return tostring(shell.text.show(T)) end })
         for _ = 1, 190 do T = { a = T } end
         return T",
    )
    .line("go; echo alive")
    .fails(0, "stack overflow")
    .after("[alive]\n");
}

#[test]
fn what_a_script_can_pile_up_is_limited() {
    for (code, limit) in [
        ("while true do shell.after(600, print, {}, {}) end", "100000 tasks"),
        ("while true do shell.on('resize', function() end) end", "10000 hooks"),
        ("local t = {} for n = 1, 900000 do t[n] = t end print(table.unpack(t))", "limit of 250000"),
    ] {
        App::going(code).line("go; echo alive").fails(0, limit).after("[alive]\n");
    }
}
