//! Writes `<xform>`, `<finalxform>` and `<motion>` elements.

use super::flatten::plane_coefs;
use super::programs::{Feature, HasDialect};
use super::rules::{LOOKUPS, Rules};
use super::tag::{Tag, kept_element};
use super::write_depth::Target;
use super::{ours, planes, support, write_variations};
use crate::genome::*;
use crate::variation::{Effects, Kind};

/// An element for each xform of one system, those of the symmetry and the finals included. `holder` is
/// the element that will hold them.
pub fn xforms(holder: &mut Tag, genome: &Genome, target: Target) -> Vec<String> {
    if genome.palette.lookup != target.rules.program.dialect().lookup {
        holder.choice(ours::LOOKUP, &LOOKUPS, genome.palette.lookup);
    }
    let all = genome.all_xforms();
    let mut children = Vec::new();
    for each in all.iter() {
        let mut tag = Tag::new("xform");
        tag.numbers("weight", &[each.weight]);
        colours(&mut tag, each, target.rules, false);
        geometry(&mut tag, each, genome.dimensions, target);
        if !each.xaos.is_empty() {
            tag.numbers("chaos", &each.xaos[..each.xaos.len().min(all.len())]);
        }
        children.push(closed(tag, each, target.rules.written_opacity(each.opacity), target.rules));
    }
    let has_many_finals = target.rules.has(Feature::ManyFinals);
    for (index, each) in genome.finals.iter().enumerate() {
        let mut tag =
            Tag::new(if index == 0 || has_many_finals { "finalxform" } else { ours::FURTHER_FINAL });
        colours(&mut tag, each, target.rules, true);
        geometry(&mut tag, each, genome.dimensions, target);
        children.push(closed(tag, each, each.opacity, target.rules));
    }
    children
}

fn colours(tag: &mut Tag, xform: &Xform, rules: Rules, is_final: bool) {
    let (colour, speed) = xform.colour.first().map_or((0.0, 0.0), |&colour| (colour, xform.colour_speed));
    let has_types = rules.has(Feature::ColourTypes);
    // Only a final xform of some colour type shows the index that a variation sets.
    let shows_direct = xform.direct_colour != 0.0 && xform.has_effect(Effects::WRITES_COLOUR) && is_final;
    let (colour_type, symmetry) = match xform.colouring {
        _ if xform.colour.is_empty() && shows_direct => (has_types.then_some("DIFFUSION"), 1.0),
        _ if xform.colour.is_empty() => (has_types.then_some("NONE"), 1.0),
        Colouring::Blend => ((has_types && is_final).then_some("DIFFUSION"), 1.0 - 2.0 * speed),
        Colouring::Cycle(step) => (Some("CYCLIC"), if step.abs() > 1.0 { step.fract() } else { step }),
        Colouring::Distance(rate) => (Some("DISTANCE"), rate - 1.0),
        Colouring::Target(_) => (Some("TARGET"), 1.0 - 2.0 * speed),
        Colouring::PaletteTarget => (Some("TARGETG"), 1.0 - 2.0 * speed),
    };
    // The older programs read `symmetry`. In flam3 the two that follow override it.
    tag.numbers("color", &[colour]).numbers("symmetry", &[symmetry]).numbers("color_speed", &[speed]);
    if !rules.has(Feature::NamesPlugins) {
        tag.numbers("animate", &[xform.animate.into()]).text_if_any("color_type", colour_type.unwrap_or(""));
        if let Colouring::Target(rgb) = xform.colouring {
            tag.numbers("targetcolor", &rgb);
        }
    }
    if xform.direct_colour != 1.0 {
        tag.numbers("var_color", &[xform.direct_colour]);
    }
}

fn geometry(tag: &mut Tag, xform: &Xform, dimensions: usize, target: Target) {
    let variations = target.variations(xform);
    let mut stand_ins = usize::from(support::is_standing_in(xform));
    for (variation, mut written) in variations.iter().zip(write_variations::all(&variations, target.rules)) {
        if stand_ins > 0 && (variation.kind, variation.stage) == (Kind::Linear, Stage::Main) {
            stand_ins -= 1;
            continue;
        }
        let spelt = xform.foreign.spellings.iter().find(|(ours, _)| *ours == written.stem);
        if let Some((_, theirs)) = spelt.filter(|(_, theirs)| !theirs.is_empty()) {
            written.rename(theirs, target.rules);
        }
        tag.written(&written);
    }
    for (affine, names) in
        [(&xform.affine, ["coefs", "yzCoefs", "zxCoefs"]), (&xform.post, ["post", "yzPost", "zxPost"])]
    {
        let planes = match target.has_depth && target.rules.has(Feature::SpaceAffines) {
            true => planes::split(affine),
            false => [plane_coefs(affine, dimensions), planes::IDENTITY, planes::IDENTITY],
        };
        for (name, coefs) in names.into_iter().zip(planes) {
            if name == "coefs" || coefs != planes::IDENTITY {
                tag.numbers(name, &coefs);
            }
        }
    }
}

fn closed(mut tag: Tag, xform: &Xform, opacity: f64, rules: Rules) -> String {
    let motions = xform.motions.iter().map(|each| motion(each, rules));
    let kept = xform.foreign.elements.iter().map(|text| kept_element(text));
    let children: String = motions.chain(kept).filter(|_| rules.has(Feature::Motions)).collect();
    tag.numbers("opacity", &[opacity]).kept(&xform.foreign.attributes).around(&children)
}

fn motion(motion: &Motion, rules: Rules) -> String {
    let mut tag = Tag::new("motion");
    tag.wave(motion)
        .numbers_if_any("weight", &[motion.weight])
        .numbers_if_any("color", &[motion.colour])
        .numbers_if_any("color_speed", &[motion.colour_speed])
        .numbers_if_any("opacity", &[motion.opacity])
        .numbers_if_any("coefs", &motion.affine)
        .numbers_if_any("post", &motion.post);
    write_variations::all(&motion.variations, rules).iter().for_each(|written| tag.written(written));
    tag.around("")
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

    fn written(&mut self, variation: &write_variations::Written) {
        for (name, value) in variation.attributes() {
            self.numbers(&name, &[value]);
        }
    }
}
