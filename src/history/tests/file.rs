//! The file: its format, damage, sharing and failures.

use std::fs::{self, File};

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;

#[test]
fn both_forms_load_and_are_written_back_unchanged() {
    let (folder, path) = scratch();
    let content = "1600000000001:a\\\\n\\nb\\r\n42:plain\n1600000000002::é\n";
    fs::write(&path, content).unwrap();
    let history = History::new(at(&path));
    let entries: Vec<_> = history.entries().into_iter().map(|entry| (entry.index, entry.time, entry.line)).collect();
    assert_eq!(
        entries,
        [(1, 1600000000001, "a\\n\nb\r".into()), (2, 0, "42:plain".into()), (3, 1600000000002, ":é".into())]
    );
    let copy = folder.path().join("copy");
    history.write(&copy).unwrap();
    assert_eq!(fs::read_to_string(&copy).unwrap(), content);
    history.append(&copy).unwrap();
    assert_eq!(fs::read_to_string(&copy).unwrap(), content.repeat(2));
}

#[test]
fn any_encoding_loads_and_takes_appends() {
    let text = "\u{feff}1600000000001:café\r\nb";
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<_>>();
    let (little, big) = (u16::to_le_bytes, u16::to_be_bytes);
    for content in
        [text.into(), utf16(text, little), utf16(text, big), utf16(&text[3..], little), b"caf\xe9\nb\n".into()]
    {
        let (_folder, path) = scratch();
        fs::write(&path, content).unwrap();
        assert_eq!(lines(&with_lines(at(&path), &["c"])), ["café", "b", "c"]);
        assert_eq!(lines_in(&path), ["café", "b", "c"]);
    }
}

#[test]
fn damage_costs_no_other_entry() {
    let (_folder, path) = scratch();
    fs::write(&path, b"\xc3\xa9\n\xc3\xa9\xff\n\n1600000000001:\n\x00\x001600000000002:C:\\dir\n1600000000003:cut\\")
        .unwrap();
    with_lines(at(&path), &["next"]);
    assert_eq!(lines_in(&path), ["é", "é\u{fffd}", "C:\\dir", "cut\\", "next"]);
}

#[test]
fn private_lines_reach_no_file() {
    let (folder, path) = scratch();
    let history = with_lines(Settings { incremental: false, ..at(&path) }, &["a"]);
    history.record("typo hunter2", false);
    assert!(!path.exists());
    history.save();
    let (written, appended) = (folder.path().join("written"), folder.path().join("appended"));
    history.write(&written).unwrap();
    history.append(&appended).unwrap();
    history.write(&path).unwrap();
    assert_eq!(lines(&history), ["a", "typo hunter2"]);
    for file in [path, written, appended] {
        assert_eq!(lines_in(&file), ["a"]);
    }
}

#[test]
fn the_own_file_is_never_written_from_memory() {
    let (folder, path) = scratch();
    let other = folder.path().join("other");
    fs::write(&other, "imported\n").unwrap();
    let history = with_lines(Settings { size: 1, ..at(&path) }, &["a", "b"]);
    history.read(&other).unwrap();
    history.write(&path).unwrap();
    history.append(&path).unwrap();
    assert_eq!(lines_in(&path), ["a", "b", "imported"]);
    assert!(history.read(&folder.path().join("absent")).unwrap_err().to_string().contains("absent"));
    history.purge().unwrap();
    assert_eq!((history.count(), fs::read(&path).unwrap()), (0, vec![]));
}

#[test]
fn a_trim_comes_a_quarter_over() {
    let (_folder, path) = scratch();
    let history = with_lines(Settings { file_size: 4, ..at(&path) }, &["1", "2", "3", "4", "5"]);
    assert_eq!(lines_in(&path).len(), 5);
    history.add("6");
    assert_eq!(lines_in(&path), ["3", "4", "5", "6"]);
}

#[test]
#[cfg(unix)]
fn a_trim_keeps_link_and_mode() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let (folder, target) = scratch();
    let link = folder.path().join("link");
    symlink(&target, &link).unwrap();
    with_lines(Settings { file_size: 4, ..at(&link) }, &["1", "2", "3", "4", "5", "6"]);
    assert_eq!(lines_in(&target), ["3", "4", "5", "6"]);
    assert!(link.is_symlink());
    assert_eq!(fs::metadata(&target).unwrap().permissions().mode() & 0o777, 0o600);
}

#[test]
fn merging_gives_each_entry_once_across_trims() {
    let (_folder, path) = scratch();
    let settings = Settings { file_size: 8, ..plain_at(&path) };
    let (reader, writer) = (with_lines(settings.clone(), &["first"]), History::new(settings));
    for n in 1..=60 {
        writer.add(&format!("line {}", n % 13));
        if n % 5 == 0 {
            reader.merge();
        }
    }
    assert_eq!(reader.len(), 61);
    assert_eq!(lines(&reader), lines(&writer));
}

#[test]
fn an_edited_file_brings_no_duplicates() {
    let (_folder, path) = scratch();
    let history = with_lines(plain_at(&path), &["a", "b", "c"]);
    fs::write(&path, "a\nc\nlonger\n").unwrap();
    history.merge();
    assert_eq!(lines(&history), ["a", "b", "c", "longer"]);
}

#[test]
fn a_new_file_setting_keeps_entries_and_saves_the_old_file() {
    let (folder, path) = scratch();
    let second = folder.path().join("second");
    let history = with_lines(Settings { incremental: false, ..at(&path) }, &["a"]);
    history.configure(at(&second));
    history.add("b");
    history.configure(at(&path));
    assert_eq!(lines(&history), ["a", "b"]);
    assert_eq!([lines_in(&path), lines_in(&second)], [["a"], ["b"]]);
}

#[test]
fn a_failing_file_warns_once_and_catches_up() {
    let (_folder, path) = scratch();
    fs::create_dir(&path).unwrap();
    let history = with_lines(at(&path), &["a"]);
    assert!(history.take_warning().unwrap().contains(path.to_str().unwrap()));
    history.add("b");
    assert_eq!(history.take_warning(), None);
    fs::remove_dir(&path).unwrap();
    history.add("c");
    assert_eq!(lines_in(&path), ["a", "b", "c"]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_leaves_a_working_history() {
    let history = with_lines(at(Path::new("/dev/full")), &["a", "b"]);
    assert!(history.take_warning().unwrap().contains("No space left"));
    assert_eq!(lines(&history), ["a", "b"]);
}

#[test]
fn a_lock_that_is_never_released_loses_nothing() {
    let (_folder, path) = scratch();
    let holder = File::create(&path).unwrap();
    holder.lock().unwrap();
    let history = with_lines(Settings { file_size: 1, ..at(&path) }, &["a", "b", "c"]);
    assert_eq!(lines_in(&path), ["a", "b", "c"]);
    drop(holder);
    history.add("d");
    assert_eq!(lines_in(&path), ["d"]);
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_line_loads_back_whole(line in "(1600000000001:|\u{feff}|a\0)?[nr\\\\\n\r\0é :]{0,8}x", timestamps: bool) {
        let (_folder, path) = scratch();
        with_lines(Settings { timestamps, ignore_space: false, reduce_blanks: false, ..at(&path) }, &[&line]);
        prop_assert_eq!(lines_in(&path), [line]);
    }
}
