//! Operators that join whole parts to a flame, or take them off.

use engine::genome::{ColourModel, Genome, Xform};
use engine::variation::Kind;

use super::definition::Action::{Mutate, Whole};
use super::definition::Aspect::{Camera, Shape};
use super::definition::Definition;
use crate::evolve::colouring::assign_colours;
use crate::evolve::grammar::grounds::ground;
use crate::evolve::grammar::motifs::{motif, patterned};
use crate::evolve::grammar::stages::{MAX_FINALS, add_link};
use crate::evolve::layers;
use crate::evolve::lens::add_lens;
use crate::evolve::names::{Family, Operator};
use crate::evolve::parts::compose;
use crate::evolve::parts::finals::distance_blur;
use crate::evolve::rng::BreedRng;
use crate::evolve::tidy;
use crate::evolve::xaos;

pub const OPERATORS: &[Definition] = &[
    Definition {
        name: "link-add",
        about: "hides an xform and links a mild warp after it",
        changes: Shape,
        weight: 1.0,
        is_large: false,
        keeps_tiling: false,
        action: Mutate(add_link),
    },
    Definition {
        name: "link-remove",
        about: "takes the last stage off a link",
        changes: Shape,
        weight: 0.7,
        is_large: false,
        keeps_tiling: true,
        action: Mutate(|genome, rng| {
            let chain = rng.any(xaos::chains(genome).into_iter().filter(|chain| chain.len() > 1))?;
            xaos::unlink(genome, &chain);
            Some(())
        }),
    },
    Definition {
        name: "part-seed",
        about: "adds a seed shape for the flame to repeat",
        changes: Shape,
        weight: 0.6,
        is_large: true,
        keeps_tiling: false,
        action: Mutate(compose::add_seed),
    },
    Definition {
        name: "part-pattern",
        about: "puts a pattern on the face of a seed shape",
        changes: Shape,
        weight: 0.7,
        is_large: true,
        keeps_tiling: false,
        action: Mutate(|genome, rng| compose::replace_motif(genome, patterned, rng)),
    },
    Definition {
        name: "part-motif",
        about: "draws another motif in the place of a seed shape",
        changes: Shape,
        weight: 4.0,
        is_large: true,
        keeps_tiling: true,
        action: Mutate(|genome, rng| compose::replace_motif(genome, motif, rng)),
    },
    Definition {
        name: "part-ground",
        about: "puts a quiet second layer behind it, or changes or removes the one that it has",
        changes: Shape,
        weight: 0.6,
        is_large: true,
        keeps_tiling: false,
        action: Whole(|genome, rng| {
            let new = ground(genome, rng).filter(|_| genome.layers.iter().all(layers::is_placed))?;
            if layers::detach(genome).is_empty() || rng.chance(0.7) {
                layers::attach(genome, new);
            }
            Some(())
        }),
    },
    Definition {
        name: "part-base",
        about: "adds a wide blur, which the flame spreads over the plane",
        changes: Shape,
        weight: 0.3,
        is_large: true,
        keeps_tiling: false,
        action: Mutate(compose::add_base),
    },
    Definition {
        name: "part-blur",
        about: "adds a final xform that blurs with distance from the middle",
        changes: Camera,
        weight: 0.2,
        is_large: true,
        keeps_tiling: true,
        action: Whole(|genome, rng| {
            let mut variations = genome.finals.iter().flat_map(|last| &last.variations);
            let is_new =
                variations.all(|variation| variation.kind != Kind::Falloff2) && rng.allows(Kind::Falloff2);
            (is_new && genome.finals.len() < MAX_FINALS && !rng.settings.locks.shape).then_some(())?;
            genome.finals.push(Xform { colour: Vec::new(), ..distance_blur(&genome.camera, rng) });
            Some(())
        }),
    },
    Definition {
        name: "part-tilt",
        about: "tilts a flat flame into depth, with its near and far parts out of focus",
        changes: Camera,
        weight: 0.2,
        is_large: true,
        keeps_tiling: true,
        action: Whole(|genome, rng| genome.camera.turns.is_empty().then(|| add_lens(genome, rng))),
    },
    Definition {
        name: Operator::REDRAW.0,
        about: "draws the shape again from its family's recipe, in the same colours and style",
        changes: Shape,
        weight: 3.0,
        is_large: true,
        keeps_tiling: true,
        action: Whole(redraw),
    },
];

fn redraw(genome: &mut Genome, rng: &mut BreedRng) -> Option<()> {
    let family: Family = genome.lineage.family.parse().ok().filter(|_| !rng.settings.locks.camera)?;
    // Only a flame that is seen from a side was asked for in more dimensions.
    rng.dimensions = if genome.camera.turns.is_empty() { 2 } else { genome.dimensions.max(2) };
    let Genome { dimensions, xforms, finals, symmetry, camera, .. } = family.draft(rng);
    let size = genome.camera.size;
    *genome = Genome { dimensions, xforms, finals, symmetry, camera, ..genome.clone() };
    tidy::reshape(&mut genome.camera, size);
    if genome.colour_model != ColourModel::Palette {
        genome.finals.iter_mut().for_each(|last| last.colour.clear());
        assign_colours(genome, rng);
    }
    Some(())
}
