//! Crossover. Xforms are paired by similarity, so that a seed shape is exchanged or blended with a seed
//! shape, and a heavy spiral with a heavy spiral.

use engine::genome::{Affine, Genome, Parts, Variation, Xform};

use super::colour::repaint;
use super::definition::Action::Cross;
use super::definition::Aspect::{Colours, Shape};
use super::definition::{Definition, MAX_VARIATIONS, mutable_indices};
use crate::evolve::colouring::{assign_colours, paint};
use crate::evolve::grammar::stages::MAX_FINALS;
use crate::evolve::names::{Operator, Style};
use crate::evolve::palettes::Scheme;
use crate::evolve::parts::compose::add_light;
use crate::evolve::parts::covers::{is_assembly, is_tiling};
use crate::evolve::rng::BreedRng;
use crate::evolve::shorthand::Shorthand;
use crate::evolve::xaos;

pub const OPERATORS: &[Definition] = &[
    Definition {
        name: "cross-exchange",
        about: "replaces some xforms with their counterparts in the other flame",
        changes: Shape,
        weight: 3.0,
        is_large: false,
        keeps_tiling: false,
        action: Cross(|genome, mate, rng| {
            let mut pairs = akin(genome, mate, rng);
            rng.shuffle(&mut pairs);
            pairs.truncate(rng.whole(1..=(pairs.len() as u32 / 2).max(1)) as usize);
            for (own, other) in &pairs {
                let Xform { affine, variations, subflames, post, .. } = other.clone();
                genome.xforms[*own] =
                    Xform { affine, variations, subflames, post, ..genome.xforms[*own].clone() };
            }
            pairs.first()?;
            inherit(genome, mate, rng)
        }),
    },
    Definition {
        name: "cross-union",
        about: "adds xforms of the other flame, as many as there is room for",
        changes: Shape,
        weight: 0.4,
        is_large: false,
        keeps_tiling: false,
        action: Cross(|genome, mate, rng| {
            let mut donors = xaos::chains(mate);
            donors.retain(|chain| chain.last().is_some_and(|&last| mate.xforms[last].opacity > 0.0));
            donors.retain(|chain| !mate.xforms[chain[0]].is_symmetry());
            rng.shuffle(&mut donors);
            donors.truncate(rng.pick(&[1, 1, 1, 2]));
            let (share, before) = (rng.scale(0.04..0.6) / total_weight(mate), genome.xforms.len());
            for chain in donors {
                if xaos::room(genome) >= chain.len() {
                    add_chain(genome, chain.iter().map(|&index| &mate.xforms[index]), share, rng);
                }
            }
            (genome.xforms.len() > before).then_some(())?;
            inherit(genome, mate, rng)
        }),
    },
    Definition {
        name: "cross-blend",
        about: "moves each xform part of the way to its counterpart",
        changes: Shape,
        weight: 2.5,
        is_large: false,
        keeps_tiling: false,
        action: Cross(|genome, mate, rng| {
            let share = rng.scale(0.04..0.5);
            let same_model = genome.colour_model == mate.colour_model && !rng.settings.locks.colours;
            let pairs = akin(genome, mate, rng);
            for (own, other) in &pairs {
                blend(&mut genome.xforms[*own], other, share, same_model);
            }
            pairs.first()?;
            inherit(genome, mate, rng)
        }),
    },
    Definition {
        name: "cross-colours",
        about: "one flame's shape in the other's colours",
        changes: Colours,
        weight: 0.3,
        is_large: false,
        keeps_tiling: true,
        action: Cross(|genome, mate, rng| {
            repaint(genome, rng, |scheme, _| *scheme = Scheme::of(&mate.palette))
        }),
    },
    Definition {
        name: "cross-style",
        about: "one flame's shape in the other's style and colours",
        changes: Colours,
        weight: 0.5,
        is_large: false,
        keeps_tiling: true,
        action: Cross(|genome, mate, rng| {
            let [own, other] = [&*genome, mate].map(Style::of);
            (own == other || !(rng.settings.locks.camera && (own.is_shallow() || other.is_shallow())))
                .then_some(())?;
            if own != other {
                other.apply(genome);
            }
            // Each child lays the colours out in its own way, or they would all be one picture.
            let mut scheme = Scheme::of(&mate.palette);
            scheme.rearrange(rng);
            paint(genome, scheme, rng);
            if rng.chance(0.6) {
                assign_colours(genome, rng);
            }
            Some(())
        }),
    },
    Definition {
        name: "cross-final",
        about: "one flame seen through the other's last final xform",
        changes: Shape,
        weight: 0.6,
        is_large: false,
        keeps_tiling: true,
        action: Cross(|genome, mate, rng| {
            let last =
                mate.finals.last().filter(|last| !is_assembly(last) && !genome.finals.contains(last))?;
            if genome.finals.pop_if(|own| !is_assembly(own)).is_none() && genome.finals.len() >= MAX_FINALS {
                return None;
            }
            genome.finals.push(Xform { colour: Vec::new(), ..last.clone() });
            genome.dimensions = genome.dimensions.max(last.dimensions());
            inherit_colours(genome, mate, rng)
        }),
    },
];

