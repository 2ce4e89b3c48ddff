//! Arguments are values, and pass the checks of typed ones.

use super::*;

const APP: &str = r#"
command { name = "go", run = function(args, opts) return { first = args.first, n = args.n, rest = args.rest, opts = opts } end,
  params = { "first?", param { name = "n", type = "integer", min = 0, optional = true }, param { name = "rest", rest = true } },
  options = { option { long = "color", default = true }, option { short = "v", repeatable = true },
    option { long = "tag", repeatable = true, separator = "," }, option { long = "set", type = "pair", repeatable = true },
    option { long = "wait", type = "duration", conflicts = "tag" },
    option { long = "even", parse = function(text) if tonumber(text) % 2 == 0 then return text end return nil, "it is odd" end } },
  commands = { { name = "sub", run = function() return "sub" end } } }
command { name = "sql", params = { param { name = "text", raw = true } }, options = { option { long = "x" } },
  run = function(args) return args.text end }
command { name = "login", options = { option { long = "token", secret = true, env = "TOKEN" } },
  run = function(_, opts) return nil, "refused " .. opts.token end }
command { name = "unlock", params = { param { name = "pin", secret = true } }, run = print }
command { name = "closed", available = function() return false, "not today" end, run = print }
command { name = "guarded", params = { "who" }, run = function() return shell.state.after end }
shell.on("before", function(call) if call.args.who == "eve" then return false, "not eve" end end)
shell.on("after", function(call, status) shell.state.after = call.name .. " " .. status end)
"#;

#[test]
fn no_value_is_read_as_a_line() {
    both_ways(APP, &[], |_, mut client| {
        for value in
            ["sub", "--help", "--yes", "--", "-v", "a; closed | x > y &", "'", "", "a\nb\0", "\u{10ffe9}", "a,b"]
        {
            let got = client.value("go", json!({ "first": value, "rest": [value, value], "tag": [value] }));
            let opts = json!({ "color": true, "v": 0, "tag": [value] });
            assert_eq!(got, json!({ "first": value, "rest": [value, value], "opts": opts }));
            assert_eq!(client.value("sql", json!({ "text": value, "x": true })), value);
        }
    });
}

#[test]
fn values_are_converted_as_typed_ones_are() {
    let app = App::new(APP);
    let given = json!({ "first": null, "n": 3.0, "color": false, "v": 2, "set": { "a": "b=c" }, "wait": "1m" });
    let opts = json!({ "color": false, "v": 2, "set": { "a": "b=c" }, "wait": 60 });
    assert_eq!(Client::of(&app).value("go", given), json!({ "n": 3, "rest": [], "opts": opts }));
}

#[test]
fn wrong_arguments_are_failures_that_name_the_cause() {
    both_ways(APP, &[], |_, mut client| {
        for (arguments, why) in [
            (json!({ "frist": "a" }), "unknown argument 'frist'; did you mean 'first'?"),
            (json!({ "yes": true }), "unknown argument 'yes'"),
            (json!({ "first": ["a"] }), "'first' must be a string"),
            (json!({ "n": "many" }), "'n' must be an integer"),
            (json!({ "n": 1.5 }), "'1.5' is not a whole number"),
            (json!({ "n": -1 }), "'-1' is below the minimum of 0"),
            (json!({ "rest": "a" }), "'rest' must be an array, and each item a string"),
            (json!({ "color": "no" }), "'color' must be true or false"),
            (json!({ "v": 1_000_000_000 }), "'v' must be a count"),
            (json!({ "set": { "a=b": "c" } }), "hold no '='"),
            (json!({ "wait": 1, "tag": ["a"] }), "cannot be used with"),
            (json!({ "even": "3" }), "it is odd"),
        ] {
            let text = client.failure("go", arguments);
            assert!(text.contains(why) && !text.to_lowercase().contains("usage"), "{text}");
        }
        assert_eq!(client.failure("guarded", json!({})), "error: missing <who>\n");
    });
}

