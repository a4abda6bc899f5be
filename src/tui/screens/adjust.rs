//! The user's changes to the view and colours of the flame at full screen.

use std::sync::Arc;

use breed::evolve::{Settings, another_palette};
use engine::genome::{Affine, Camera, Genome, Turn};

/// The share of the picture's width that one step pans.
pub const PAN_STEP: f64 = 0.04;
const ORBIT_DEGREES: f64 = 7.5;
const TURN_DEGREES: f64 = 7.5;
const ZOOM_STEP: f64 = 1.15;
const BRIGHTNESS_STEP: f64 = 1.25;

/// A change to the flame at full screen, in steps.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Adjustment {
    /// Pans, or orbits a flame of three or more dimensions.
    Shift([f64; 2]),
    Zoom(f64),
    Turn(f64),
    Brighten(f64),
    Palette(i64),
    /// Chooses what `Shift` does.
    Orbit,
}

#[derive(Default)]
pub struct Changes {
    /// The flame with changes that are not yet kept.
    pub adjusted: Option<Arc<Genome>>,
    /// How many times the user has changed what the pan keys do.
    orbit: usize,
    /// Which of the other palettes is on; 0 is the flame's own.
    palette: i64,
}

impl Changes {
    /// The hidden axis that the pan keys turn into view; with none they pan.
    pub fn orbit_axis(&self, dimensions: usize) -> Option<usize> {
        let axis = 2 + self.orbit % dimensions.saturating_sub(1).max(1);
        (axis < dimensions).then_some(axis)
    }

    pub fn adjust(&mut self, original: &Genome, adjustment: Adjustment, settings: &Settings) {
        let mut genome = self.adjusted.as_deref().unwrap_or(original).clone();
        let camera = &mut genome.camera;
        match adjustment {
            Adjustment::Orbit => return self.orbit += 1,
            Adjustment::Shift(steps) => match self.orbit_axis(genome.dimensions) {
                Some(hidden) => orbit(camera, hidden, steps),
                None => pan(camera, steps),
            },
            Adjustment::Zoom(steps) => camera.scale *= ZOOM_STEP.powf(steps),
            Adjustment::Turn(steps) => camera.rotation = (camera.rotation + steps * TURN_DEGREES) % 360.0,
            Adjustment::Brighten(steps) => genome.tone.brightness *= BRIGHTNESS_STEP.powf(steps),
            Adjustment::Palette(steps) => {
                self.palette += steps;
                // Always from the original, so that stepping back finds the same colours again.
                let coloured = match self.palette {
                    0 => original.clone(),
                    number => another_palette(original, settings, number.cast_unsigned()),
                };
                genome = Genome { camera: genome.camera, tone: genome.tone, ..coloured };
            }
        }
        self.adjusted = (genome != *original).then(|| Arc::new(genome));
    }
}

/// `steps` along the screen's axes, as steps along the flame's.
fn unturned(camera: &Camera, steps: [f64; 2]) -> [f64; 2] {
    let moved = Affine::similarity(0.0, 1.0, steps).then(&Affine::turn(-camera.rotation, [0, 1]));
    [moved.offset(0), moved.offset(1)]
}

pub fn pan(camera: &mut Camera, steps: [f64; 2]) {
    let step = PAN_STEP * f64::from(camera.size[0]) / camera.scale;
    let steps = unturned(camera, steps);
    camera.centre = [0, 1].map(|axis| camera.centre[axis] + step * steps[axis]);
}

/// Like a turntable: each plane has one turn, so the genome does not grow with every key.
fn orbit(camera: &mut Camera, hidden: usize, steps: [f64; 2]) {
    for (axis, steps) in unturned(camera, steps).into_iter().enumerate().filter(|(_, steps)| *steps != 0.0) {
        let (axes, degrees) = ([axis, hidden], steps * ORBIT_DEGREES);
        match camera.turns.iter_mut().rfind(|turn| turn.axes == axes) {
            Some(turn) => turn.degrees = (turn.degrees + degrees) % 360.0,
            None => camera.turns.push(Turn { axes, degrees }),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn adjusted(genome: &Genome, adjustments: &[Adjustment]) -> Camera {
        let mut changes = Changes::default();
        adjustments.iter().for_each(|&adjustment| changes.adjust(genome, adjustment, &Settings::default()));
        changes.adjusted.unwrap().camera.clone()
    }

    #[test]
    fn panning_follows_the_screen_when_the_flame_is_turned() {
        // A quarter turn brings the flame's -y to the right of the screen.
        let camera =
            adjusted(&Genome::new(Vec::new()), &[Adjustment::Turn(12.0), Adjustment::Shift([25.0, 0.0])]);
        assert_eq!(camera.centre, [0.0, -2.0]);
    }

    #[test]
    fn a_solid_flame_orbits_until_the_user_asks_to_pan() {
        let solid = Genome { dimensions: 3, ..Genome::new(Vec::new()) };
        let right = Adjustment::Shift([1.0, 0.0]);
        let camera = adjusted(&solid, &[right, right, Adjustment::Orbit, right]);
        assert_eq!(camera.turns, [Turn { axes: [0, 2], degrees: 15.0 }]);
        assert!(camera.centre[0] > 0.0);
    }
}
