//! Loops: xforms and cameras that turn through a full circle, and the waves of `<motion>`.
//!
//! A transition blends its two flames at rest and turns the result. flam3 turns both and blends
//! those, and then jumps whenever the short way round from one to the other changes sides.

use std::f64::consts::TAU;

use engine::genome::{Affine, Genome, Loop, Motion, Palette, Stop, Turn, Variation, Wave, Xform};

use super::zoom::Zoom;

/// What a loop turns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Turning {
    /// The xforms, so that the flame flows
    #[default]
    Xforms,
    /// The camera: round a flame of three or more dimensions, or about the middle of a flat one
    Camera,
    /// The xforms and the camera together
    Both,
}

/// The flame `phase` of the way round a full turn, of a solid's camera or else of the xforms.
pub(super) fn loop_frame(genome: &Genome, phase: f64) -> Genome {
    looped(genome, if genome.dimensions > 2 { Turning::Camera } else { Turning::Xforms }, phase)
}

pub(super) fn looped(genome: &Genome, turning: Turning, phase: f64) -> Genome {
    let mut frame = genome.clone();
    spin(&mut frame, [genome; 2], [genome.dimensions; 2], turning, phase.rem_euclid(1.0));
    if let Some(motion) = genome.animation.motion {
        move_view_and_colours(&mut frame, motion, phase.rem_euclid(1.0));
        Zoom::of(genome)
            .filter(|_| motion.endless)
            .inspect(|zoom| zoom.apply(&mut frame, phase.rem_euclid(1.0)));
    }
    frame
}

fn move_view_and_colours(frame: &mut Genome, motion: Loop, phase: f64) {
    if motion.orbit != 0 {
        turn_camera(frame, [Some(frame.dimensions); 2], (f64::from(motion.orbit) * phase).rem_euclid(1.0));
    }
    frame.camera.scale *= (motion.zoom * height(Wave::Hill, phase)).exp2();
    if motion.colours != 0 {
        // The palette is followed by its mirror image, since its two ends seldom match.
        let (table, shift) =
            (frame.palette.table(), (f64::from(motion.colours) * phase).rem_euclid(1.0) * 512.0);
        let stop = |index: u8| {
            let place = (usize::from(index) + shift as usize) % 512;
            let [rgb @ .., alpha] = table[place.min(511 - place)];
            Stop { index, rgb, alpha }
        };
        let Palette { smooth, lookup, .. } = frame.palette;
        frame.palette = Palette::new((0..=255).map(stop));
        (frame.palette.smooth, frame.palette.lookup) = (smooth, lookup);
    }
}

/// Turns `frame`, which lies `phase` of the way from one of `ends` to the other. Their xforms are
/// paired with its own; `dimensions` are what they had before that.
pub(super) fn spin(
    frame: &mut Genome,
    ends: [&Genome; 2],
    dimensions: [usize; 2],
    turning: Turning,
    phase: f64,
) {
    add_waves(frame, phase);
    if turning != Turning::Camera {
        turn_xforms(&mut frame.xforms, ends.map(|end| &*end.xforms), phase);
        for (index, layer) in frame.layers.iter_mut().enumerate() {
            turn_xforms(&mut layer.xforms, ends.map(|end| &*end.layers[index].xforms), phase);
        }
    }
    if turning != Turning::Xforms {
        turn_camera(frame, dimensions.map(Some), phase);
    }
}

/// `dimensions` are those of each end whose camera turns.
pub(super) fn turn_camera(frame: &mut Genome, dimensions: [Option<usize>; 2], phase: f64) {
    let degrees =
        |turns: &dyn Fn(usize) -> bool| angle(dimensions.map(|count| count.is_some_and(turns)), phase);
    frame.camera.rotation += degrees(&|count| count <= 2).unwrap_or(0.0);
    for axis in 2..frame.dimensions {
        let turn = degrees(&|count| count > axis).map(|degrees| Turn { axes: [axis % 2, axis], degrees });
        frame.camera.turns.extend(turn);
    }
}

