//! Commands made from clap's derived types.

use std::ffi::OsString;
use std::fmt::Debug;
use std::path::PathBuf;

use clap::{ArgAction, ArgGroup, Args, Parser, Subcommand, ValueEnum, ValueHint};
use moonshell::{Builder, Failure, Shell};

use crate::support::app::App;

#[derive(Debug, Parser)]
#[command(name = "fleet", version = "1.2")]
struct Fleet {
    #[arg(short, long, global = true, action = ArgAction::Count)]
    verbose: u8,
    #[arg(long)]
    profile: Option<String>,
    #[command(subcommand)]
    action: Action,
}

#[derive(Debug, Subcommand)]
enum Action {
    /// Sets the number of workers
    #[command(visible_alias = "sc")]
    Scale {
        #[arg(value_parser = clap::value_parser!(u8).range(1..10))]
        count: u8,
        /// How gently
        #[arg(long, value_enum, default_value = "slow", env = "FLEET_TEST_PACE", alias = "speed")]
        pace: Pace,
        #[arg(long, conflicts_with = "pace")]
        now: bool,
    },
    Node {
        #[arg(long)]
        name: Option<String>,
        #[command(subcommand)]
        action: Node,
    },
    #[command(disable_help_flag = true)]
    Exec {
        #[arg(short = 'h')]
        host: Option<String>,
        #[arg(long, action = ArgAction::Help)]
        help: Option<bool>,
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        words: Vec<OsString>,
    },
    Copy {
        #[arg(required = true)]
        from: Vec<PathBuf>,
        #[arg(value_hint = ValueHint::DirPath)]
        to: PathBuf,
        #[command(flatten)]
        format: Format,
    },
    #[command(name = "Plot", allow_negative_numbers = true)]
    Plot {
        #[arg(long, num_args = 2)]
        point: Vec<i32>,
        #[arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "x")]
        color: Option<String>,
        #[arg(long, value_delimiter = ',', allow_hyphen_values = true)]
        tags: Vec<String>,
        #[arg(short = '1')]
        one: bool,
        first: Option<String>,
        #[arg(last = true)]
        rest: Vec<String>,
    },
    Login {
        #[arg(long, env = "FLEET_TEST_PIN", hide_env_values = true)]
        pin: u32,
    },
}

