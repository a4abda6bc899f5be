//! The stages that follow a structure, in a founder or in a mutation: links, finals and depth.

use engine::genome::{Genome, Turn};

use super::form::Form;
use super::motifs::is_seed;
use super::roles::Role;
use super::warps::{any_final, bend, field_final, gentle, ripple};
use crate::evolve::parts::covers::is_cover;
use crate::evolve::rng::BreedRng;
use crate::evolve::shorthand::{Lift, Shorthand, raised, stretch};
use crate::evolve::xaos;

/// No stage or operator gives a flame more final xforms than this.
pub const MAX_FINALS: usize = 7;

/// Links a mild warp after one xform. A light one is chosen, since its hidden stage wastes samples.
pub fn add_link(genome: &mut Genome, rng: &mut BreedRng) -> Option<()> {
    let ends = xaos::chains(genome).into_iter().filter(|chain| chain.len() == 1).flatten();
    let open: Vec<usize> =
        ends.filter(|&end| genome.xforms[end].opacity > 0.0 && !genome.xforms[end].is_symmetry()).collect();
    let index = *rng.weighted(&open, |&index| 1.0 / (genome.xforms[index].weight + 1e-3))?;
    let stage = if rng.choose("link", &[("wavy", 1.0, true), ("bowed", 1.0, false)]) {
        ripple(2.0..8.0, rng)
    } else {
        gentle("link", rng.scale(0.04..0.2), 0.8..3.0, rng)
    };
    (xaos::room(genome) > 0 && stage.variations.iter().all(|variation| rng.allows(variation.kind)))
        .then_some(())?;
    xaos::link(genome, index, stage.speed(0.0));
    Some(())
}

/// Adds a final xform that keeps the flame's size. It goes before any mirror or frame that ends the finals.
pub fn add_final(genome: &mut Genome, rng: &mut BreedRng) -> Option<()> {
    (genome.finals.len() < MAX_FINALS).then_some(())?;
    let is_field = is_cover(genome);
    let open =
        genome.finals.iter().rposition(|last| last.wraps() || !last.is_fixed()).map_or(0, |index| index + 1);
    let closing = genome.finals.split_off(open);
    let bare = Genome {
        dimensions: genome.dimensions,
        finals: genome.finals.clone(),
        symmetry: genome.symmetry,
        ..Genome::new(genome.xforms.clone())
    };
    let form = Form::of(bare);
    let place = form.circle().placement();
    let bent = if is_field {
        form.through(field_final(rng))
    } else {
        any_final(form, rng).normalised().moved(&place)
    };
    genome.finals = [bent.into_genome().finals, closing].concat();
    Some(())
}

/// From above and to one side, with a glimpse along any further axes.
pub fn side_view(rng: &mut BreedRng) -> Vec<Turn> {
    let mut turns = vec![Turn { axes: [0, 1], degrees: rng.angle() }];
    for axis in 3..rng.dimensions {
        turns.push(Turn { axes: [axis % 3, axis], degrees: rng.signed(15.0..45.0).round() });
    }
    turns.push(Turn { axes: [1, 2], degrees: rng.within(45.0..72.0).round() });
    turns
}

/// Wraps a plane flame on a curved surface.
pub fn on_surface(genome: Genome, rng: &mut BreedRng) -> Genome {
    let to_unit = Form::of(genome.clone()).circle().to_unit().then(&stretch(2, 0.0));
    let surface = bend("surface", Role::Surface, 1.0..3.2, rng);
    let mut genome = genome.lifted(3);
    genome.finals.push(surface.clone().affine(to_unit.then(&surface.affine)).speed(0.0));
    genome.camera.turns = side_view(rng);
    genome
}

/// Sets each copy of the motif a step above or below the last.
pub fn stacked(genome: Genome, rng: &mut BreedRng) -> Genome {
    let radius = Form::of(genome.clone()).circle().radius;
    let seeds: f64 = genome.xforms.iter().filter(|xform| is_seed(xform)).map(|xform| xform.weight).sum();
    let total: f64 = genome.xforms.iter().map(|xform| xform.weight).sum();
    let share = (seeds / total).clamp(0.03, 0.4);
    let step = radius * share * rng.signed(0.5..1.8);
    let mut genome = Genome { dimensions: 3, ..genome };
    for xform in &mut genome.xforms {
        // A planar variation passes z through at its weight.
        let passed: f64 = xform.variations.iter().map(|variation| variation.weight).sum();
        let height = if is_seed(xform) {
            stretch(2, 0.0)
        } else {
            stretch(2, (1.0 - share) / passed.max(0.1)).then(&raised(step))
        };
        *xform = xform.clone().planar().then(&height);
    }
    genome.finals = genome.finals.into_iter().map(Shorthand::planar).collect();
    genome.camera.turns = side_view(rng);
    genome
}
