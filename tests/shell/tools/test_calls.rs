//! What a test can give a line, and how it is told of a difference.

use crate::support::app::App;

#[test]
fn a_line_gets_input_and_surroundings_for_itself() {
    let app = App::going(
        "local items = {}
        for item in input do items[#items + 1] = item end
        return { items = items, lang = os.getenv('LANG'), new = os.getenv('NEW'), here = shell.fs.read('here') }",
    );
    let tests = r#"test('all', function(t)
          assert(shell.fs.write(t.folder .. '/here', 'yes'))
          local given = { input = 'a\nb', env = { LANG = false, NEW = 1 }, cwd = t.folder }
          t.equal(t.run('go', given).value, { items = { 'a', 'b' }, new = '1', here = 'yes' })
          t.equal(pcall(t.run, 'go', { cwd = t.folder, env = { ['a=b'] = '' } }), false)
          assert(os.getenv('LANG') and shell.fs.stat('app.lua'))
          t.equal(t.run('go', { input = { { n = 1 }, 2 } }).value, { items = { { n = 1 }, 2 }, lang = os.getenv('LANG') })
          t.equal(t.complete('ech'), { 'echo' })
          t.equal(t.complete('zzz'), {})
        end)"#;
    app.write("tests/a.lua", tests);
    app.run(&["test", "app.lua"]).says("1 passed");
}

#[test]
fn a_word_picks_tests() {
    let app = App::with("");
    app.write("tests/a.lua", "test('red', error) test('green one', type) test('evergreen', type)");
    app.write("tests/b.lua", "test('blue', error)");
    app.run(&["test", "app.lua", "-k", "green"])
        .prints("ok    tests/a.lua: green one\nok    tests/a.lua: evergreen\n\n2 passed, 0 failed\n");
    app.run(&["test", "app.lua", "-k", "pink"]).fails(1, "has 'pink' in its name");
}

#[test]
fn a_difference_is_shown_by_its_path_or_as_a_diff() {
    let app = App::with("");
    let tests = r"test('path', function(t) t.equal({ a = { 1, { n = 1 } } }, { a = { 1.0, { n = 2 } } }) end)
        test('absent', function(t) t.equal({ a = 1 }, { a = 1, ['b c'] = true }) end)
        test('diff', function(t) t.equal('1\n2\n3\n4 \n5\n6', '1\n2\n3\n4\n5\n6\n') end)";
    app.write("tests/a.lua", tests);
    app.run(&["test", "app.lua"]).fails(1, "").after(
        r#"FAIL  tests/a.lua: path
      tests/a.lua:1: at a[2].n: expected 2, got 1
FAIL  tests/a.lua: absent
      tests/a.lua:2: at ["b c"]: expected true, got nil
FAIL  tests/a.lua: diff
      tests/a.lua:3: the texts differ (- expected, + got)
        …
        2
        3
      - 4
      + "4 "
        5
      - 6
      + 6 (no line end)

0 passed, 3 failed
"#,
    );
}
