//! What the Rust builders declare beside commands, and the types that handlers read.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use moonshell::{Column, Command, Opt, Param, Parsed, Settings, Shell, Type};
use serde::{Deserialize, Serialize};

use super::going;
use crate::support::app::App;

#[test]
fn the_builders_have_every_key_of_lua() {
    let types =
        include_str!("../../../lua/types/declarations.lua").to_owned() + include_str!("../../../lua/types/tables.lua");
    let values = include_str!("../../../src/script/host/param.rs");
    for (class, builder) in [
        ("Command", include_str!("../../../src/script/host/command.rs")),
        ("Module", include_str!("../../../src/script/host/module.rs")),
        ("Column", include_str!("../../../src/script/host/column.rs")),
        ("Value", values),
        ("Param: moonshell.Value", values),
        ("Option: moonshell.Value", values),
    ] {
        let (_, after) = types.split_once(&format!("(exact) moonshell.{class}\n")).expect(class);
        for field in after.lines().map_while(|line| line.strip_prefix("---@field ")) {
            let key = field.split(['?', ' ']).next().unwrap();
            let is_set =
                ["set", "set_field", "add"].iter().any(|method| builder.contains(&format!(".{method}(\"{key}\"")));
            assert!(is_set || builder.contains(&format!(" \"{key}\",\n")), "{class} has no method for '{key}'");
        }
    }
}

#[cfg(feature = "toml")]
#[test]
fn settings_declare_the_app() {
    let app = App::new("");
    let file = app.write("fleet.toml", "region = 'us'");
    let say = Command::new("say").param(Param::new("text").raw()).option(Opt::letter('n'));
    let say = say.run(|call| Ok(format!("{} in {}", call.arg::<String>("text")?, call.opt::<String>("region")?)));
    let settings = Settings::new("fleet").option(Opt::long("region").default("eu")).set("config", file);
    let settings = settings.set("fallback", "say").prompt(|_, _| Ok("fleet$ ".into()));
    let mut shell = Shell::builder().settings(settings).command(say).build().unwrap();
    assert_eq!((shell.eval("hello you").output(), shell.prompt().plain()), ("hello you in us\n", "fleet$ "));

    let (wrong, line) = (Shell::builder().settings(Settings::new("a").set("verison", "1")).build(), line!());
    let wanted = format!("{}:{line}: app: unknown key 'verison'; did you mean 'version'?", file!());
    assert_eq!(wrong.err().unwrap().to_string(), wanted);
}

#[derive(Debug, PartialEq)]
struct Even(u8);

impl std::str::FromStr for Even {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.parse::<u8>().ok().filter(|number| number % 2 == 0).map(Self).ok_or("it is not even")
    }
}

#[test]
fn values_arrive_as_their_types() {
    #[derive(Deserialize)]
    #[serde(deny_unknown_fields, rename_all = "kebab-case")]
    struct All {
        file: PathBuf,
        name: OsString,
        evens: Vec<Parsed<Even>>,
        max_wait: Duration,
        since: Option<SystemTime>,
        port: u16,
        label: BTreeMap<String, String>,
    }
    let all = Command::new("all")
        .param(Param::new("file").kind(Type::Path))
        .param(Param::new("name"))
        .param(Param::new("evens").parse::<Even>().list(..))
        .option(
            Opt::long("max-wait").kind(Type::Duration).default(Duration::from_millis(1500)).max(Duration::from_secs(9)),
        )
        .option(Opt::long("since").kind(Type::Time))
        .option(Opt::long("port").parse::<u16>().min(80).default("80"))
        .option(Opt::long("label").kind(Type::Pair).repeatable())
        .option(Opt::long("unread"))
        .run(|call| {
            let All { file, name, evens, max_wait, since, port, label } = call.args()?;
            assert_eq!(call.opt::<Option<Duration>>("max-wait")?, Some(max_wait));
            let since = since.map(|time| time.duration_since(SystemTime::UNIX_EPOCH).unwrap());
            Ok(format!("{file:?} {name:?} {:?} {max_wait:?} {since:?} {port} {label:?}", evens[0].0))
        });
    let mut shell = Shell::builder().command(all).build().unwrap();
    let outcome = shell.eval("all f n 4 --label a=b --since 1970-01-01T00:01:00Z");
    assert_eq!(outcome.output(), "\"f\" \"n\" Even(4) 1.5s Some(60s) 80 {\"a\": \"b\"}\n", "{outcome:?}");
    for (words, why) in [("3", "'3' is refused: it is not even"), ("--port 8", "minimum"), ("--max-wait 1m", "maximum")]
    {
        let refused = shell.eval(format!("all f n {words}"));
        assert!(refused.status() == 2 && refused.errors().contains(why), "{refused:?}");
    }
}

