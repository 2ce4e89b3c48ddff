//! The names that the running shell has, found by looking into its tables and by giving it wrong keys.

use moonshell::mlua::{Lua, Table, Value};

use super::{Api, Names, captures};
use crate::support::app::App;
use crate::support::terminal::Terminal;

/// Declarations whose refusal lists what is valid.
const WRONG: &[(&str, &str)] = &[
    ("Column", "command { columns = { { zzzz = 1 } } }"),
    ("Format", "command { columns = { { name = 'a', format = 'zzzz' } } }"),
    ("App", "app { zzzz = 1 }"),
    ("Prompt", "app { prompt = { zzzz = 1 } }"),
    ("Editor", "app { editor = { zzzz = 1 } }"),
    ("History", "app { history = { zzzz = 1 } }"),
    ("Reload", "app { reload = 'zzzz' }"),
    ("Module", "module('m', { zzzz = 1 })"),
    ("Command", "command { zzzz = 1 }"),
    ("Param", "param { zzzz = 1 }"),
    ("ListBounds", "param { list = { zzzz = 1 } }"),
    ("Option", "option { zzzz = 1 }"),
    ("Type", "option { type = 'zzzz' }"),
];

/// Notes the names of what only a test has.
const TEST: &str = "test('probe', function(t)
  note('_G', { test = test })
  note('Test', t)
  note('Outcome', t.run('theme'))
  t.fake_http(function(request) note('HttpRequest', request) return request.method == 'GET' and {} or { zzzz = 1 } end)
  local response = shell.http.get('http://127.0.0.1')
  note('HttpResponse', response)
  note('HttpResponse', getmetatable(response).__index)
  note_refusal('HttpAnswer', shell.http.post, 'http://127.0.0.1')
  note_refusal('RunOptions', t.run, '', { zzzz = 1 })
end)";

pub fn api() -> Api {
    let mut api = Api::from([("_G".to_owned(), globals())]);
    for &(owner, lua) in WRONG {
        api.insert(owner.to_owned(), listed(&App::new(lua).run(&["check", "app.lua"]).stderr));
    }
    let app = App::new(include_str!("probe.lua"));
    app.write("tests/probe.lua", TEST);
    app.run(&["test", "app.lua"]).says("1 passed");
    let mut terminal = Terminal::spawn(app.command().arg("app.lua"), 24, 80);
    terminal.reads("> ").send("\x07").shows("bound").reads("> ").send("probe\r").shows("listening");
    terminal.send("a\x1b[<0;1;1M\x1b[I\x1b[200~x\x1b[201~").resize(25, 80).shows("probed");
    for line in app.read("notes").lines() {
        let (owner, said) = line.split_once(' ').unwrap();
        api.entry(owner.to_owned()).or_default().extend(if said.contains(' ') {
            listed(said)
        } else {
            [said.into()].into()
        });
    }
    api
}

fn listed(refusal: &str) -> Names {
    let list = captures(r"(?:valid keys:|one of) ([\w, ]+)", refusal).pop_first().expect(refusal);
    list.split(", ").map(str::to_owned).collect()
}

fn globals() -> Names {
    let keys = |table: Table| table.pairs::<String, Value>().map(|pair| pair.unwrap().0).collect::<Names>();
    let (shell, plain) = (moonshell::Shell::builder().function("f", |()| Ok(())).build().unwrap(), Lua::new());
    // mlua leaves `debug` out of a plain state.
    &(&keys(shell.lua().globals()) - &keys(plain.globals())) - &["debug".to_owned()].into()
}
