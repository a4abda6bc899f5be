//! Writes `<xform>`, `<finalxform>` and `<motion>` elements.

use super::flatten::{merged, plane_coefs};
use super::ours;
use super::tag::{Tag, kept_element};
use super::variations::{PRIORITY, priority, stems};
use crate::genome::*;

/// An element for each xform, those of the symmetry and the finals included.
pub fn xforms(genome: &Genome) -> Vec<String> {
    let all = genome.all_xforms();
    let mut children = Vec::new();
    for each in all.iter() {
        let mut tag = Tag::new("xform");
        tag.numbers("weight", &[each.weight]);
        children.push(xform(tag, each, &each.xaos[..each.xaos.len().min(all.len())], genome.dimensions));
    }
    for (index, each) in genome.finals.iter().enumerate() {
        let tag = Tag::new(if index == 0 { "finalxform" } else { ours::FURTHER_FINAL });
        children.push(xform(tag, each, &[], genome.dimensions));
    }
    children
}

fn xform(mut tag: Tag, xform: &Xform, xaos: &[f64], dimensions: usize) -> String {
    let (colour, speed) = xform.colour.first().map_or((0.0, 0.0), |&colour| (colour, xform.colour_speed));
    // The older programs read `symmetry`. In flam3 the two that follow override it.
    tag.numbers("color", &[colour])
        .numbers("symmetry", &[1.0 - 2.0 * speed])
        .numbers("color_speed", &[speed])
        .numbers("animate", &[xform.animate.into()])
        .variations(&merged(xform), &xform.foreign.spellings)
        .numbers("coefs", &plane_coefs(&xform.affine, dimensions));
    if !xform.post.is_identity() || dimensions == 1 {
        tag.numbers("post", &plane_coefs(&xform.post, dimensions));
    }

    if !xaos.is_empty() {
        tag.numbers("chaos", xaos);
    }
    tag.numbers("opacity", &[xform.opacity]).kept(&xform.foreign.attributes);
    tag.around(
        &xform
            .motions
            .iter()
            .map(motion)
            .chain(xform.foreign.elements.iter().map(|text| kept_element(text)))
            .collect::<String>(),
    )
}

fn motion(motion: &Motion) -> String {
    Tag::new("motion")
        .wave(motion)
        .numbers_if_any("weight", &[motion.weight])
        .numbers_if_any("color", &[motion.colour])
        .numbers_if_any("color_speed", &[motion.colour_speed])
        .numbers_if_any("opacity", &[motion.opacity])
        .numbers_if_any("coefs", &motion.affine)
        .numbers_if_any("post", &motion.post)
        .variations(&motion.variations, &[])
        .around("")
}

/// The part of a motion that names things unknown here.
pub fn unused_motion(motion: &Motion, unknown: &[(String, String)]) -> String {
    Tag::new("motion").wave(motion).kept(unknown).around("")
}

impl Tag {
    fn wave(&mut self, motion: &Motion) -> &mut Self {
        self.numbers("motion_frequency", &[motion.frequency.into()]).choice(
            "motion_function",
            &Wave::NAMED,
            motion.wave,
        )
    }

    fn variations(&mut self, variations: &[Variation], spellings: &[(String, String)]) -> &mut Self {
        for (variation, stem) in variations.iter().zip(stems(variations)) {
            let stem = spellings.iter().find(|(ours, _)| *ours == stem).map_or(&stem, |(_, theirs)| theirs);
            if stem.is_empty() {
                continue;
            }
            self.numbers(stem, &[variation.weight]);
            if let Some(priority) = priority(variation) {
                self.numbers(&format!("{stem}{PRIORITY}"), &[priority.into()]);
            }
            for (param, &value) in variation.kind.params().iter().zip(&variation.params) {
                self.numbers(&format!("{stem}_{}", param.name), &[value]);
            }
        }
        self
    }
}
