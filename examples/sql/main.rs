//! A console for a SQLite database: `cargo run --example sql [FILE]`. With no file, the database is in memory.

mod database;

use std::path::PathBuf;

use database::Database;
use moonshell::{Error, Shell};

fn main() -> Result<(), Error> {
    let path = PathBuf::from(std::env::args_os().nth(1).unwrap_or(":memory:".into()));
    let database = Database::open(&path).unwrap_or_else(|error| {
        eprintln!("error: cannot open {}: {error}", path.display());
        std::process::exit(1)
    });
    let for_prompt = database.clone();
    let mut shell = Shell::builder()
        .source("console.lua", include_str!("console.lua"))
        .async_function("query", move |sql| database.clone().query(sql))
        .function("in_transaction", move |()| Ok(for_prompt.in_transaction()))
        .allow_powers(true)
        .build()?;
    std::process::exit(shell.run()?)
}
