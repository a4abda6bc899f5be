//! Chooses how a flame moves in its loop.
//!
//! Turning every xform through a full circle, as the Electric Sheep do, destroys a flame that depends on
//! one exact affine: for most of the loop it is a dot, a ring or fog. So some frames of each movement
//! are measured, and the liveliest movement that keeps the picture is taken.

use engine::genome::{Affine, Genome, Loop, Motion, Variation, Wave, Xform};

use super::spin::{self, Turning};
use crate::judge::{self, SAME_LOOK, Traits};

/// The phases that are measured, the likeliest to fail first.
const PHASES: [f64; 12] = [0.25, 0.5, 0.75, 0.125, 0.375, 0.625, 0.875, 0.06, 0.94, 0.19, 0.44, 0.69];
/// The share of its coverage, structure and contrast that a flame must keep throughout its loop.
const MIN_KEPT: f32 = 0.68;
/// An xform with more than this share of the weight runs many times in a row, which multiplies its turn.
const HEAVY: f64 = 0.7;

/// What moves in a loop.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Movement {
    /// The camera goes round a solid, or turns about the middle of a flat flame.
    Camera,
    /// The xforms turn through a full circle.
    Turn,
    /// So do all but a heavy one.
    TurnLight,
    /// The xforms rock by up to this many degrees, a heavy one less.
    Sway(f64),
    /// The same, for those too that are marked not to turn.
    SwayAll(f64),
    /// The one that the genome holds.
    Chosen(Loop),
}

/// The movements of xforms, the liveliest first.
const MOVEMENTS: [Movement; 7] = [
    Movement::Turn,
    Movement::TurnLight,
    Movement::Sway(40.0),
    Movement::Sway(20.0),
    Movement::Sway(10.0),
    Movement::Sway(4.0),
    Movement::Sway(1.5),
];

/// The least share of a still's coverage, structure or contrast that a frame has. New glare counts as a
/// loss too.
pub(super) fn kept(still: &Traits, frame: &Traits) -> f32 {
    // The constant keeps a flame with next to none of something from being judged by its noise.
    let share = |of: fn(&Traits) -> f32| (of(frame) + 0.02) / (of(still) + 0.02);
    let glare = 1.0 - 3.0 * (frame.glare - still.glare);
    [share(|it| it.coverage), share(|it| it.detail + it.form), share(|it| it.contrast)]
        .into_iter()
        .fold(glare, f32::min)
}

impl Movement {
    /// The best of all movements. A solid shows best from all sides, so for one the camera's comes first.
    pub fn suited_to(genome: &Genome) -> Self {
        if let Some(motion) = genome.animation.motion {
            return Self::Chosen(motion);
        }
        let orbits = genome.dimensions > 2
            && judge::traits(genome).is_none_or(|still| Self::Camera.holds(genome, &still).is_some());
        if orbits || !spin::moves(genome) { Self::Camera } else { Self::of_xforms(genome) }
    }

    /// The best movement that leaves the camera alone, unless the genome holds one.
    pub fn of_xforms(genome: &Genome) -> Self {
        if let Some(motion) = genome.animation.motion {
            return Self::Chosen(motion);
        }
        // A flame with waves of its own was made to loop as it is.
        let has_waves = genome.xforms.iter().chain(&genome.finals).any(|xform| !xform.motions.is_empty());
        let Some(still) = judge::traits(genome).filter(|_| !has_waves) else { return Self::Turn };
        let has_heavy =
            genome.xforms.iter().any(|xform| spin::turns(xform) && share(xform, &genome.xforms) > HEAVY);
        let suits = |movement: &Self| match movement {
            Self::Turn => !has_heavy && movement.holds(genome, &still).is_some(),
            // The light xforms may be only a blur, which looks the same at any angle.
            Self::TurnLight => {
                has_heavy && movement.holds(genome, &still).is_some_and(|change| change > SAME_LOOK)
            }
            _ => movement.holds(genome, &still).is_some(),
        };
        let best = MOVEMENTS.into_iter().find(suits).unwrap_or(MOVEMENTS[MOVEMENTS.len() - 1]);
        // All the xforms that may turn can be seed shapes, which ignore their input.
        let is_still =
            judge::traits(&best.frame(genome, 0.3)).is_some_and(|frame| frame.shape_distance(&still) < 0.01);
        let mut sways = [20.0, 10.0, 4.0].map(Self::SwayAll).into_iter();
        sways.find(|sway| is_still && spin::moves(genome) && suits(sway)).unwrap_or(best)
    }

