//! Bytes that are not UTF-8, inside results.

use crate::support::app::App;

#[test]
fn a_file_gets_them_unchanged() {
    let cases: [(&str, &[u8]); 6] = [
        (r"return { 'caf\xe9' }", b"caf\xe9\n"),
        (r"return { ['k\xe9'] = 'v\xff' }", b"k\xe9  v\xff\n"),
        (r"return { { ['k\xe9'] = 'v\xff' } }", b"k\xe9\nv\xff\n"),
        (r"shell.emit { k = { 'v\xff' } }", b"k\nv\xff\n"),
        (r"return { setmetatable({}, { __tostring = function() return '\xe9' end }) }", b"\xe9\n"),
        (r"return { '\u{10ffe9}' }", "\u{10ffe9}\n".as_bytes()),
    ];
    for (body, expected) in cases {
        let app = App::going(body);
        app.line("go > out").prints("");
        assert_eq!(std::fs::read(app.path("out")).unwrap(), expected, "{body}");
    }
}

#[test]
fn a_test_gets_them_unchanged() {
    let app = App::going(r"print '\xfe' return { ['k\xe9'] = 'v\xff' }");
    let test = r"test('bytes', function(t)
        local ran = t.run 'go'
        assert(ran.output == '\xfe\nk\xe9  v\xff\n' and ran.value['k\xe9'] == 'v\xff')
        assert(not pcall(t.contains, ran.output, '\xfd'))
    end)";
    app.write("tests/a.lua", test);
    app.run(&["test", "app.lua"]).says("1 passed");
}

#[test]
#[cfg(unix)]
fn a_rust_command_gets_them_in_paths() {
    use std::ffi::OsString;
    use std::os::unix::ffi::OsStringExt;
    use std::path::PathBuf;

    use moonshell::{Command, Param, Shell};

    let check = Command::new("check").param(Param::new("name")).run(|call| {
        let name = OsString::from_vec(b"caf\xe9".to_vec());
        Ok(call.arg::<PathBuf>("name")? == name && call.arg::<Option<OsString>>("name")? == Some(name))
    });
    let mut shell = Shell::builder().command(check).build().unwrap();
    assert_eq!(shell.eval("check caf\u{10ffe9}").output(), "true\n");
}
