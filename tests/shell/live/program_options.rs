//! The options of `shell.exec`; `shell.stream`, `which` and `edit`; and faking them all.

use crate::support::app::App;
use crate::support::ran::Ran;

#[test]
fn pwd_names_a_programs_folder_unless_the_script_sets_it() {
    let app = App::going(
        "local function output(argv, env) return shell.exec(argv, { cwd = 'sub', env = env, capture = true }).stdout end
        print(output { 'printenv', 'PWD' } == output { 'pwd', '-P' })
        io.write(output({ 'printenv', 'PWD' }, { PWD = 'mine' }))",
    );
    app.write("sub/x", "");
    app.line("go").prints("true\nmine\n");
}

#[test]
fn a_program_gets_its_folder_and_environment() {
    let app =
        App::going("shell.exec({ 'sh', '-c', 'ls; echo $N-$HOME' }, { cwd = 'sub', env = { N = 1, HOME = false } })");
    app.write("sub/x", "");
    app.line("go").prints("x\n1-\n");
    App::going("shell.exec({ 'true' }, { env = { N = true } })").line("go").fails(1, "env.N must be");
}

#[test]
fn check_and_timeout_end_the_command() {
    let checked = "shell.exec({ 'sh', '-c', 'echo why >&2; exit 7' }, { check = true, capture = true }) print 'on'";
    App::going(checked).line("go").fails(7, "sh failed with status 7: why").after("");
    let stubborn = r#"return shell.exec({ 'sh', '-c', 'trap "" TERM; sleep 100 & sleep 100' }, { timeout = '50ms' })"#;
    App::going(stubborn).line("go").fails(124, "sh timed out after 50ms");
}

#[test]
fn a_stream_gives_its_lines_and_then_its_failure() {
    let failing = r"for line in shell.stream({ 'sh', '-c', 'cat; exit 3' }, { input = 'a\n\nb' }) do print(line) end";
    App::going(failing).line("go").fails(3, "sh failed").after("a\n\nb\n");
    let slow = "for _ in shell.stream({ 'yes' }, { timeout = 0.05 }) do shell.sleep(0.01) end";
    App::going(slow).line("go").fails(124, "yes timed out");
    let blocked =
        "print((('x'):gsub('x', function() for line in shell.stream { 'echo', 'y' } do return line end end)))";
    App::going(blocked).line("go").prints("y\n");
}

#[test]
fn leaving_a_stream_ends_its_program() {
    App::going(
        "local id for line in shell.stream { 'sh', '-c', 'echo $$; exec sleep 100' } do id = line break end
         print(shell.exec({ 'sh', '-c', 'kill -0 ' .. id }, { capture = true }).status ~= 0, shell.stream { 'yes' }())",
    )
    .line("go")
    .prints("true\ty\n");
}

#[test]
fn which_and_edit() {
    let shell = if cfg!(windows) { std::env::var("ComSpec").unwrap() } else { "/bin/sh".into() };
    let app = App::going(&format!(
        "print(shell.which({shell:?}), shell.which('app.lua'), shell.edit('old', {{ suffix = '.md' }}))"
    ));
    let edit = |editor| Ran::of(app.command().args(["app.lua", "go"]).env("VISUAL", editor), b"");
    edit("printf new >").prints(&format!("{shell}\tnil\tnew\n"));
    edit("false").says("nil\tfalse failed with status 1\t1");
}

#[test]
fn the_sandbox_refuses_programs_by_name() {
    for name in ["stream", "which", "edit"] {
        let app = App::going(&format!("shell.{name}()"));
        app.run(&["--sandbox", "app.lua", "go"]).fails(1, &format!("shell.{name} is blocked by the sandbox"));
    }
}

#[test]
fn a_fake_answers_for_every_way_to_run_a_program() {
    let app = App::with("");
    let tests = r"test('fakes', function(t)
          local input
          t.fake_exec(function(argv, options) input = options.input return { status = 3, stdout = argv[#argv] .. '\n' } end)
          t.equal(t.run('echo a | sh absent b').output, 'b\n')
          t.equal(input, '[a]\n')
          t.equal(select(3, os.execute('absent')), 3)
          t.equal(io.popen('absent'):read('a'), 'absent\n')
          t.equal(select(3, io.popen('absent', 'w'):write('text'):close()), 3)
          t.equal(input, 'text')
          t.equal(shell.stream { 'absent', 'line' }(), 'line')
          t.contains(select(2, pcall(shell.exec, { 'absent' }, { check = true })), 'status 3')
        end)
        test('real again', function(t) t.equal(shell.exec { 'true' }.status, 0) end)";
    app.write("tests/a.lua", tests);
    app.run(&["test", "app.lua"]).says("real again");
}
