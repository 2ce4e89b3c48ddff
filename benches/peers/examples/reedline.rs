//! The benchmark's app on reedline-repl-rs. Arguments: the number of further commands, and perhaps a history file.

use std::io::IsTerminal;

use reedline_repl_rs::clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use reedline_repl_rs::{Repl, Result};

fn add(matches: ArgMatches, _: &mut ()) -> Result<Option<String>> {
    Ok(Some(["a", "b"].iter().filter_map(|name| matches.get_one::<i64>(name)).sum::<i64>().to_string()))
}

fn main() -> Result<()> {
    let further: usize = std::env::args().nth(1).and_then(|count| count.parse().ok()).unwrap_or(0);
    let mut repl = Repl::new(()).with_formatted_prompt("B$ ").without_clock();
    if let Some(file) = std::env::args().nth(2) {
        repl = repl.with_history(file.into(), 100_000);
    }
    for name in std::iter::once("add".to_owned()).chain((1..=further).map(|number| format!("add{number}"))) {
        let integer = |name| Arg::new(name).required(true).value_parser(value_parser!(i64));
        let verbose = Arg::new("verbose").short('v').long("verbose").action(ArgAction::SetTrue);
        let command =
            Command::new(&*name.leak()).about("Adds two integers").args([integer("a"), integer("b"), verbose]);
        repl = repl.with_command(command, add);
    }
    if std::io::stdin().is_terminal() { repl.run() } else { repl.run_with_reader(std::io::stdin().lock()) }
}