#[derive(Debug, Subcommand)]
enum Node {
    Add {
        #[arg(long)]
        name: bool,
        id: Option<String>,
    },
    List,
    #[command(external_subcommand)]
    Other(#[allow(dead_code)] Vec<String>),
}

#[derive(Debug, Args)]
#[command(group = ArgGroup::new("kind").args(["json", "yes"]))]
struct Format {
    #[arg(long)]
    json: bool,
    #[arg(long)]
    yes: bool,
}

#[derive(Clone, Debug, ValueEnum)]
enum Pace {
    /// One at a time
    Slow,
    Fast,
}

fn shown(_: &mut moonshell::Call, parsed: impl Debug) -> Result<String, Failure> {
    Ok(format!("{parsed:?}"))
}

fn fleet() -> Builder {
    Shell::builder().clap::<Fleet>(shown)
}

fn offered(shell: &mut Shell, line: &str) -> Vec<String> {
    shell.complete(line, line.len()).candidates.into_iter().map(|candidate| candidate.value).collect()
}

#[test]
fn a_line_that_clap_accepts_means_what_clap_says() {
    let mut shell = fleet().build().unwrap();
    for (start, words) in [
        ("scale", "3 30 --pace --speed=fast fast FAST --now -vv -- --profile"),
        ("-v --profile p sc", "3 --verbose -v --pace slow"),
        ("node", "add list Add other --name x -v -- --json"),
        ("exec", "ls -l -h --help --json --yes --answer -- -v scale"),
        ("copy", "a b --json --yes -- -x -"),
        ("Plot", "--point 1 -2 -1 --color --color=red --tags -a,b --json --"),
    ] {
        let (mut lines, mut accepted) = (vec![start.to_owned()], 0);
        for length in 0..=3 {
            for line in &lines {
                let words = || ["fleet"].into_iter().chain(line.split(' '));
                if let Ok(wanted) = Fleet::try_parse_from(words()) {
                    assert_eq!(shell.eval(line).output(), format!("{wanted:?}\n"), "{line}");
                    accepted += 1;
                }
            }
            let longer = |line: &String| words.split(' ').map(|word| format!("{line} {word}")).collect::<Vec<_>>();
            lines = lines.iter().filter(|_| length < 3).flat_map(longer).collect();
        }
        assert!(accepted > 10, "{start}");
    }
}

#[test]
fn a_refusal_is_shown_once_and_nothing_runs() {
    let app = App::new("");
    let kept = app.write("kept", "old");
    let mut shell = fleet().allow_powers(true).build().unwrap();
    for (line, why) in [
        (format!("scale 30 > '{}'", kept.display()).as_str(), "30 is not in 1..10"),
        ("scale 3 --now --pace fast", "cannot be used with"),
        ("scale 3 --pase fast", "a similar argument exists: '--pace'"),
        ("scale", "<COUNT>"),
        ("node", "missing a subcommand"),
        ("login --pin hunter2", "invalid value '***'"),
    ] {
        let refused = shell.eval(line);
        let counts = ["error:", "Usage:", why].map(|part| refused.errors().contains(part));
        assert_eq!((refused.status(), counts), (2, [true; 3]), "{refused:?}");
        assert_eq!(["error:", "Usage:"].map(|part| refused.errors().matches(part).count()), [1, 1], "{refused:?}");
    }
    assert_eq!(app.read("kept"), "old");
}

#[test]
fn help_and_completion_come_from_the_definition() {
    let mut shell = fleet().build().unwrap();
    let help = shell.eval("scale --help");
    for part in
        ["Sets the number", "Aliases: sc", "How gently", "one of: slow, fast", "default: slow", "FLEET_TEST_PACE"]
    {
        assert!(help.output().contains(part), "{part}: {}", help.output());
    }
    assert!(help.output().contains("not with --pace") && help.output().contains("before its name: --profile"));
    assert_eq!(shell.complete("scale 3 --pace s", 16).candidates[0].description, "One at a time");
    assert_eq!(offered(&mut shell, "scale --now --"), ["--verbose"]);
    assert_eq!(offered(&mut shell, "node "), ["add", "list"]);
    assert_eq!(offered(&mut shell, "node list --"), ["--verbose"]);
    assert_eq!(offered(&mut shell, "--profile x scale 3 --pace f"), ["fast"]);
    assert_eq!(offered(&mut shell, "--profile x sca"), ["scale"]);
    assert_eq!(offered(&mut shell, "--pro"), ["--profile"]);
    assert_eq!(offered(&mut shell, "--profile "), [""; 0]);

    let app = App::new("");
    let folder = app.write("sub/file", "").parent().unwrap().parent().unwrap().display().to_string();
    assert_eq!(offered(&mut shell, &format!("copy {folder}/a")), [format!("{folder}/app.lua")]);
    assert_eq!(offered(&mut shell, &format!("copy x {folder}/")), [format!("{folder}/sub/")]);
}

#[test]
fn the_shells_own_rules_hold_where_clap_has_none() {
    let app = "app { options = { option { long = 'verbose' } } }
        shell.on('before', function(call) if call.name == 'node list' then return false, 'not today' end end)";
    let mut shell = fleet().source("app.lua", app).build().unwrap();
    assert!(shell.eval("SCALE 3 --json --yes --answer no").output().starts_with("\"Fleet {"));
    assert!(shell.eval("plot --color").output().contains(r#"color: Some("x")"#));
    assert!(
        shell
            .eval("copy '-a' b --yes")
            .output()
            .contains(r#"from: ["-a"], to: "b", format: Format { json: false, yes: true"#)
    );
    assert!(!shell.eval("copy ~/a b").output().contains('~'));
    assert!(shell.eval("node list").errors().contains("not today"));
    assert_eq!(shell.eval("scale 3 | count").output(), "1\n");
}

#[test]
fn an_item_of_each_is_one_value_or_is_refused() {
    #[derive(Debug, Parser)]
    #[command(name = "user", infer_subcommands = true)]
    struct User {
        name: Option<String>,
        #[command(subcommand)]
        action: Option<UserAction>,
    }
    #[derive(Debug, Subcommand)]
    enum UserAction {
        Delete,
    }
    let app = "command { name = 'say', params = { 'text' }, run = function(args) return { args.text } end }";
    let mut shell = fleet().clap::<User>(shown).source("app.lua", app).build().unwrap();
    for name in ["delete", "del", "help", "Ann"] {
        let outcome = shell.eval(format!("say {name} | each user"));
        assert_eq!(outcome.output(), format!("User {{ name: Some({name:?}), action: None }}\n"), "{outcome:?}");
    }
    assert!(shell.eval("say list | each node").output().contains(r#"Other(["list"])"#));
    assert!(shell.eval("say a | each plot --tags").output().contains(r#"tags: ["a"]"#));
    assert!(shell.eval("say '-v' | each plot --").output().contains(r#"first: None, rest: ["-v"]"#));
    for (line, why) in [
        ("say a,b | each plot --tags", "--tags: an item holds ','"),
        ("say '-v' | each plot", "[FIRST]: the command would take an item for an option"),
        ("plot '-x'", "unexpected argument '-x'"),
    ] {
        let refused = shell.eval(line);
        assert!(refused.status() == 2 && refused.errors().contains(why), "{line}: {refused:?}");
    }
}

#[cfg(unix)]
#[test]
fn bytes_reach_clap_unchanged() {
    let app = r#"command { name = 'go', run = function() return shell.run { 'exec', 'caf\xe9' } end }"#;
    let outcome = fleet().source("app.lua", app).build().unwrap().eval("go");
    assert!(outcome.output().contains(r#"words: ["caf\xE9"]"#), "{outcome:?}");
}

#[test]
fn every_kind_of_derived_type_is_taken() {
    #[derive(Debug, Parser)]
    #[command(name = "greet", version = "1.2")]
    struct Greet {
        #[arg(value_parser = |name: &str| if name == "boom" { panic!("no") } else { Ok::<_, String>(name.to_owned()) })]
        name: String,
    }
    #[derive(Debug, Parser)]
    #[command(multicall = true)]
    enum Repl {
        Ping,
    }
    let builder = Shell::builder().clap::<Greet>(|_, greet| Ok(greet.name)).clap(|call, repl: Repl| shown(call, repl));
    let mut shell = builder.clap::<Node>(shown).build().unwrap();
    assert_eq!(shell.eval("greet Ann; ping; list; frob -x").output(), "Ann\nPing\nList\nOther([\"frob\", \"-x\"])\n");
    assert_eq!(shell.eval("greet --version").output(), "greet 1.2\n");
    assert!(shell.eval("greet boom").errors().contains("the host panicked: no"));

    let twice = fleet().source("app.lua", "command { name = 'scale', run = print }").build();
    assert!(twice.err().unwrap().to_string().contains(&format!("declared twice, first for 'scale' at {}", file!())));
}
