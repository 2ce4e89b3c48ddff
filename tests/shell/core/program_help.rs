//! `APP --help`: the page of a command-line program.

use crate::support::app::App;

const COMMON: &str = "  --json           Prints the result as JSON
  --yes            Answers yes to every confirmation
  --answer <text>  Answers the next question
  -h, --help       Shows this page, or after a command that command's
  --version        Shows the version
";

#[test]
fn it_lists_every_modules_commands_as_they_are_typed() {
    let app = App::new(
        "app { name = 'Ops', version = '2', description = 'Runs things', options = { option { short = 'v' } } }
        command { name = 'ping', description = 'Pings\\nat length', run = print }
        command { name = 'debug', hidden = true, run = print }
        module('db', { description = 'Data' }) command { name = 'migrate', run = print }
        module('web') command { name = 'tail', category = 'Logs', run = print } command { name = 'restart', run = print }",
    );
    let page = format!(
        "Ops 2: Runs things\n\nUsage: app [options] <command> [arguments]\n\nCommands:\n  ping  Pings\n\n\
         db: Data\n  migrate\n\nweb:\n  web restart\n  Logs:\n    web tail\n\nOptions:\n  -v\n{COMMON}"
    );
    for words in [&["app.lua", "--help"][..], &["app.lua", "-h"], &["app.lua", "-v", "--help"]] {
        app.run(words).prints(&page);
    }
    app.line("help").says("Other modules").omits("restart");
}

#[test]
fn with_one_module_the_categories_are_the_headings() {
    App::new(
        "command { name = 'ping', run = print } module('only', { description = 'Alone' })
        command { name = 'dump', category = 'Exporting', run = print } command { name = 'go', run = print }",
    )
    .run(&["app.lua", "--help"])
    .says("app: Alone\n")
    .says("\nCommands:\n  go\n  ping\n\nExporting:\n  dump\n\nOptions:\n");
}

#[test]
fn an_option_that_the_app_has_taken_is_listed_once() {
    App::new("app { options = { option { short = 'h', long = 'json', description = 'Ours' } } }")
        .run(&["app.lua", "--help"])
        .says("  -h, --json       Ours\n  --yes ")
        .says("\n  --help ");
}

#[test]
fn a_module_edits_its_part_and_the_app_the_whole() {
    App::new(
        "app { help = function(page) return page .. '\\nSee the wiki.' end }
        module('db'):append_help('Back up first.') command { name = 'migrate', run = print }
        module('web', { help = 'Ask the web team.' }) command { name = 'restart', run = print }",
    )
    .run(&["app.lua", "--help"])
    .says("db:\n  migrate\nBack up first.\n\nAsk the web team.\n\nOptions:\n")
    .says("version\nSee the wiki.\n");
}
