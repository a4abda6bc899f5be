//! Operators that add, swap and remove parts: variations, xforms, symmetry and final xforms.

use super::Action::Mutate;
use super::Aspect::Shape;
use super::geometry::nudged;
use super::{Definition, MOST_VARIATIONS, MOST_XFORMS, remove_xform, shaper_indices, shapers};
use crate::evolve::colouring::any_colour;
use crate::evolve::draw::Draw;
use crate::evolve::shorthand::{ball, shift, xform_of};
use crate::genome::{Genome, Stage, Symmetry, Xform};
use crate::variation::Kind;

pub const OPERATORS: &[Definition] = &[
    Definition {
        name: "variation-amount",
        about: "changes how much of a variation an xform has",
        changes: Shape,
        weight: 2.0,
        leaps: false,
        action: Mutate(|genome, draw| {
            draw.any(shapers(genome).flat_map(|xform| &mut xform.variations))?.weight *=
                draw.step(0.22).exp();
            Some(())
        }),
    },
    Definition {
        name: "variation-add",
        about: "blends a little of another variation into an xform",
        changes: Shape,
        weight: 2.0,
        leaps: false,
        action: Mutate(|genome, draw| {
            let kind = draw.any_kind();
            let has_room = |xform: &&mut Xform| {
                xform.variations.len() < MOST_VARIATIONS && xform.variations.iter().all(|v| v.kind != kind)
            };
            let amount = draw.scale(0.02..0.2) * draw.settings.strength.amount();
            draw.any(shapers(genome).filter(has_room))?.variations.push(draw.variation(kind, amount));
            Some(())
        }),
    },
    Definition {
        name: "variation-swap",
        about: "replaces a variation with another",
        changes: Shape,
        weight: 2.0,
        leaps: true,
        action: Mutate(|genome, draw| {
            let kind = draw.any_kind();
            let others = shapers(genome).filter(|xform| xform.variations.iter().all(|v| v.kind != kind));
            let old =
                draw.any(others.flat_map(|xform| &mut xform.variations).filter(|v| v.stage == Stage::Main))?;
            *old = draw.variation(kind, old.weight);
            Some(())
        }),
    },
    Definition {
        name: "variation-remove",
        about: "drops the faintest variation of a blend",
        changes: Shape,
        weight: 1.5,
        leaps: false,
        action: Mutate(|genome, draw| {
            let blend = &mut draw.any(shapers(genome).filter(|xform| xform.variations.len() > 1))?.variations;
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
        leaps: true,
        action: Mutate(add_xform),
    },
    Definition {
        name: "xform-remove",
        about: "removes an xform",
        changes: Shape,
        weight: 1.5,
        leaps: true,
        action: Mutate(|genome, draw| {
            let indices = Some(shaper_indices(genome)).filter(|indices| indices.len() > 2)?;
            remove_xform(genome, draw.pick(&indices));
            Some(())
        }),
    },
    Definition {
        name: "xaos",
        about: "changes how often one xform follows another",
        changes: Shape,
        weight: 0.5,
        leaps: true,
        action: Mutate(|genome, draw| {
            let indices = Some(shaper_indices(genome)).filter(|indices| indices.len() > 2)?;
            let (from, to) = (draw.pick(&indices), draw.pick(&indices));
            let row = &mut genome.xforms[from].xaos;
            row.resize(row.len().max(to + 1), 1.0);
            row[to] = if row[to] == 1.0 { draw.pick(&[0.0, 0.0, 4.0]) } else { 1.0 };
            Some(())
        }),
    },
    Definition {
        name: "symmetry-add",
        about: "gives it a rotational or dihedral symmetry, in place of any that it has",
        changes: Shape,
        weight: 1.2,
        leaps: true,
        action: Mutate(|genome, draw| {
            let new = Some(symmetry(draw)).filter(|&new| genome.symmetry != Some(new))?;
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
        leaps: true,
        action: Mutate(|genome, _| remove_symmetry(genome)),
    },
    Definition {
        name: "final-add",
        about: "bends the whole picture with a final xform, in place of any that it has",
        changes: Shape,
        weight: 1.5,
        leaps: true,
        action: Mutate(|genome, draw| {
            genome.finals = vec![final_xform(draw)];
            Some(())
        }),
    },
    Definition {
        name: "final-change",
        about: "turns, scales or moves the final xform",
        changes: Shape,
        weight: 2.0,
        leaps: false,
        action: Mutate(|genome, draw| {
            let lens = draw.any(&mut genome.finals)?;
            lens.affine = nudged(&lens.affine, 1.8, draw);
            Some(())
        }),
    },
    Definition {
        name: "final-remove",
        about: "takes the final xform away",
        changes: Shape,
        weight: 0.7,
        leaps: true,
        action: Mutate(|genome, _| genome.finals.pop().map(drop)),
    },
];

fn add_xform(genome: &mut Genome, draw: &mut Draw) -> Option<()> {
    let indices = Some(shaper_indices(genome)).filter(|indices| indices.len() < MOST_XFORMS)?;
    let model = &genome.xforms[draw.any(indices.iter().copied())?];
    let total: f64 = indices.iter().map(|&index| genome.xforms[index].weight).sum();
    let mut new = match draw.whole(0..=3) {
        0 if draw.allows(Kind::Bubble) && draw.allows(Kind::PreBlur) => {
            ball(draw.scale(0.08..0.35)).then(&shift(draw.offset(0.0..0.8))).speed(0.9)
        }
        1 => model.clone().affine(nudged(&model.affine, 4.0, draw)),
        _ => {
            let (kind, amount) = (draw.any_kind(), draw.within(0.3..1.0));
            xform_of(draw.variation(kind, amount)).affine(draw.similarity(0.4..1.0, 0.0..1.0))
        }
    };
    new.weight = total * draw.scale(0.04..0.25);
    new.colour = any_colour(genome, draw);
    genome.xforms.push(new);
    Some(())
}

pub fn symmetry(draw: &mut Draw) -> Symmetry {
    let order = draw.pick(&[1, 1, 2, 2, 3, 3, 4, 5, 5, 6, 6, 8]);
    Symmetry { order, mirror: order == 1 || draw.chance(0.45) }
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

/// A lens that bends a picture without blurring it.
pub fn final_xform(draw: &mut Draw) -> Xform {
    use Kind as K;
    const LENSES: &[Kind] = &[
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
    let mut lens = xform_of(draw.one_of(LENSES, 1.0)).speed(0.0);
    if matches!(lens.variations[0].kind, K::Julian | K::Juliascope) {
        // A distance near the power would keep radii as they are; less swells the middle.
        let power = f64::from(draw.whole(2..=6));
        lens = lens.set("power", power).set("dist", draw.sign() * (power * draw.within(0.35..0.7)).max(1.0));
    }
    lens.colour.clear();
    if draw.dimensions > 2 {
        return lens.affine(draw.similarity(0.6..1.4, 0.0..0.8));
    }
    let away = if draw.chance(0.3) { 0.0 } else { draw.within(0.1..0.9) };
    lens.placed(draw.right_angle(), draw.scale(0.6..1.5), [away, 0.0])
}
