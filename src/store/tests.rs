//! Saved aliases, and through them the locked file.

use std::collections::BTreeMap;
use std::{fs, thread};

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use tempfile::TempDir;

use super::{AliasFile, LockedFile, PATIENCE};

#[test]
fn a_new_file_is_private_and_readable() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("app/aliases");
    let file = AliasFile::new(&path);
    assert_eq!(file.load().unwrap(), (BTreeMap::new(), vec![]));
    file.set("hi", r"show C:\dir 'a b'").unwrap();
    assert_eq!(fs::read_to_string(&path).unwrap(), "# moonshell aliases 1\nhi = show C:\\dir 'a b'\n");
    #[cfg(unix)]
    {
        let mode = |path: &std::path::Path| std::os::unix::fs::MetadataExt::mode(&path.metadata().unwrap()) & 0o777;
        assert_eq!((mode(&path), mode(path.parent().unwrap())), (0o600, 0o700));
    }
}

#[test]
fn a_change_keeps_every_other_line() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("aliases");
    fs::write(&path, b"\xef\xbb\xbf# moonshell aliases 1\r\n# note\na=1\nbroken \xff\nb = 2\na = 3\nc = \"open")
        .unwrap();
    let file = AliasFile::new(&path);
    let (aliases, warnings) = file.load().unwrap();
    assert_eq!(aliases, [("a".into(), "3".into()), ("b".into(), "2".into())].into());
    assert!(matches!(&warnings[..], [first, second] if first.contains("aliases:4:") && second.contains("aliases:7:")));
    file.set("a", "4").unwrap();
    file.remove("b").unwrap();
    assert_eq!(fs::read(&path).unwrap(), b"# moonshell aliases 1\r\n# note\na = 4\nbroken \xff\nc = \"open\n");
}

#[test]
fn any_line_end_is_read_and_a_code_page_is_named() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("aliases");
    fs::write(&path, b"# moonshell aliases 1\ra = 1\r\nb = caf\xe9\r").unwrap();
    let (aliases, warnings) = AliasFile::new(&path).load().unwrap();
    assert_eq!(aliases, [("a".into(), "1".into()), ("b".into(), "café".into())].into());
    assert!(matches!(&warnings[..], [only] if only.contains("aliases:3: this line is not UTF-8")));
}

#[test]
fn a_later_version_is_left_alone() {
    let folder = TempDir::new().unwrap();
    let (path, content) = (folder.path().join("aliases"), "# moonshell aliases 2\na = 1\n");
    fs::write(&path, content).unwrap();
    let file = AliasFile::new(&path);
    let (aliases, warnings) = file.load().unwrap();
    assert_eq!((aliases.len(), warnings.len()), (0, 1));
    assert!(file.set("b", "2").unwrap_err().to_string().contains("format 2"));
    assert_eq!(fs::read_to_string(&path).unwrap(), content);
}

#[test]
fn writers_at_once_lose_nothing() {
    let folder = TempDir::new().unwrap();
    let file = &AliasFile::new(folder.path().join("aliases"));
    thread::scope(|scope| {
        for writer in 0..4 {
            scope.spawn(move || (0..5).for_each(|n| file.set(&format!("a{writer}-{n}"), "x").unwrap()));
        }
    });
    assert_eq!(file.load().unwrap().0.len(), 20);
}

#[test]
#[cfg(unix)]
fn a_pipe_is_neither_waited_for_nor_replaced() {
    use std::os::unix::fs::FileTypeExt;
    use std::process::Command;

    let folder = TempDir::new().unwrap();
    let path = folder.path().join("pipe");
    assert!(Command::new("mkfifo").arg(&path).status().unwrap().success());
    AliasFile::new(&path).set("a", "1").unwrap();
    assert!(AliasFile::new(&path).load().unwrap().0.is_empty());
    assert!(fs::metadata(&path).unwrap().file_type().is_fifo());
}

#[test]
fn a_rewrite_gives_way_to_an_unlocked_append() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("file");
    let rewrite = LockedFile::open(&path, PATIENCE).unwrap().rewrite(|_| {
        LockedFile::open(&path, std::time::Duration::ZERO)?.append_lines(b"appended\n")?;
        Ok(Vec::new())
    });
    assert!(rewrite.is_err());
    assert_eq!(fs::read(&path).unwrap(), b"appended\n");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

proptest! {
    #![proptest_config(Config { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_text_round_trips(name in "[aé =#\"\\\\\n]{0,4}", line in "[aé =#\"\\\\\n\r\0\u{a0}]{0,6}") {
        let folder = TempDir::new().unwrap();
        let file = AliasFile::new(folder.path().join("aliases"));
        file.set(&name, &line).unwrap();
        prop_assert_eq!(file.load().unwrap(), ([(name, line)].into(), vec![]));
    }
}
