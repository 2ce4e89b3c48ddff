//! A secret value is shown nowhere.

use crate::support::app::App;

const LOGIN: &str = "command { name = 'login', params = { 'user' },
    options = { option { long = 'token', secret = true, required = true }, option { long = 'pin', type = 'integer', secret = true, default = 4711 } },
    run = function(args, opts)
      if args.user == 'slow' then shell.sleep(60) end
      shell.log.info('trying', args.user == 'json' and shell.json.encode(opts) or opts.token)
      if args.user == 'bad' then error('rejected ' .. opts.token) end
      return #opts.token
    end }";

#[test]
fn errors_logs_help_and_jobs_leave_it_out() {
    let app = App::with(LOGIN);
    for (line, status) in [
        ("login bad --token hunter2; last", 0),
        ("login ann --token x --pin hunter2", 2),
        ("login ann --tokn=hunter2", 2),
        ("login ann hunter2", 2),
        ("--token hunter2 login bad", 1),
        ("--tokn hunter2 login ann", 2),
        (r#"login json --token '"hunter2'"#, 0),
        ("login ann --token hunter2 'open", 2),
        ("login slow --token hunter2 & jobs; cancel", 0),
        ("alias l login slow --token; l hunter2 & jobs; cancel", 0),
        ("watch . login slow --token=hunter2 & jobs; cancel", 0),
        ("watch . login slow --token='a hunter2' & jobs; cancel", 0),
        ("lua '\"slow\"' | each login --token hunter2 & jobs; cancel", 0),
        ("echo | each login {id} --token hunter2 'open", 2),
    ] {
        app.line(line).fails(status, "").omits("hunter2");
    }
    app.line("help login; inspect login").says("--pin").omits("4711");
}

#[test]
fn an_alias_that_holds_one_is_not_saved() {
    let app = App::with(LOGIN);
    app.line("alias l login ann --token hunter2; l").fails(0, "it holds a secret").after("7\n");
    assert!(!app.read("state/moonshell/T/aliases").contains("hunter2"));
}

#[test]
fn a_missing_one_is_asked_for() {
    let app = App::with(LOGIN);
    app.feed(&["app.lua", "login", "ann"], "hunter2\n").fails(0, "trying ***").after("7\n");
    app.line("login ann").fails(2, "missing --token");
}

#[test]
fn one_that_looks_like_an_option_or_is_a_choice_stays_out_of_errors() {
    let app = App::with(
        "command { name = 'open', params = { param { name = 'word', secret = true, choices = { 'sesame' } } }, run = print }",
    );
    app.line("open --Zebra9").fails(2, "goes after --").omits("Zebra");
    app.line("open -Zebra9").fails(2, "unknown option ***").omits("-Z");
    app.line("open barley").fails(2, "is not one of its choices").omits("sesame").omits("barley");
}
