//! examples/release, on a real repository and a server on the loopback address.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::Command;
use std::sync::{Arc, Mutex};

use serde_json::{Value, json};

use super::in_repository;
use crate::support::app::App;
use crate::support::ran::Ran;
use crate::support::terminal::Terminal;

#[derive(Default)]
struct Server {
    releases: Vec<Value>,
    is_read_only: bool,
}

impl Server {
    fn answer(&mut self, method: &str, path: &str, body: &[u8]) -> (u16, Value) {
        let path = path.split('?').next().unwrap().trim_start_matches("/repos/acme/rocket");
        match (method, path) {
            ("GET", "/user") => (200, json!({ "login": "ann" })),
            ("GET", "/releases") => (200, json!(self.releases)),
            ("GET", _) if path.ends_with("/check-runs") => (200, json!({ "check_runs": [] })),
            ("POST", _) if self.is_read_only => (503, json!({ "message": "down for repairs" })),
            ("POST", "/releases") => {
                let mut release: Value = serde_json::from_slice(body).unwrap();
                release["created_at"] = json!("2020-01-01T00:00:00Z");
                release["html_url"] = json!("the release's page");
                self.releases.insert(0, release.clone());
                (201, release)
            }
            _ => (404, json!({ "message": "Not Found" })),
        }
    }

    fn serve(&mut self, connection: &TcpStream) {
        let mut reader = BufReader::new(connection);
        let head: Vec<_> = reader.by_ref().lines().map(Result::unwrap).take_while(|line| !line.is_empty()).collect();
        let mut fields = head.iter().filter_map(|line| line.split_once(": "));
        let length = fields.clone().find(|(name, _)| name.eq_ignore_ascii_case("content-length"));
        let mut body = vec![0; length.map_or(0, |(_, length)| length.parse().unwrap())];
        reader.read_exact(&mut body).unwrap();

        let request: Vec<_> = head[0].split(' ').collect();
        let (status, answer) = match fields.any(|(_, value)| value == "Bearer s3cret") {
            true => self.answer(request[0], request[1], &body),
            false => (401, json!({})),
        };
        let (answer, length) = (answer.to_string(), answer.to_string().len());
        write!(
            reader.get_mut(),
            "HTTP/1.1 {status} -\r\nconnection: close\r\ncontent-length: {length}\r\n\r\n{answer}"
        )
        .unwrap();
    }
}

/// A repository in `work` with one commit since v0.9.0, its remote, and its server.
struct Project {
    home: App,
    server: Arc<Mutex<Server>>,
}

impl Project {
    fn new() -> Self {
        let (home, listener) = (App::new(""), TcpListener::bind("127.0.0.1:0").unwrap());
        home.write(".config/release/config.toml", format!("api = 'http://{}'", listener.local_addr().unwrap()));
        home.write(".gitconfig", "[user]\nname = Ann\nemail = ann@example.com\n[init]\ndefaultBranch = main\n");
        home.write("work/.release.toml", "[checks]\nunblocked = ['test', '!', '-e', '../blocked']\n");
        let server = Arc::<Mutex<Server>>::default();
        let served = Arc::clone(&server);
        std::thread::spawn(move || {
            for connection in listener.incoming() {
                served.lock().unwrap().serve(&connection.unwrap());
            }
        });
        let project = Self { home, server };
        project.sh("git init -q --bare ../acme/rocket.git; git init -q; git remote add origin ../acme/rocket.git
            git add .; git commit -qm Start; git tag v0.9.0; git commit -q --allow-empty -m 'Add fins'; git push -q origin main")
            .prints("");
        project
    }

    fn sh(&self, script: &str) -> Ran {
        Ran::of(self.home.program("sh").current_dir(self.home.path("work")).args(["-ec", script]), b"")
    }

    fn tool(&self) -> Command {
        let mut command = self.home.command();
        command.current_dir(self.home.path("work")).arg(in_repository("examples/release"));
        command
    }

    fn run(&self, words: &str) -> Ran {
        Ran::of(self.tool().env("RELEASE_TOKEN", "s3cret").args(words.split(' ')), b"")
    }
}

#[test]
#[cfg_attr(wine, ignore = "Debian has no git for Windows")]
fn a_person_logs_in_and_publishes_a_release() {
    let project = Project::new();
    let mut terminal = Terminal::spawn(&project.tool(), 40, 100);
    terminal.reads("release$ ").send("login\r").shows("Token:").send("s3cret\r").shows("Logged in as ann");
    terminal.reads("release$ ").send("publish minor\r").shows("Publish v0.10.0 of acme/rocket");
    terminal.shows("unblocked +ok").shows("- Add fins").send("y\r").shows("the release's page");
    terminal.reads("release$ ").send("list\r").shows("v0.10.0 +published .* ago");
    assert_eq!(terminal.wrote("s3cret"), 0);

    let tokens = project.home.path("state/moonshell/release/tokens.json");
    assert!(tokens.exists());
    #[cfg(unix)]
    assert_eq!(std::os::unix::fs::MetadataExt::mode(&tokens.metadata().unwrap()) & 0o777, 0o600);
    let notes = project.server.lock().unwrap().releases[0]["body"].as_str().unwrap().to_owned();
    assert!(notes.starts_with("## v0.10.0 (") && notes.contains("- Add fins (Ann, ") && !notes.contains("Start"));
    project.sh("git -C ../acme/rocket.git tag --list --format='%(contents)' v0.10.0").says(&notes);
}

#[test]
#[cfg_attr(wine, ignore = "Debian has no git for Windows")]
fn a_failed_check_leaves_no_tag() {
    let project = Project::new();
    project.sh("touch ../blocked stray; git commit -q --allow-empty -m Unpushed").prints("");
    project.run("publish patch --yes").fails(1, "4 of 5 checks failed");
    project.sh("git tag").prints("v0.9.0\n");
    assert!(project.server.lock().unwrap().releases.is_empty());
}

#[test]
#[cfg_attr(wine, ignore = "Debian has no git for Windows")]
fn a_release_that_the_server_refused_is_tried_again() {
    let project = Project::new();
    project.server.lock().unwrap().is_read_only = true;
    project.run("publish major --yes").fails(1, "503: down for repairs").omits("s3cret");
    project.server.lock().unwrap().is_read_only = false;
    project.run("publish 1.0.0 --yes").says("- Add fins").says("the release's page");
    project.run("publish 1.0.0 --yes").fails(1, "v1.0.0 already has a release");
    assert_eq!(project.server.lock().unwrap().releases.len(), 1);
}
