//! What rustyline cannot do alone: many descriptors, huge and tall lines, unknown sequences and its own errors.

use super::*;

#[cfg(unix)]
const HOARD: &str = r#"
kept = {}
function hoard(count) for i = 1, count do kept[i] = io.open("app.lua") end end
command { name = "hoard", run = function() hoard(1100) print("hoarded") end }
command { name = "free", run = function() for _, file in ipairs(kept) do file:close() end print("freed") end }
command { name = "later", run = function() shell.spawn(function() hold() print("news") end) print("soon") end }
"#;

#[cfg(unix)]
fn with_descriptors(app: &App, limit: u32) -> Terminal {
    prompt_of(&in_sh(app, &format!("ulimit -n {limit}; exec \"$MOONSHELL\" app.lua")), 24, 80)
}

/// Only on Unix does the editor learn that keys were pasted.
#[cfg(unix)]
fn pasted(text: &str) -> String {
    format!("\x1b[200~{text}\x1b[201~")
}

#[cfg(unix)]
#[track_caller]
fn assert_edits_under_output(app: &App, terminal: &mut Terminal, word: &str) {
    terminal.send("\x0c").enter("later", "^soon$").send(format!("sho\t{word}")).reads(&format!("T$ show {word}"));
    go_on(app);
    terminal.shows(&format!("^news\nT\\$ show {word}$")).enter(&pasted("!"), &format!(r"^\[{word}!\]$"));
}

#[cfg(unix)]
#[test]
fn the_editor_works_while_descriptors_come_and_go() {
    let app = app("", HOARD);
    let mut terminal = with_descriptors(&app, 4096);
    assert_edits_under_output(&app, terminal.enter("hoard", "^hoarded$"), "many");
    assert_edits_under_output(&app, terminal.enter("free", "^freed$"), "few");
    assert_eq!(terminal.wrote("panicked") + terminal.wrote("warning"), 0);
}

#[cfg(unix)]
#[test]
fn the_editor_starts_with_many_descriptors_open() {
    let app = app("", &format!("{HOARD} hoard(1100)"));
    let mut terminal = with_descriptors(&app, 4096);
    assert_edits_under_output(&app, &mut terminal, "many");
    assert_exits(terminal.send(CTRL_D), 0);
}

#[cfg(unix)]
#[test]
fn an_error_of_the_editor_is_reported_and_the_prompt_goes_on() {
    let app = app("history = false, reload = 'off'", HOARD);
    let mut terminal = with_descriptors(&app, 64);
    terminal.enter("hoard", "^warning: the line editor failed").enter("free", "^freed$");
    terminal.send("sho\t").reads("T$ show ");
}

#[cfg(unix)]
#[test]
fn a_paste_of_more_rows_than_rustyline_counts_is_edited_and_run() {
    let app = going("print(#args[1] .. ' bytes')");
    let mut terminal = prompt(&app);
    terminal.send(pasted(&format!("go '{}last", "\n".repeat(70_000)))).reads("last");
    terminal.enter(&format!("{BACKSPACE}'"), "^70003 bytes$");
    assert_eq!(terminal.wrote("panicked"), 0);
}

#[cfg(unix)]
#[test]
fn history_is_browsed_past_a_huge_entry() {
    let app = going("print(#args[1] .. ' bytes')");
    let mut terminal = prompt(&app);
    terminal.enter("show old", r"^\[old\]$").enter(&pasted(&format!("go {}z", "x".repeat(70_000))), "^70001 bytes$");
    terminal.send(UP).until("the huge entry", |terminal| terminal.typed().ends_with("xz"));
    terminal.send(UP).reads("T$ show old").send("; sho\t").reads("T$ show old; show ");
}

#[cfg(unix)]
#[test]
fn a_yank_of_too_many_rows_is_refused() {
    let app = app("", "");
    let mut terminal = prompt(&app);
    terminal.send(pasted(&format!("a{}", "\n".repeat(30)))).reads("").send("\x17").reads("T$ ");
    terminal.send("\x1b9999\x19").enter("show b", r"^\[b\]$");
    assert_eq!(terminal.wrote("panicked"), 0);
}

#[cfg(unix)]
#[test]
fn the_cursor_stays_in_sight_in_a_tall_line() {
    let app = app("", "");
    let mut terminal = prompt_of(&moonshell(&app), 6, 40);
    let rows: Vec<_> = (10..30).map(|number| format!("show row{number}")).collect();
    terminal.send(pasted(&rows.join("\n"))).reads("show row29");
    for row in rows[1..19].iter().rev() {
        terminal.send(UP).reads(row);
    }
    terminal.send(UP).send("\x05!").reads("T$ show row10!").shows("^show row15$");
    terminal.send(DOWN).send("\x05").reads("show row11").send(CTRL_C).reads("T$ ");
    terminal
        .send(format!("show {}", "x".repeat(392)))
        .reads("")
        .send("\x01")
        .reads("T$ ")
        .send("y")
        .shows(r"\AT\$ yshow x");
}

#[cfg(unix)]
#[test]
fn unknown_sequences_leave_no_litter() {
    let sequences = [
        "[27;5;49~",
        "[97;5u",
        "[57399u",
        "[1;129A",
        "[9~",
        "[<0;12;3M",
        "[?1;2c",
        "[I",
        "O2P",
        "]11;rgb:0/0/0\x1b\\",
        "]0;title\x07",
    ];
    for mode in ["emacs", "vi"] {
        let app = app(&format!("history = false, editor = {{ mode = '{mode}' }}"), "");
        let mut terminal = prompt(&app);
        for (number, sequence) in sequences.iter().enumerate() {
            terminal.enter(&format!("show {number}\x1b{sequence}z"), &format!(r"^\[{number}z\]$"));
        }
    }
}

#[test]
fn ctrl_c_at_an_empty_prompt_stops_a_busy_timer_or_reload() {
    let busy = "local _ <close> = setmetatable({}, { __close = function() io.open('ended', 'w'):close() end })
                io.open('began', 'w'):close() while true do end";
    let app = going(&format!("shell.after(0, function() hold() {busy} end) print('set')"));
    let mut terminal = prompt(&app);
    let exists = |name: &'static str| |_: &mut Terminal| std::fs::remove_file(app.path(name)).is_ok();
    terminal.enter("go", "^set$");
    go_on(&app);
    terminal.until("the timer", exists("began")).send(CTRL_C).until("its end", exists("ended"));
    app.write("app.lua", source("", busy));
    terminal
        .until("the reload", exists("began"))
        .send(CTRL_C)
        .shows("old code stays.*cancelled")
        .enter("show a", r"^\[a\]$");
}

#[test]
fn ctrl_c_in_the_lua_prompt_drops_the_rows_and_stays() {
    let app = app("", "");
    let mut terminal = prompt(&app);
    terminal.send("lua\r").reads("lua> ").send("if x then\r").reads("lua>> ").send("oops").reads("lua>> oops");
    terminal.send(CTRL_C).reads("lua> ").send("6 * 7\r").shows("^42$").reads("lua> ").send(CTRL_D).reads("T$ ");
}

#[test]
fn function_keys_are_found_by_their_short_names() {
    let app = going(
        "for _, name in ipairs { 'kf2', 'kf12' } do io.write(shell.terminal.capability(name):sub(2)) end print()",
    );
    prompt_of(moonshell(&app).env("TERM", "xterm"), 24, 80).enter("go", r"^OQ\[24~$");
}
