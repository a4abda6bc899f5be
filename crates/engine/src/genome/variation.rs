//! A variation as an xform uses it.

use crate::variation::{Effects, Kind};

/// One use of a variation in an xform.
#[derive(Clone, Debug, PartialEq)]
pub struct Variation {
    pub kind: Kind,
    pub weight: f64,
    /// One for each of `kind.params()`, in that order.
    pub params: Vec<f64>,
    pub stage: Stage,
    /// The plane that it bends, if it has no natural form in more dimensions.
    pub axes: [usize; 2],
    /// Whether it is given the point with those two axes exchanged, as many of tkoz's are.
    pub swapped: bool,
    pub z_rule: ZRule,
}

/// What a variation does to z, and to any other axis outside its plane.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
pub enum ZRule {
    /// Whatever its own form in that many dimensions does.
    #[default]
    Natural,
    /// Its formula gives x and y, and z is multiplied by its weight.
    Weighted,
    /// Its formula gives x and y. It adds nothing to z, and keeps z where it replaces the point.
    Untouched,
}

/// When a variation runs. Those before and after the main sum run one by one, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
pub enum Stage {
    /// Replaces the point that the main variations see.
    Pre,
    /// Is added to that point, as `pre_blur` is.
    PreAdd,
    Main,
    /// Replaces the sum of the main variations that come before it. Those after it are then added.
    Running,
    /// Replaces the sum of the main variations, ahead of the post affine.
    Post,
    /// Is added to that sum.
    PostAdd,
}

impl Stage {
    /// Whether the variation's result takes the place of its input.
    pub fn replaces(self) -> bool {
        matches!(self, Self::Pre | Self::Running | Self::Post)
    }
}

impl Variation {
    /// With the default parameters, at its usual stage.
    pub fn new(kind: Kind, weight: f64) -> Self {
        Self {
            kind,
            weight,
            params: kind.params().iter().map(|param| param.default).collect(),
            stage: if kind == Kind::PreBlur { Stage::PreAdd } else { Stage::Main },
            axes: [0, 1],
            swapped: false,
            z_rule: ZRule::Natural,
        }
    }

    /// Whether it depends on the main variations that come before it.
    pub fn reads_sum(&self) -> bool {
        self.stage == Stage::Running
            || (self.stage == Stage::Main && self.kind.effects().has(Effects::READS_SUM))
    }

    /// Whether it adds to the sum after the main variations, but is given the point that they were given.
    pub fn reads_inner(&self) -> bool {
        self.stage == Stage::PostAdd && self.kind.effects().has(Effects::READS_INNER)
    }

    /// The parameter of this short name (`power`, not `julian_power`), if it has one.
    pub fn param_mut(&mut self, name: &str) -> Option<&mut f64> {
        let index = self.kind.params().iter().position(|param| param.name == name)?;
        self.params.get_mut(index)
    }
}
