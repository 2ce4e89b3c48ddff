//! The Lua in the README and the manual. A block loads as an app, or is fenced as `lua fragment` and compiles.

use super::{in_repository, read};
use crate::support::app::App;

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

#[test]
fn every_lua_block_loads() {
    let names = in_repository("docs").read_dir().unwrap().map(|entry| entry.unwrap().file_name());
    let pages = names.map(|name| format!("docs/{}", name.display())).chain(["README.md".into()]);
    let mut checked = 0;
    // The guide's blocks depend on each other, and have a test of their own.
    for page in pages.filter(|page| page.ends_with(".md") && page != "docs/guide.md") {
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
