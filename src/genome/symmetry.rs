//! Rotational and dihedral symmetry about the origin.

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
    /// One xform for each motion of the group, each as heavy as the flame's own together
    /// (`weight`), as the 2008 paper says, so that no arm is faint.
    pub fn balanced_xforms(self, weight: f64) -> Vec<Xform> {
        let turns = (1..self.order).map(|arm| self.turn(arm));
        let mirrors = (0..self.order).filter(|_| self.mirror).map(|arm| mirror().then(&self.turn(arm)));
        turns.chain(mirrors).map(|affine| Xform::symmetry(affine, weight)).collect()
    }

    /// What flam3 adds for `<symmetry kind>`: one mirror and the turns, each of weight 1.
    pub fn flam3_xforms(self) -> Vec<Xform> {
        let turns = (1..self.order).map(|arm| self.turn(arm));
        let affines = self.mirror.then(mirror).into_iter().chain(turns);
        affines.map(|affine| Xform::symmetry(affine, 1.0)).collect()
    }

    fn turn(self, arm: u32) -> Affine {
        Affine::turn(360.0 * f64::from(arm) / f64::from(self.order), [0, 1])
    }
}

fn mirror() -> Affine {
    Affine::from_coefs([-1.0, 0.0, 0.0, 1.0, 0.0, 0.0])
}
