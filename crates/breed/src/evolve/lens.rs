//! Shallow focus for a flame of any family.

use engine::genome::{Camera, DepthOfField, Genome, Turn};

use super::rng::BreedRng;
use crate::judge::rounded;

/// Gives a framed flame a shallow depth of field. A flat one is tilted away from the eye first.
pub fn add_lens(genome: &mut Genome, rng: &mut BreedRng) {
    let camera = &mut genome.camera;
    if camera.turns.is_empty() {
        let half = f64::from(camera.size[1]) / camera.scale / 2.0;
        let roll = camera.rotation + rng.within(-25.0..25.0).round();
        let pitch = rng.within(36.0..52.0).round();
        camera.turns = vec![Turn { axes: [0, 1], degrees: roll }, Turn { axes: [1, 2], degrees: pitch }];
        (camera.rotation, camera.pivot) = (0.0, camera.centre.into());
        camera.perspective = rounded(0.42 / half, 2);
        camera.scale = rounded(camera.scale * LENS_ZOOM, 3);
    }
    if camera.depth_of_field.blur == 0.0 {
        camera.depth_of_field =
            DepthOfField { blur: rounded(rng.within(0.05..0.1), 2), ..DepthOfField::default() };
    }
}

/// Tilting shortens the flame, so the view closes in to stay filled.
const LENS_ZOOM: f64 = 1.8;

pub fn remove_lens(genome: &mut Genome) {
    let camera = &mut genome.camera;
    camera.depth_of_field = DepthOfField::default();
    // Only a lens that tilted the flame has a pivot in the plane.
    if let (2, Some(roll)) = (camera.pivot.len(), camera.turns.first()) {
        let (size, centre, scale) = (camera.size, camera.centre, rounded(camera.scale / LENS_ZOOM, 3));
        *camera = Camera {
            size,
            centre,
            scale,
            rotation: (roll.degrees / 90.0).round() * 90.0,
            ..Camera::default()
        };
    }
}
