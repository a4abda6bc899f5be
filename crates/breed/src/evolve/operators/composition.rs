//! Operators that join whole parts to a flame, or take them off.

use engine::genome::{ColourModel, Genome, Xform};
use engine::variation::Kind;

use super::definition::Action::Mutate;
use super::definition::Aspect::{Camera, Shape};
use super::definition::{Definition, MAX_FINALS};
use crate::evolve::colouring::assign_colours;
use crate::evolve::lens::add_lens;
use crate::evolve::names::{Family, Operator};
use crate::evolve::parts::compose;
use crate::evolve::parts::finals::distance_blur;
use crate::evolve::rng::BreedRng;
use crate::evolve::xaos;

pub const OPERATORS: &[Definition] = &[
    Definition {
        name: "link-add",
        about: "hides an xform and links a mild warp after it",
        changes: Shape,
        weight: 1.0,
        is_large: false,
        keeps_tiling: false,
        action: Mutate(compose::add_link),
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
        about: "puts a hidden pattern on the face of a seed shape",
        changes: Shape,
        weight: 0.7,
        is_large: true,
        keeps_tiling: false,
        action: Mutate(compose::add_pattern),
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
        action: Mutate(|genome, rng| {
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
        action: Mutate(|genome, rng| genome.camera.turns.is_empty().then(|| add_lens(genome, rng))),
    },
    Definition {
        name: Operator::REDRAW.0,
        about: "draws the shape again from its family's recipe, in the same colours and style",
        changes: Shape,
        weight: 8.0,
        is_large: true,
        keeps_tiling: true,
        action: Mutate(redraw),
    },
];

fn redraw(genome: &mut Genome, rng: &mut BreedRng) -> Option<()> {
    let family: Family = genome.lineage.family.parse().ok().filter(|_| !rng.settings.locks.camera)?;
    // Only a flame that is seen from a side was asked for in more dimensions.
    rng.dimensions = if genome.camera.turns.is_empty() { 2 } else { genome.dimensions.max(2) };
    let Genome { dimensions, xforms, finals, symmetry, camera, .. } = family.draft(rng);
    *genome = Genome { dimensions, xforms, finals, symmetry, camera, ..genome.clone() };
    if genome.colour_model != ColourModel::Palette {
        genome.finals.iter_mut().for_each(|last| last.colour.clear());
        assign_colours(genome, rng);
    }
    Some(())
}
