//! Browsing and searching history at the prompt.

use super::*;

fn with_history(lines: &str) -> App {
    let app = app("history = { file = 'h' }", "");
    app.write("h", lines);
    app
}

#[test]
fn arrows_walk_the_file_and_keep_the_draft() {
    let app = with_history("show one\nshow two\n");
    let mut terminal = prompt(&app);
    terminal.send("draft").send(UP).reads("T$ show two").send(UP).send(UP).reads("T$ show one");
    terminal.send(DOWN).reads("T$ show two").send(DOWN).reads("T$ draft");
    terminal.send("\x1b<").reads("T$ show one").send("\x1b>").reads("T$ draft");
}

#[test]
fn search_steps_over_repeats_and_runs_its_match() {
    let app = with_history("show apple\nshow maple\nshow kiwi\nshow maple\n");
    let mut terminal = prompt(&app);
    terminal.send(CTRL_R).send("ple").shows("^T\\$ show maple\nreverse-i-search: ple$");
    terminal.send(CTRL_R).shows("show apple").send("z").shows("failing").send(BACKSPACE).shows("show maple");
    terminal.enter("", r"^\[maple\]$");
    assert_eq!(terminal.text(), "T$ show maple\n[maple]\nT$");
}

#[test]
fn search_can_be_given_up_or_edited() {
    let app = with_history("show one\nshow two\nshow three\n");
    let mut terminal = prompt(&app);
    terminal.send("mine").send(CTRL_R).send("two").shows("show two").send("\x07").lacks("search").reads("T$ mine");
    terminal.send(CTRL_R).send("two\x05s").lacks("search").reads("T$ show twos").send(UP).reads("T$ show one");
}

#[test]
fn another_shells_lines_appear_at_the_next_prompt() {
    let app = with_history("");
    let (mut first, mut second) = (prompt(&app), prompt(&app));
    first.enter("show 1", r"\[1\]");
    second.enter("show 2", r"\[2\]");
    first.send(CTRL_C).shows("^T\\$\nT\\$$").send(UP).reads("T$ show 2");
}

#[test]
fn a_secret_after_each_reaches_no_file() {
    let login = "command { name = 'login', params = { 'user' }, options = { option { long = 'token', secret = true } },
        run = function() print 'welcome' end }";
    let app = app("history = { file = 'h' }", login);
    let mut terminal = prompt(&app);
    terminal.enter("show a | each login --token hunter2", "welcome");
    terminal.enter("show a | each logn --token hunter2", "unknown command");
    terminal.enter("show b | each show", r"\[\[b\]\]");
    crate::support::eventually("the last line", || app.read("h").contains("each show"));
    assert!(!app.read("h").contains("hunter2"));
}

#[test]
fn an_expanded_line_is_shown() {
    let app = with_history("");
    prompt(&app).enter("show a", r"\[a\]").enter("!! b", "^show a b\n\\[a\\]\\[b\\]$");
}

#[test]
fn an_entry_cannot_steer_the_terminal() {
    let app = with_history("show \x1b]0;title\x07\n");
    let mut terminal = prompt(&app);
    terminal.send(UP).reads("T$ show ␛]0;title␇").send(CTRL_U).send("show ").reads("T$ show ");
    assert_eq!(terminal.wrote("\x1b]0"), 0);
}

#[test]
fn a_misplaced_secret_is_not_recorded() {
    let app = app("history = { file = 'h' }, options = { option { long = 'token', secret = true } }", "");
    prompt(&app)
        .enter("help --token hunter2", "unknown option")
        .enter("--tokn hunter2 show", "--token'")
        .enter("show a", r"\[a\]");
    assert!(app.read("h").ends_with(":show a\n") && app.read("h").lines().count() == 1, "{}", app.read("h"));
}

#[test]
fn an_alias_is_there_in_the_next_run() {
    let app = app("", "");
    prompt(&app).enter("alias hi show hello; hi", r"^\[hello\]$");
    prompt(&app).enter("hi again", r"^\[hello\]\[again\]$");
}

#[test]
fn clearing_comes_after_a_backup_and_before_reading() {
    let app = with_history("one\n");
    app.write("other", "two\n");
    app.line("history --clear --write backup --append more --read other; history").says("two").omits("one");
    assert_eq!(["backup", "more", "h"].map(|file| app.read(file)), ["one\n", "one\n", ""]);
}

#[cfg(unix)]
#[test]
fn writing_to_a_stream_keeps_the_file_behind_it() {
    let app = with_history("one\n");
    in_sh(&app, "{ echo old; $MOONSHELL app.lua history --write /dev/stdout; echo new; } >>log").status().unwrap();
    assert_eq!(app.read("log"), "old\none\nnew\n");
}
