//! Symmetry that copies the finished flame, after its final xforms and before the camera.

use super::Affine;

/// Each sample is plotted in one of the copies, at random. Only the first two axes move.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct PostSymmetry {
    pub copies: Copies,
    pub centre: [f64; 2],
    /// For a mirror: how far the two copies are moved apart.
    pub distance: f64,
    /// For a mirror: how far each copy is then turned about `centre`, in opposite directions.
    pub degrees: f64,
    /// Whether the first copy gets twice the samples of each other one.
    pub doubled: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
pub enum Copies {
    /// Two, mirrored left to right.
    #[default]
    MirrorX,
    /// Two, mirrored top to bottom.
    MirrorY,
    /// This many, evenly turned about the centre.
    Turned(u32),
}

impl PostSymmetry {
    /// One map for each equal share of the samples.
    pub fn maps(&self) -> Vec<Affine> {
        let mirror = |axis: usize, sign: f64| {
            let (mut scale, mut offset) = ([1.0; 2], [0.0; 2]);
            (scale[axis], offset[axis]) = (sign, sign * self.distance / 2.0);
            Affine::from_coefs([scale[0], 0.0, 0.0, scale[1], offset[0], offset[1]])
                .then(&Affine::turn(-sign * self.degrees, [0, 1]))
        };
        let mut maps: Vec<Affine> = match self.copies {
            Copies::MirrorX => vec![mirror(0, 1.0), mirror(0, -1.0)],
            Copies::MirrorY => vec![mirror(1, 1.0), mirror(1, -1.0)],
            Copies::Turned(order) => (0..order)
                .map(|copy| Affine::turn(360.0 * f64::from(copy) / f64::from(order), [0, 1]))
                .collect(),
        };
        maps.extend(maps.first().filter(|_| self.doubled).cloned());
        let [there, back] =
            [-1.0, 1.0].map(|sign| Affine::similarity(0.0, 1.0, self.centre.map(|at| sign * at)));
        maps.iter().map(|map| there.then(map).then(&back)).collect()
    }
}
