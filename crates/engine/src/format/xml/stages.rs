//! What each program adds to an xform's variations, and the order in which it runs them.

use super::programs::Feature;
use super::rules::Rules;
use super::variations::Use;
use crate::genome::{Stage, Variation, ZRule};
use crate::variation::Kind;

/// In an old file, an xform is flattened unless it holds one of these, or a `curl3D` that bends z.
const OF_SPACE: &str = "linear3d bubble cylinder hemisphere zblur blur3d zcone ztranslate pre_ztranslate \
    pre_rotate_x pre_rotate_y post_rotate_x post_rotate_y julia3d julia3dz bwraps bwraps2 bwraps7 crop pre_crop \
    post_crop falloff2 pre_falloff2 post_falloff2 flatten";

pub fn arranged(uses: Vec<Use>, rules: Rules) -> Vec<Variation> {
    let needs_flatten = rules.is_old && !uses.iter().any(is_of_space);
    let mut variations: Vec<Variation> = uses.into_iter().map(|each| each.variation).collect();
    if needs_flatten {
        variations.push(Variation { stage: Stage::PostAdd, ..Variation::new(Kind::Flatten, 1.0) });
    }
    let is_at = |variation: &Variation, stages: [Stage; 2]| stages.contains(&variation.stage);
    if rules.has(Feature::EveryForm) {
        // With no main variation, the result of those before is the sum.
        let has = |stages| variations.iter().any(|variation| is_at(variation, stages));
        if has([Stage::Pre, Stage::PreAdd]) && !has([Stage::Main; 2]) {
            variations.push(Variation { z_rule: ZRule::Weighted, ..Variation::new(Kind::Linear, 1.0) });
        }
    }
    if !rules.has(Feature::Priorities) {
        // `flatten` is the last of its stage, wherever the file has it.
        variations.sort_by_key(|it| {
            it.kind == Kind::Flatten && (it.stage == Stage::Main || !rules.has(Feature::EveryForm))
        });
    }
    // After the last main variation the running sum is the sum, which the post stage starts from.
    let end = variations.iter().rposition(|it| it.stage == Stage::Main).map_or(0, |last| last + 1);
    if variations[end..].iter().any(|it| it.stage == Stage::Running) {
        let rank = |(index, it): &(usize, Variation)| match it.stage {
            Stage::Post | Stage::PostAdd => 2,
            Stage::Running if *index >= end => 1,
            _ => 0,
        };
        let mut ranked: Vec<_> = variations.into_iter().enumerate().collect();
        ranked.sort_by_key(rank);
        let restaged = |entry: (usize, Variation)| match rank(&entry) {
            1 => Variation { stage: Stage::Post, ..entry.1 },
            _ => entry.1,
        };
        return ranked.into_iter().map(restaged).collect();
    }
    variations
}

fn is_of_space(Use { stem, variation, .. }: &Use) -> bool {
    let mut params = variation.kind.params().iter().zip(&variation.params);
    OF_SPACE.split_whitespace().any(|name| name == stem)
        || (stem == "curl3d" && params.any(|(param, &value)| param.name == "cz" && value != 0.0))
}
