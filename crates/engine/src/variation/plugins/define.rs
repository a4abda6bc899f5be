//! The table in which a family of plugins is defined.

/// Defines a family. It starts with `family NUMBER;`, and each entry is
///
/// ```text
/// Constant "name" [EFFECTS] {names in other programs}
///     (param as "name in files" = default, [least, most] whole; ...)
///     where setting (constant = expression; ...)
///     scalar_if (condition)
///     |point, context| formula;
/// ```
///
/// The parameters, their `as`, the `where` and the `scalar_if` are optional. A constant is worked out
/// once, in `f64`, from the parameters, the earlier constants and the `Setting`; it may shadow a
/// parameter. The formula gives a `Pair`, or with `WRITES_Z` a `Triple`, before the weight.
///
/// Unless it is `SCALAR` the formula must stay free of calls and loops, and draw its random numbers
/// outside any branch. A rare case that cannot goes behind `M::SCALAR`, with a `scalar_if` that says
/// when it is needed.
macro_rules! plugins {
    (@whole) => { false };
    (@whole whole) => { true };
    (@name $param:ident) => { stringify!($param) };
    (@name $param:ident $name:literal) => { $name };
    (family $family:literal; $(
        $kind:ident $name:literal [$($effect:ident)*] {$($spelling:expr),* $(,)?}
        $(($($param:ident $(as $param_name:literal)? = $default:expr, $range:tt $($whole:ident)?);*))?
        $(where $($setting:ident)? ($($constant:ident = $value:expr);*))?
        $(scalar_if ($needs_scalar:expr))?
        |$point:pat_param, $context:pat_param| $formula:expr;
    )*) => {
        use super::kernel::{Code, Context, Formula, Setting};
        use crate::simd::{Fast, Lane, Mode, Pair, Scalar, Triple};
        use crate::variation::kind::{Definition, Effects, Form, Kind, Param};

        #[allow(clippy::enum_variant_names, reason = "they are named as the kinds are")]
        enum Place {
            $($kind),*
        }

        #[allow(non_upper_case_globals, reason = "they stand for the variants of an enum")]
        impl Kind {
            $(pub const $kind: Self = Self(($family << 8) + Place::$kind as u16);)*
        }

        pub const DEFINITIONS: &[Definition] = &[$(Definition {
            kind: Kind::$kind,
            name: $name,
            form: Form::Planar,
            effects: $kind::EFFECTS,
            names: &[$($spelling),*],
            params: &[$($(Param {
                name: plugins!(@name $param $($param_name)?),
                default: $default,
                range: $range,
                whole: plugins!(@whole $($whole)?),
            }),*)?],
        }),*];

        pub const CODE: &[Code] = &[$(Code {
            prepare: $kind::prepare,
            scalar: $kind::apply::<Scalar>,
            vector: if $kind::EFFECTS.has(Effects::SCALAR) { None } else { Some($kind::vector::<$kind>) },
        }),*];

        $(
            struct $kind;

            #[allow(unused, clippy::ptr_arg, reason = "an entry need not use each value in both places")]
            impl $kind {
                fn prepare(setting: Setting, values: &mut Vec<f64>) -> bool {
                    let mut next = 0;
                    $($(let $param = values[next]; next += 1;)*)?
                    $(
                        $(let $setting = setting;)?
                        $(let $constant: f64 = $value; values.push($constant);)*
                    )?
                    false $(|| $needs_scalar)?
                }

                // Generic, so that it is compiled only where `CODE` holds it.
                fn vector<F: Formula>(
                    mode: Fast,
                    weight: Lane<Fast>,
                    values: &[Lane<Fast>],
                    seed: u64,
                    columns: super::kernel::Columns<Fast>,
                ) {
                    mode.run(#[inline(always)] move || {
                        super::kernel::add_all::<F, { $kind::VALUES }>(weight, values, seed, columns)
                    })
                }
            }

            impl Formula for $kind {
                const EFFECTS: Effects = Effects::NONE$(.and(Effects::$effect))*;
                const VALUES: usize =
                    <[&str]>::len(&[$($(stringify!($param),)*)? $($(stringify!($constant),)*)?]);

                #[inline(always)]
                #[allow(unused_variables, unused_mut, unused_assignments, reason = "as for `prepare`")]
                fn apply<M: Mode>(
                    $point: Pair<M>,
                    $context: &mut Context<M>,
                    values: &[Lane<M>],
                ) -> Triple<M> {
                    let (values, mut next) = (&values[..Self::VALUES], 0);
                    $($(let $param = values[next]; next += 1;)*)?
                    $($(let $constant = values[next]; next += 1;)*)?
                    Triple::from($formula)
                }
            }
        )*
    };
}

/// A `for` over a short list, written out, so that the loop around it can be vectorised.
macro_rules! unrolled {
    (for $item:pat in [$($value:expr),*] $body:block) => {
        $({
            let $item = $value;
            $body
        })*
    };
}
