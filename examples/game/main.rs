//! A fixed-step game loop whose console changes the world. Edit `console.lua` while it runs: the commands reload.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use moonshell::{Error, Reload, Shell};
use serde::Serialize;

const STEP: Duration = Duration::from_micros(16_667);

/// The part of each step that the console may use.
const CONSOLE_BUDGET: Duration = Duration::from_millis(2);

#[derive(Clone, Serialize)]
struct Ball {
    height: f64,
    speed: f64,
}

struct World {
    gravity: f64,
    balls: BTreeMap<String, Ball>,
}

impl World {
    fn step(&mut self) {
        for ball in self.balls.values_mut() {
            ball.speed -= self.gravity * STEP.as_secs_f64();
            ball.height += ball.speed * STEP.as_secs_f64();
            if ball.height < 0.0 {
                *ball = Ball { height: 0.0, speed: -0.8 * ball.speed };
            }
        }
    }
}

fn main() -> Result<(), Error> {
    let script =
        std::env::args().nth(1).unwrap_or(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/game/console.lua").into());
    let mut shell = Shell::builder()
        .app(script)
        .reload(Reload::Auto)
        .state_function("balls", |world: &mut World, ()| Ok(world.balls.clone()))
        .state_function("set_gravity", |world: &mut World, gravity| Ok(std::mem::replace(&mut world.gravity, gravity)))
        .state_function("drop", |world: &mut World, (name, height)| {
            world.balls.insert(name, Ball { height, speed: 0.0 });
            Ok(())
        })
        .build()?;
    shell.open_console()?;

    let mut world = World { gravity: 9.81, balls: BTreeMap::new() };
    let mut due = Instant::now();
    loop {
        world.step();
        if let Some(status) = shell.poll_with(&mut world, CONSOLE_BUDGET).ended {
            std::process::exit(status);
        }
        due += STEP;
        std::thread::sleep(due.saturating_duration_since(Instant::now()));
    }
}
