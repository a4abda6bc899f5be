//! Operators that add, swap and remove parts: variations, xforms, symmetry and final xforms.

use engine::genome::{Genome, Stage, Xform};

use super::definition::Action::Mutate;
use super::definition::Aspect::Shape;
use super::definition::{Definition, MAX_VARIATIONS, mutable_indices, mutable_xforms};
use super::geometry::nudged;
use crate::evolve::grammar::stages::{MAX_FINALS, add_final};
use crate::evolve::parts::compose::add_light;
use crate::evolve::parts::covers::is_assembly;
use crate::evolve::parts::finals::symmetry;
use crate::evolve::rng::BreedRng;
use crate::evolve::shorthand::{Shorthand, xform_of};
use crate::evolve::xaos;

pub const OPERATORS: &[Definition] = &[
    Definition {
        name: "variation-amount",
        about: "changes how much of a variation an xform has",
        changes: Shape,
        weight: 2.0,
        is_large: false,
        keeps_tiling: false,
        action: Mutate(|genome, rng| {
            let old = rng.any(mutable_xforms(genome).flat_map(|xform| &xform.variations))?.clone();
            let gain = rng.step(0.22).exp();
            let copies = mutable_xforms(genome).flat_map(|xform| &mut xform.variations);
            copies.filter(|copy| **copy == old).map(|copy| copy.weight *= gain).last()
        }),
    },
    Definition {
        name: "variation-add",
        about: "blends a little of another variation into an xform",
        changes: Shape,
        weight: 2.0,
        is_large: false,
        keeps_tiling: false,
        action: Mutate(|genome, rng| {
            let kind = rng.any_kind();
            let has_room = |xform: &&mut Xform| {
                xform.variations.len() < MAX_VARIATIONS && xform.variations.iter().all(|v| v.kind != kind)
            };
            let amount = rng.scale(0.02..0.2) * rng.settings.strength.amount();
            rng.any(mutable_xforms(genome).filter(has_room))?.variations.push(rng.variation(kind, amount));
            Some(())
        }),
    },
    Definition {
        name: "variation-swap",
        about: "replaces a variation with another",
        changes: Shape,
        weight: 2.0,
        is_large: true,
        keeps_tiling: false,
        action: Mutate(|genome, rng| {
            let kind = rng.any_kind();
            let others =
                mutable_xforms(genome).filter(|xform| xform.variations.iter().all(|v| v.kind != kind));
            let old =
                rng.any(others.flat_map(|xform| &mut xform.variations).filter(|v| v.stage == Stage::Main))?;
            *old = rng.variation(kind, old.weight);
            Some(())
        }),
    },
    Definition {
        name: "variation-remove",
        about: "drops the faintest variation of a blend",
        changes: Shape,
        weight: 1.5,
        is_large: false,
        keeps_tiling: false,
        action: Mutate(|genome, rng| {
            let blend =
                &mut rng.any(mutable_xforms(genome).filter(|xform| xform.variations.len() > 1))?.variations;
            let faintest =
                (0..blend.len()).min_by(|&a, &b| blend[a].weight.abs().total_cmp(&blend[b].weight.abs()))?;
            blend.remove(faintest);
            Some(())
        }),
    },
    Definition {
        name: "xform-add",
        about: "adds a light xform: a new one, or a changed copy",
        changes: Shape,
        weight: 1.5,
        is_large: true,
        keeps_tiling: false,
        action: Mutate(add_xform),
    },
    Definition {
        name: "xform-remove",
        about: "removes an xform, or a whole link",
        changes: Shape,
        weight: 1.5,
        is_large: true,
        keeps_tiling: false,
        action: Mutate(|genome, rng| {
            let mut chains = xaos::chains(genome);
            chains.retain(|chain| !genome.xforms[chain[0]].is_symmetry());
            let chain = rng.any(&chains).filter(|_| chains.len() > 2)?;
            if_sound(genome, |genome| xaos::remove(genome, chain))
        }),
    },
    Definition {
        name: "xaos",
        about: "changes how often one xform follows another",
        changes: Shape,
        weight: 0.5,
        is_large: true,
        keeps_tiling: false,
        action: Mutate(|genome, rng| {
            let mut chains = xaos::chains(genome);
            // Hidden groups are entered and left only by their own xforms.
            chains.retain(|chain| chain.last().is_some_and(|&last| genome.xforms[last].opacity > 0.0));
            chains.retain(|chain| !genome.xforms[chain[0]].is_symmetry());
            let (from, to) = (*rng.any(&chains)?.last()?, rng.any(&chains).filter(|_| chains.len() > 2)?[0]);
            let is_entered = genome.xforms.iter().any(|xform| xform.opacity > 0.0 && xform.xaos_to(to) > 0.0);
            let factor =
                if genome.xforms[from].xaos_to(to) == 1.0 { rng.pick(&[0.0, 0.0, 4.0]) } else { 1.0 };
            is_entered.then_some(())?;
            if_sound(genome, |genome| xaos::set(&mut genome.xforms[from], to, factor))
        }),
    },
    Definition {
        name: "symmetry-add",
        about: "gives it a rotational or dihedral symmetry, in place of any that it has",
        changes: Shape,
        weight: 1.2,
        is_large: true,
        keeps_tiling: false,
        action: Mutate(|genome, rng| {
            let new = Some(symmetry(rng)).filter(|&new| genome.symmetry != Some(new))?;
            remove_symmetry(genome);
            genome.symmetry = Some(new);
            if xaos::is_used(genome) {
                xaos::expand_symmetry(genome);
            }
            Some(())
        }),
    },
    Definition {
        name: "symmetry-remove",
        about: "takes its symmetry away",
        changes: Shape,
        weight: 0.6,
        is_large: true,
        keeps_tiling: false,
        action: Mutate(|genome, _| remove_symmetry(genome)),
    },
    Definition {
        name: "final-add",
        about: "bends the whole picture with a final xform, most often in place of its last",
        changes: Shape,
        weight: 3.0,
        is_large: true,
        keeps_tiling: true,
        action: Mutate(|genome, rng| {
            let last = genome.finals.iter().rposition(|last| !is_assembly(last));
            if let Some(last) = last.filter(|_| genome.finals.len() >= MAX_FINALS - 1 || rng.chance(0.6)) {
                genome.finals.remove(last);
            }
            add_final(genome, rng)
        }),
    },
    Definition {
        name: "final-change",
        about: "turns, scales or moves the final xform",
        changes: Shape,
        weight: 2.0,
        is_large: false,
        keeps_tiling: true,
        action: Mutate(|genome, rng| {
            let final_xform = rng.any(genome.finals.iter_mut().filter(|last| !is_assembly(last)))?;
            final_xform.affine = nudged(&final_xform.affine, 1.8, rng);
            Some(())
        }),
    },
    Definition {
        name: "final-remove",
        about: "takes the final xform away",
        changes: Shape,
        weight: 0.7,
        is_large: true,
        keeps_tiling: true,
        action: Mutate(|genome, _| genome.finals.pop_if(|last| !is_assembly(last)).map(drop)),
    },
];