/// Adds the stages of another flame's chain, linked as they were there.
fn add_chain<'a>(
    genome: &mut Genome,
    mut stages: impl Iterator<Item = &'a Xform>,
    share: f64,
    rng: &mut BreedRng,
) -> Option<()> {
    let first = stages.next()?;
    add_light(genome, Xform { opacity: 1.0, ..first.clone() }, first.weight * share, rng)?;
    stages.fold(genome.xforms.len() - 1, |last, stage| xaos::link(genome, last, stage.clone()));
    Some(())
}

/// The matched xforms that are alike enough to stand in for each other. An xform of an unrelated flame
/// breaks the form that the others make, so those are paired only if the operator was asked for by name.
fn akin(genome: &Genome, mate: &Genome, rng: &BreedRng) -> Vec<(usize, Xform)> {
    const MAX_DISSIMILARITY: f64 = 1.5;
    let mut pairs = matched(genome, mate);
    if rng.settings.operator.is_none_or(|operator| operator == Operator::CROSS) {
        let families = [genome, mate].map(|flame| &flame.lineage.family);
        let may_be_kin = families[0] == families[1] || families.iter().any(|family| family.is_empty());
        pairs.retain(|(own, other)| {
            may_be_kin && dissimilarity(&genome.xforms[*own], other) < MAX_DISSIMILARITY
        });
    }
    pairs
}

/// What a cross that mixes xforms may take from the mate besides them.
fn inherit(genome: &mut Genome, mate: &Genome, rng: &mut BreedRng) -> Option<()> {
    let needed = genome.xforms.iter().map(Xform::dimensions).max().unwrap_or(2);
    genome.dimensions =
        genome.dimensions.max(if mate.camera.turns.is_empty() { needed } else { mate.dimensions });
    if rng.chance(0.25)
        && !genome.xforms.iter().any(Xform::is_symmetry)
        && !xaos::is_used(genome)
        && !is_tiling(genome)
    {
        genome.symmetry = mate.symmetry.or(genome.symmetry);
    }
    inherit_colours(genome, mate, rng)
}

fn inherit_colours(genome: &mut Genome, mate: &Genome, rng: &mut BreedRng) -> Option<()> {
    if !rng.settings.locks.colours && rng.chance(0.5) {
        // Half of each palette, or all of the mate's.
        repaint(genome, rng, |scheme, rng| {
            let other = Scheme::of(&mate.palette);
            let kept = if rng.chance(0.5) { scheme.keys.len() / 2 } else { 0 };
            scheme.keys.truncate(kept);
            scheme.keys.extend(&other.keys[if kept > 0 { other.keys.len() / 2 } else { 0 }..]);
            scheme.name = if kept > 0 { String::new() } else { other.name };
        });
    }
    Some(())
}

fn total_weight(genome: &Genome) -> f64 {
    mutable_indices(genome).into_iter().map(|index| genome.xforms[index].weight).sum::<f64>().max(1e-9)
}

