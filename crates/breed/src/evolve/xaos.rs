//! Xaos as structure: links, and adding or removing xforms without breaking them.
//!
//! A link is a hidden xform that always leads to one other. The two act as one xform with two stages,
//! and a longer chain as one with more.

use engine::genome::{Genome, Xform};

/// No part or operator grows a flame past this many xforms, apart from those of a symmetry.
pub const MAX_XFORMS: usize = 16;

/// How many more xforms the flame has room for.
pub fn room(genome: &Genome) -> usize {
    MAX_XFORMS.saturating_sub(genome.xforms.iter().filter(|xform| !xform.is_symmetry()).count())
}

/// The one xform that follows the hidden xform at `index`, if no other can and nothing else leads to it.
pub fn next_stage(genome: &Genome, index: usize) -> Option<usize> {
    let (xforms, from) = (&genome.xforms, &genome.xforms[index]);
    let mut followers =
        (0..xforms.len()).filter(|&next| from.xaos_to(next) > 0.0 && xforms[next].weight > 0.0);
    let next = followers.next().filter(|&next| from.opacity == 0.0 && next != index)?;
    let is_shared =
        xforms.iter().enumerate().any(|(other, xform)| other != index && xform.xaos_to(next) > 0.0);
    (followers.next().is_none() && !is_shared).then_some(next)
}

/// The flame's xforms, grouped into their chains of links. Each chain is in the order that it runs.
pub fn chains(genome: &Genome) -> Vec<Vec<usize>> {
    let count = genome.xforms.len();
    let next: Vec<_> = (0..count).map(|index| next_stage(genome, index)).collect();
    let firsts = (0..count).filter(|index| !next.contains(&Some(*index)));
    firsts.map(|first| std::iter::successors(Some(first), |&index| next[index]).collect()).collect()
}

/// Whether the next xform ever depends on the last.
pub fn is_used(genome: &Genome) -> bool {
    genome.xforms.iter().flat_map(|xform| &xform.xaos).any(|&factor| factor != 1.0)
}

pub fn set(xform: &mut Xform, next: usize, factor: f64) {
    if xform.xaos_to(next) != factor {
        xform.xaos.resize(xform.xaos.len().max(next + 1), 1.0);
        xform.xaos[next] = factor;
    }
}

/// Adds an xform that is reached and left as the chain `like` is. Returns its index.
pub fn add_beside(genome: &mut Genome, like: &[usize], mut new: Xform) -> usize {
    let (index, first, last) = (genome.xforms.len(), like[0], like[like.len() - 1]);
    for xform in &mut genome.xforms {
        set(xform, index, xform.xaos_to(first));
    }
    new.xaos.clone_from(&genome.xforms[last].xaos);
    genome.xforms.push(new);
    index
}

/// Links `stage` after the xform at `index`, which it hides. Returns the stage's index.
pub fn link(genome: &mut Genome, index: usize, mut stage: Xform) -> usize {
    expand_symmetry(genome);
    let added = genome.xforms.len();
    genome.xforms.iter_mut().for_each(|xform| set(xform, added, 0.0));
    let first = &mut genome.xforms[index];
    stage.xaos =
        std::mem::replace(&mut first.xaos, (0..=added).map(|next| f64::from(next == added)).collect());
    (stage.opacity, stage.weight) = (std::mem::replace(&mut first.opacity, 0.0), first.weight);
    genome.xforms.push(stage);
    added
}

/// Takes the last stage off a chain of two or more.
pub fn unlink(genome: &mut Genome, chain: &[usize]) {
    if let [.., before, last] = *chain {
        let Xform { xaos, opacity, .. } = genome.xforms[last].clone();
        (genome.xforms[before].xaos, genome.xforms[before].opacity) = (xaos, opacity);
        remove(genome, &[last]);
    }
}

/// Takes xforms out, and their columns out of every row.
pub fn remove(genome: &mut Genome, indices: &[usize]) {
    for index in (0..genome.xforms.len()).rev().filter(|index| indices.contains(index)) {
        genome.xforms.remove(index);
        for xform in genome.xforms.iter_mut().filter(|xform| index < xform.xaos.len()) {
            xform.xaos.remove(index);
        }
    }
}

/// Whether every xform has one that can follow it, and some xform is seen.
pub fn is_sound(genome: &Genome) -> bool {
    let xforms = &genome.xforms;
    let goes_on =
        |from: &Xform| xforms.iter().enumerate().any(|(next, to)| from.xaos_to(next) * to.weight > 0.0);
    xforms.iter().all(goes_on) && xforms.iter().any(|xform| xform.opacity > 0.0)
}

/// The chain that the picture owes most to: the heaviest of those that end in a visible xform.
pub fn main_chain(genome: &Genome) -> Option<Vec<usize>> {
    let is_seen = |chain: &Vec<usize>| genome.xforms[chain[chain.len() - 1]].opacity > 0.0;
    let weight = |chain: &Vec<usize>| genome.xforms[chain[0]].weight;
    chains(genome).into_iter().filter(is_seen).max_by(|a, b| weight(a).total_cmp(&weight(b)))
}

/// Writes the symmetry out as xforms. Only those have xaos, without which they would cut into links.
pub fn expand_symmetry(genome: &mut Genome) {
    let Some((symmetry, main)) = genome.symmetry.zip(main_chain(genome)) else { return };
    genome.symmetry = None;
    let exit = &genome.xforms[main[main.len() - 1]];
    let weight =
        genome.xforms.iter().enumerate().map(|(next, xform)| xform.weight * exit.xaos_to(next)).sum();
    for arm in symmetry.balanced_xforms(weight) {
        add_beside(genome, &main, arm);
    }
}
