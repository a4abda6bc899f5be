//! What a formula sees, and the vector loop that it is compiled into.

use std::any::Any;
use std::f64::consts::TAU;

use super::effects::Effects;
use crate::simd::{BLOCK, CounterRng, Fast, Lane, Mode, Pair, Scalar, Triple, for_vector_modes};

/// The columns that a variation reads and writes, all of one length in whole blocks. A column
/// that the kind's effects do not call for may be empty.
pub struct Columns<'a, M: Mode> {
    pub points: [&'a [Lane<M>]; 2],
    pub sums: [&'a mut [Lane<M>]; 2],
    /// For `READS_Z` or `WRITES_Z`.
    pub z: &'a [Lane<M>],
    /// For `READS_Z` or `WRITES_Z`; only the second changes it.
    pub sum_z: &'a mut [Lane<M>],
    /// The palette index, for `READS_COLOUR` or `WRITES_COLOUR`.
    pub colour: &'a mut [Lane<M>],
    /// For `HIDES`: set to 1 for a point that is not to be plotted, and otherwise left as it is.
    pub hidden: &'a mut [Lane<M>],
}

/// What a formula sees of a point besides its x and y.
pub struct Context<M: Mode> {
    pub weight: Lane<M>,
    pub z: Lane<M>,
    /// The sum of the variations so far, to which the weighted result is then added.
    pub sum: Pair<M>,
    pub sum_z: Lane<M>,
    pub colour: Lane<M>,
    pub hidden: bool,
    pub rng: CounterRng,
    /// What a `SCALAR` formula left for the next point of the run. It starts as zeros.
    pub memory: [Lane<M>; 4],
}

impl<M: Mode> Context<M> {
    #[inline(always)]
    pub fn random(&mut self) -> Lane<M> {
        self.rng.uniform()
    }

    /// From -0.5 to 0.5.
    #[inline(always)]
    pub fn centred(&mut self) -> Lane<M> {
        self.random() - 0.5
    }

    /// -1 or 1.
    #[inline(always)]
    pub fn coin(&mut self) -> Lane<M> {
        Lane::new(1.0).copysign(self.centred())
    }

    /// A whole number from 0 up to, but not including, `count`.
    #[inline(always)]
    pub fn pick(&mut self, count: Lane<M>) -> Lane<M> {
        (self.random() * count).floor()
    }

    /// A variate of the Laplace distribution with a scale of 1.
    #[inline(always)]
    pub fn laplace(&mut self) -> Lane<M> {
        (1.0 - self.random()).ln() * self.coin()
    }

    #[inline(always)]
    pub fn clear_sum_if(&mut self, condition: bool) {
        if condition {
            (self.sum, self.sum_z) = (Pair::new(0.0, 0.0), 0.0.into());
        }
    }

    #[inline(always)]
    pub fn direction(&mut self) -> Pair<M> {
        Pair::at_angle(self.random() * TAU)
    }

    #[inline(always)]
    pub fn add(&mut self, result: Triple<M>) {
        self.sum.x = result.xy.x.mul_add(self.weight, self.sum.x);
        self.sum.y = result.xy.y.mul_add(self.weight, self.sum.y);
        self.sum_z = result.z.mul_add(self.weight, self.sum_z);
    }
}

/// What a formula's constants may depend on besides its parameters.
#[derive(Clone, Copy)]
pub struct Setting {
    pub weight: f64,
    /// The xform's affine, in flam3's order.
    pub coefs: [f64; 6],
}

/// The values that its functions take are the weight, the parameters and then the constants.
pub trait Formula {
    const EFFECTS: Effects;

    /// Appends the constants to the values, and says whether they need the scalar kernel.
    fn prepare(setting: Setting, values: &mut Vec<f64>) -> bool;

    /// The result before the weight.
    fn apply<M: Mode>(p: Pair<M>, at: &mut Context<M>, values: &[Lane<M>]) -> Triple<M>;

    /// [`add_all`], with the mode's instruction set switched on.
    fn vector<M: Mode>(mode: M, values: &[Lane<M>], seed: u64, columns: &mut Columns<M>);
}

pub type ScalarKernel = fn(Pair<Scalar>, &mut Context<Scalar>, &[Lane<Scalar>]) -> Triple<Scalar>;
pub type VectorKernel<M> = fn(M, &[Lane<M>], u64, &mut Columns<M>);

/// A formula's compiled functions.
pub struct Code {
    pub prepare: fn(Setting, &mut Vec<f64>) -> bool,
    pub scalar: ScalarKernel,
    /// A [`VectorKernel`] for each mode that has one.
    vectors: &'static [&'static (dyn Any + Sync)],
}