/// Pairs the flame's xforms, by index, with the mate's, likest first. The mate's weights are
/// brought to the flame's scale.
fn matched(genome: &Genome, mate: &Genome) -> Vec<(usize, Xform)> {
    /// Comparing every pair of two huge flames would take seconds.
    const MAX_COUNT: usize = 32;
    let gain = total_weight(genome) / total_weight(mate);
    let scaled = |index: usize| mate.xforms[index].clone().weight(mate.xforms[index].weight * gain);
    let mut theirs: Vec<Xform> = mutable_indices(mate).into_iter().take(MAX_COUNT).map(scaled).collect();
    let mut ours: Vec<usize> = mutable_indices(genome).into_iter().take(MAX_COUNT).collect();
    let mut pairs = Vec::new();
    loop {
        let all = (0..ours.len()).flat_map(|a| (0..theirs.len()).map(move |b| (a, b)));
        let costs = all.map(|(a, b)| (dissimilarity(&genome.xforms[ours[a]], &theirs[b]), a, b));
        let Some((_, a, b)) = costs.min_by(|x, y| x.0.total_cmp(&y.0)) else { return pairs };
        pairs.push((ours.swap_remove(a), theirs.swap_remove(b)));
    }
}

/// 0 for xforms of the same variations, affine and weight.
pub fn dissimilarity(a: &Xform, b: &Xform) -> f64 {
    let unshared = |a: &Xform, b: &Xform| {
        let missing =
            a.variations.iter().filter(|own| b.variations.iter().all(|other| other.kind != own.kind));
        missing.count() as f64 / a.variations.len().max(1) as f64
    };
    let coefs = a.affine.coefs().into_iter().zip(b.affine.coefs());
    let apart = coefs.map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt();
    // Two subflames are no more alike for having no variations.
    2.0 * f64::from(a.subflames != b.subflames)
        + unshared(a, b)
        + unshared(b, a)
        + 0.4 * apart.min(3.0)
        + 0.5 * ((a.weight + 1e-9) / (b.weight + 1e-9)).ln().abs()
}

fn mix(own: f64, other: f64, share: f64) -> f64 {
    own + (other - own) * share
}

fn blend(own: &mut Xform, other: &Xform, share: f64, colours_too: bool) {
    own.weight = mix(own.weight, other.weight, share);
    own.affine = blend_affines(&own.affine, &other.affine, share);
    own.post = blend_affines(&own.post, &other.post, share);
    if colours_too {
        own.colour.iter_mut().zip(&other.colour).for_each(|(own, &other)| *own = mix(*own, other, share));
    }
    let form = |variation: &Variation| (variation.kind, variation.stage, variation.swapped);
    let room = own.variations.len().max(MAX_VARIATIONS);
    own.variations.iter_mut().for_each(|variation| variation.weight *= 1.0 - share);
    for theirs in &other.variations {
        let weight = theirs.weight * share;
        match own.variations.iter_mut().find(|ours| form(ours) == form(theirs)) {
            Some(ours) => {
                ours.weight += weight;
                for ((value, &target), param) in
                    ours.params.iter_mut().zip(&theirs.params).zip(ours.kind.params())
                {
                    *value = if param.whole { *value } else { mix(*value, target, share) };
                }
            }
            None => own.variations.push(Variation { weight, ..theirs.clone() }),
        }
    }
    own.variations.truncate(room);
}

/// Interpolates rotation and scale apart, since interpolating two rotation matrices would shrink them.
fn blend_affines(own: &Affine, other: &Affine, share: f64) -> Affine {
    let dimensions = own.dimensions().max(other.dimensions());
    if dimensions > 2 {
        let matrix = |row, column| mix(own.at(row, column), other.at(row, column), share);
        return Affine::from_fn(dimensions, matrix, |row| mix(own.offset(row), other.offset(row), share));
    }
    let (a, b) = (own.parts(), other.parts());
    own.with_parts(Parts {
        rotation: a.rotation + ((b.rotation - a.rotation + 180.0).rem_euclid(360.0) - 180.0) * share,
        scale: [0, 1].map(|axis| mix(a.scale[axis], b.scale[axis].copysign(a.scale[axis]), share)),
        shear: mix(a.shear, b.shear, share),
        offset: [0, 1].map(|axis| mix(a.offset[axis], b.offset[axis], share)),
    })
}