    /// How far the picture gets from the still, or `None` if it collapses on the way.
    pub(super) fn holds(self, genome: &Genome, still: &Traits) -> Option<f64> {
        // A sway's extremes, and the halfway points, are among the first phases.
        let phases = if matches!(self, Self::Sway(_) | Self::SwayAll(_)) { &PHASES[..7] } else { &PHASES };
        phases.iter().try_fold(0.0, |change: f64, &phase| {
            let frame = judge::traits(&self.frame(genome, phase))?;
            (kept(still, &frame) >= MIN_KEPT).then(|| change.max(still.shape_distance(&frame)))
        })
    }

    pub fn turning(self) -> Turning {
        if self == Self::Camera { Turning::Camera } else { Turning::Xforms }
    }

    /// The flame `phase` of the way round its loop; 0 and 1 are the flame itself.
    pub fn frame(self, genome: &Genome, phase: f64) -> Genome {
        spin::looped(&self.written_into(genome), self.turning(), phase)
    }

    /// The same picture, with the `animate` flags and the waves that make its xforms move like this.
    pub fn written_into(self, genome: &Genome) -> Genome {
        if let Self::Chosen(motion) = self {
            // A sway leaves no xform turning, so those that should are marked again afterwards.
            let mut moving = Self::SwayAll(motion.sway).written_into(genome);
            let turning = Self::TurnLight.written_into(genome).xforms;
            moving
                .xforms
                .iter_mut()
                .zip(turning)
                .for_each(|(xform, turning)| xform.animate = motion.turn && turning.animate);
            add_swell(&mut moving, motion);
            return moving;
        }
        let mut genome = genome.clone();
        self.write(&mut genome.xforms);
        genome.layers.iter_mut().for_each(|layer| self.write(&mut layer.xforms));
        genome
    }

    fn write(self, xforms: &mut [Xform]) {
        let shares: Vec<f64> = xforms.iter().map(|xform| share(xform, xforms)).collect();
        let moves =
            |xform: &Xform| spin::turns(xform) || (matches!(self, Self::SwayAll(_)) && !xform.is_symmetry());
        let turning = xforms.iter_mut().zip(shares).filter(|(xform, _)| moves(xform));
        for (index, (xform, share)) in turning.enumerate() {
            xform.animate = self == Self::Turn || (self == Self::TurnLight && share <= HEAVY);
            if let Self::Sway(degrees) | Self::SwayAll(degrees) = self {
                // Every other xform goes twice as often, so that the flame is never at rest as a whole.
                let frequency = 1 + index as i32 % 2;
                let damping = ((1.0 - share) / (1.0 - HEAVY)).clamp(0.1, 1.0);
                xform.motions.extend(sway(
                    &xform.affine,
                    degrees * damping / f64::from(frequency),
                    frequency,
                ));
            }
        }
    }
}

fn share(xform: &Xform, among: &[Xform]) -> f64 {
    xform.weight / among.iter().map(|other| other.weight).sum::<f64>().max(f64::MIN_POSITIVE)
}

/// Adds the wave that swells one number: a parameter that need not be whole, or else a variation's weight.
fn add_swell(genome: &mut Genome, motion: Loop) {
    let mut swells = Vec::new();
    for (index, xform) in
        genome.xforms.iter().chain(&genome.finals).enumerate().filter(|(_, it)| !it.is_symmetry())
    {
        for variation in &xform.variations {
            let still = Variation { stage: variation.stage, ..Motion::still(variation.kind) };
            let params = variation.kind.params().iter().zip(&variation.params).enumerate();
            for (at, (_, value)) in params.filter(|(_, (param, value))| !param.whole && **value != 0.0) {
                let mut swell = still.clone();
                swell.params[at] = motion.swell * value;
                swells.push((index, swell));
            }
            // A heavy xform is applied many times over, so it gets less.
            let damping = 1.0 - share(xform, &genome.xforms).min(0.9);
            swells.push((index, Variation { weight: motion.swell * damping * variation.weight, ..still }));
        }
    }
    let chosen = (motion.swelling as usize).checked_rem(swells.len()).map(|at| swells.swap_remove(at));
    if let Some((index, swell)) = chosen
        && let Some(xform) = genome.xforms.iter_mut().chain(&mut genome.finals).nth(index)
    {
        xform.motions.push(Motion {
            frequency: 1,
            wave: Wave::Sin,
            variations: vec![swell],
            ..Motion::default()
        });
    }
}

