//! Applies one variation to columns of points, as an xform with no affine would.

use flamebreed_kernels::simd::{InstructionSet, Lane, Mode, WithMode};
use flamebreed_kernels::variation::{Columns, Compiled, Effects, Kind, Placement};

/// x, y, z, the colour, and 1 if the point is hidden.
pub type Sample = [f64; 5];

pub const IDENTITY: [f64; 6] = [1.0, 0.0, 0.0, 1.0, 0.0, 0.0];

#[derive(Clone, Copy)]
pub struct Trial<'a> {
    pub kind: Kind,
    pub weight: f64,
    pub params: &'a [f64],
    /// With a placement it runs beside `linear3D` at weight 1.
    pub placement: Option<Placement>,
    pub adds_z: bool,
    /// The affine that a dependent variation reads. It is not applied to the points.
    pub coefs: [f64; 6],
    /// x, y, z and the colour, in whole blocks.
    pub points: &'a [[f64; 4]],
}

impl<'a> Trial<'a> {
    /// As a main variation that leaves z alone.
    pub fn new(kind: Kind, weight: f64, params: &'a [f64], points: &'a [[f64; 4]]) -> Self {
        Self { kind, weight, params, placement: None, adds_z: false, coefs: IDENTITY, points }
    }

    /// In `f32` with the best instructions, which takes the vector loop where there is one.
    pub fn single(self) -> Vec<Sample> {
        InstructionSet::available().pop().unwrap().single(self)
    }

    pub fn double(self) -> Vec<Sample> {
        InstructionSet::available()[0].double(self)
    }
}

impl WithMode for Trial<'_> {
    type Output = Vec<Sample>;

    fn with<M: Mode>(self, mode: M) -> Vec<Sample> {
        let column =
            |axis: usize| -> Vec<Lane<M>> { self.points.iter().map(|point| point[axis].into()).collect() };
        let zeros = || vec![Lane::<M>::new(0.0); self.points.len()];
        let adds = matches!(self.placement, Some(Placement::PreAdd | Placement::PostAdd));
        let [mut x, mut y, mut z] = [0, 1, 2].map(|axis| if adds { column(axis) } else { zeros() });
        let (mut colour, mut hidden) = (column(3), zeros());
        let columns = Columns {
            points: [&column(0), &column(1)],
            sums: [&mut x, &mut y],
            z: &column(2),
            sum_z: &mut z,
            colour: &mut colour,
            hidden: &mut hidden,
        };
        Compiled::new(self.kind, self.weight, self.params, self.coefs).add_extended(mode, 7, columns);
        let keeps = self.placement.is_some() && !adds && !self.kind.effects().has(Effects::WRITES_Z);
        let z_share = if self.adds_z { self.weight } else { f64::from(keeps) };
        let sample = |(lane, point): (usize, &[f64; 4])| {
            let [x, y, z, colour, hidden] =
                [&x, &y, &z, &colour, &hidden].map(|column| column[lane].to_f64());
            [x, y, z + z_share * point[2], colour, hidden]
        };
        self.points.iter().enumerate().map(sample).collect()
    }
}
