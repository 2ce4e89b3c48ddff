//! An app's folder that is compiled into the host.

use moonshell::Shell;

use crate::support::app::App;
use crate::support::system::by_system;

const FILES: &[(&str, &str)] = &[
    ("b.lua", "ORDER = ORDER .. 'b'\ncommand { name = 'raise', run = function() require('lib').raise() end }"),
    ("./a.lua", "\u{feff}ORDER = ORDER .. 'a'\r\nrequire 'b'\r\n"),
    (".hidden.lua", "error('hidden')"),
    ("tests/a.lua", "error('a test')"),
    ("lib/init.lua", "return {\n  raise = function() error('raised') end }"),
    ("data/motd.txt", "Welcome"),
    ("look.nanorctheme", "ERROR blue\n"),
    ("words.nanorc", "syntax \"words\"\ncolor red \"a\"\n"),
    ("settings.toml", "[show]\nwho = \"Ann\"\n"),
    (
        "init.lua",
        "ORDER = 'i'
        app { name = 'T', theme = 'look.nanorctheme', config = 'settings.toml' }
        command { name = 'ask', params = { param { name = 'text', raw = true, syntax = 'words.nanorc' } }, run = print }
        command { name = 'show', options = { option { long = 'who', type = 'string' } }, run = function(_, opts)
          print(ORDER, opts.who, shell.resource('data/motd.txt'), shell.text.highlight('a', 'words.nanorc'))
          print(shell.resource('../init.lua'))
        end }",
    ),
];

#[test]
fn it_loads_as_it_would_on_disk() {
    let folder = App::new("");
    FILES.iter().for_each(|(name, content)| _ = folder.write(&format!("tool/{name}"), content));
    let mut on_disk = Shell::builder().app(folder.path("tool")).build().unwrap();
    let mut packed = Shell::builder().sources(FILES.iter().copied()).build().unwrap();
    let shown = packed.eval("show").output().to_owned();
    assert!(shown.starts_with("iab\tAnn\tWelcome\ta\nnil\t"), "{shown}");
    assert_eq!(shown, on_disk.eval("show").output());
    let raised = format!("{:?}", packed.eval("raise"));
    assert!(raised.contains(by_system("lib/init.lua:2: raised", r"lib\\init.lua:2: raised")), "{raised}");
}

#[test]
fn wrong_paths_do_not_load() {
    for (path, why) in
        [("../a.lua", "not a relative path"), ("/a.lua", "not a relative path"), ("app/a.lua", "no .lua file")]
    {
        let error = Shell::builder().sources([(path, b"")]).build().err().unwrap().to_string();
        assert!(error.contains(why), "{error}");
    }
}
