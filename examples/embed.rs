//! Gives a Rust program a console. Run it, then try `players`, `kick a<Tab>` and `help`.

use std::{cell::RefCell, rc::Rc};

use moonshell::{Command, Error, Param, Shell};

const APP: &str = r#"
app { name = "Server" }
command { name = "players", description = "Lists who is online", run = function() return host.players() end }
"#;

fn main() -> Result<(), Error> {
    let players = Rc::new(RefCell::new(vec!["ann".to_owned(), "bo".to_owned()]));
    let (online, names) = (players.clone(), players.clone());

    let kick = Command::new("kick")
        .description("Sends a player away")
        .param(Param::new("name").complete(move |_| Ok(names.borrow().clone())))
        .run(move |call| {
            let name: String = call.arg("name")?;
            let position = players.borrow().iter().position(|player| *player == name).ok_or("no such player")?;
            Ok(format!("kicked {}", players.borrow_mut().remove(position)))
        });

    let mut shell = Shell::builder()
        .source("console.lua", APP)
        .function("players", move |()| Ok(online.borrow().clone()))
        .command(kick)
        .build()?;
    std::process::exit(shell.run()?)
}
