//! The game: balls that cross a field one unit wide and high.

use serde::Serialize;

#[derive(Clone, Serialize)]
pub struct Ball {
    pub name: String,
    pub color: String,
    pub x: f64,
    pub y: f64,
    #[serde(skip)]
    velocity: (f64, f64),
}

pub struct World {
    pub frame: u64,
    pub balls: Vec<Ball>,
}

impl World {
    pub fn new() -> Self {
        let moon = Ball { name: "moon".into(), color: "yellow".into(), x: 0.1, y: 0.8, velocity: (0.008, 0.013) };
        Self { frame: 0, balls: vec![moon] }
    }

    pub fn add(&mut self, name: String, color: String) -> Result<(), String> {
        if self.balls.iter().any(|ball| ball.name == name) {
            return Err(format!("there is a ball named {name} already"));
        }
        let (down, across) = (self.frame as f64).sin_cos();
        self.balls.push(Ball { name, color, x: 0.5, y: 0.8, velocity: (across / 80.0, down / 60.0) });
        Ok(())
    }

    /// False if no ball has this name.
    pub fn remove(&mut self, name: &str) -> bool {
        self.balls.extract_if(.., |ball| ball.name == name).count() > 0
    }

    pub fn step(&mut self) {
        self.frame += 1;
        for ball in &mut self.balls {
            for (place, speed) in [(&mut ball.x, &mut ball.velocity.0), (&mut ball.y, &mut ball.velocity.1)] {
                if !(0.0..1.0).contains(&(*place + *speed)) {
                    *speed = -*speed;
                }
                *place += *speed;
            }
        }
    }
}