fn turn_xforms(xforms: &mut [Xform], ends: [&[Xform]; 2], phase: f64) {
    for (index, xform) in xforms.iter_mut().enumerate() {
        if let Some(degrees) = angle(ends.map(|end| turns(&end[index])), phase) {
            xform.affine = Affine::turn(degrees, [0, 1]).then(&xform.affine);
        }
    }
}

pub(super) fn turns(xform: &Xform) -> bool {
    xform.animate && !xform.is_symmetry()
}

/// Whether a loop of its xforms would change the flame at all.
pub(super) fn moves(genome: &Genome) -> bool {
    genome.animation.motion.is_some()
        || genome.split_layers().iter().any(|layer| {
            layer.xforms.iter().any(turns)
                || layer.xforms.iter().chain(&layer.finals).any(|it| !it.motions.is_empty())
        })
}

/// A full circle that starts and ends at a loop's speed or at rest, as each end turns or not.
fn angle(turning: [bool; 2], phase: f64) -> Option<f64> {
    let [lag_before, lag_after] = turning.map(|turns| f64::from(!turns));
    let rest = 1.0 - phase;
    turning
        .contains(&true)
        .then_some(360.0 * (phase + phase * rest * (lag_after * phase - lag_before * rest)))
}

/// Applies every xform's motions, and removes them.
pub(super) fn add_waves(frame: &mut Genome, phase: f64) {
    add_waves_to(&mut frame.xforms, &mut frame.finals, phase);
    frame.layers.iter_mut().for_each(|layer| add_waves_to(&mut layer.xforms, &mut layer.finals, phase));
}

fn add_waves_to(xforms: &mut [Xform], finals: &mut [Xform], phase: f64) {
    let weights: Vec<f64> = xforms.iter().map(|xform| xform.weight).collect();
    for xform in xforms.iter_mut().chain(finals).filter(|xform| !xform.motions.is_empty()) {
        for motion in std::mem::take(&mut xform.motions) {
            add_wave(xform, &motion, height(motion.wave, f64::from(motion.frequency) * phase));
        }
        xform.weight = xform.weight.max(0.0);
        xform.opacity = xform.opacity.max(0.0);
        xform.colour.iter_mut().for_each(|part| *part = part.clamp(0.0, 1.0));
    }
    // With no weight left there would be nothing to pick.
    if xforms.iter().all(|xform| xform.weight == 0.0) {
        xforms.iter_mut().zip(weights).for_each(|(xform, weight)| xform.weight = weight);
    }
}

fn height(wave: Wave, cycles: f64) -> f64 {
    let phase = cycles.rem_euclid(1.0);
    match wave {
        Wave::Sin => (TAU * phase).sin(),
        Wave::Triangle => 1.0 - 4.0 * ((phase + 0.25).fract() - 0.5).abs(),
        Wave::Hill => 0.5 - 0.5 * (TAU * phase).cos(),
    }
}

fn add_wave(xform: &mut Xform, motion: &Motion, height: f64) {
    xform.weight += height * motion.weight;
    xform.colour.iter_mut().for_each(|part| *part += height * motion.colour);
    xform.colour_speed += height * motion.colour_speed;
    xform.opacity += height * motion.opacity;
    for (affine, amounts) in [(&mut xform.affine, motion.affine), (&mut xform.post, motion.post)] {
        let amounts = Affine::from_coefs(amounts.map(|amount| height * amount));
        *affine = Affine::from_fn(
            affine.dimensions(),
            |row, column| {
                affine.at(row, column) + if row.max(column) < 2 { amounts.at(row, column) } else { 0.0 }
            },
            |row| affine.offset(row) + amounts.offset(row),
        );
    }
    for amounts in &motion.variations {
        let variations = &mut xform.variations;
        let found = variations.iter().position(|it| (it.kind, it.stage) == (amounts.kind, amounts.stage));
        let index = found.unwrap_or_else(|| {
            variations.push(Variation { stage: amounts.stage, ..Variation::new(amounts.kind, 0.0) });
            variations.len() - 1
        });
        let variation = &mut variations[index];
        variation.weight += height * amounts.weight;
        variation
            .params
            .iter_mut()
            .zip(&amounts.params)
            .for_each(|(param, amount)| *param += height * amount);
    }
}
