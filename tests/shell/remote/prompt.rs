//! An attached prompt has everything that a local one has.

use super::*;

fn colour_at(terminal: &Terminal, column: u16) -> vt100::Color {
    terminal.screen().cell(terminal.screen().cursor_position().0, column).unwrap().fgcolor()
}

#[test]
#[cfg_attr(wine, ignore = "the line has no styles or hints on wine's console, which takes no escape codes")]
fn completion_highlighting_and_hints() {
    let server = Server::new(
        "command { name = 'fly', params = { param { name = 'city', complete = function() return { 'São Paulo', { value = 'Oslo', description = 'Norway' } } end } },
          options = { option { long = 'fast', default = true }, option { long = 'cost', type = 'number', max = math.huge } }, run = print }",
    );
    let mut terminal = server.prompt();
    terminal.send("echo é; fly\t").reads("T$ echo é; fly ").shows("fly <city>$").send("\t").shows("Oslo +Norway");
    terminal.send("S\t").reads("T$ echo é; fly São\\ Paulo ");
    let mut local = Terminal::spawn(server.app.command().arg("app.lua"), 24, 80);
    let line = "fly --no-fast --nope 'x'; nosuch";
    let colours = [local.reads("T$ "), terminal.send(CTRL_U)].map(|terminal| {
        terminal.send(line).reads(&format!("T$ {line}"));
        terminal.until("colours", |terminal| colour_at(terminal, 34) != vt100::Color::Default);
        (0..35).map(|column| colour_at(terminal, column)).collect::<Vec<_>>()
    });
    assert_eq!(colours[0], colours[1]);
}

#[test]
fn history_is_the_servers() {
    let app = app("");
    app.write("state/moonshell/T/history", (1..=3000).map(|number| format!("echo old{number}\n")).collect::<String>());
    let server = Server::of(app, &[]);
    let (mut first, mut second) = (server.prompt(), server.prompt());
    first.enter("echo new", r"^\[new\]$").send(UP).reads("T$ echo new").send(UP).reads("T$ echo old3000");
    second.enter("bump", "^1$");
    if STYLES_THE_LINE {
        second.send("echo n").shows("echo new$").send(CTRL_U);
    }
    second.enter("!-2", r"^\[new\]$");
    assert!(server.app.read("state/moonshell/T/history").contains("bump"));
    second.enter("history --clear; echo done", r"^\[done\]$").send(UP).send("x").reads("T$ x");
}

#[test]
fn key_bindings_aliases_and_modules() {
    let server = Server::new(
        "shell.bind('ctrl-g', function(line) line.text, line.cursor = 'é' .. line.text .. line.cursor, 1 end)",
    );
    server.prompt().send("üa\x07").shows("^T\\$ éüa2$").reads("T$ é");
    server.prompt().enter("alias hi 'echo hello'; echo ok", r"^\[ok\]$").enter("hi there", r"^\[hello\]\[there\]$");
    let server = Server::new("module('a') module('b') command { name = 'only', params = { 'thing' }, run = print }");
    Terminal::spawn(&server.attaching(&[]), 24, 80)
        .reads("T: a$ ")
        .send("b\r")
        .reads("T: b$ ")
        .send("only ")
        .shows(if STYLES_THE_LINE { "<thing>$" } else { "only$" });
}

#[test]
fn questions_and_menus() {
    let server = Server::new(&go(
        "print(shell.ask('Name?', { complete = { 'Ann' } }), #shell.ask('Key?', { secret = true }), shell.confirm('Sure?'),
          shell.select('Fruit?', { 'apple', 'pear' }), table.concat(shell.checkbox('With?', { 'salt', 'oil' })))",
    ));
    let mut terminal = server.prompt();
    terminal
        .send("go\r")
        .shows("Name")
        .send("A\t")
        .shows("Ann")
        .send("\r")
        .shows("Key")
        .send("hunter2\r")
        .shows("Sure");
    terminal.send("y\r").shows("pear").send(DOWN).send("\r").shows("oil").enter(" ", r"^Ann\s+7\s+true\s+pear\s+salt$");
    assert_eq!(terminal.wrote("hunter2"), 0);
    terminal.send("go\r").reads("Name? ").send(CTRL_C).reads("T$ ");
}

#[test]
fn more_pages_an_endless_writer() {
    let server = Server::new(&go("for n = 1, math.huge do print('row ' .. n) end"));
    let mut terminal = server.prompt();
    terminal.send("go | more\r").shows(r"\Arow 1$").send("/row 4321\r").shows(r"\Arow 4321$").send("q").reads("T$ ");
}

#[test]
fn progress_status_and_the_pager() {
    let server = Server::new(&go(
        "local bar = shell.progress('Copying', 4) bar:inc(2) hold() bar:finish() shell.page(('row\\n'):rep(99) .. 'the end') shell.status('all set')",
    ));
    let mut terminal = server.prompt();
    terminal.send("go\r").shows("Copying");
    server.app.write("go-on", "");
    terminal
        .shows("^row$")
        .lacks("the end")
        .send("G")
        .shows("the end")
        .send("q")
        .reads("T$ ")
        .shows("all set")
        .lacks("Copying");
}

