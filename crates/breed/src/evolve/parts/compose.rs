//! Ways to join parts to a flame: seed shapes and a base.

use engine::genome::{Affine, Genome, Xform};
use engine::variation::Kind;

use super::covers::is_tiling;
use crate::evolve::colouring::any_colour;
use crate::evolve::grammar::form::Form;
use crate::evolve::grammar::motifs::{is_seed, seed_shape};
use crate::evolve::rng::BreedRng;
use crate::evolve::shorthand::{Shorthand, shift, stretch, xform};
use crate::evolve::xaos::{self, room};

/// Gives a seed shape's place, size and weight to a new motif.
pub fn replace_motif(
    genome: &mut Genome,
    make: fn(&mut BreedRng) -> Xform,
    rng: &mut BreedRng,
) -> Option<()> {
    let mut new = rng.in_plane(make);
    for axis in 2..genome.dimensions {
        new = new.planar().then(&stretch(axis, 0.0));
    }
    let seeds = genome.xforms.iter_mut().filter(|xform| is_seed(xform) && xform.opacity > 0.0);
    let seed = rng.any(seeds)?;
    let new = new.then(&Form::outline(seed).placement()).then(&seed.post);
    new.variations.iter().all(|variation| rng.allows(variation.kind)).then_some(())?;
    *seed = Xform { weight: seed.weight, xaos: seed.xaos.clone(), colour: seed.colour.clone(), ..new };
    Some(())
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
