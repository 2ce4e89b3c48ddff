//! `io` on a session's streams gives what Lua's own gives on a file.

use crate::support::app::App;
use crate::support::system::by_system;

#[test]
fn the_standard_streams_are_real_files() {
    // Wine's C library takes it for the end of the file.
    let unreadable = if cfg!(wine) { "nil" } else { "nil\tBad file descriptor\t9" };
    App::going(
        "local file = io.open 'app.lua'
         for _, stream in ipairs { io.stdin, io.stdout, io.stderr } do
           assert(type(stream) == 'userdata' and getmetatable(stream) == getmetatable(file))
           assert(stream:setvbuf 'no' and stream:flush() and not stream:close() and io.type(stream) == 'file')
         end
         print(io.stdin:seek('set', 5)) print(io.stdin:write 'x') print(io.stdout:read())
         file.write(io.stdout, 2^24, ' ', 0.5, ' ', shell.style('@{bold %s}', 'styled'), '\\n')",
    )
    .line("go | grep ''")
    .prints(&format!("nil\tIllegal seek\t29\nnil\tBad file descriptor\t9\n{unreadable}\n16777216 0.5 styled\n"));
}

#[test]
fn argument_errors_name_the_function_and_the_line() {
    for (body, message) in [
        ("io.write('', {})", "bad argument #2 to 'write' (string expected, got table)"),
        ("io.stderr:write(nil)", "bad argument #1 to 'write' (string expected, got nil)"),
        ("io.read('l', 'x')", "bad argument #2 to 'read' (invalid format)"),
        ("io.stdin:read(1.5)", "bad argument #1 to 'read' (number has no integer representation)"),
        ("io.stdin:seek 'far'", "bad argument #1 to 'seek' (invalid option 'far')"),
        ("io.open('f', 'rw')", "bad argument #2 to 'open' (invalid mode)"),
        ("io.output({})", "bad argument #1 to 'output' (FILE* expected, got table)"),
        ("io.input 'missing'", "cannot open file 'missing' (No such file or directory)"),
        ("io.output 'f' io.close() io.write 'x'", "default output file is closed"),
    ] {
        App::going(body).line("go").fails(1, &format!("app.lua:5: {message}")).omits("runtime");
    }
}

#[test]
fn a_default_file_ends_with_its_command() {
    let app = App::going(
        "if args[1] then io.write('shown ', io.read('a'), '\\n') return end
         io.output 'report' io.input 'app.lua' io.write 'kept\\n' shell.run 'go inner' error 'oops'",
    );
    app.line("go; go after; sh cat report")
        .fails(0, "oops")
        .after(by_system("shown \nshown \nkept\n", "shown \nshown \nkept\r\n"));
}

#[test]
fn a_default_file_chosen_while_loading_is_every_commands_but_no_built_ins() {
    let app =
        App::with("io.output 'log' command { name = 'go', run = function() io.write 'a' io.output(io.stdout) end }");
    app.line("go; go; help; echo x | json").says("echo").says("[x]");
    assert_eq!(app.read("log"), "aa");
}

#[test]
fn reads_agree_with_those_of_a_file() {
    let text = format!("-12.3-\t-0xffff+  .3|5.E-3X 0x1.13Ap+3e\n1{}\n.e+\t0.e; --; 0xX;\n\nlast", "0".repeat(300));
    let app = App::going(
        "for _, format in ipairs { 'n', 'l', 'L', 0, 1, 3, '*a' } do if tostring(format) == args[1] then
           local file = io.open 'data'
           for _ = 1, 400 do
             local wanted, got = table.pack(file:read(format, 1)), table.pack(io.read(format, 1))
             assert(wanted.n == got.n and wanted[1] == got[1] and wanted[2] == got[2], got[1])
             assert(file:read(1) == io.stdin:read(1))
           end
           print 'same'
         end end",
    );
    app.write("data", &text);
    for format in ["n", "l", "L", "0", "1", "3", "*a"] {
        app.feed(&["app.lua", "go", format], &text).prints("same\n");
        app.line(&format!("sh cat data | go '{format}'")).prints("same\n");
    }
}

#[test]
fn lines_are_decoded_and_the_rest_is_bytes() {
    let app = App::going("print(io.read('n', 'L', 'l')) print(input()) print(io.read('a'):byte(1, -1))");
    let wide: Vec<u8> = "\u{feff}7 é\r\nb\r\nc\r\nd\r".encode_utf16().flat_map(u16::to_le_bytes).collect();
    app.feed(&["app.lua", "go"], wide).prints("7\t é\n\tb\nc\n100\t0\t13\t0\n");
    app.feed(&["app.lua", "go"], b"7 \xe9\r\nb\nc\n\xff\r\n")
        .fails(0, "Windows-1252")
        .after("7\t é\n\tb\nc\n255\t13\t10\n");
    app.feed(&["app.lua", "go"], "7\rb\rc\rd").prints("7\t\n\tb\nc\n100\n");
}

#[test]
fn a_line_may_be_long() {
    let input = format!("{0}\n{0}", "x".repeat(3 << 20));
    App::going("for line in io.lines(nil, 'L') do print(#line) end")
        .feed(&["app.lua", "go"], input)
        .prints("3145729\n3145728\n");
}

#[test]
fn what_a_read_leaves_of_a_pipe_stays_in_that_pipe() {
    App::going("print(io.read(2)) if args[1] then print(input()) end")
        .line("echo abc | go; echo def | go rest")
        .prints("[a\n[d\nef]\n");
}

#[test]
fn a_programs_handle_can_be_a_default_file() {
    App::going(
        "io.input(io.popen 'seq 3') print(io.read 'n', io.type(io.input())) for line in io.lines() do print(line) end
         io.output(io.popen('cat > copy', 'w')) io.write 'sent' print(io.close()) print(io.open('copy'):read 'a')",
    )
    .line("go")
    .prints("1\tfile\n\n2\n3\ntrue\texit\t0\nsent\n");
}

#[test]
fn a_file_that_is_left_open_is_written_at_the_exit() {
    let app = App::going("kept = io.open('left', 'w') kept:write('whole')");
    app.run(&["app.lua", "go"]).prints("");
    assert_eq!(app.read("left"), "whole");
}
