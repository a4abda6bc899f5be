//! Operators that move numbers: in rotation, scale and offset, so that a similarity stays one.

use std::f64::consts::PI;

use engine::genome::{Affine, Genome, Turn, Variation};

use super::definition::Action::{Mutate, Whole};
use super::definition::Aspect::{Camera, Shape};
use super::definition::{Definition, mutable_xforms};
use crate::evolve::grammar::motifs::is_seed;
use crate::evolve::parts::covers::{is_assembly, is_tiling, lattice_period};
use crate::evolve::rng::BreedRng;
use crate::evolve::shorthand::{Shorthand, shift, zoom};
use crate::judge::rounded;

pub const OPERATORS: &[Definition] = &[
    Definition {
        name: "affine-nudge",
        about: "turns, scales or moves one xform",
        changes: Shape,
        weight: 5.0,
        is_large: false,
        keeps_tiling: false,
        action: Mutate(|genome, rng| {
            let old = rng.any(mutable_xforms(genome).filter(|xform| !is_seed(xform)))?.clone();
            let affine = nudged(&old.affine, 1.0, rng);
            // Xforms that differ only in where they draw are copies, and stay so.
            let copies = mutable_xforms(genome).filter(|xform| xform.variations == old.variations);
            copies
                .filter(|xform| xform.affine == old.affine)
                .map(|xform| xform.affine = affine.clone())
                .last()
        }),
    },
    Definition {
        name: "affine-drift",
        about: "nudges every xform a little",
        changes: Shape,
        weight: 2.0,
        is_large: false,
        keeps_tiling: false,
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
        keeps_tiling: true,
        action: Mutate(|genome, rng| {
            let angles = if is_tiling(genome) {
                &[90.0, -90.0, 180.0][..]
            } else {
                &[45.0, -45.0, 90.0, -90.0, 180.0]
            };
            let xform = rng.any(mutable_xforms(genome).filter(|xform| !is_seed(xform)))?;
            let turn = Affine::turn(rng.pick(angles), rng.axes());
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
        keeps_tiling: false,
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
        keeps_tiling: true,
        action: Mutate(parameter),
    },
    Definition {
        name: "weight",
        about: "changes the xforms' weights, on a log scale",
        changes: Shape,
        weight: 1.0,
        is_large: false,
        keeps_tiling: false,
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
        keeps_tiling: true,
        // Finishing does the work, since it has the points.
        action: Whole(|_, _| Some(())),
    },
    Definition {
        name: "camera-move",
        about: "zooms the view, or in more dimensions turns it",
        changes: Camera,
        weight: 0.4,
        is_large: false,
        keeps_tiling: true,
        action: Whole(move_camera),
    },
];

/// Changes one of rotation, scale and offset, so that the other two stay exact.
pub fn nudged(affine: &Affine, size: f64, rng: &mut BreedRng) -> Affine {
    // A neat angle is usually what closes a pattern, so it is seldom touched.
    let eighths = affine.parts().rotation / 45.0;
    let is_neat = (eighths - eighths.round()).abs() < 1e-4;
    let first = if is_neat && rng.chance(0.75) { 2 } else { 0 };
    match rng.whole(first..=4) {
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

/// Equal variations in several xforms change together, since the flame usually depends on their being equal.
fn parameter(genome: &mut Genome, rng: &mut BreedRng) -> Option<()> {
    let is_periodic = lattice_period(genome).is_some();
    let finals = genome.finals.iter().filter(|last| !is_assembly(last));
    let variations = genome.xforms.iter().chain(finals).flat_map(|xform| &xform.variations);
    let (old, index) = rng.any(variations.flat_map(|v| (0..v.params.len()).map(move |index| (v, index))))?;
    let (old, mut new) = (old.clone(), old.clone());
    step_parameter(&mut new, index, is_periodic, rng);
    let variations =
        genome.xforms.iter_mut().chain(&mut genome.finals).flat_map(|xform| &mut xform.variations);
    variations.filter(|copy| **copy == old).map(|copy| *copy = new.clone()).last()
}

fn step_parameter(variation: &mut Variation, index: usize, is_periodic: bool, rng: &mut BreedRng) {
    let (param, value) = (&variation.kind.params()[index], &mut variation.params[index]);
    let [low, high] = param.range;
    if is_periodic && param.name.starts_with("freq") {
        // Only whole numbers of waves join up across the lattice.
        *value = ((*value / PI).round() + rng.sign()).max(1.0) * PI;
    } else if param.whole {
        // Recipes and artists use negative and very high powers, and those stay so.
        let step = rng.sign() * (rng.step(0.3).abs() * value.abs()).round().max(1.0);
        let within = (low..=high.max(value.abs() * 2.0).min(1e4)).contains(&(value.abs() + step));
        *value = (value.abs() + if within { step } else { -step }).max(low).round().copysign(*value);
    } else {
        *value = (*value + rng.step(0.12 * (high - low))).clamp(low.min(*value), high.max(*value));
    }
}

fn move_camera(genome: &mut Genome, rng: &mut BreedRng) -> Option<()> {
    if let Some(wrap) = lattice_period(genome) {
        // A lattice has no edge, so the view can move anywhere on it.
        genome.finals[wrap].affine = genome.finals[wrap].affine.then(&shift(rng.offset(0.4..1.0)));
        return Some(());
    }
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
