//! Operators that move numbers: in rotation, scale and offset, so that a similarity stays one.

use super::Action::Mutate;
use super::Aspect::{Camera, Shape};
use super::{Definition, mutable_xforms};
use crate::evolve::rng::BreedRng;
use crate::evolve::shorthand::zoom;
use crate::genome::{Affine, Genome, Turn, Xform};
use crate::judge::rounded;

pub const OPERATORS: &[Definition] = &[
    Definition {
        name: "affine-nudge",
        about: "turns, scales or moves one xform",
        changes: Shape,
        weight: 5.0,
        is_large: false,
        action: Mutate(|genome, rng| {
            let xform = rng.any(mutable_xforms(genome).filter(|xform| sees_its_input(xform)))?;
            xform.affine = nudged(&xform.affine, 1.0, rng);
            Some(())
        }),
    },
    Definition {
        name: "affine-drift",
        about: "nudges every xform a little",
        changes: Shape,
        weight: 2.0,
        is_large: false,
        action: Mutate(|genome, rng| {
            mutable_xforms(genome).map(|xform| xform.affine = nudged(&xform.affine, 0.6, rng)).last()
        }),
    },
    Definition {
        name: "affine-flip",
        about: "mirrors one xform, or turns it by a multiple of 45 degrees",
        changes: Shape,
        weight: 1.5,
        is_large: true,
        action: Mutate(|genome, rng| {
            let xform = rng.any(mutable_xforms(genome).filter(|xform| sees_its_input(xform)))?;
            let turn = Affine::turn(rng.pick(&[45.0, -45.0, 90.0, -90.0, 180.0]), rng.axes());
            let mirrored = rng.chance(0.3);
            *xform = xform.clone().affine(turn.then(&xform.affine)).mirrored(mirrored);
            Some(())
        }),
    },
    Definition {
        name: "affine-post",
        about: "turns, scales or moves what one xform draws",
        changes: Shape,
        weight: 2.0,
        is_large: false,
        action: Mutate(|genome, rng| {
            let xform = rng.any(mutable_xforms(genome))?;
            xform.post = xform.post.then(&nudged(&Affine::default(), 0.8, rng));
            Some(())
        }),
    },
    Definition {
        name: "parameter",
        about: "changes a variation's parameter, within its range",
        changes: Shape,
        weight: 3.0,
        is_large: false,
        action: Mutate(parameter),
    },
    Definition {
        name: "weight",
        about: "changes the xforms' weights, on a log scale",
        changes: Shape,
        weight: 1.0,
        is_large: false,
        action: Mutate(|genome, rng| {
            mutable_xforms(genome).map(|xform| xform.weight *= rng.step(0.5).exp()).last()
        }),
    },
    Definition {
        name: "camera-reframe",
        about: "chooses another view: whole, centred or a crop",
        changes: Camera,
        weight: 0.5,
        is_large: true,
        // Finishing does the work, since it has the points.
        action: Mutate(|_, _| Some(())),
    },
    Definition {
        name: "camera-move",
        about: "zooms the view, or in more dimensions turns it",
        changes: Camera,
        weight: 0.4,
        is_large: false,
        action: Mutate(move_camera),
    },
];

fn sees_its_input(xform: &Xform) -> bool {
    xform.affine.parts().scale != [0.0; 2]
        && !xform.variations.iter().all(|variation| variation.kind.is_blur())
}

/// Changes one of rotation, scale and offset, so that the other two stay exact.
pub fn nudged(affine: &Affine, size: f64, rng: &mut BreedRng) -> Affine {
    match rng.whole(0..=4) {
        0 | 1 => Affine::turn(rng.step(25.0 * size), rng.axes()).then(affine),
        2 => zoom(rng.dimensions, rng.step(0.2 * size).exp()).then(affine),
        _ => {
            let reach = 0.28 * size * affine.parts().scale[0].clamp(0.3, 1.0);
            // A flame that is mirrored about an axis stays so if the move is along that axis.
            let exact = rng.chance(0.6) && (affine.offset(0) == 0.0) != (affine.offset(1) == 0.0);
            let steps: Vec<f64> = (0..rng.dimensions)
                .map(|axis| if exact && affine.offset(axis) == 0.0 { 0.0 } else { rng.step(reach) })
                .collect();

            affine.then(&Affine::from_fn(
                steps.len(),
                |row, column| f64::from(row == column),
                |row| steps[row],
            ))
        }
    }
}

fn parameter(genome: &mut Genome, rng: &mut BreedRng) -> Option<()> {
    let variations =
        genome.xforms.iter_mut().chain(&mut genome.finals).flat_map(|xform| &mut xform.variations);
    let (param, value) = rng.any(variations.flat_map(|v| v.kind.params().iter().zip(&mut v.params)))?;
    let [low, high] = param.range;
    if param.whole {
        // Recipes and artists use negative and very high powers, and those stay so.
        let step = rng.sign() * (rng.step(0.3).abs() * value.abs()).round().max(1.0);
        let within = (low..=high.max(value.abs() * 2.0).min(1e4)).contains(&(value.abs() + step));
        *value = (value.abs() + if within { step } else { -step }).max(low).round().copysign(*value);
    } else {
        *value = (*value + rng.step(0.12 * (high - low))).clamp(low.min(*value), high.max(*value));
    }
    Some(())
}

fn move_camera(genome: &mut Genome, rng: &mut BreedRng) -> Option<()> {
    let camera = &mut genome.camera;
    if genome.dimensions > 2 {
        let (axes, degrees) = (rng.axes(), rng.step(35.0));
        match camera.turns.iter_mut().find(|turn| turn.axes == axes) {
            Some(turn) => turn.degrees += degrees,
            None => camera.turns.push(Turn { axes, degrees }),
        }
    } else {
        camera.scale = rounded(camera.scale * rng.step(0.45).exp(), 3);
    }
    Some(())
}