#[test]
fn available_and_the_hooks_hold() {
    both_ways(APP, &[], |_, mut client| {
        assert!(client.failure("closed", json!({})).contains("not today"));
        assert!(client.failure("guarded", json!({ "who": "eve" })).contains("not eve"));
        client.call("go_sub", json!({}));
        assert_eq!(client.value("guarded", json!({ "who": "ann" })), "go sub 0");
    });
}

#[test]
fn a_secret_comes_only_from_the_environment() {
    both_ways(APP, &[], |_, client| {
        let mut client = client.speaking(CURRENT, json!({ "elicitation": {} }));
        let refusal = client.failure("login", json!({}));
        assert!(refusal.starts_with("error: refused ") && !refusal.contains("hunter2"), "{refusal}");
        assert!(client.failure("login", json!({ "token": "mine" })).contains("unknown argument 'token'"));
        assert!(client.failure("unlock", json!({})).contains("is a secret and got no answer"));
    });
}

#[cfg(feature = "clap")]
#[test]
fn a_hosts_own_parser_gets_values_too() {
    #[derive(Debug, clap::Parser)]
    #[command(name = "fleet")]
    struct Fleet {
        #[arg(short, action = clap::ArgAction::Count)]
        verbose: u8,
        #[command(subcommand)]
        action: Action,
    }
    #[derive(Debug, clap::Subcommand)]
    enum Action {
        Tag {
            #[arg(short)]
            note: Option<String>,
            #[arg(long, alias = "number", value_parser = clap::value_parser!(u8).range(1..10))]
            count: Option<u8>,
            first: Option<String>,
            more: Vec<String>,
        },
        Exec {
            host: String,
            #[arg(last = true)]
            words: Vec<String>,
        },
    }
    let app = App::new("");
    let socket = app.path("s.sock");
    let _host = moonshell::Shell::spawn(move || {
        let shown = |_: &mut moonshell::Call, fleet: Fleet| Ok(format!("{} {:?}", fleet.verbose, fleet.action));
        let mut shell = moonshell::Shell::builder().clap::<Fleet>(shown).build()?;
        shell.listen(socket)?;
        Ok(shell)
    })
    .unwrap();
    let mut client = Client::start(&app, &["s.sock"]);
    assert_eq!(client.names(), ["tag", "exec"]);
    let given = json!({ "verbose": 2, "note": "=-h", "first": "--help", "more": ["--", "-n"] });
    let parsed = r#"2 Tag { note: Some("=-h"), count: None, first: Some("--help"), more: ["--", "-n"] }"#;
    assert_eq!(client.value("tag", given), parsed);
    assert!(client.failure("tag", json!({ "count": 10 })).contains("not in 1..10"));
    assert!(client.failure("tag", json!({ "more": ["a"] })).contains("'more' needs 'first'"));
    let given = json!({ "host": "a", "words": ["-l"] });
    assert_eq!(client.value("exec", given), r#"0 Exec { host: "a", words: ["-l"] }"#);
    assert!(client.failure("exec", json!({ "host": "--help" })).contains("could be taken for an option"));
}

#[test]
fn an_error_gives_the_key_of_what_is_typed_otherwise() {
    let app = App::new(
        "command { name = 'get', run = function() end, params = { param { name = 'from', value_name = 'URL' } },
           options = { option { long = 'max-age', type = 'integer', min = 1 }, option { long = 'max', type = 'integer', min = 1 } } }",
    );
    let mut client = Client::of(&app);
    assert_eq!(client.failure("get", json!({})), "error: missing <URL>\n<URL> is the argument 'from'\n");
    let too_low = client.failure("get", json!({ "from": "x", "max_age": 0 }));
    assert!(too_low.ends_with("of 1\n--max-age is the argument 'max_age'\n"), "{too_low}");
    assert!(client.failure("get", json!({ "from": "x", "max": 0 })).ends_with("of 1\n"));
}
