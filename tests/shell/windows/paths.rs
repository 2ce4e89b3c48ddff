//! Backslashes and drive letters in lines, completion and patterns.

use moonshell::Shell;

use crate::support::app::App;

#[test]
fn a_path_keeps_its_backslashes() {
    let app = App::with("");
    let line = r#"echo C:\Users\me C:\ \\server\share\ "D:\a b\" .\#1\{2} ..\; echo a\ b"#;
    app.line(line).prints("[C:\\Users\\me][C:\\][\\\\server\\share\\][D:\\a b\\][.\\#1\\{2}][..\\]\n[a b]\n");
    app.feed(&["app.lua"], "echo C:\\\r\necho next\r\n").prints("[C:\\]\n[next]\n");
}

#[test]
fn arguments_come_through_as_they_are() {
    for word in [r"C:\it's\", r#"C:\'"\"#, r"\a", r"\it's", r"\\a\b c\", ". x", "C:'"] {
        App::with("").run(&["app.lua", "echo", word]).prints(&format!("[{word}]\n"));
    }
}

#[test]
fn a_tilde_is_the_profile() {
    let app = App::with(
        "command { name = 'show', params = { { name = 'file', type = 'path' } }, run = function(args) return shell.fs.read(args.file) end }",
    );
    app.write("in/note", "found");
    app.line(r"show ~\in\note; show ~/in/note").prints("found\nfound\n");
}

#[test]
fn completion_goes_on_with_the_separator_that_was_typed() {
    let app = App::with("");
    app.write("inner/a b.txt", "");
    let declared = "command { name = 'cd', params = { { name = 'to', type = 'path' } }, run = print }";
    let mut shell = Shell::builder().source("app", declared).build().unwrap();
    let mut offered = |typed: &str| -> Vec<String> {
        let line = format!("cd {typed}");
        shell.complete(&line, line.len()).candidates.into_iter().map(|candidate| candidate.replacement).collect()
    };
    let folder = app.path("").display().to_string();
    assert_eq!(offered(&format!("\"{folder}IN")), [format!("\"{folder}inner\\")]);
    assert_eq!(offered(&format!("'{folder}inner\\a")), [format!("'{folder}inner\\a b.txt'")]);
    let slashed = folder.replace('\\', "/");
    assert_eq!(offered(&format!("'{slashed}in")), [format!("'{slashed}inner/")]);
    assert_eq!(offered(&folder[..2]), [&folder[..3]]);
    assert_eq!(offered(r"src\os\win"), [r".\src\os\windows\"]);
}

#[test]
fn a_pattern_takes_both_separators_a_drive_and_any_case() {
    let app = App::going("for _, pattern in ipairs(args.words) do print(table.unpack(shell.fs.glob(pattern))) end");
    let file = app.write("in\\deep\\Note.TXT", "");
    let absolute = app.path(r"in\**\*.txt");
    let ran = app.run(&["app.lua", "go", "in/*/*.txt", r"in\*\n*", absolute.to_str().unwrap()]);
    ran.prints(&format!("in/deep/Note.TXT\nin\\deep\\Note.TXT\n{}\n", file.display()));
}
