//! The Rust program of the guide, word for word.

use moonshell::{Command, Shell};

pub fn main() -> Result<(), moonshell::Error> {
    let started = std::time::Instant::now();
    let uptime = Command::new("uptime").run(move |_| Ok(format!("up for {} s", started.elapsed().as_secs())));
    let mut shell = Shell::builder().app("todo").command(uptime).build()?;
    print!("Next: {}", shell.eval("next").output());
    shell.run()?;
    Ok(())
}
