//! Follows docs/guide.md from top to bottom, and compares what happens with what it shows.

use super::snippets::{Block, at_the_command_line, blocks};
use super::{guide_host, read};
use crate::support::app::App;
use crate::support::ran::Ran;
use crate::support::terminal::Terminal;

/// Makes the test's own binary act as the guide's Rust program, which needs the guide's folder and environment.
const AS_HOST: &str = "MOONSHELL_GUIDE_HOST";

#[test]
fn the_guide_is_true() {
    if std::env::var_os(AS_HOST).is_some() {
        return guide_host::main().unwrap();
    }
    let home = App::new("");
    for Block { kind, line, text } in blocks(&read("docs/guide.md")) {
        println!("the block at line {line}");
        match kind.as_str() {
            "lua" => drop(home.write(text.lines().next().unwrap().strip_prefix("-- ").unwrap(), &text)),
            "console" if text.starts_with("$ moonshell todo\n") => at_the_prompt(&home, &text),
            // The guide gives the program no `.exe`.
            "console" if cfg!(windows) && text.starts_with("$ moonshell bundle") => {}
            "console" => at_the_command_line(&home, &text),
            "bash" if cfg!(windows) => {}
            "bash" => in_bash(&home, &text),
            "rust" => embedded(&home, &text),
            other => panic!("nothing runs a block of {other}"),
        }
    }
    assert!(home.read("todo/README.md").contains("### wipe"));
}

fn at_the_prompt(home: &App, shown: &str) {
    let rows: Vec<_> = shown.lines().skip(1).collect();
    let mut terminal = Terminal::spawn(home.command().arg("todo"), 40, 100);
    for (at, row) in rows.iter().enumerate() {
        let Some((prompt, line)) = row.split_once("$ ") else { continue };
        terminal.until(row, |terminal| usize::from(terminal.screen().cursor_position().0) == at);
        terminal.reads(&format!("{prompt}$ ")).send(format!("{line}\r"));
    }
    terminal.ends();
    assert_eq!(terminal.text(), rows.join("\n"));
}

fn in_bash(home: &App, settings: &str) {
    home.write(".bashrc", format!("{settings}PS1='> '"));
    let mut terminal = Terminal::spawn(home.program("bash").arg("-i"), 24, 80);
    terminal.reads("> ").send("todo next\r").shows("^Pay the rent$").reads("> ");
    terminal.send("todo done P\t").reads(r"> todo done Pay\ the\ rent ");
}

fn embedded(home: &App, program: &str) {
    assert!(include_str!("guide_host.rs").ends_with(program));
    let mut host = home.program(std::env::current_exe().unwrap());
    host.env(AS_HOST, "1").args(["--exact", "tools::guide::the_guide_is_true", "--nocapture"]);
    Ran::of(&mut host, b"uptime\nlist | count\n").says("Next: Pay the rent\n").says("up for ").says(" s\n2\n");
}
