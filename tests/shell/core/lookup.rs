//! Which command a word names, and moving between modules.

use crate::support::app::App;

const SHOP: &str = "
  local function says(text) return function() return text end end
  command { name = 'where', run = says 'global' }
  command { name = 'peek', run = function() return shell.session.module end }
  module('Front Desk', { aliases = { 'desk' }, on_leave = function(to) print('to ' .. to) end })
  command { name = 'Check In', aliases = { 'ci' }, run = says 'checked in' }
  module('cellar', { on_enter = function(from) if shell.state.dark then return false, 'too dark' end print('from ' .. from) end })
  command { name = 'where', run = says 'cellar' }
  command { name = 'darken', hidden = true, run = function() shell.state.dark = true end }
  command { name = 'ask', run = function() return shell.run 'where' end }
  module('vault', { available = function() return false, 'locked' end })
  command { name = 'open', run = print }";

#[test]
fn the_current_module_comes_before_the_globals() {
    let app = App::new(SHOP);
    app.line("CheckIn; CI; where; cellar where; cellar ask; peek")
        .prints("checked in\nchecked in\nglobal\ncellar\ncellar\nfrontdesk\n");
    app.line("cellar; where; desk ci; peek").prints("to cellar\nfrom frontdesk\ncellar\nchecked in\ncellar\n");
}

#[test]
fn a_refused_switch_leaves_the_module_as_it_was() {
    let app = App::new(SHOP);
    app.line("cellar darken; cellar || peek").fails(0, "too dark").after("to cellar\nfrontdesk\n");
    app.line("vault").fails(126, "'vault' is not available: locked");
    app.line("vault open").fails(126, "locked");
}

#[test]
fn an_unknown_word_points_the_way() {
    let app = App::new(SHOP);
    app.line("chekin").fails(127, "unknown command 'chekin'; did you mean 'checkin'?");
    app.line("ask").fails(127, "it is in module cellar: try 'cellar ask'");
    app.line("opne").fails(127, "did you mean 'vault open'?");
    app.line("cellar wher").fails(127, "in module cellar; did you mean 'where'?");
    app.line("cellar vault").fails(127, "'help' lists the commands");
    app.line("darken").fails(127, "'help' lists the commands");
    app.line("\x1b[31mx").fails(127, "^[[31mx").omits("\x1b");
}

#[test]
fn subcommands_nest_and_a_parent_may_run_too() {
    let app = App::with(
        "command { name = 'user', commands = { { name = 'add', aliases = { 'new' }, params = { 'who' }, run = function(a) return a.who end } } }
         command { name = 'tag', params = { 'name?' }, run = function(a) return a.name or 'all' end,
           commands = { { name = 'drop', run = function() return 'dropped' end } } }",
    );
    app.line("user NEW ann; tag; tag x; tag drop; tag -- drop").prints("ann\nall\nx\ndropped\ndrop\n");
    app.line("user").fails(2, "missing a subcommand: add\nUsage: user <command>");
    app.line("user ad").fails(2, "unknown subcommand 'ad'; did you mean 'add'?");
}

#[test]
fn scripts_find_and_switch() {
    let app = App::new(&format!(
        "{SHOP} module('frontdesk') command {{ name = 'go', run = function()
           print(table.concat(shell.modules(), ' '), shell.find('cellar', 'where').module, shell.find('help').name, (shell.find 'x'))
           print(shell.switch 'vault') shell.switch 'cellar' end }}"
    ));
    app.line("go; where")
        .prints("frontdesk cellar vault\tcellar\thelp\tnil\nnil\t'vault' is not available: locked\t126\nto cellar\nfrom frontdesk\ncellar\n");
}