fn add_xform(genome: &mut Genome, rng: &mut BreedRng) -> Option<()> {
    let seen = mutable_indices(genome).into_iter().filter(|&index| genome.xforms[index].opacity > 0.0);
    let model = &genome.xforms[rng.any(seen)?];
    let new = if rng.chance(0.5) {
        model.clone().affine(nudged(&model.affine, 4.0, rng))
    } else {
        let (kind, amount) = (rng.any_kind(), rng.within(0.3..1.0));
        xform_of(rng.variation(kind, amount)).affine(rng.similarity(0.4..1.0, 0.0..1.0))
    };
    add_light(genome, new, rng.scale(0.04..0.25), rng)
}

/// Makes the change unless it would leave an xform that nothing can follow.
fn if_sound(genome: &mut Genome, change: impl FnOnce(&mut Genome)) -> Option<()> {
    let mut changed = genome.clone();
    change(&mut changed);
    xaos::is_sound(&changed).then(|| *genome = changed)
}

/// Also removes the plain xforms by which a file makes a symmetry.
fn remove_symmetry(genome: &mut Genome) -> Option<()> {
    let mut removed = genome.symmetry.take().map(drop);
    let arms: Vec<usize> = xaos::chains(genome)
        .into_iter()
        .filter_map(|chain| (chain.len() == 1 && genome.xforms[chain[0]].is_symmetry()).then_some(chain[0]))
        .collect();
    if !arms.is_empty() {
        removed = if_sound(genome, |genome| xaos::remove(genome, &arms)).or(removed);
    }
    removed
}
