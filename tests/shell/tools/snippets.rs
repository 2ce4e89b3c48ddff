//! The Lua in the README and the manual. A block loads as an app, or is fenced as `lua fragment` and compiles.
//! A `console` block straight after an app shows what it does, and is run with that app as `app.lua`.

use regex::Regex;

use super::{pages, read};
use crate::support::app::App;
use crate::support::ran::{Ran, spelled_like};

pub struct Block {
    /// What follows the opening fence.
    pub kind: String,
    pub line: usize,
    pub text: String,
}

pub fn blocks(page: &str) -> Vec<Block> {
    let (mut blocks, mut lines) = (Vec::new(), page.lines().zip(1..));
    while let Some((opening, line)) = lines.find(|(text, _)| text.trim_start().starts_with("```")) {
        let body = lines.by_ref().take_while(|(text, _)| text.trim() != "```");
        let text = body.map(|(text, _)| format!("{text}\n")).collect();
        blocks.push(Block { kind: opening.trim().trim_start_matches('`').to_owned(), line, text });
    }
    blocks
}

/// Runs the lines that start with `$ `, and compares what they print with the others.
#[track_caller]
pub fn at_the_command_line(home: &App, shown: &str) {
    let run = |line: &str| Ran::of(home.program("sh").args(["-c", &format!("exec 2>&1; {line}")]), b"").stdout;
    let lines = shown.lines().filter_map(|line| line.strip_prefix("$ "));
    let printed: String = lines.map(|line| format!("$ {line}\n{}", run(line))).collect();
    assert_eq!(spelled_like(shown, &printed), shown);
}

/// The guide's blocks depend on each other, and have a test of their own.
fn pages_with_snippets() -> impl Iterator<Item = String> {
    pages().into_iter().filter(|page| page != "docs/guide.md").chain(["README.md".into()])
}

/// The file that a block says it is, in a comment on its first line.
fn file_name(block: &Block) -> Option<&str> {
    let comment = block.text.lines().next()?;
    let name = comment.strip_prefix("-- ").or(comment.strip_prefix("# "))?;
    (name.contains('.') && !name.contains(' ')).then_some(name)
}

/// The stand-in for `sh` on Windows has no pipes, and there are few programs.
fn needs_unix_tools(block: &Block) -> bool {
    let only_moonshell = Regex::new(r"^\$ moonshell ([^|&$']|'[^']*')*$").unwrap();
    block.text.lines().any(|line| line.starts_with("$ ") && !only_moonshell.is_match(line))
}

#[test]
fn every_example_prints_what_is_shown() {
    let mut checked = 0;
    for page in pages_with_snippets() {
        let mut app = None;
        for block in blocks(&read(&page)) {
            match (block.kind.as_str(), &app, file_name(&block)) {
                ("lua", ..) => app = Some(App::new(&block.text)),
                ("console", ..) if cfg!(windows) && needs_unix_tools(&block) => app = None,
                ("console", Some(app), _) => {
                    println!("the block at {page}:{}", block.line);
                    at_the_command_line(app, &block.text);
                    checked += 1;
                }
                (_, Some(app), Some(name)) => drop(app.write(name, &block.text)),
                _ => app = None,
            }
        }
    }
    assert!(checked >= 15);
}

#[test]
fn every_page_is_listed_in_the_readme() {
    let readme = read("README.md");
    let missing: Vec<_> = pages().into_iter().filter(|page| !readme.contains(&format!("]({page})"))).collect();
    assert!(missing.is_empty(), "{missing:?}");
}

#[test]
fn every_lua_block_loads() {
    let mut checked = 0;
    for page in pages_with_snippets() {
        for Block { kind, line, text } in blocks(&read(&page)) {
            let problem = match kind.as_str() {
                "lua" => Some(App::new(&text).line("")).filter(|ran| ran.status != Some(0)).map(|ran| ran.stderr),
                "lua fragment" => moonshell::mlua::Lua::new().load(&text).into_function().err().map(|e| e.to_string()),
                _ => continue,
            };
            assert_eq!(problem, None, "in the block at {page}:{line}");
            checked += 1;
        }
    }
    assert!(checked >= 10);
}
