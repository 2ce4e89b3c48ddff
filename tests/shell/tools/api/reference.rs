//! The names in the manual, each taken from the place where a reader would look it up.

use super::{Api, Names, captures};
use crate::tools::read;

const PAGES: &[&str] = &["lua", "lua-shell", "tools", "styles", "history", "editor", "tables"];

/// Types whose names are the first column of the first table under these headings.
const TABLES: &[(&str, &str, &[&str])] = &[
    ("Column", "tables", &["## Keys of a column"]),
    ("Format", "tables", &["## Formats"]),
    ("App", "lua", &["## `app{}`"]),
    ("Module", "lua", &["## `module(name, {})`"]),
    ("Command", "lua", &["## `command{}`"]),
    ("Param", "lua", &["## `param{}`", "## Values"]),
    ("Option", "lua", &["## `option{}`", "## Values"]),
    ("Type", "lua", &["### Types of values"]),
    ("Event", "lua-shell", &["## Events"]),
    ("History", "history", &["## Settings"]),
    ("Editor", "editor", &["## Settings"]),
];

/// Types whose keys are written out in the first braces after this.
const BRACES: [(&str, &str); 10] = [
    ("Prompt", "app { prompt = { name"),
    ("ListBounds", "| `list` |"),
    ("AskOptions", "| `shell.ask("),
    ("ConfirmOptions", "| `shell.confirm("),
    ("ExecOptions", "| `shell.exec("),
    ("HelpOptions", "| `shell.help("),
    ("RawOptions", "| `shell.terminal.raw("),
    ("AnsiOptions", "| `shell.text.from_ansi("),
    ("MatcherOptions", "| `shell.text.matcher("),
    ("RunOptions", "| `t.run("),
];

/// Types whose members are written after a variable with this name.
const VARIABLES: [(&str, &str); 7] = [
    ("Handle", "handle"),
    ("Task", "task"),
    ("Watcher", "watcher"),
    ("Progress", "bar"),
    ("Text", "text"),
    ("PromptInfo", "info"),
    ("Test", "t"),
];

fn page(name: &str) -> String {
    read(&format!("docs/{name}.md"))
}

/// The cells of each row of the first table under a heading.
fn table(page: &str, heading: &str) -> Vec<Vec<String>> {
    let lines = page.lines().skip_while(|line| *line != heading).skip_while(|line| !line.starts_with('|'));
    let rows = lines.take_while(|line| line.starts_with('|')).skip(2);
    rows.map(|row| row.split('|').skip(1).map(str::to_owned).collect()).collect()
}

fn in_code(text: &str) -> Names {
    captures(r#"`"?(\w+)"?`"#, text)
}

pub fn api() -> Api {
    let (all, mut api) = (PAGES.iter().map(|name| page(name)).collect::<String>(), Api::new());
    let mut add = |owner: &str, names: Names| api.entry(owner.to_owned()).or_default().extend(names);
    for (owner, name, headings) in TABLES {
        let rows = headings.iter().flat_map(|heading| table(&page(name), heading));
        add(owner, rows.flat_map(|row| in_code(&row[0])).collect());
    }
    for (owner, start) in BRACES {
        let braces = all[all.find(start).expect(start)..].split('}').next().unwrap().rsplit('{').next().unwrap();
        add(owner, captures(r"(\w+) =", braces));
    }
    for (owner, variable) in VARIABLES {
        add(owner, captures(&format!(r"`{variable}[.:](\w+)"), &all));
    }
    for row in table(&page("lua-shell"), "## Records") {
        add(row[0].trim().trim_matches('`').trim_start_matches("moonshell."), in_code(&row[1]));
    }
    let rest_of = |start: &str, end: &str| in_code(all.split(start).nth(1).expect(start).split(end).next().unwrap());
    add("_G", rest_of("The globals are", "\n\n"));
    add("Reload", rest_of("| `reload` |", "\n"));
    add("LogLevel", rest_of("`shell.log.level(level)`", "\n"));
    for path in captures(r"`(shell(?:\.\w+)+)", &all) {
        let mut path = path.as_str();
        while let Some((owner, name)) = path.rsplit_once('.') {
            add(owner, [name.to_owned()].into());
            path = owner;
        }
    }
    api
}