/// Two waves that together rock an affine by `degrees` each way. The sine adds the part of the turn that
/// is odd in the angle, and the hill, which is its square, the even part, so the scale stays the same.
fn sway(affine: &Affine, degrees: f64, frequency: i32) -> [Motion; 2] {
    let [left, rest, right] =
        [-degrees, 0.0, degrees].map(|angle| Affine::turn(angle, [0, 1]).then(affine).coefs());
    let odd = std::array::from_fn(|at| (right[at] - left[at]) / 2.0);
    let even = std::array::from_fn(|at| (right[at] + left[at]) / 2.0 - rest[at]);
    [(Wave::Sin, frequency, odd), (Wave::Hill, 2 * frequency, even)].map(|(wave, frequency, affine)| Motion {
        frequency,
        wave,
        affine,
        ..Motion::default()
    })
}

#[cfg(test)]
mod tests {
    use engine::variation::Kind;

    use super::*;

    fn triangle() -> Genome {
        let corner = |offset| Xform { affine: Affine::similarity(0.0, 0.55, offset), ..Xform::default() };
        let mut genome = Genome::new([[0.0, -0.5], [0.5, 0.4], [-0.5, 0.4]].map(corner).into());
        judge::frame(&mut genome, 1);
        genome
    }

    #[test]
    fn a_sway_is_a_rotation_that_reaches_its_angle_and_comes_back() {
        let flame = triangle();
        let coefs = |phase| Movement::Sway(30.0).frame(&flame, phase).xforms[0].affine.coefs();
        for (phase, degrees) in [(0.0, 0.0), (0.25, 30.0), (0.5, 0.0), (0.75, -30.0)] {
            let expected = Affine::similarity(degrees, 0.55, [0.0, -0.5]).coefs();
            assert!(coefs(phase).iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-9), "at {phase}");
        }
        for step in 0..40 {
            let [xx, xy, ..] = coefs(f64::from(step) / 40.0);
            assert!((xx.hypot(xy) / 0.55 - 1.0).abs() < 0.01);
        }
    }

    #[test]
    fn a_flame_that_a_full_turn_takes_out_of_view_sways_instead() {
        // Its attractor is at (10, 0). Turning the xforms about the origin takes it far from there.
        let mut flame = triangle();
        for xform in &mut flame.xforms {
            xform.affine = xform.affine.then(&Affine::similarity(0.0, 1.0, [4.5, 0.0]));
        }
        judge::frame(&mut flame, 1);
        let coverage =
            |movement: Movement, phase| judge::traits(&movement.frame(&flame, phase)).unwrap().coverage;
        assert_eq!(coverage(Movement::Turn, 0.5), 0.0);
        let movement = Movement::suited_to(&flame);
        assert!(matches!(movement, Movement::Sway(_)), "{movement:?}");
        assert!(
            (1..30).all(|step| coverage(movement, f64::from(step) / 30.0) > 0.6 * coverage(movement, 0.0))
        );
    }

    #[test]
    fn a_flame_that_holds_turns_and_one_that_may_not_move_turns_its_camera() {
        let mut flame = triangle();
        // These copies are too small to overlap at any angle.
        flame
            .xforms
            .iter_mut()
            .for_each(|xform| xform.affine = Affine::similarity(0.0, 0.75, [0.0; 2]).then(&xform.affine));
        flame.camera.scale *= 0.8;
        assert_eq!(Movement::suited_to(&flame), Movement::Turn);
        flame.xforms.iter_mut().for_each(|xform| xform.animate = false);
        assert_eq!(Movement::suited_to(&flame), Movement::Camera);
    }

    #[test]
    fn a_flame_in_which_only_a_seed_shape_may_turn_still_moves() {
        let mut flame = triangle();
        flame.xforms.iter_mut().for_each(|xform| xform.animate = false);
        let variations = vec![engine::genome::Variation::new(Kind::Blur, 0.1)];
        flame.xforms.push(Xform { variations, weight: 0.3, ..Xform::default() });
        let frame = Movement::suited_to(&flame).frame(&flame, 0.25);
        assert_ne!(frame.xforms[0].affine, flame.xforms[0].affine);
    }

    #[test]
    fn a_heavy_xform_never_turns_fully() {
        let mut flame = triangle();
        flame.xforms[0] =
            Xform { affine: Affine::similarity(25.0, 0.95, [0.0; 2]), weight: 30.0, ..Xform::default() };
        flame.xforms[1].variations[0] = engine::genome::Variation::new(Kind::Blur, 0.1);
        judge::frame(&mut flame, 1);
        assert!(!Movement::suited_to(&flame).written_into(&flame).xforms[0].animate);
    }
}
