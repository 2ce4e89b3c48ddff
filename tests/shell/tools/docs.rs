//! `moonshell docs`.

use crate::support::app::App;

#[test]
fn the_reference_follows_the_declarations() {
    let app = App::new(
        "app { name = 'Ops', version = '2', options = { option { short = 'v', description = 'Louder' } } }
        print('noise')
        command { name = 'ping', usage = 'Just ping', run = print }
        command { name = 'debug', hidden = true, run = print }
        module('db', { description = 'Data', aliases = { 'd' } })
        command { name = 'user', commands = { {
          name = 'add', aliases = { 'new' }, description = 'Adds one', examples = { 'user add ann' }, run = print,
          params = { 'name', param { name = 'role', choices = { 'a', 'b' }, default = 'a' } },
          options = { option { long = 'token', secret = true, default = 'hunter2', env = 'TOKEN' } },
        } } }",
    );
    app.run(&["docs", "app.lua"]).prints(
        "# Ops\n\nVersion 2\n\nEvery command takes these options:\n\n\
         | Option | Description |\n|---|---|\n| `-v` | Louder |\n\n\
         ## Global commands\n\n### ping\n\n```text\nJust ping\n```\n\n\
         ## Module db\n\nData\n\nAliases: `d`\n\n### user\n\n```text\nuser [options] <command>\n```\n\n\
         #### user add\n\nAdds one\n\n```text\nuser add [options] <name> [role]\n```\n\nAliases: `new`\n\n\
         | Parameter | Description |\n|---|---|\n| `name` |  |\n| `role` | (one of: a, b; default: a) |\n\n\
         | Option | Description |\n|---|---|\n| `--token <text>` | (env: TOKEN) |\n\n\
         Examples:\n\n```text\nuser add ann\n```\n",
    );
}

#[test]
fn text_stays_text() {
    let app = App::new(
        r#"command {
          name = "a_b", description = "*x* <b> [l](u) &c\n# h\n    - i\n1. n\n===\27[0m", examples = { "```" }, run = print,
          params = { param { name = "p|`q", description = "a|b\n`c` \\" } },
        }"#,
    );
    app.run(&["docs", "app.lua"])
        .says("### a\\_b\n\n\\*x\\* &lt;b&gt; \\[l\\](u) &amp;c\n\\# h\n\\- i\n1\\. n\n\\===^\\[\\[0m\n")
        .says("| `` p\\|`q `` | a\\|b<br>\\`c\\` \\\\ |\n")
        .says("````text\n```\n````\n");
}
