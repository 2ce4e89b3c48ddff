//! The names in the manual, each taken from the place where a reader would look it up.

use super::{Api, Names, captures};
use crate::tools::{pages, read};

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
    ("Event", "events", &["## The events"]),
    ("HttpOptions", "http", &["## Options"]),
    ("History", "history", &["## Settings"]),
    ("Editor", "editor", &["## Settings"]),
];

/// Types whose keys are written out in the first braces after this.
const BRACES: &[(&str, &str)] = &[
    ("Prompt", "app { prompt = { name"),
    ("ListBounds", "| `list` |"),
    ("AskOptions", "| `shell.ask("),
    ("ConfirmOptions", "| `shell.confirm("),
    ("ExecOptions", "| `shell.exec("),
    ("StreamOptions", "| `shell.stream("),
    ("EditOptions", "| `shell.edit("),
    ("ParallelOptions", "| `shell.parallel("),
    ("HelpOptions", "| `shell.help("),
    ("RawOptions", "| `shell.terminal.raw("),
    ("AnsiOptions", "| `shell.text.from_ansi("),
    ("MatcherOptions", "| `shell.text.matcher("),
    ("WriteOptions", "| `shell.fs.write("),
    ("RemoveOptions", "| `shell.fs.remove("),
    ("TimeOptions", "| `shell.time.format("),
    ("RunOptions", "| `t.run("),
];

/// Types whose members are written after a variable with this name.
const VARIABLES: &[(&str, &str)] = &[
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

/// The pages that the index of the `shell` table links to. On others, `shell` may be a Rust host's.
fn pages_of_the_index() -> String {
    let linked = captures(r"\(([\w-]+\.md)", &page("lua-shell"));
    pages().iter().filter(|path| linked.contains(path.trim_start_matches("docs/"))).map(|path| read(path)).collect()
}

pub fn api() -> Api {
    let (all, mut api) = (pages().iter().map(|path| read(path)).collect::<String>(), Api::new());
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
    // A record is a row of any table that starts with its type, followed by its fields.
    for row in all.lines().filter_map(|line| line.strip_prefix("| `moonshell.")) {
        let (owner, cells) = row.split_once("` |").expect(row);
        add(owner, in_code(cells.split('|').next().unwrap()));
    }
    let rest_of = |start: &str, end: &str| in_code(all.split(start).nth(1).expect(start).split(end).next().unwrap());
    add("_G", rest_of("The globals are", "\n\n"));
    add(
        "Reload",
        in_code(&table(&page("lua"), "## `app{}`").iter().find(|row| row[0].trim() == "`reload`").unwrap()[1]),
    );
    add("LogLevel", rest_of("`shell.log.level(level)`", "\n"));
    // The session's fields are those of a record.
    let paths = captures(r"`(shell(?:\.\w+)+)", &pages_of_the_index());
    for path in paths.iter().filter(|path| !path.starts_with("shell.session.")) {
        let mut path = path.as_str();
        while let Some((owner, name)) = path.rsplit_once('.') {
            add(owner, [name.to_owned()].into());
            path = owner;
        }
    }
    api
}
