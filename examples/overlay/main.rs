//! A game that draws its own console over its picture, with ratatui. The backtick key shows and hides it.
//!
//! The shell has a thread of its own, so that not even a busy script costs the game a frame.

mod draw;
mod keys;
mod overlay;
mod world;

use std::error::Error;
use std::process::ExitCode;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use moonshell::Shell;
use overlay::Overlay;
use ratatui::DefaultTerminal;
use ratatui::crossterm::event;
use world::World;

const FRAME: Duration = Duration::from_millis(33);

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let world = Arc::new(Mutex::new(World::new()));
    let shared = world.clone();
    let shell = Shell::spawn(move || build_shell(shared))?;
    let mut overlay = Overlay::new(shell.handle().console()?);

    let mut terminal = ratatui::try_init()?;
    let status = play(&mut terminal, &world, &mut overlay);
    ratatui::restore();
    Ok(ExitCode::from(status? as u8))
}

fn build_shell(world: Arc<Mutex<World>>) -> Result<Shell, moonshell::Error> {
    let [to_list, to_add, to_remove] = [world.clone(), world.clone(), world];
    Shell::builder()
        .source("console.lua", include_str!("console.lua"))
        .function("balls", move |()| Ok(to_list.lock().unwrap().balls.clone()))
        .function("add", move |(name, color)| Ok(to_add.lock().unwrap().add(name, color)?))
        .function("remove", move |name: String| Ok(to_remove.lock().unwrap().remove(&name)))
        .build()
}

/// Runs frames until the console is closed, and returns its status.
fn play(terminal: &mut DefaultTerminal, world: &Mutex<World>, overlay: &mut Overlay) -> std::io::Result<i32> {
    loop {
        let due = Instant::now() + FRAME;
        if let Some(status) = overlay.update() {
            return Ok(status);
        }
        terminal.draw(|frame| {
            let mut world = world.lock().unwrap();
            world.step();
            draw::world(frame, &world);
            drop(world);
            draw::overlay(frame, overlay);
        })?;
        while event::poll(due.saturating_duration_since(Instant::now()))? {
            if let Some(key) = event::read()?.as_key_press_event() {
                overlay.press(key);
            }
        }
    }
}
