//! Typing another language at the prompt.

use super::*;

const CONSOLE: &str = r#"
command { name = "sql", run = function(args) print("<" .. args.query .. ">") end,
  params = { param { name = "query", raw = true, terminator = ";", syntax = "sql", complete = { "user names", "held_at" } } } }
command { name = "login", params = { param { name = "key", raw = true, secret = true } }, run = function() print("in") end }
"#;

fn open(app: &App, arguments: &[&str]) -> Terminal {
    let mut terminal = Terminal::spawn(app.command().args(arguments), 24, 80);
    terminal.reads("T$ ");
    terminal
}

#[test]
fn enter_continues_and_the_whole_is_one_entry() {
    let app = app("fallback = 'sql'", CONSOLE);
    for arguments in [&["app.lua"][..], &["attach", "--idle-timeout", "5s", "app.lua"]] {
        let mut terminal = open(&app, arguments);
        terminal
            .send("select 1 !x !!\r")
            .send("from t > 'it;\r")
            .send("';\r")
            .shows("^<select 1 !x !!\nfrom t > 'it;\n'>")
            .reads("T$ ");
        terminal.enter("clear", "").reads("T$ ").send("!sel\r").shows("^<select 1 !x !!\nfrom").reads("T$ ");
    }
    app.run(&["attach", "app.lua", "shutdown"]).prints("");
}

#[test]
#[cfg_attr(wine, ignore = "the line has no styles or hints on wine's console, which takes no escape codes")]
fn the_text_is_highlighted_in_its_syntax() {
    let app = app("", CONSOLE);
    let mut terminal = open(&app, &["app.lua"]);
    terminal.send("sql select x").reads("T$ sql select x");
    let color = |terminal: &Terminal, column| terminal.screen().cell(0, column).unwrap().fgcolor();
    terminal.until("a keyword", |terminal| color(terminal, 7) != vt100::Color::Default);
    assert_eq!(color(&terminal, 14), vt100::Color::Default);
}

#[test]
fn tab_completes_the_word_at_the_cursor_without_quotes() {
    let app = app("fallback = 'sql'", CONSOLE);
    let mut terminal = open(&app, &["app.lua"]);
    terminal.send("select it's count(us\t").reads("T$ select it's count(user names ");
    terminal.send("\x15spi\t").reads("T$ spin ");
    terminal.send("\x15hel\t\t").shows("held_at").shows(r"held\s");
}

#[test]
fn a_raw_secret_stays_out_of_history() {
    let app = app("", CONSOLE);
    open(&app, &["app.lua"]).enter("login it's # hunter2", "^in").enter("history | count", "^1$");
}
