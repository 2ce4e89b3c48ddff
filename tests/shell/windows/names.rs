//! Names that no code page holds, in Lua's own library.

use crate::support::app::App;
use crate::support::ran::Ran;

#[test]
fn io_opens_any_name() {
    let app = App::going(
        "local name = 'é漢🌙.txt'
        io.open(name, 'wb'):write('one\\n'):close()
        io.open(name, 'ab'):write('two\\r\\n'):close()
        for line in io.lines(name) do print(line) end
        print(io.input(name):read('l'))
        io.output('ж.txt'):write('three'):close()
        print(io.open('нет'))
        print(pcall(io.lines, 'нет'))
        print(pcall(io.open, name, 'x'))",
    );
    let ran = app.line("go");
    ran.says("one\ntwo\none\nnil\tнет: No such file or directory\t2\n").says("invalid mode");
    ran.says("cannot open file 'нет' (No such file or directory)");
    assert_eq!([app.read("é漢🌙.txt"), app.read("ж.txt")], ["one\ntwo\r\n", "three"]);
}

#[test]
fn os_takes_any_name() {
    let app = App::going(
        "print(os.rename('漢', 'ж'), os.remove('é'), os.remove('é'))
        print(os.getenv('ИМЯ'), os.getenv('НЕТ'), os.remove(os.tmpname()))",
    );
    ["漢", "ж", "é"].into_iter().for_each(|name| drop(app.write(name, name)));
    let ran = Ran::of(app.command().args(["app.lua", "go"]).env("ИМЯ", "漢🌙"), b"");
    ran.prints("true\ttrue\tnil\té: No such file or directory\t2\n漢🌙\tnil\ttrue\n");
    assert_eq!(app.read("ж"), "漢");
}

#[test]
fn code_loads_from_any_name() {
    let app = App::going(
        "print(loadfile('漢/ж.lua', 't', { x = 1 })(), dofile('漢/ж.lua'), (require('漢.ж')))
        package.path = '漢/?.lua'
        print(require('ж'))
        print(loadfile('нет.lua'))",
    );
    app.write("漢/ж.lua", "\u{feff}#!first line\r\nreturn x or 2");
    app.line("go").prints("1\t2\t2\n2\t漢/ж.lua\nnil\tcannot open нет.lua: No such file or directory\n");
}

/// The program stands in for a C module, since it exports the functions that open Lua's own libraries.
#[test]
fn c_modules_load_from_any_name_and_find_the_api_in_the_program() {
    let app = App::going(
        "print(package.loadlib(args.words[1], 'luaopen_utf8')().char(233))
        print(select(3, package.loadlib(args.words[1], 'luaopen_none')))
        package.cpath = '漢/?.dll'
        print(pcall(require, 'broken'))",
    );
    app.write("漢/broken.dll", "no library");
    let ran = app.run(&["app.lua", "go", crate::support::app::MOONSHELL]);
    ran.says("é\ninit\nfalse\terror loading module 'broken' from file '漢/broken.dll'");
}

#[test]
fn the_sandbox_requires_nothing_by_a_drive() {
    let outside = App::new("return 'outside'");
    let app = App::going("return require(args.words[1])");
    let name = outside.path("app");
    app.run(&["--sandbox", "app.lua", "go", name.to_str().unwrap()]).fails(1, "not found");
}
