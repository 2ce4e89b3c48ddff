//! Each way of saving, on a real file system.
//!
//! To show that something is no change, a test does it, makes a real change, and checks that the report saw that one.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use tempfile::TempDir;

use super::snapshot::{Difference, Snapshot};
use super::{FileWatcher, Target};
use crate::store::fingerprint;

const TIMEOUT: Duration = Duration::from_secs(30);

struct Folder(TempDir);

impl Folder {
    fn with(files: &[&str]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        files.iter().for_each(|name| folder.write(name, "old"));
        folder
    }

    fn at(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: &str) {
        fs::create_dir_all(self.at(name).parent().unwrap()).unwrap();
        fs::write(self.at(name), content).unwrap();
    }

    fn rename(&self, from: &str, to: &str) {
        fs::rename(self.at(from), self.at(to)).unwrap();
    }

    fn link(&self, name: &str, target: &str) {
        #[cfg(unix)]
        std::os::unix::fs::symlink(target, self.at("new-link")).unwrap();
        #[cfg(windows)]
        {
            use std::os::windows::fs::{symlink_dir, symlink_file};

            let link = self.at(name);
            let symlink = if link.with_file_name(target).is_dir() { symlink_dir } else { symlink_file };
            symlink(target.replace('/', "\\"), self.at("new-link")).unwrap();
            // A link to a folder is a folder, which no rename replaces.
            _ = fs::remove_dir(link);
        }
        self.rename("new-link", name);
    }

    fn file(&self, name: &str) -> Target {
        Target::File { path: self.at(name), seen: fs::read(self.at(name)).ok().map(|bytes| fingerprint(&bytes)) }
    }

    /// Each report carries what `witness` held at that moment.
    fn watch(&self, target: Target, witness: &str) -> Watch {
        let ((report, reports), (ready, readiness)) = (mpsc::channel(), mpsc::channel());
        let witness = self.at(witness);
        let on_change = move || drop(report.send(fs::read_to_string(&witness).unwrap_or("missing".into())));
        let watcher = FileWatcher::start(vec![target], on_change, move |result| drop(ready.send(result))).unwrap();
        readiness.recv_timeout(TIMEOUT).unwrap().unwrap();
        Watch { watcher, reports }
    }
}

struct Watch {
    watcher: FileWatcher,
    reports: Receiver<String>,
}

impl Watch {
    #[track_caller]
    fn reports(&self, witnessed: &str) {
        assert_eq!(self.reports.recv_timeout(TIMEOUT).as_deref(), Ok(witnessed));
    }

    /// Waits until the worker has looked at all that happened so far: it takes one job only after finishing another.
    fn settle(&self) {
        let (inbox, deadline) = (&self.watcher.inbox, Instant::now() + TIMEOUT);
        for _ in 0..2 {
            inbox.note(Vec::new(), true);
            while inbox.lock().burst.is_some() {
                assert!(Instant::now() < deadline);
                std::thread::yield_now();
            }
        }
    }
}

#[test]
fn saves_by_rename_and_by_truncation_go_on_being_seen() {
    let folder = Folder::with(&["a"]);
    let watch = folder.watch(folder.file("a"), "a");
    for content in ["one", "two"] {
        folder.write("draft", content);
        folder.rename("draft", "a");
        watch.reports(content);
        folder.write("a", &content.to_uppercase());
        watch.reports(&content.to_uppercase());
    }
}

#[test]
fn the_same_bytes_are_no_change() {
    let folder = Folder::with(&["a"]);
    let watch = folder.watch(folder.file("a"), "a");
    folder.write("a", "old");
    File::options().write(true).open(folder.at("a")).unwrap().set_modified(std::time::UNIX_EPOCH).unwrap();
    watch.settle();
    folder.write("a", "new");
    watch.reports("new");
}

#[test]
fn a_file_left_empty_or_missing_is_reported_in_the_end() {
    let folder = Folder::with(&[]);
    let watch = folder.watch(folder.file("not/yet/a"), "not/yet/a");
    for content in ["made", ""] {
        folder.write("not/yet/a", content);
        watch.reports(content);
    }
    fs::remove_file(folder.at("not/yet/a")).unwrap();
    watch.reports("missing");
}

#[test]
fn a_save_before_the_watch_is_reported_once() {
    let folder = Folder::with(&["a", "b"]);
    let (a, b) = (folder.file("a"), folder.file("b"));
    folder.write("a", "new");
    let watch = folder.watch(a.clone(), "b");
    watch.reports("old");
    watch.watcher.set_targets(vec![a, b]);
    while watch.watcher.inbox.lock().targets.is_some() {
        std::thread::yield_now();
    }
    watch.settle();
    folder.write("b", "new");
    watch.reports("new");
}

#[test]
#[cfg_attr(wine, ignore = "wine has no symbolic links")]
fn symlinks_are_followed_as_they_are_swapped() {
    let folder = Folder::with(&["v1/a", "other/b"]);
    folder.link("current", "v1");
    folder.link("app", "current/a");
    let watch = folder.watch(folder.file("app"), "app");
    folder.write("v2/a", "deployed");
    folder.link("current", "v2");
    watch.reports("deployed");
    folder.write("v2/a", "edited");
    watch.reports("edited");
    folder.link("app", "v1/../other/b");
    watch.reports("old");
    folder.write("other/b", "edited again");
    watch.reports("edited again");
}

