//! How one of flam3's variations is defined, and the loop that its formula is compiled into.

use std::f64::consts::TAU;

use crate::simd::{BLOCK, CounterRng, Lane, Mode, Pair};

const MAX_PARAMS: usize = 8;

/// What flam3 adds to a divisor that may be zero.
pub const EPS: f64 = 1e-10;

/// What a formula sees besides the point.
#[derive(Clone, Copy)]
pub struct Settings<M: Mode> {
    pub weight: Lane<M>,
    pub params: [Lane<M>; MAX_PARAMS],
    /// Where the xform's affine takes the y axis, for the dependent variations.
    pub y_axis: Pair<M>,
    /// Where it takes the origin.
    pub offset: Pair<M>,
}

impl<M: Mode> Settings<M> {
    /// `coefs` are the xform's affine, in flam3's order.
    pub fn new(weight: f64, params: &[f64], coefs: [f64; 6]) -> Self {
        Self {
            weight: weight.into(),
            params: std::array::from_fn(|index| params.get(index).copied().unwrap_or(0.0).into()),
            y_axis: Pair::new(coefs[2], coefs[3]),
            offset: Pair::new(coefs[4], coefs[5]),
        }
    }
}

/// One point's view of the settings, and its random numbers.
pub struct Input<M: Mode> {
    pub weight: Lane<M>,
    pub y_axis: Pair<M>,
    pub offset: Pair<M>,
    pub rng: CounterRng,
}

impl<M: Mode> Input<M> {
    #[inline(always)]
    pub fn random(&mut self) -> Lane<M> {
        self.rng.uniform()
    }

    #[inline(always)]
    pub fn direction(&mut self) -> Pair<M> {
        Pair::at_angle(self.random() * TAU)
    }
}

/// Adds the weighted variation of each point `[x, y]` to the sums. The `u64` is a random seed.
pub type Kernel<M> = fn(M, &Settings<M>, u64, [&[Lane<M>]; 2], [&mut [Lane<M>]; 2]);

#[inline(always)]
pub fn add_variation<M: Mode>(
    settings: &Settings<M>,
    seed: u64,
    [xs, ys]: [&[Lane<M>]; 2],
    [sum_x, sum_y]: [&mut [Lane<M>]; 2],
    formula: impl Fn(Pair<M>, &mut Input<M>, [Lane<M>; MAX_PARAMS]) -> Pair<M>,
) {
    let Settings { weight, params, y_axis, offset } = *settings;
    let len = xs.len() / BLOCK * BLOCK;
    let (xs, ys, sum_x, sum_y) = (&xs[..len], &ys[..len], &mut sum_x[..len], &mut sum_y[..len]);
    for lane in 0..len {
        let mut input = Input { weight, y_axis, offset, rng: CounterRng::new(seed, lane) };
        let moved = formula(Pair::new(xs[lane], ys[lane]), &mut input, params);
        sum_x[lane] = moved.x.mul_add(weight, sum_x[lane]);
        sum_y[lane] = moved.y.mul_add(weight, sum_y[lane]);
    }
}

/// Defines a family. Each entry is
///
/// ```text
/// number Constant "name" Form [EFFECTS] (param = default, [least, most] whole; ...) |point, input| formula;
/// ```
///
/// The number is flam3's. The formula gives the result before the weight, and must stay free of
/// calls and loops. What depends on the parameters alone is worked out once, outside the loop.
macro_rules! variations {
    (@whole) => { false };
    (@whole whole) => { true };
    ($(
        $number:literal $constant:ident $name:literal $form:ident $([$($effect:ident)*])?
        $(($($param:ident = $default:expr, $range:tt $($whole:ident)?);*))?
        |$point:pat_param, $input:pat_param| $formula:expr;
    )*) => {
        use crate::variation::kind::{Definition, Effects, Form, Kind, Param};

        #[allow(non_upper_case_globals, reason = "they stand for the variants of an enum")]
        impl Kind {
            $(pub const $constant: Self = Self($number);)*
        }

        pub const DEFINITIONS: &[Definition] = &[$(Definition {
            kind: Kind::$constant,
            name: $name,
            form: Form::$form,
            effects: Effects::NONE$($(.and(Effects::$effect))*)?,
            names: &[],
            params: &[$($(Param {
                name: stringify!($param),
                default: $default,
                range: $range,
                whole: variations!(@whole $($whole)?),
            }),*)?],
        }),*];

        pub fn kernel<M: crate::simd::Mode>(kind: Kind) -> Option<super::define::Kernel<M>> {
            use crate::simd::{Lane, Pair};
            $(
                #[allow(non_snake_case, reason = "profiles and machine code show the variation's name")]
                fn $constant<M: crate::simd::Mode>(
                    mode: M,
                    settings: &super::define::Settings<M>,
                    seed: u64,
                    points: [&[Lane<M>]; 2],
                    sums: [&mut [Lane<M>]; 2],
                ) {
                    mode.run(#[inline(always)] move || super::define::add_variation(
                        settings,
                        seed,
                        points,
                        sums,
                        #[inline(always)]
                        |$point: Pair<M>, $input: &mut super::define::Input<M>, [$($($param,)*)? ..]: [Lane<M>; _]| $formula,
                    ))
                }
            )*
            match kind {
                $(Kind::$constant => Some($constant::<M>),)*
                _ => None,
            }
        }
    };
}
