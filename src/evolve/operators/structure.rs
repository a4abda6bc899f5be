//! Operators that add, swap and remove parts: variations, xforms, symmetry and final xforms.

use super::Action::Mutate;
use super::Aspect::Shape;
use super::geometry::nudged;
use super::{Definition, MAX_VARIATIONS, MAX_XFORMS, mutable_indices, mutable_xforms, remove_xform};
use crate::evolve::colouring::any_colour;
use crate::evolve::rng::BreedRng;
use crate::evolve::shorthand::{ball, shift, xform_of};
use crate::genome::{Genome, Stage, Symmetry, Xform};
use crate::variation::Kind;

pub const OPERATORS: &[Definition] = &[
    Definition {
        name: "variation-amount",
        about: "changes how much of a variation an xform has",
        changes: Shape,
        weight: 2.0,
        is_large: false,
        action: Mutate(|genome, rng| {
            rng.any(mutable_xforms(genome).flat_map(|xform| &mut xform.variations))?.weight *=
                rng.step(0.22).exp();
            Some(())
        }),
    },
    Definition {
        name: "variation-add",
        about: "blends a little of another variation into an xform",
        changes: Shape,
        weight: 2.0,
        is_large: false,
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
        about: "adds a light xform: a new one, a ball, or a changed copy",
        changes: Shape,
        weight: 1.5,
        is_large: true,
        action: Mutate(add_xform),
    },
    Definition {
        name: "xform-remove",
        about: "removes an xform",
        changes: Shape,
        weight: 1.5,
        is_large: true,
        action: Mutate(|genome, rng| {
            let indices = Some(mutable_indices(genome)).filter(|indices| indices.len() > 2)?;
            remove_xform(genome, rng.pick(&indices));
            Some(())
        }),
    },
    Definition {
        name: "xaos",
        about: "changes how often one xform follows another",
        changes: Shape,
        weight: 0.5,
        is_large: true,
        action: Mutate(|genome, rng| {
            let indices = Some(mutable_indices(genome)).filter(|indices| indices.len() > 2)?;
            let (from, to) = (rng.pick(&indices), rng.pick(&indices));
            let row = &mut genome.xforms[from].xaos;
            row.resize(row.len().max(to + 1), 1.0);
            row[to] = if row[to] == 1.0 { rng.pick(&[0.0, 0.0, 4.0]) } else { 1.0 };
            Some(())
        }),
    },
    Definition {
        name: "symmetry-add",
        about: "gives it a rotational or dihedral symmetry, in place of any that it has",
        changes: Shape,
        weight: 1.2,
        is_large: true,
        action: Mutate(|genome, rng| {
            let new = Some(symmetry(rng)).filter(|&new| genome.symmetry != Some(new))?;
            remove_symmetry(genome);
            genome.symmetry = Some(new);
            Some(())
        }),
    },
    Definition {
        name: "symmetry-remove",
        about: "takes its symmetry away",
        changes: Shape,
        weight: 0.6,
        is_large: true,
        action: Mutate(|genome, _| remove_symmetry(genome)),
    },
    Definition {
        name: "final-add",
        about: "bends the whole picture with a final xform, in place of any that it has",
        changes: Shape,
        weight: 1.5,
        is_large: true,
        action: Mutate(|genome, rng| {
            genome.finals = vec![random_final(rng)];
            Some(())
        }),
    },
    Definition {
        name: "final-change",
        about: "turns, scales or moves the final xform",
        changes: Shape,
        weight: 2.0,
        is_large: false,
        action: Mutate(|genome, rng| {
            let final_xform = rng.any(&mut genome.finals)?;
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
        action: Mutate(|genome, _| genome.finals.pop().map(drop)),
    },
];

fn add_xform(genome: &mut Genome, rng: &mut BreedRng) -> Option<()> {
    let indices = Some(mutable_indices(genome)).filter(|indices| indices.len() < MAX_XFORMS)?;
    let model = &genome.xforms[rng.any(indices.iter().copied())?];
    let total: f64 = indices.iter().map(|&index| genome.xforms[index].weight).sum();
    let mut new = match rng.whole(0..=3) {
        0 if rng.allows(Kind::Bubble) && rng.allows(Kind::PreBlur) => {
            ball(rng.scale(0.08..0.35)).then(&shift(rng.offset(0.0..0.8))).speed(0.9)
        }
        1 => model.clone().affine(nudged(&model.affine, 4.0, rng)),
        _ => {
            let (kind, amount) = (rng.any_kind(), rng.within(0.3..1.0));
            xform_of(rng.variation(kind, amount)).affine(rng.similarity(0.4..1.0, 0.0..1.0))
        }
    };
    new.weight = total * rng.scale(0.04..0.25);
    new.colour = any_colour(genome, rng);
    genome.xforms.push(new);
    Some(())
}

pub fn symmetry(rng: &mut BreedRng) -> Symmetry {
    let order = rng.pick(&[1, 1, 2, 2, 3, 3, 4, 5, 5, 6, 6, 8]);
    Symmetry { order, mirror: order == 1 || rng.chance(0.45) }
}

/// Also removes the plain xforms by which a file makes a symmetry.
fn remove_symmetry(genome: &mut Genome) -> Option<()> {
    let mut removed = genome.symmetry.take().map(drop);
    while let Some(index) =
        genome.xforms.iter().rposition(Xform::is_symmetry).filter(|_| genome.xforms.len() > 1)
    {
        remove_xform(genome, index);
        removed = Some(());
    }
    removed
}

/// A random final xform that warps the picture without blurring it.
pub fn random_final(rng: &mut BreedRng) -> Xform {
    use Kind as K;
    const FINAL_KINDS: &[Kind] = &[
        K::Spherical,
        K::Spherical,
        K::Spherical,
        K::Julian,
        K::Julian,
        K::Juliascope,
        K::Juliascope,
        K::Julia,
        K::Bubble,
        K::Eyefish,
        K::Curl,
        K::Curl,
        K::Bipolar,
        K::Polar2,
        K::Escher,
        K::Foci,
        K::Scry,
    ];
    let mut final_xform = xform_of(rng.one_of(FINAL_KINDS, 1.0)).speed(0.0);
    if matches!(final_xform.variations[0].kind, K::Julian | K::Juliascope) {
        // A distance near the power would keep radii as they are; less swells the middle.
        let power = f64::from(rng.whole(2..=6));
        final_xform = final_xform
            .set("power", power)
            .set("dist", rng.sign() * (power * rng.within(0.35..0.7)).max(1.0));
    }
    final_xform.colour.clear();
    if rng.dimensions > 2 {
        return final_xform.affine(rng.similarity(0.6..1.4, 0.0..0.8));
    }
    let away = if rng.chance(0.3) { 0.0 } else { rng.within(0.1..0.9) };
    final_xform.placed(rng.right_angle(), rng.scale(0.6..1.5), [away, 0.0])
}
