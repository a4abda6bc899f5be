//! Makes another program treat z as this one does.

use super::flatten::merged;
use super::programs::{Feature, HasDialect};
use super::rules::Rules;
use super::write_variations::Written;
use crate::genome::{DepthFlow, Genome, Stage, Variation, Xform, ZRule};
use crate::variation::{AddsZ, Effects, Kind, Program};

/// How one system's xforms are written.
#[derive(Clone, Copy)]
pub struct Target {
    pub rules: Rules,
    /// Whether z is written. flam3 has none.
    pub has_depth: bool,
    /// Whether the flame is flat but would not be in the program, whose variations make their own z.
    needs_flatten: bool,
}

impl Target {
    /// `preserves_z` is that of the whole flame.
    pub fn new(system: &Genome, program: Program, preserves_z: bool) -> Self {
        let has_depth = system.dimensions > 2 && program.has(Feature::Depth);
        let [xforms, finals] = [&system.xforms, &system.finals]
            .map(|list| list.iter().map(|it| lifted(it, program)).collect::<Vec<_>>());
        Self {
            rules: Rules { program, preserves_z, is_old: false, is_ours: program == Program::Flam3 },
            has_depth,
            needs_flatten: system.dimensions == 2
                && DepthFlow::of(&xforms, &finals).shows(system.camera.sees_depth()),
        }
    }

    /// The xform's variations, and those that make up for the program's own rules.
    pub fn variations(self, xform: &Xform) -> Vec<Variation> {
        let mut variations = merged(xform).into_owned();
        variations.retain(|it| it.weight != 0.0 || !self.rules.has(Feature::RunsZeroWeights));
        if self.has_depth {
            variations
                .iter_mut()
                .filter(|it| has_twin_in_space(it))
                .for_each(|it| it.kind = Kind::Spherical3D);
            variations.iter_mut().for_each(|it| it.z_rule = plain_rule(it));
            self.add_missing_z(&mut variations);
        }
        let has = |stages: [Stage; 2]| variations.iter().any(|it| stages.contains(&it.stage));
        let has_post = has([Stage::Post, Stage::PostAdd]);
        // Fractorium would take the result of the first stage for the missing sum.
        let lacks_sum =
            self.rules.has(Feature::EveryForm) && has([Stage::Pre, Stage::PreAdd]) && !has([Stage::Main; 2]);
        if lacks_sum {
            variations.push(Variation::new(Kind::Flatten, 1.0));
        }
        if self.needs_flatten && (has_post || !lacks_sum) {
            variations.push(Variation { stage: Stage::PostAdd, ..Variation::new(Kind::Flatten, 1.0) });
        }
        // Where `flatten` runs last, either of its stages does the same, so it takes the program's usual one.
        let is_late = |it: &Variation| matches!(it.stage, Stage::Post | Stage::PostAdd);
        if let Some((last, others)) = variations.split_last_mut()
            && last.kind == Kind::Flatten
            && (last.stage == Stage::Main || is_late(last))
            && !others.iter().any(is_late)
        {
            let runs_late = self.rules.has(Feature::LateFlatten);
            last.stage = if runs_late { Stage::PostAdd } else { Stage::Main };
        }
        variations
    }

    /// `zscale` adds to the sum whatever multiple of z the program's main variations would leave out.
    fn add_missing_z(self, variations: &mut Vec<Variation>) {
        let share = |it: &Variation| if it.z_rule == ZRule::Weighted { it.weight } else { 0.0 };
        let mut missing = 0.0;
        for variation in
            variations.iter_mut().filter(|it| it.stage == Stage::Main && it.z_rule != ZRule::Natural)
        {
            let read = Written::new(variation, self.rules).read_back(self.rules);
            if let Some(read) = read.filter(|read| read.z_rule != ZRule::Natural) {
                missing += share(variation) - share(&read);
                variation.z_rule = read.z_rule;
            }
        }
        match variations.iter_mut().find(|it| (it.kind, it.stage) == (Kind::Zscale, Stage::Main)) {
            Some(zscale) => zscale.weight += missing,
            None if missing != 0.0 => variations.insert(0, Variation::new(Kind::Zscale, missing)),
            None => {}
        }
    }
}

/// Whether JWildfire needs its `preserve_z` for this flame.
pub fn preserves_z(genome: &Genome) -> bool {
    let needs_it = |variation: &Variation| {
        let mut spellings = variation.kind.spellings(Program::JWildfire).map(|it| it.adds_z());
        plain_rule(variation) == ZRule::Weighted && !spellings.any(|adds_z| adds_z == AddsZ::Always)
    };
    let layers = genome.split_layers();
    let xforms =
        layers.iter().filter(|it| it.dimensions > 2).flat_map(|it| it.xforms.iter().chain(&it.finals));
    xforms.flat_map(|xform| &xform.variations).any(needs_it)
}

/// Whether it is the natural form of `spherical`, which the programs have as `spherical3D`.
pub fn has_twin_in_space(variation: &Variation) -> bool {
    (variation.kind, variation.z_rule, variation.stage) == (Kind::Spherical, ZRule::Natural, Stage::Main)
}

/// The nearest rule that other programs have: a natural form is not among them.
fn plain_rule(variation: &Variation) -> ZRule {
    let has_own_z = variation.kind.effects().has(Effects::WRITES_Z);
    if variation.z_rule == ZRule::Natural && !has_own_z { ZRule::Weighted } else { variation.z_rule }
}

/// A flat xform with all the z that a program might give it.
fn lifted(xform: &Xform, program: Program) -> Xform {
    let spatial = |kind: Kind| match kind {
        Kind::Bubble if program.has(Feature::Depth) => Kind::Bubble3D,
        Kind::Cylinder if program.has(Feature::Depth) => Kind::Cylinder3D,
        _ => kind,
    };
    let mut lifted = xform.clone();
    for variation in &mut lifted.variations {
        (variation.kind, variation.z_rule) = (spatial(variation.kind), ZRule::Natural);
        variation.z_rule = plain_rule(variation);
    }
    lifted
}