#[test]
fn a_folder_may_be_deleted_and_made_again_while_it_is_open() {
    let folder = Folder::with(&["app/a"]);
    let watch = folder.watch(folder.file("app/a"), "app/a");
    // Windows keeps the name of a folder that is open.
    #[cfg(unix)]
    let _held = File::open(folder.at("app")).unwrap();
    fs::remove_file(folder.at("app/a")).unwrap();
    watch.reports("missing");
    fs::remove_dir(folder.at("app")).unwrap();
    for content in ["back", "again"] {
        folder.write("app/a", content);
        watch.reports(content);
        folder.write("app/a", "edited");
        watch.reports("edited");
        fs::remove_dir_all(folder.at("app")).unwrap();
    }
}

#[test]
fn any_folder_above_may_be_replaced_by_rename() {
    // Windows does not rename a folder while one inside it is open, as a watched one is.
    for (above, below) in [("x/y/z", "a"), ("x", "y/z/a")].into_iter().take(if cfg!(windows) { 1 } else { 2 }) {
        let folder = Folder::with(&["x/y/z/a"]);
        let watch = folder.watch(folder.file("x/y/z/a"), "x/y/z/a");
        folder.write(&format!("staged/{below}"), "swapped");
        folder.rename(above, "retired");
        folder.rename("staged", above);
        watch.reports("swapped");
        folder.write("x/y/z/a", "edited");
        watch.reports("edited");
    }
}

#[test]
fn only_the_set_of_scripts_counts() {
    let folder = Folder::with(&["a.lua"]);
    let watch = folder.watch(Target::Scripts { folder: folder.at(""), seen: vec!["a.lua".into()] }, "b.lua");
    ["a.lua", ".hidden.lua", "notes", "sub.lua/c.lua"].iter().for_each(|name| folder.write(name, "new"));
    watch.settle();
    folder.write("draft", "added");
    folder.rename("draft", "b.lua");
    watch.reports("added");
    fs::remove_file(folder.at("b.lua")).unwrap();
    watch.reports("missing");
}

#[test]
fn a_tree_takes_in_new_folders_and_skips_noise_loops_and_ignored_files() {
    let folder = Folder::with(&["src/a", "src/out"]);
    let watch = folder.watch(Target::Tree(folder.at("src")), "src/new/deep/b");
    watch.watcher.ignore(folder.at("src/out"));
    ["src/.git/HEAD", "src/.a.swp", "src/a~", "src/out", "outside"].iter().for_each(|name| folder.write(name, "new"));
    // Wine has no symbolic links.
    if !cfg!(wine) {
        [("src/self", "."), ("src/up", ".."), ("src/loop", "loop")].iter().for_each(|(name, to)| folder.link(name, to));
    }
    watch.settle();
    folder.write("staged/deep/b", "added");
    folder.rename("staged", "src/new");
    watch.reports("added");
    folder.write("src/new/deep/b", "edited");
    watch.reports("edited");
}

#[test]
fn constant_change_is_still_reported() {
    let folder = Folder::with(&["a"]);
    let watch = folder.watch(Target::Tree(folder.at("a")), "a");
    let deadline = Instant::now() + TIMEOUT;
    for n in (0..).take_while(|_| watch.reports.try_recv().is_err()) {
        folder.write("a", &n.to_string());
        assert!(Instant::now() < deadline);
    }
}

#[test]
fn unrelated_files_do_not_wake_the_worker() {
    let folder = Folder::with(&["a"]);
    let watch = folder.watch(folder.file("a"), "a");
    let real = crate::os::paths::canonical(&folder.at("")).unwrap();
    let concerns = |path: &Path| watch.watcher.inbox.lock().coverage.concerns(path);
    assert!(concerns(&real.join("a")));
    assert!(!concerns(&real.join("b")) && !concerns(&real.with_file_name("neighbour")));
}

#[test]
fn dropping_the_watcher_ends_its_thread() {
    let folder = Folder::with(&["a"]);
    let Watch { watcher, reports } = folder.watch(folder.file("a"), "a");
    drop(watcher);
    assert_eq!(reports.recv_timeout(TIMEOUT), Err(RecvTimeoutError::Disconnected));
}

#[test]
fn only_lost_content_looks_like_half_a_save() {
    let holding = |content: Option<&str>| {
        let seen = content.map(|content| fingerprint(content.as_bytes()));
        Snapshot::given(&Target::File { path: PathBuf::new(), seen }).unwrap()
    };
    for (old, new, expected) in [
        (Some("a"), Some(""), Difference::Emptied),
        (Some("a"), None, Difference::Emptied),
        (Some("a"), Some("b"), Difference::Changed),
        (None, Some(""), Difference::Changed),
        (None, None, Difference::None),
    ] {
        assert!(holding(old).difference_to(&holding(new)) == expected, "{old:?} to {new:?}");
    }
}