#[test]
fn a_parsed_number_can_be_read_however_large() {
    let numbers = Command::new("numbers")
        .param(Param::new("a").parse::<u64>())
        .param(Param::new("b").parse_with(|text| text.parse::<u64>()))
        .param(Param::new("c").parse::<i128>())
        .param(Param::new("d").parse::<f64>())
        .run(|call| {
            let (a, b, c, d): (u64, u64, i128, f64) = (call.arg("a")?, call.arg("b")?, call.arg("c")?, call.arg("d")?);
            Ok(format!("{a} {b} {c} {d}"))
        });
    let mut shell = Shell::builder().command(numbers).build().unwrap();
    for words in ["1 2 3 4".to_owned(), format!("{0} {0} {1} inf", u64::MAX, i128::MIN)] {
        assert_eq!(shell.eval(format!("numbers {words}")).output(), words + "\n");
    }
}

#[test]
fn a_repeatable_option_that_is_left_out_is_empty() {
    #[derive(serde::Deserialize)]
    struct Lists {
        tag: Vec<String>,
        set_env: std::collections::BTreeMap<String, String>,
        host: Option<Vec<String>>,
    }
    let lists = Command::new("lists")
        .option(Opt::long("tag").kind(Type::String).repeatable())
        .option(Opt::long("set-env").kind(Type::Pair).repeatable())
        .option(Opt::long("host").kind(Type::String).repeatable())
        .run(|call| {
            let Lists { tag, set_env, host } = call.args()?;
            assert_eq!((&tag, &host), (&call.opt("tag")?, &call.opt("host")?));
            Ok(format!("{tag:?} {set_env:?} {host:?}"))
        });
    let mut shell = Shell::builder().command(lists).build().unwrap();
    assert_eq!(shell.eval("lists").output(), "[] {} None\n");
    assert_eq!(shell.eval("lists --tag a --host b").output(), "[\"a\"] {} Some([\"b\"])\n");
}

#[test]
fn a_name_that_was_not_declared_is_an_error() {
    #[derive(Deserialize, Serialize)]
    struct Misspelt {
        forse: Option<bool>,
    }
    let command = |name| Command::new(name).option(Opt::long("force"));
    let mut shell = Shell::builder()
        .command(command("one").run(|call| call.opt::<bool>("forse")))
        .command(command("all").run(|call| call.args::<Misspelt>()))
        .command(command("shared").run(|call| Ok(call.opt::<Option<bool>>("other")?.is_none())))
        .build()
        .unwrap();
    assert!(shell.eval("one").errors().contains("declares no option 'forse'; did you mean 'force'?"));
    assert!(shell.eval("all").errors().contains("declares no parameter or option 'forse'"));
    assert_eq!(shell.eval("shared").output(), "true\n");
}

#[test]
fn a_completer_describes_its_candidates() {
    let zone = Param::new("zone").complete_described(|_, prefix| Ok(vec![(format!("{prefix}-1"), "the first")]));
    let mut shell = Shell::builder().command(Command::new("go").param(zone).run(|_| Ok(()))).build().unwrap();
    let candidate = shell.complete("go eu", 5).candidates.remove(0);
    assert_eq!((candidate.value.as_str(), candidate.description.as_str()), ("eu-1", "the first"));
}

#[test]
fn a_structs_columns_keep_the_order_of_its_fields() {
    #[derive(Clone, Copy, Serialize)]
    struct Row {
        name: &'static str,
        size: u32,
        age: u8,
    }
    let row = Row { name: "a", size: 2048, age: 3 };
    let mut shell = Shell::builder()
        .command(Command::new("rows").run(move |_| Ok([row])))
        .command(Command::new("row").run(move |_| Ok(row)))
        .command(Command::new("emits").run(move |call| call.emit(row)))
        .command(Command::new("later").run_async(move |_| Ok(async move { Ok([row]) })))
        .command(Command::new("sized").column(Column::new("size").format("size")).run(move |_| Ok([row])))
        .build()
        .unwrap();
    let mut words = |line: &str| shell.eval(line).output().split_whitespace().collect::<Vec<_>>().join(" ");
    for line in ["rows", "rows | head 1", "emits", "emits | head 1", "later"] {
        assert_eq!(words(line), "name size age a 2048 3", "{line}");
    }
    assert_eq!(words("row"), "name a size 2048 age 3");
    assert_eq!(words("sized"), "size name age 2.0 KiB a 3");
}

#[test]
fn dotted_functions_nest_and_have_definitions() {
    let builder = going("return host.db.get('k') .. host['db.get']('l') .. host.n() .. host['n.m']()")
        .function("db.get", |key: String| Ok(key))
        .function("n", |()| Ok(1))
        .function("n.m", |()| Ok(2))
        .signature("db.get", "fun(key: string): string", "Reads.\nNever waits.");
    let wanted = "---@meta

---@class (partial) moonshell.Host
---@field db moonshell.Host.db
---@field n fun(...: any): any
---@field [\"n.m\"] fun(...: any): any

---@class (partial) moonshell.Host.db
---Reads.
---Never waits.
---@field get fun(key: string): string
";
    assert_eq!(builder.definitions(), wanted);
    assert_eq!(builder.build().unwrap().eval("go").output(), "kl12\n");

    let once = || Shell::builder().function("ping", |()| Ok(1));
    let error = |builder: moonshell::Builder| builder.build().err().unwrap().to_string();
    assert_eq!(error(once().function("ping", |()| Ok(2))), "the host function 'ping' is given twice");
    assert!(error(once().signature("pong", "fun()", "")).contains("is no host function; did you mean 'ping'?"));
}
