//! Raw events, and what the terminal says about itself.

use super::*;

const ECHO: &str = r#"shell.terminal.raw({ mouse = true, focus = true }, function(next_event)
  print("listening")
  repeat local event = next_event() print(shell.json.encode(event)) until event.key == "q"
end)"#;

#[test]
#[cfg_attr(wine, ignore = "wine's console reports no paste or new size")]
fn every_kind_of_event_arrives() {
    let app = going(ECHO);
    let mut terminal = prompt_of(&moonshell(&app), 40, 100);
    terminal.send("go\r").shows("listening");
    for (bytes, event) in [
        ("\x13", r#""key":"ctrl-s""#),
        ("é", r#""key":"é""#),
        ("\x1b", r#""key":"escape""#),
        ("\x1bx", r#""key":"alt-x""#),
        ("\x1b[1;5A", r#""key":"ctrl-up""#),
        ("\x1b[Z", r#""key":"shift-tab""#),
        ("\x1b[24~", r#""key":"f12""#),
        ("\r", r#""key":"enter""#),
        ("\x1b[<2;10;5M", r#""action":"press","button":"right","type":"mouse","x":10,"y":5"#),
        ("\x1b[<32;3;4M", r#""action":"drag","button":"left""#),
        ("\x1b[<65;1;1M", r#""action":"scroll","button":"wheel-down""#),
        ("\x1b[O", r#""focused":false"#),
        ("\x1b[200~a\rq\x1b[201~", r#""text":"a\\nq""#),
    ] {
        terminal.send(bytes).shows(event);
    }
    terminal.resize(41, 90).shows(r#""columns":90,"rows":41"#);
}

#[test]
fn late_mouse_reports_stay_out_of_the_next_line() {
    let app = going(ECHO);
    let mut terminal = prompt(&app);
    terminal.send("go\r").shows("listening").send("q\x1b[<0;10;5msho").reads("T$ sho");
    assert_eq!(terminal.screen().mouse_protocol_mode(), vt100::MouseProtocolMode::None);
}

#[test]
fn an_error_or_ctrl_c_in_a_busy_loop_ends_raw_mode() {
    let app = going(
        "shell.terminal.raw({ mouse = true }, function() print('in') assert(not args[1], 'oops') while true do end end)",
    );
    let mut terminal = prompt(&app);
    terminal.send("go\r").shows("^in$").send(CTRL_C).reads("T$ ").enter("go fail", "oops");
    assert_exits(terminal.send(CTRL_D), 0);
}

#[test]
fn waiting_for_an_event_can_time_out() {
    let app = going("shell.terminal.raw({}, function(next_event) print(next_event(0.01), next_event(0)) end)");
    prompt(&app).enter("go", r"^nil\s+nil$");
}

#[test]
#[cfg_attr(wine, ignore = "wine's console takes no escape codes")]
fn the_terminal_is_asked_and_typed_keys_are_kept() {
    let app = going(
        "io.write('abc') hold() local x, y = shell.terminal.cursor()
         print('', x, y, shell.json.encode({ shell.terminal.background() }), shell.terminal.capability('cols'))",
    );
    let mut terminal = prompt_of(moonshell(&app).env("TERM", "xterm"), 24, 80);
    terminal.send("go\r").reads("abc").send("sho");
    go_on(&app);
    terminal.shows(r"^abc\s+4\s+2\s+.*(16.*32.*48|102030).*80$").reads("T$ sho");
}

#[test]
fn a_silent_terminal_gives_nil() {
    let app = going(
        "print((shell.terminal.cursor()), (shell.terminal.background()), (shell.terminal.capability('no such')))",
    );
    let mut terminal = prompt(&app);
    terminal.answers = false;
    terminal.enter("go", r"^nil\s+nil\s+nil$");
}