impl Code {
    /// Only the functions that the result points to are compiled.
    pub const fn of<F: Formula>() -> Self {
        macro_rules! kernel {
            ($mode:ty) => {
                &(F::vector::<$mode> as VectorKernel<$mode>)
            };
        }
        let vectors: &[&(dyn Any + Sync)] = if F::EFFECTS.has(Effects::SCALAR) {
            &[]
        } else if F::EFFECTS.has(Effects::COMMON) {
            const { &for_vector_modes!(kernel) }
        } else {
            const { &[kernel!(Fast)] }
        };
        Self { prepare: F::prepare, scalar: F::apply, vectors }
    }

    pub fn vector<M: Mode>(&self) -> Option<VectorKernel<M>> {
        self.vectors.iter().find_map(|&kernel| <dyn Any>::downcast_ref(kernel).copied())
    }
}

/// Adds the weighted formula of each point to the sums.
#[inline(always)]
pub fn add_all<M: Mode, F: Formula, const VALUES: usize>(
    values: &[Lane<M>],
    seed: u64,
    columns: &mut Columns<M>,
) {
    let Columns { points: [xs, ys], sums: [sum_x, sum_y], z, sum_z, colour, hidden } = columns;
    // The copy tells the compiler that no store changes them.
    let values: [Lane<M>; VALUES] = *values.first_chunk().expect("`prepare` gives every value");
    let len = xs.len() / BLOCK * BLOCK;
    let len_if = |used: bool| if used { len } else { 0 };
    let (xs, ys, sum_x, sum_y) = (&xs[..len], &ys[..len], &mut sum_x[..len], &mut sum_y[..len]);
    let z = &z[..len_if(const { F::EFFECTS.has(Effects::Z) })];
    let sum_z = &mut sum_z[..z.len()];
    let colour = &mut colour[..len_if(const { F::EFFECTS.has(Effects::COLOUR) })];
    let hidden = &mut hidden[..len_if(const { F::EFFECTS.has(Effects::HIDES) })];
    for lane in 0..len {
        let zero = Lane::new(0.0);
        let sum = Pair::new(sum_x[lane], sum_y[lane]);
        let rng = CounterRng::new(seed, lane);
        let mut at = Context {
            weight: values[0],
            z: zero,
            sum,
            sum_z: zero,
            colour: zero,
            hidden: false,
            rng,
            memory: [zero; 4],
        };
        if const { F::EFFECTS.has(Effects::Z) } {
            (at.z, at.sum_z) = (z[lane], sum_z[lane]);
        }
        if const { F::EFFECTS.has(Effects::COLOUR) } {
            at.colour = colour[lane];
        }
        let result = F::apply(Pair::new(xs[lane], ys[lane]), &mut at, &values);
        at.add(result);
        (sum_x[lane], sum_y[lane]) = (at.sum.x, at.sum.y);
        if const { F::EFFECTS.has(Effects::WRITES_Z) } {
            sum_z[lane] = at.sum_z;
        }
        if const { F::EFFECTS.has(Effects::WRITES_COLOUR) } {
            colour[lane] = at.colour;
        }
        if const { F::EFFECTS.has(Effects::HIDES) } {
            hidden[lane] = hidden[lane].max(if at.hidden { 1.0 } else { 0.0 });
        }
    }
}