#[test]
#[cfg_attr(wine, ignore = "wine cannot resize a console")]
fn the_terminal_is_the_clients() {
    let server = Server::new(&go("print(shell.style('@{red %dx%d}', shell.terminal.size()))
         shell.terminal.raw({}, function(next_event) print('raw') print(next_event().key) end)
         shell.exec({ 'sh', '-c', 'printf \"$TERM $MARK $(ls app.lua): \"; read line; echo got $line' })"));
    let mut command = server.app.command();
    command.current_dir("/").env("TERM", "xterm").env("MARK", "client").arg("attach").arg(server.app.path("s.sock"));
    let mut terminal = Terminal::spawn(&command, 24, 80);
    terminal.reads("T$ ").resize(20, 60).until("the new size", |terminal| {
        terminal.send("lua 'shell.terminal.size()'\r").pump(100);
        terminal.text().contains("60")
    });
    terminal
        .send("go\r")
        .shows("^60x20\nraw$")
        .send(UP)
        .shows("^up$")
        .reads("xterm  app.lua: ")
        .enter("it", "^got it$");
    assert_eq!(terminal.wrote("\x1b[31m60x20"), 1);
    server.attach(&["-c", "lua 'shell.style(\"@{red x}\")'"]).omits("\x1b");
}

#[test]
fn logs_and_reloads_keep_the_typed_line() {
    let server = Server::new("shell.spawn(function() hold() shell.log.warn('disk is low') end)");
    let mut terminal = server.prompt();
    terminal.send("fresh ").reads("T$ fresh ");
    server.app.write("go-on", "");
    terminal.shows("disk is low").reads("T$ fresh ");
    server
        .app
        .write("app.lua", server.app.read("app.lua") + "command { name = 'fresh', params = { 'thing' }, run = print }");
    terminal.shows("files have changed").reads("T$ fresh ");
    server.attach(&["reload"]).fails(0, "files have changed; 'reload' loads them\nreloaded");
    server.attach(&["count"]).prints("0\n");
    terminal.shows("reloaded").reads("T$ fresh ").until("the new command's hint", |terminal| {
        terminal.send(format!("{BACKSPACE} ")).pump(100);
        !STYLES_THE_LINE || terminal.text().ends_with("fresh <thing>")
    });
}

#[test]
fn leaving_ends_only_the_session() {
    let mut server = Server::new("");
    let mut terminal = server.prompt();
    terminal.send("spin\r").shows("^spinning$").send(CTRL_C).reads("T$ ").send("exit 5\r");
    assert_eq!((terminal.ends().exit_code(), terminal.leftovers().len()), (5, 0));
    assert!(server.prompt().send(CTRL_D).ends().success());
    server.prompt().send("held &\r").shows("holding").hang_up().ends();
    server.await_file("cleaned");
    let mut bystander = server.prompt();
    assert!(server.prompt().send("shutdown\r").ends().success());
    bystander.shows("the server has stopped").ends();
    assert_eq!((bystander.leftovers().len(), server.process.ends()), (0, Some(0)));
}

#[test]
fn the_banner_and_the_farewell() {
    let server = Server::of(App::new("app { name = 'T', banner = 'hello', farewell = 'bye' }"), &[]);
    let mut terminal = server.prompt();
    assert!(terminal.send(CTRL_D).ends().success());
    assert_eq!(terminal.text(), "hello\nT$\nbye");
    server.attach(&["exit"]).prints("");
}

#[test]
fn a_prompt_that_listens_shares_its_state() {
    let app = app("");
    let mut terminal = Terminal::spawn(app.command().args(["app.lua", "--listen", "s.sock"]), 24, 80);
    terminal.reads("T$ ").enter("bump", "^1$");
    app.run(&["attach", "s.sock", "-c", "bump; exit"]).prints("2\n");
    assert!(terminal.enter("bump", "^3$").send(CTRL_D).ends().success());
    assert!(!has_socket(&app, "s.sock"));
}

/// The editor starts again after a bound key, and Ctrl-Q has it wait for one more. The moment is short, so it takes many tries.
#[cfg(unix)]
#[test]
fn sigterm_is_not_lost_between_two_starts_of_the_editor() {
    let server = Server::new("shell.every(0.01, function() shell.log.info 'tick' end) shell.bind('ctrl-g', error)");
    for attempt in 0..100 {
        let mut terminal = server.prompt();
        terminal.send("\x07").pump(attempt % 3);
        assert_eq!(terminal.send("\x11").signal(libc::SIGTERM).ends().exit_code(), 143);
    }
}

#[cfg(unix)]
#[test]
fn a_server_that_dies_while_tab_waits_ends_the_prompt() {
    let server = Server::new(
        "local function slowly() touch 'completing' hold() end
        command { name = 'slow', params = { param { name = 'x', complete = slowly } }, run = print }",
    );
    let mut terminal = server.prompt();
    terminal.send("slow \t\x11").until("the completer", |_| server.app.path("completing").exists());
    server.process.signal(libc::SIGKILL);
    assert_eq!(terminal.ends().exit_code(), 1);
}
