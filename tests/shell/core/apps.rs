//! Files and folders, `require`, and files as people save them.

use crate::support::app::App;
use crate::support::needs;
use crate::support::system::{native, symlink};

#[test]
fn a_folder_runs_init_first_then_by_name_and_each_file_once() {
    let app = App::new("");
    app.write("tool/init.lua", "order = 'init' require 'c'");
    app.write("tool/b.lua", "order = order .. ' b' .. require('a') .. require('lib.x') .. require('lib/x')");
    app.write("tool/a.lua", "order = order .. ' a' return '!'");
    app.write(
        "tool/c.lua",
        "order = order .. ' c' command { name = 'order', run = function() return order .. loads end }",
    );
    app.write("tool/lib/x/init.lua", "loads = (loads or 0) + 1 return 'x'");
    app.write("tool/.hidden.lua", "error('hidden')");
    app.run(&["tool", "order"]).prints("init c a b!xx1\n");
    app.run(&["tool/", "--help"]).says("tool\n");
}

#[test]
fn require_looks_beside_the_app_and_not_in_the_working_folder() {
    let app = App::new("");
    app.write(
        "tool/main.lua",
        "command { name = 'go', params = { 'name' }, run = function(a) return (require(a.name)) end }",
    );
    app.write("tool/near.lua", "shell.sleep(0) return 'near'");
    app.write("far.lua", "return 'far'");
    app.run(&["tool/main.lua", "go", "near"]).prints("near\n");
    app.run(&["tool/main.lua", "go", "far"]).fails(1, "main.lua:1: module 'far' not found");
    // Wine has no symbolic links.
    if !cfg!(wine) {
        symlink("tool/main.lua", app.path("link"));
        app.run(&["link", "go", "near"]).prints("near\n");
    }
}

#[test]
fn a_module_reaches_only_to_the_end_of_its_file() {
    let app = App::new("");
    app.write("tool/init.lua", "module('a') require 'lib.global' command { name = 'one', run = print }");
    app.write("tool/lib/global.lua", "command { name = 'everywhere', run = function() return 'yes' end }");
    app.write("tool/more.lua", "module('a') command { name = 'two', run = function() return 2 end }");
    app.run(&["tool", "-c", "two; inspect one | grep module; inspect everywhere | grep module"])
        .prints("2\n  module = \"a\",\n");
    app.write("tool/other.lua", "\nmodule('b')");
    app.run(&["tool"]).fails(3, "other.lua:2: several files declare modules");
}

#[test]
fn what_cannot_load_says_why() {
    let app = App::new("print('so far')\nlocal x = = 1");
    app.line("").fails(3, "app.lua:2: unexpected symbol");
    app.run(&["nosuch.lua"]).fails(3, "cannot read nosuch.lua");
    app.write("empty/readme", "");
    app.run(&["empty"]).fails(3, "empty holds no .lua file");
    App::new("print('so far')\nerror { code = 7 }").line("").fails(3, "so far\nerror: app.lua:2: code: 7\n");
    app.write("ring/a.lua", "require 'b'");
    app.write("ring/b.lua", "require 'a'");
    app.run(&["ring"]).fails(3, &native("ring/b.lua:1: ring/a.lua is required while it is still loading"));
}

#[test]
fn every_way_of_saving_a_file_gives_the_same_result() {
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<_>>();
    type Form<'a> = &'a dyn Fn(&str) -> Vec<u8>;
    let forms: [Form; 6] = [
        &|text| format!("\u{feff}{text}").into(),
        &|text| text.replace('\n', "\r\n").into(),
        &|text| text.replace('\n', "\r").into(),
        &|text| utf16(&format!("\u{feff}{}", text.replace('\n', "\r\n")), u16::to_le_bytes),
        &|text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
        &|text| utf16(text, u16::to_le_bytes),
    ];
    let script = "#!/usr/bin/env moonshell\ncommand { name = 'é', params = { 'w' },\n run = function(a) print([[ü\n]] .. a.w, debug.getinfo(1).currentline) end }\n";
    let app = App::new("");
    for form in forms {
        app.write("my äpp.lua", form(script));
        app.write("mes étapes", form("# steps\né ñ\n"));
        app.feed(&["my äpp.lua"], form("é ç\nsource 'mes étapes'\n")).prints("ü\nç\t4\nü\nñ\t4\n");
    }
    app.write("app.lua", b"command { name = 'go', run = function() return '\x80\xe9' end }");
    app.line("go").fails(0, "warning: app.lua is not UTF-8").after("€é\n");
}

#[test]
#[cfg(unix)]
fn a_shebang_makes_an_app_a_program() {
    let app = App::new("#!/usr/bin/env moonshell\ncommand { name = 'hi', run = function() return 'hello' end }");
    app.run(&["app.lua", "-c", "sh chmod +x app.lua; sh ./app.lua hi"]).prints("hello\n");
}

#[test]
#[cfg_attr(wine, ignore = "Debian has no rocks for Windows")]
fn installed_rocks_load_c_ones_included() {
    if !needs::rock("cjson") || !needs::rock("pl.stringx") {
        return;
    }
    let app = App::going("return require('cjson').encode { require('pl.stringx').title('rock') }");
    let ran = app.line("go");
    ran.prints("[\"Rock\"]\n");
}
