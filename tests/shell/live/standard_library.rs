//! The standard functions that the shell replaces behave as Lua's own do.

use crate::support::app::App;
use crate::support::system::{by_system, native, symlink};

#[test]
fn protected_calls_and_coroutines_keep_their_contracts() {
    App::going(
        "print(pcall(math.max, 1, 2)) print(pcall(error)) print(select('#', pcall(function() end)))
         print(xpcall(error, function(e) return e .. '!' end, 'x')) print(xpcall(select, print, '#', nil, nil))
         local object = {} print(select(2, pcall(coroutine.wrap(error), object)) == object)
         print(coroutine.resume(coroutine.running())) print(pcall(coroutine.resume, 1))
         local co = coroutine.create(function() local _ <close> = setmetatable({}, { __close = function() error('c', 0) end }) coroutine.yield() end)
         coroutine.resume(co) print(coroutine.close(co)) print(coroutine.status(co))",
    )
    .line("go")
    .prints(
        "true\t2\nfalse\tnil\n1\nfalse\tx!\ntrue\t2\ntrue\nfalse\tcannot resume non-suspended coroutine\n\
         false\tbad argument #1 to 'coroutine.resume' (thread expected, got number)\nfalse\tc\ndead\n",
    );
}

#[test]
fn the_standard_streams_are_the_sessions() {
    let app = App::going(
        "io.stdout:write(1, ' ', 2.5):write('\\n'):flush() io.stderr:write('e') print(io.type(io.stdout), 1e100, 2^24, nil)",
    );
    app.line("go").fails(0, "e").after("1 2.5\nfile\t1e+100\t16777216.0\tnil\n");
    App::going("io.output('out') io.write('kept') io.close() io.output(io.stdout) io.write(io.lines('out')())")
        .line("go")
        .prints("kept");
}

#[test]
fn read_knows_every_format_and_never_eats_a_command() {
    let app = App::going(
        "print(io.read()) print(io.read('n', 'n', 'L')) print(io.read(3)) print(io.read('a')) print(io.read())",
    );
    app.feed(&["app.lua", "go"], "one\n4 5.5 rest\nabcdef\ng\n").prints("one\n4\t5.5\t rest\n\nabc\ndef\ng\n\nnil\n");
    App::going("print(io.read())").feed(&["app.lua"], "go\necho a | go").prints("nil\n[a]\n");
}

#[test]
fn execute_reports_as_the_standard_one() {
    let (line, said) = by_system(("echo a; exit 3", "a\n"), ("echo a& exit 3", "a\r\n"));
    App::going(&format!("print(os.execute('{line}')) print(os.execute('true'))"))
        .line("go")
        .prints(&format!("{said}nil\texit\t3\ntrue\texit\t0\n"));
}

#[test]
fn the_file_system_can_be_listed_walked_and_added_to() {
    let app = App::going(
        "assert(shell.fs.create('d/b/c.txt', 'abc')) assert(shell.fs.create('d/a', ''))
         print(shell.fs.create('d/a', 'again')) print(shell.fs.stat('d/b/c.txt').size, (shell.fs.stat 'x'), shell.fs.list('d')[2].type)
         for entry in shell.fs.walk 'd' do print(entry.depth, entry.path, entry.type) end",
    );
    let exists = std::io::Error::from_raw_os_error(by_system(17, 80));
    let walked = native("1\td/a\tfile\n1\td/b\tdirectory\n2\td/b/c.txt\tfile\n");
    app.line("go").prints(&format!("nil\tcannot create d/a: {exists}\t1\n3\tnil\tdirectory\n{walked}"));
}

#[test]
#[cfg_attr(wine, ignore = "wine has no symbolic links")]
fn a_walk_follows_no_link() {
    let app = App::going("for entry in shell.fs.walk 'd' do print(entry.depth, entry.path, entry.type) end");
    app.write("d/a", "");
    symlink("..", app.path("d/up"));
    app.line("go").prints("1\td/a\tfile\n1\td/up\tlink\n");
}

#[test]
fn a_standard_stream_passes_for_a_file() {
    App::going("local out <close> = io.stdout return out:write(io.type(out), '\\n')")
        .line("go")
        .prints("file\nfile (stdout)\n");
}
