//! A console for a SQLite database: `cargo run --example sql [FILE]`. With no file, the database is in memory.

mod database;

use std::cell::Cell;
use std::path::PathBuf;
use std::rc::Rc;

use database::Database;
use moonshell::{Error, Shell};

fn main() -> Result<(), Error> {
    let path = PathBuf::from(std::env::args_os().nth(1).unwrap_or(":memory:".into()));
    let database = Database::open(&path).unwrap_or_else(|error| {
        eprintln!("error: cannot open {}: {error}", path.display());
        std::process::exit(1)
    });
    let is_unfinished = Rc::new(Cell::new(false));
    let (for_prompt, unfinished) = (database.clone(), is_unfinished.clone());
    let mut shell = Shell::builder()
        .source("console.lua", include_str!("console.lua"))
        .source("lib/gather.lua", include_str!("lib/gather.lua"))
        .async_function("query", move |sql| database.clone().query(sql))
        .function("in_transaction", move |()| Ok(for_prompt.in_transaction()))
        .function("set_unfinished", move |now| Ok(unfinished.replace(now)))
        .allow_powers(true)
        .build()?;
    let status = shell.run()?;
    if is_unfinished.get() {
        eprintln!("error: a trigger was not created, since its END never came");
        std::process::exit(status.max(1));
    }
    std::process::exit(status)
}
