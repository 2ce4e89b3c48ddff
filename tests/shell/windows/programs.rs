//! Finding, starting and ending programs.

use std::time::{Duration, Instant};

use crate::support::app::App;
use crate::support::system::is_running;

#[test]
fn a_name_is_found_by_pathext_and_only_on_the_path() {
    let app = App::going(
        "local function run(name, env) local ran, why = shell.exec({ name }, { env = env }) if not ran then print(why) end end
        run('tool', { path = 'bin', PATHEXT = '.JS;.CMD;.BAT' })
        run('tool', { Path = 'bin', PATHEXT = '.BAT;.CMD' })
        run('bin/tool.cmd')
        run('here')
        run('.\\\\here')
        print(shell.which('bin/tool'):match('bin.*'))",
    );
    for name in ["bin/tool.cmd", "bin/tool.bat", "bin/tool.js", "bin/tool", "here.bat"] {
        app.write(name, format!("@echo {name}\r\n"));
    }
    let found = "bin/tool.cmd\r\nbin/tool.bat\r\nbin/tool.cmd\r\n";
    app.line("go").prints(&format!("{found}cannot run here: program not found\nhere.bat\r\nbin\\tool.bat\n"));
}

#[test]
fn a_batch_file_gets_its_arguments_as_arguments() {
    let app = App::going(
        "shell.exec { './show', 'a b', 'c&echo.>made', '(d|e)' }
        print(shell.exec { './show', 'f\\necho.>made' })",
    );
    app.write("show.bat", "@echo %1 %2 %3\r\n");
    app.line("go").says("\"a b\" \"c&echo.>made\" \"(d|e)\"\r\nnil\t").says("batch file arguments are invalid");
    assert!(!app.path("made").exists());
}

#[test]
#[cfg_attr(wine, ignore = "wine's cmd expands a variable that is escaped for the real one")]
fn a_batch_file_gets_percent_signs_as_they_are() {
    let app = App::going("shell.exec { './show', '%PATH%' }");
    app.write("show.bat", "@echo %1\r\n");
    app.line("go").prints("\"%PATH%\"\r\n");
}

#[test]
fn lua_runs_lines_through_cmd() {
    let app = App::going(
        r#"print(os.execute('echo "a  b"&& exit 3'))
        local program <close> = io.popen('"cmd" /c echo "%OS_TEST%"')
        io.write(program:read("a"))"#,
    );
    let ran = crate::support::ran::Ran::of(app.command().args(["app.lua", "go"]).env("OS_TEST", "c d"), b"");
    ran.prints("\"a  b\"\r\nnil\texit\t3\n\"c d\"\r\n");
}

#[test]
fn a_variable_is_removed_whatever_its_case() {
    App::going("return shell.exec({ 'printenv', 'LANG' }, { env = { lang = false } }).status").line("go").prints("1\n");
}

/// `start` leaves a program behind that has no parent, and `app.lua wait` goes on until that has told its id.
const ORPHAN: &str = r#"
command { name = "wait", run = function() while (shell.fs.read("id") or "") == "" do shell.sleep(0.01) end end }
command { name = "go", params = { "last" }, run = function(args)
  local line = 'start /b sh -c "echo $$ > id; exec sleep 20" >NUL 2>NUL & moonshell app.lua wait & echo ready& ' .. args.last
  for _ in shell.stream { "cmd.exe", "/d", "/s", "/c", line } do
    if args.last ~= "exit" then break end
  end
end }"#;

fn orphan_after(line: &str) -> u32 {
    let app = App::with(ORPHAN);
    app.line(line).prints("");
    app.read("id").trim().parse().unwrap()
}

#[test]
fn ending_a_program_ends_even_its_orphans() {
    let (orphan, began) = (orphan_after("go 'sleep 20'"), Instant::now());
    while is_running(orphan) {
        assert!(began.elapsed() < Duration::from_secs(10), "the orphan lives on");
        std::thread::sleep(Duration::from_millis(10));
    }
}

#[test]
fn a_program_that_finishes_may_leave_others_running() {
    assert!(is_running(orphan_after("go exit")));
}
