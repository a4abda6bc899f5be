//! Ways to join parts into a flame with xaos: links, a pattern inside a seed shape, and a base.

use engine::genome::{Affine, Genome, Xform};
use engine::variation::Kind;

use super::covers::{self, is_tiling};
use super::seeds::{is_seed, seed_shape};
use super::warps::periodic_waves;
use crate::evolve::colouring::any_colour;
use crate::evolve::rng::BreedRng;
use crate::evolve::shorthand::{SetParam, Shorthand, linear, shift, xform, xform_of};
use crate::evolve::xaos;

/// No part or operator grows a flame past this many xforms, apart from those of a symmetry.
pub const MAX_XFORMS: usize = 16;

/// How many more xforms the flame has room for.
pub fn room(genome: &Genome) -> usize {
    MAX_XFORMS.saturating_sub(genome.xforms.iter().filter(|xform| !xform.is_symmetry()).count())
}

/// Links a mild warp after one xform. A light one is chosen, since its hidden stage wastes samples.
pub fn add_link(genome: &mut Genome, rng: &mut BreedRng) -> Option<()> {
    let ends = xaos::chains(genome).into_iter().filter(|chain| chain.len() == 1).flatten();
    let open: Vec<usize> =
        ends.filter(|&end| genome.xforms[end].opacity > 0.0 && !genome.xforms[end].is_symmetry()).collect();
    let index = *rng
        .weighted(&open, |&index| 1.0 / (genome.xforms[index].weight + 1e-3))
        .filter(|_| room(genome) > 0)?;
    let stage = match rng.whole(0..=3) {
        0 => xform_of(periodic_waves(0.1..0.4, rng)),
        1 => xform(Kind::Curl, 1.0).set("c1", rng.signed(0.1..0.6)).set("c2", rng.pick(&[0.0, 0.2])),
        2 => xform(Kind::Juliascope, 1.0).set("power", 2.0).set("dist", 2.0),
        _ => {
            let amount = rng.scale(0.02..0.12);
            linear().with(rng.one_of(&[Kind::Spherical, Kind::Eyefish, Kind::Loonie], amount))
        }
    };
    stage.variations.iter().all(|variation| rng.allows(variation.kind)).then_some(())?;
    xaos::link(genome, index, stage.speed(0.0));
    Some(())
}

/// Shows a pattern of the square on the face of one seed shape, which becomes a ball.
pub fn nest_in_seed(genome: &mut Genome, pattern: Vec<Xform>, rng: &mut BreedRng) -> Option<()> {
    let is_ball =
        |xform: &Xform| is_seed(xform) && [Kind::Bubble, Kind::Blur].contains(&xform.variations[0].kind);
    let fits = room(genome) > pattern.len()
        && genome.dimensions == 2
        && rng.allows(Kind::Square)
        && rng.allows(Kind::Bubble);
    let seeds = (0..genome.xforms.len()).filter(|&index| {
        let xform = &genome.xforms[index];
        xform.opacity > 0.0 && !xform.variations.is_empty() && is_ball(xform)
    });
    let index = rng.any(seeds).filter(|_| fits)?;
    let seed = &genome.xforms[index];
    let window = xform(Kind::Bubble, seed.variations[0].weight).placed(rng.angle(), 2.0, [0.0; 2]);
    let start = Xform { colour: seed.colour.clone(), ..xform(Kind::Square, 2.0).speed(1.0) };
    let window = window.then(&seed.post).speed(0.0);
    let pattern =
        pattern.into_iter().map(|xform| Xform { colour: any_colour(genome, rng), ..xform }).collect();
    xaos::nest(genome, index, [start, window], pattern, 3.0);
    Some(())
}

pub fn add_pattern(genome: &mut Genome, rng: &mut BreedRng) -> Option<()> {
    let pattern = if rng.chance(0.5) { covers::quarters(rng) } else { covers::rectangles(3, rng) };
    nest_in_seed(genome, covers::with_speeds(pattern, 0.4..0.8, rng), rng)
}

/// Adds a seed shape for the flame to repeat.
pub fn add_seed(genome: &mut Genome, rng: &mut BreedRng) -> Option<()> {
    let radius = if is_tiling(genome) { rng.scale(0.05..0.16) } else { rng.scale(0.08..0.3) };
    let seed = seed_shape(radius, rng).then(&shift(rng.offset(0.0..0.8)));
    add_light(genome, seed, rng.scale(0.02..0.1), rng)
}

/// Adds a wide blur, which the other xforms drag over the plane until no black is left.
pub fn add_base(genome: &mut Genome, rng: &mut BreedRng) -> Option<()> {
    (!is_tiling(genome) && genome.dimensions == 2).then_some(())?;
    let spread = Affine::similarity(0.0, rng.within(1.2..2.5), [0.0; 2]);
    add_light(genome, xform(Kind::GaussianBlur, 1.0).then(&spread).speed(1.0), rng.scale(0.02..0.06), rng)
}

/// Adds an xform beside the flame's main one, with this `share` of the weight.
pub fn add_light(genome: &mut Genome, new: Xform, share: f64, rng: &mut BreedRng) -> Option<()> {
    (room(genome) > 0 && new.variations.iter().all(|variation| rng.allows(variation.kind))).then_some(())?;
    let main = xaos::main_chain(genome)?;
    let exit = &genome.xforms[main[main.len() - 1]];
    let rivals = genome.xforms.iter().enumerate().filter(|(_, xform)| !xform.is_symmetry());
    let total: f64 = rivals.map(|(next, xform)| xform.weight * exit.xaos_to(next).min(1.0)).sum();
    let new = Xform { weight: total * share, colour: any_colour(genome, rng), ..new };
    xaos::add_beside(genome, &main, new);
    Some(())
}
