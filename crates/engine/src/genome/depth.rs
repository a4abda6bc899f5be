//! Whether a flame's points leave the plane z = 0, and whether that changes its picture.

use super::affine::Affine;
use super::{Colouring, Stage, Subflame, Variation, Xform, ZRule};
use crate::simd::{Lane, Scalar};
use crate::variation::{Columns, Compiled, Effects, Form, Kind};

/// Follows z through a system whose orbits start at z = 0. It errs towards saying that z matters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct DepthFlow {
    /// Whether z may be other than 0 at the point reached.
    pub lifted: bool,
    /// Whether such a z has reached x, y or the colour on the way.
    pub felt: bool,
}

impl DepthFlow {
    /// The flow at the points that are plotted.
    pub fn of(xforms: &[Xform], finals: &[Xform]) -> Self {
        let step = |flow: Self| xforms.iter().fold(flow, |so_far, xform| so_far.or(flow.through(xform)));
        let first = step(Self::default());
        let orbit = if first.lifted { step(first) } else { first };
        finals.iter().fold(orbit, |flow, last| match last.opacity < 1.0 {
            true => flow.or(flow.through(last)),
            false => flow.through(last),
        })
    }

    /// Whether the picture depends on z, given whether the camera can see it.
    pub fn shows(self, camera_sees_depth: bool) -> bool {
        self.felt || (self.lifted && camera_sees_depth)
    }

    fn or(self, other: Self) -> Self {
        Self { lifted: self.lifted || other.lifted, felt: self.felt || other.felt }
    }

    fn through(self, xform: &Xform) -> Self {
        let at = |stages: [Stage; 2]| xform.variations.iter().filter(move |it| stages.contains(&it.stage));
        let alone = |flow: Self, variation: &Variation| flow.summed(flow.lifted, variation);
        let input = at([Stage::Pre, Stage::PreAdd]).fold(self.mapped(&xform.affine), alone);
        let lifted = xform.used_subflames().any(Subflame::lifts);
        let sum = at([Stage::Main, Stage::Running]).fold(Self { lifted, ..input }, |sum, variation| {
            sum.summed(if variation.stage == Stage::Main { input.lifted } else { sum.lifted }, variation)
        });
        let after = |sum: Self, it: &Variation| {
            sum.summed(if it.reads_inner() { input.lifted } else { sum.lifted }, it)
        };
        let output = at([Stage::Post, Stage::PostAdd]).fold(sum, after).mapped(&xform.post);
        let measures = matches!(xform.colouring, Colouring::Distance(_)) && (self.lifted || output.lifted);
        Self { felt: output.felt || measures, ..output }
    }

    fn mapped(self, affine: &Affine) -> Self {
        let tilts = [affine.at(2, 0), affine.at(2, 1), affine.offset(2)] != [0.0; 3];
        Self {
            lifted: tilts || (self.lifted && affine.at(2, 2) != 0.0),
            felt: self.felt || (self.lifted && [affine.at(0, 2), affine.at(1, 2)] != [0.0; 2]),
        }
    }

    /// The flow of a sum after a variation has joined or replaced it.
    fn summed(self, input_lifted: bool, variation: &Variation) -> Self {
        if variation.weight == 0.0 {
            return self;
        }
        let (effects, is_natural) = (variation.kind.effects(), variation.z_rule == ZRule::Natural);
        let form = if is_natural { variation.kind.form() } else { Form::Planar };
        let is_tilted = form == Form::Planar && variation.axes.iter().any(|&axis| axis >= 2);
        // A natural form may make z out of nothing, and always lets it into x and y.
        let mixes = is_tilted || form != Form::Planar && variation.kind != Kind::Linear;
        let meets_z = input_lifted || (self.lifted && effects.has(Effects::READS_SUM));
        let kept = self.lifted && !variation.stage.replaces();
        let lifted = match variation.z_rule {
            _ if mixes => true,
            ZRule::Untouched => self.lifted,
            ZRule::Natural if variation.kind == Kind::Flatten => false,
            ZRule::Natural if effects.has(Effects::WRITES_Z) => {
                kept || input_lifted || lifts_plane(variation)
            }
            ZRule::Natural | ZRule::Weighted => kept || input_lifted,
        };
        Self { lifted, felt: self.felt || mixes || (meets_z && effects.has(Effects::READS_Z)) }
    }
}

/// Whether the formula gives z to any point of a spiral that spans the scales of real flames. Many, such
/// as `julia3D`, only carry along a z that is there already.
fn lifts_plane(variation: &Variation) -> bool {
    const POINTS: usize = 128;
    const GOLDEN_ANGLE: f64 = 2.399_963;
    let spiral = |part: fn(f64) -> f64| -> [Lane<Scalar>; POINTS] {
        std::array::from_fn(|i| Lane::new(0.01 * 1.075f64.powi(i as i32) * part(GOLDEN_ANGLE * i as f64)))
    };
    let [z, mut sum_z, mut hidden] = [[Lane::new(0.0); POINTS]; 3];
    let [mut sum_x, mut sum_y] = [spiral(f64::sin), spiral(f64::cos)];
    let columns = Columns {
        points: [&spiral(f64::cos), &spiral(f64::sin)],
        sums: [&mut sum_x, &mut sum_y],
        z: &z,
        sum_z: &mut sum_z,
        colour: &mut [Lane::new(0.5); POINTS],
        hidden: &mut hidden,
    };
    let identity = [1.0, 0.0, 0.0, 1.0, 0.0, 0.0];
    Compiled::new(variation.kind, variation.weight, &variation.params, identity)
        .add_extended(Scalar, 1, columns);
    sum_z.iter().any(|z| z.abs() > 0.0)
}
