//! A console that the host draws.

use std::sync::mpsc;
use std::time::Duration;

use moonshell::{Builder, Color, ConsoleEvent, HostConsole, QuestionKind, Shell, ShellThread, Text};

use super::going;

/// A host that sleeps until it is woken, with the shell on another thread.
struct Host {
    console: HostConsole,
    woken: mpsc::Receiver<()>,
    shown: Text,
    /// All but the output.
    events: Vec<ConsoleEvent>,
    shell: ShellThread,
}

impl Host {
    fn new(builder: impl FnOnce() -> Builder + Send + 'static) -> Self {
        let shell =
            Shell::spawn(|| builder().source("history.lua", "app { history = { file = false } }").build()).unwrap();
        let (console, (wake, woken)) = (shell.handle().console().unwrap(), mpsc::channel());
        console.on_event(move || _ = wake.send(()));
        Self { console, woken, shown: Text::default(), events: Vec::new(), shell }
    }

    fn going(body: &'static str) -> Self {
        let mut host = Self::new(|| going(body));
        host.console.resize(30, 5);
        host.console.enter("go");
        host
    }

    fn until(&mut self, holds: impl Fn(&Self) -> bool) -> &mut Self {
        while !holds(self) {
            assert!(self.woken.recv_timeout(Duration::from_secs(30)).is_ok(), "{:?} {:?}", self.shown, self.events);
            for event in self.console.events() {
                match event {
                    ConsoleEvent::Output { text, .. } => self.shown = std::mem::take(&mut self.shown) + text,
                    other => self.events.push(other),
                }
            }
        }
        self
    }

    fn shows(&mut self, text: &str) -> &mut Self {
        self.until(|host| host.shown.plain().contains(text))
    }

    fn asks(&mut self, text: &str) -> &mut HostConsole {
        &mut self.until(|host| host.console.question().is_some_and(|open| open.text.plain() == text)).console
    }

    /// The status and the output, once nothing runs.
    fn ends(&mut self) -> (i32, String) {
        self.until(|host| !host.console.is_running());
        let status = |event: &_| if let ConsoleEvent::Done { status, .. } = event { Some(*status) } else { None };
        (self.events.iter().rev().find_map(status).unwrap(), std::mem::take(&mut self.shown).to_string())
    }
}

#[test]
fn output_and_bars_come_while_a_busy_command_runs() {
    let mut host = Host::going("shell.progress('work', 3) shell.status('busy') print('begun') while true do end");
    host.shows("begun\n");
    assert_eq!((host.console.bars()[0].total, host.console.status_line().plain()), (Some(3), "busy"));
    host.console.cancel();
    assert_eq!(host.ends().0, 130);
    assert_eq!(host.console.bars(), []);
}

#[test]
fn a_flood_comes_in_bounded_parts_and_can_be_cancelled() {
    let mut host = Host::going("while true do print(('x'):rep(999)) end");
    host.until(|host| host.shown.plain().len() > 1 << 20);
    let size = |event| if let ConsoleEvent::Output { text, .. } = event { text.plain().len() } else { 0 };
    assert!(host.console.events().into_iter().map(size).sum::<usize>() < 300 << 10);
    host.console.cancel();
    assert_eq!(host.ends().0, 130);
}

#[test]
fn output_is_styled_text_wherever_it_is_cut() {
    let mut host = Host::going(
        r"io.write('a\27[3') shell.ask('1') io.write('1m\xc3') shell.ask('2') io.write('\xa9\27[2J\a\r\n')",
    );
    host.asks("1").answer("").unwrap();
    host.asks("2").answer("").unwrap();
    assert_eq!(host.shows("\n").shown.plain(), "aé^G\n");
    assert_eq!(host.shown.style_at(1).unwrap().foreground(), Some(Color::Indexed(1)));
}

#[test]
fn each_kind_of_question_is_answered() {
    let mut host = Host::going(
        "print(shell.ask('Name?', { default = 'ann' }), shell.ask('Key?', { secret = true }), shell.confirm('Sure?'))
         local items = { { separator = 'maps' }, 'a', { label = 'b', disabled = 'locked' }, { label = 'c', checked = true } }
         print(shell.select('One?', items), shell.select('Default?', items), table.concat(shell.checkbox('Many?', items)))",
    );
    assert_eq!(host.console.answer("early").unwrap_err().message(), "no question is open");
    let console = host.asks("Name?");
    assert!(
        matches!(&console.question().unwrap().kind, QuestionKind::Ask { default: Some(name), .. } if name == "ann")
    );
    assert!(console.pick(&[0]).is_err());
    console.answer("").unwrap();
    assert!(matches!(host.asks("Key?").question().unwrap().kind, QuestionKind::Ask { secret: true, .. }));
    host.console.answer("k3y").unwrap();
    assert!(host.asks("Sure?").answer("").is_err() && host.console.answer("maybe").is_err());
    host.console.answer("No").unwrap();
    let console = host.asks("One?");
    for wrong in [&[][..], &[0], &[2], &[4], &[1, 3]] {
        assert!(console.pick(wrong).is_err(), "{wrong:?}");
    }
    console.pick(&[1]).unwrap();
    host.asks("Default?").answer("").unwrap();
    host.asks("Many?").answer("1, c").unwrap();
    assert_eq!(host.ends(), (0, "ann\tk3y\tfalse\na\tc\tac\n".into()));
    assert_eq!(host.console.history().entries().len(), 1);
}

