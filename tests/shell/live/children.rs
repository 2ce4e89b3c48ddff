//! How a program starts, and Lua's own ways to run one.

use crate::support::app::App;
use crate::support::eventually;
#[cfg(unix)]
use crate::support::ran::Ran;
use crate::support::system::by_system;

/// Runs a line of the system's shell, in which `$0` is the binary.
#[cfg(unix)]
fn from_sh(app: &App, script: &str) -> Ran {
    Ran::of(app.program("bash").args(["-c", script, env!("CARGO_BIN_EXE_moonshell")]), b"")
}

#[test]
#[cfg(unix)]
fn a_program_gets_the_callers_descriptors_and_none_of_ours() {
    let app = App::going(
        "local file <close> = io.open('app.lua')
         local list = 'for n in 3 4 5 6 7 8 9; do (true >&$n) 2>/dev/null && echo $n; done'
         os.execute(list) io.write(io.popen(list):read('a'))",
    );
    from_sh(&app, "\"$0\" app.lua go 7</dev/null").prints("7\n7\n");
    from_sh(&app, "\"$0\" app.lua sh cat <(echo passed)").prints("passed\n");
}

#[test]
#[cfg(unix)]
fn a_status_is_true_though_sigchld_was_ignored() {
    let app = App::going("print(shell.exec{ 'true' }.status, os.execute('exit 3')) print(io.popen('exit 4'):close())");
    from_sh(&app, "trap '' CHLD; exec \"$0\" app.lua go").prints("0\tnil\texit\t3\nnil\texit\t4\n");
}

#[test]
#[cfg(unix)]
fn execute_reports_as_lua_does() {
    App::going(
        "print(os.execute()) print(os.execute('true')) print(os.execute('kill $$')) print(os.execute('exit 143'))",
    )
    .line("go")
    .prints("true\ntrue\texit\t0\nnil\tsignal\t15\nnil\texit\t143\n");
}

#[test]
fn popen_reads_every_format() {
    App::going(
        r#"local file = io.popen([[printf "a\r\nb\n 12 0x1p4 1e2\n\377rest"]])
          print(io.type(file), file:read('l', 'L'))
          print(file:read('n', 'n', 'n', 'n'))
          print(file:read(1):byte(), file:read(0), file:read('*a'), file:read('a'), file:read(0), file:read())
          print(file:write('x')) print(file:close()) print(io.type(file), pcall(file.read, file))
          for line in io.popen('seq 2'):lines() do print(line) end"#,
    )
    .line("go")
    .prints(concat!(
        "file\ta\r\tb\n\n12\t16.0\t100.0\tnil\n255\t\trest\t\tnil\tnil\nnil\tBad file descriptor\t9\n",
        "true\texit\t0\nclosed file\tfalse\tattempt to use a closed file\n1\n2\n"
    ));
}

#[test]
fn popen_writes_and_the_programs_output_is_the_commands() {
    let app = App::going("io.popen('cat', 'w'):write(('row\\n'):rep(100000), 1, '\\n'):close()");
    app.line("go | count").prints("100001\n");
}

#[test]
fn closing_early_ends_a_writer_quietly() {
    let (line, end) = by_system(("exec yes", "signal\t13"), ("yes", "exit\t1"));
    let app = App::going(&format!("local file = io.popen('{line}') print(file:read(), file:close())"));
    app.line("go").prints(&format!("y\tnil\t{end}\n"));
}

#[test]
fn popen_lets_other_tasks_run() {
    let app = App::going(
        "shell.after(0.01, function() io.open('ready', 'w'):close() end)
         print(io.popen('moonshell waiter.lua wait'):read())",
    );
    app.write("waiter.lua", "command { name = 'wait', run = function() repeat shell.sleep(0.01) until shell.fs.stat 'ready' print 'seen' end }");
    app.line("go").prints("seen\n");
}

#[test]
#[cfg(unix)]
fn a_cancel_ends_the_program_of_popen() {
    for wait in ["file:read()", "file:close()", "shell.sleep(100)"] {
        let script = "exec 2>/dev/null; trap 'echo >ended; exit' TERM; while :; do sleep 0.05; done";
        let app = App::going(&format!("local file = io.popen([[{script}]]) {wait}"));
        app.run(&["app.lua", "--timeout", "1s", "go"]).fails(124, "");
        eventually("the program's end", || app.path("ended").exists());
    }
}

#[test]
#[cfg(windows)]
fn a_cancel_ends_the_program_of_popen() {
    for wait in ["file:read()", "file:close()", "shell.sleep(100)"] {
        let app = App::going(&format!(
            r#"local file = io.popen([[sh -c "echo $$ > id; sleep 100"]])
               repeat shell.sleep(0.01) until (shell.fs.stat 'id' or {{ size = 0 }}).size > 0
               return shell.timeout(0.1, function() local _ <close> = file {wait} end)"#
        ));
        app.line("go").fails(124, "");
        let program = app.read("id").trim().parse().unwrap();
        eventually("the program's end", || !crate::support::system::is_running(program));
    }
}

#[test]
#[cfg(unix)]
fn words_names_and_variables_are_bytes() {
    let app = App::with(
        r"command { name = 'bytes', params = { param { name = 'text', env = 'TEXT' } },
                    run = function(args) print(args.text:byte(1, -1)) end }
          command { name = 'nested', run = function()
            shell.run { 'bytes', '\xe9' }
            shell.run('bytes ' .. shell.quote('\xff \u{10ffe9}'))
            shell.exec { 'cat', 'caf\xe9' }
          end }",
    );
    from_sh(&app, r#""$0" app.lua bytes $'a\xe9'; TEXT=$'\xfe' "$0" app.lua bytes"#).prints("97\t233\n254\n");
    from_sh(&app, r#""$0" app.lua -c $'bytes a > caf\xe9'; "$0" app.lua nested"#)
        .prints("233\n255\t32\t244\t143\t191\t169\n97\n");
    from_sh(&app, r#"cp app.lua $'\xe9.lua'; echo bytes b >$'\xfc'; "$0" $'\xe9.lua' source $'\xfc'"#).prints("98\n");
}
