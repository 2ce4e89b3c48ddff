//! Typing a line: keys, highlighting, hints, several rows, pastes and type-ahead.

use super::*;

#[test]
fn ctrl_d_and_exit_end_with_the_terminal_restored() {
    let app = app("banner = 'hello', farewell = 'bye'", "");
    let mut terminal = prompt(&app);
    assert_exits(terminal.enter("show a", r"^\[a\]$").send(CTRL_D), 0);
    assert_eq!(terminal.text(), "hello\nT$ show a\n[a]\nT$\nbye");
    assert_exits(prompt(&app).send("exit 7\r"), 7);
}

#[test]
fn emacs_keys_edit_and_undo() {
    let app = app("", "");
    let mut terminal = prompt(&app);
    terminal.enter(&format!("how ac{LEFT}b\x01s\x05 gone\x17"), r"^\[abc\]$");
    terminal.send("show one\x17two \x19").reads("T$ show two one").send("\x1f").reads("T$ show two ");
}

#[test]
fn vi_mode_has_commands_and_history() {
    let app = app("editor = { mode = 'vi' }", "");
    let mut terminal = prompt(&app);
    terminal.send("show one two\x1b").reads("T$ show one tw").enter("bcwthree", r"^\[one\]\[three\]$");
    terminal.send("x\x1b").shows(r"^T\$ x$").reads("T$ ").enter("kA 4", r"^\[one\]\[three\]\[4\]$");
}

#[test]
fn ctrl_c_drops_the_line_but_not_what_follows() {
    let app = app("", "");
    let mut terminal = prompt(&app);
    terminal.enter("show lost\x03show kept", r"^\[kept\]$");
    assert_eq!(terminal.text(), "T$ show lost\nT$ show kept\n[kept]\nT$");
}

#[test]
#[cfg_attr(wine, ignore = "the line has no styles or hints on wine's console, which takes no escape codes")]
fn each_kind_of_word_has_its_own_colour() {
    let colours = |app: &App| {
        let mut terminal = prompt(app);
        terminal.send("show 'a' 5; nope # x").reads("T$ show 'a' 5; nope # x");
        let colour = |column| format!("{:?}", terminal.screen().cell(0, column).unwrap().fgcolor());
        [3, 8, 12, 13, 15, 20].map(colour).into_iter().collect::<std::collections::BTreeSet<_>>().len()
    };
    assert_eq!(colours(&app("", "")), 6);
    assert_eq!(colours(&app("editor = { highlight = false }", "")), 1);
}

#[test]
#[cfg_attr(wine, ignore = "the line has no styles or hints on wine's console, which takes no escape codes")]
fn right_accepts_a_hint_from_history_but_not_a_parameter_name() {
    let app =
        app("", "command { name = 'greet', params = { 'who' }, run = function(args) print('hi ' .. args.who) end }");
    let mut terminal = prompt(&app);
    terminal.send("greet ").shows(r"^T\$ greet <who>$").send(RIGHT).enter("Annabel", "^hi Annabel$");
    terminal.send("greet An").shows(r"(?s)hi Annabel.*greet Annabel").reads("T$ greet An");
    terminal.send(RIGHT).reads("T$ greet Annabel").send(CTRL_U).enter("greet Ann", "^T\\$ greet Ann\nhi Ann$");
}

#[test]
fn unfinished_input_goes_on_in_the_next_row() {
    let app = app("", "");
    let mut terminal = prompt(&app);
    terminal.enter("show a &&\rshow 'b\rc'", "^\\[a\\]\n\\[b\nc\\]$");
    terminal.send(UP).reads("c'").send(UP).reads("sh").send(CTRL_C).reads("T$ ");
}

#[cfg(unix)]
#[test]
fn a_marked_paste_waits_for_enter() {
    let app = app("", "");
    let mut terminal = prompt(&app);
    terminal.send("\x1b[200~show 1\rshow\t2\x1b[201~").reads("show    2");
    assert!(!terminal.text().contains("[1]"));
    terminal.enter("", "^\\[1\\]\n\\[2\\]$");
}

#[test]
#[cfg_attr(wine, ignore = "wine takes minutes over 100,000 keys")]
fn a_long_paste_arrives_whole_and_is_painted_few_times() {
    let (app, word) = (going("print(#args[1] .. ' bytes')"), "x".repeat(100_000));
    for paste in [format!("\x1b[200~go {word}\x1b[201~"), format!("go {word}")] {
        let mut terminal = prompt(&app);
        terminal.enter(&paste, "^100000 bytes$");
        assert!(terminal.raw.len() < 3_000_000, "{} bytes written", terminal.raw.len());
    }
}

#[test]
#[cfg_attr(wine, ignore = "wine's console gives each UTF-16 unit one cell")]
fn wide_characters_wrap_and_erase_whole() {
    let app = app("", "");
    let mut terminal = prompt_of(&moonshell(&app), 24, 13);
    terminal.send("show 日本語🙂e\u{301}").reads("語🙂e\u{301}").send(BACKSPACE.repeat(3)).reads("T$ show 日本");
    terminal.enter(&format!("{LEFT}の"), r"^\[日の本\]$");
}

#[test]
fn keys_typed_during_a_command_are_kept_unseen() {
    let app = app("", "");
    let mut terminal = prompt(&app);
    terminal.send("held\rshow 1\r").shows("holding").send(format!("sho\t2\r{UP}3\r{CTRL_D}"));
    go_on(&app);
    assert_exits(&mut terminal, 0);
    assert_eq!(terminal.text(), "T$ held\nholding\nT$ show 1\n[1]\nT$ show 2\n[2]\nT$ show 23\n[23]\nT$");
}

#[test]
fn output_with_no_line_end_is_not_overwritten() {
    let app = going("io.write('half')");
    prompt(&app).enter("go", "^half\nT\\$$");
}

#[test]
#[cfg_attr(wine, ignore = "wine's console passes no bell on")]
fn alerts_ring_only_when_asked_for() {
    let idle_keys = format!("{BACKSPACE}{LEFT}{RIGHT}{UP}{DOWN}zz\t!");
    for (settings, bells) in [("editor = { alerts = true }", 6), ("", 0)] {
        let app = app(settings, "");
        assert_eq!(prompt(&app).send(&idle_keys).reads("T$ zz!").wrote("\x07"), bells);
    }
}

#[test]
#[cfg_attr(wine, ignore = "wine's console passes no bell on")]
fn editing_keys_with_nothing_to_work_on_ring() {
    let emacs = app("editor = { alerts = true }", "");
    let mut terminal = prompt(&emacs);
    assert_eq!(terminal.send("\x14\x1bb\x1bf\x1bd\x1bt\x1buab\x04!").reads("T$ ab!").wrote("\x07"), 7);
    assert_eq!(terminal.send("\x14\x01\x04\x1bf\x1bb\x05?").reads("T$ !b?").wrote("\x07"), 7);
    let vi = app("editor = { alerts = true, mode = 'vi' }", "");
    assert_eq!(prompt(&vi).send("\x1bhlwxihlwx").reads("T$ hlwx").wrote("\x07"), 4);
}
