//! Rotational and dihedral symmetry about the origin. See Draves and Reckase (2008), section 7.

use super::{Affine, Xform};

/// `order` arms, each mirrored left to right if `mirror`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Symmetry {
    pub order: u32,
    #[serde(default)]
    pub mirror: bool,
}

impl Symmetry {
    /// One xform for each non-identity element of the group. Each has the total `weight` of the flame's
    /// own xforms, so that all arms are equally bright.
    pub fn balanced_xforms(self, weight: f64) -> Vec<Xform> {
        let turns = (1..self.order).map(|arm| self.turn(arm));
        let mirrors = (0..self.order).filter(|_| self.mirror).map(|arm| mirror().then(&self.turn(arm)));
        turns.chain(mirrors).map(|affine| Xform::symmetry(affine, weight)).collect()
    }

    /// What flam3 adds for `<symmetry kind>`: one mirror and the turns, each of weight 1. Their
    /// colours and order show only in a film, where they blend with ordinary xforms.
    pub fn flam3_xforms(self) -> Vec<Xform> {
        let coloured = |affine, colour| Xform { colour: vec![colour], ..Xform::symmetry(affine, 1.0) };
        let last = f64::from(self.order.saturating_sub(2).max(1));
        let turns = (1..self.order).map(|arm| coloured(self.turn(arm), f64::from(arm - 1) / last));
        let mut xforms: Vec<Xform> =
            self.mirror.then(|| coloured(mirror(), 1.0)).into_iter().chain(turns).collect();
        // flam3 sorts them by determinant, which for the turns is 1 but for rounding to six decimals.
        let determinant = |xform: &Xform| {
            let [xx, xy, yx, yy, ..] = xform.affine.coefs().map(|coef| (coef * 1e6).round() / 1e6);
            xx * yy - xy * yx
        };
        xforms.sort_by(|a, b| determinant(a).total_cmp(&determinant(b)));
        xforms
    }

    fn turn(self, arm: u32) -> Affine {
        Affine::turn(360.0 * f64::from(arm) / f64::from(self.order), [0, 1])
    }
}

fn mirror() -> Affine {
    Affine::from_coefs([-1.0, 0.0, 0.0, 1.0, 0.0, 0.0])
}