#[test]
fn a_question_goes_with_its_command() {
    let mut host =
        Host::going("print(shell.ask('Drop?', { droppable = true })) shell.confirm('Sure?', { default = true })");
    host.asks("Drop?").cancel();
    host.asks("Sure?").cancel();
    assert_eq!(host.shows("nil\n").ends().0, 130);
    assert_eq!(host.console.question(), None);
    host.console.enter("go");
    host.asks("Drop?").answer("").unwrap();
    host.asks("Sure?").dismiss();
    assert_eq!(host.ends().0, 1);
}

#[test]
fn tables_fit_the_size() {
    let mut host = Host::going("return { { name = 'a', note = ('word '):rep(12) } }");
    let widest = |(_, shown): (i32, String)| shown.lines().map(|line| line.chars().count()).max().unwrap();
    assert!(widest(host.ends()) <= 30);
    host.console.resize(100, 5);
    host.console.enter("!!");
    assert!(widest(host.ends()) > 60);
}

#[test]
fn what_needs_a_terminal_does_without() {
    assert_eq!(Host::going("shell.page(('x\\n'):rep(9))").ends(), (0, "x\n".repeat(9)));
    #[cfg(unix)]
    assert_eq!(Host::going("shell.exec { 'echo', 'hi' }").ends(), (0, "hi\n".into()));
    let (status, shown) = Host::going("shell.terminal.raw(print)").ends();
    assert!(status == 1 && shown.contains("needs a terminal"), "{shown}");
}

#[test]
fn exit_closes_the_console_and_leaves_the_shell() {
    for body in ["shell.exit(3)", "shell.after(0, function() shell.exit(3) end)"] {
        let mut host = Host::going(body);
        host.until(|host| matches!(host.events.last(), Some(ConsoleEvent::Closed { status: 3, .. })));
        host.console.enter("go");
        assert!(!host.console.is_running() && host.console.events().is_empty());
        assert_eq!(host.shell.handle().submit("help").wait().status(), 0);
    }
}

#[test]
fn the_end_of_the_shell_closes_the_console() {
    let mut host = Host::going("shell.ask('Name?')");
    host.asks("Name?").enter("go");
    host.shell.handle().stop();
    host.until(|host| matches!(host.events.last(), Some(ConsoleEvent::Closed { .. })));
    assert!(!host.console.is_running() && host.console.question().is_none());
}

#[test]
fn dropping_it_stops_its_command() {
    let mut host = Host::going("print('begun') while true do end");
    host.shows("begun");
    drop(host.console);
    assert_eq!(host.shell.handle().submit("help").wait().status(), 0);
}

#[test]
fn output_that_belongs_to_no_line_comes_once() {
    let mut shell = Shell::builder().source("app.lua", "print('loading')").build().unwrap();
    let mut console = shell.handle().console().unwrap();
    shell.handle().print("news");
    shell.poll(Duration::from_secs(30));
    let output = |event| if let ConsoleEvent::Output { text, is_error: false, .. } = event { Some(text) } else { None };
    let shown = Text::join(&Text::default(), console.events().into_iter().filter_map(output));
    assert_eq!((shown.plain(), shell.take_output().plain()), ("loading\nnews\n", ""));
}

#[test]
fn completers_prompts_and_available_see_lent_state() {
    let app = "app { prompt = function() return #host.names() .. '> ' end }
        command { name = 'kick', params = { param { name = 'who', complete = function() return host.names() end } },
                  available = function() return #host.names() > 0 end, run = print }";
    let list = |names: &mut Vec<String>, ()| Ok(names.clone());
    let mut shell = Shell::builder().source("app.lua", app).state_function("names", list).build().unwrap();
    let mut names = vec!["ann".to_owned()];
    assert_eq!(shell.lend(&mut names, |shell| shell.complete("kick ", 5)).candidates[0].value, "ann");
    assert_eq!(shell.lend(&mut Vec::<String>::new(), |shell| shell.complete("kic", 3)).candidates, []);

    let mut console = shell.handle().console().unwrap();
    console.complete("k", 1);
    console.complete("kick ", 5);
    shell.poll_with(&mut names, Duration::from_secs(30));
    let [ConsoleEvent::Completions { completions, .. }] = &console.events()[..] else { panic!() };
    assert_eq!((&*completions.candidates[0].value, console.prompt().plain()), ("ann", "1> "));
}
