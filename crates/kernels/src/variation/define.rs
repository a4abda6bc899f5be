//! The table in which a family of variations is defined.

/// Defines a family. It starts with `family NUMBER;`, and each row is
///
/// ```text
/// Constant = number "name" Form [EFFECTS] {names in other programs}
///     (param as "name in files" = default, [least, most] whole; ...)
///     where setting (constant = expression; ...)
///     scalar_if (condition)
///     |point, context| formula;
/// ```
///
/// Only the constant, the name, the effects and the formula are required. The number is flam3's, and
/// the form is `Planar` unless it is given. A constant is worked out once, in `f64`, from the parameters,
/// the earlier constants and the `Setting`; it may shadow a parameter. The formula gives a `Pair`, or
/// with `WRITES_Z` a `Triple`, before the weight.
///
/// The effects also say what it is compiled for. Every row has a scalar function in `f64`. It has a
/// vector loop for every mode with `COMMON`, for none with `SCALAR`, and otherwise for `Fast` alone.
///
/// Unless it is `SCALAR` the formula must stay free of calls and loops, and draw its random numbers
/// outside any branch. A rare case that cannot goes behind `M::SCALAR`, with a `scalar_if` that says
/// when it is needed.
macro_rules! variations {
    (@whole) => { false };
    (@whole whole) => { true };
    (@name $param:ident) => { stringify!($param) };
    (@name $param:ident $name:literal) => { $name };
    (@form) => { Form::Planar };
    (@form $form:ident) => { Form::$form };
    (family $family:literal; $(
        $kind:ident $(= $number:literal)? $name:literal $($form:ident)? [$($effect:ident)*]
        $({$($spelling:expr),* $(,)?})?
        $(($($param:ident $(as $param_name:literal)? = $default:expr, $range:tt $($whole:ident)?);*))?
        $(where $($setting:ident)? ($($constant:ident = $value:expr);*))?
        $(scalar_if ($needs_scalar:expr))?
        |$point:pat_param, $context:pat_param| $formula:expr;
    )*) => {
        use crate::simd::{Lane, Mode, Pair, Triple};
        use crate::variation::effects::Effects;
        use crate::variation::kernel::{Code, Columns, Context, Formula, Setting, add_all};
        use crate::variation::kind::{Definition, FAMILY_SIZE, Form, Kind, Param};

        #[allow(clippy::enum_variant_names, reason = "they are named as the kinds are")]
        enum Place {
            $($kind $(= $number)?),*
        }

        #[allow(non_upper_case_globals, reason = "they stand for the variants of an enum")]
        impl Kind {
            $(pub const $kind: Self = Self(FAMILY_SIZE.strict_mul($family) + Place::$kind as u16);)*
        }

        // A static, so that its functions are compiled in this crate and in no other.
        pub static TABLE: &[Definition] = &[$(Definition {
            kind: Kind::$kind,
            name: $name,
            form: variations!(@form $($form)?),
            effects: $kind::EFFECTS,
            names: &[$($($spelling),*)?],
            params: &[$($(Param {
                name: variations!(@name $param $($param_name)?),
                default: $default,
                range: $range,
                whole: variations!(@whole $($whole)?),
            }),*)?],
            code: Code::of::<$kind>(),
        }),*];

        $(
            struct $kind;

            #[allow(unused, reason = "a row need not use each value in both places")]
            impl Formula for $kind {
                const EFFECTS: Effects = Effects::empty()$(.union(Effects::$effect))*;

                fn prepare(setting: Setting, values: &mut Vec<f64>) -> bool {
                    let mut next = 1;
                    $($(let $param = values[next]; next += 1;)*)?
                    $(
                        $(let $setting = setting;)?
                        $(let $constant: f64 = $value; values.push($constant);)*
                    )?
                    false $(|| $needs_scalar)?
                }

                #[inline(always)]
                fn apply<M: Mode>($point: Pair<M>, $context: &mut Context<M>, values: &[Lane<M>]) -> Triple<M> {
                    let mut next = 1;
                    $($(let $param = values[next]; next += 1;)*)?
                    $($(let $constant = values[next]; next += 1;)*)?
                    Triple::from($formula)
                }

                // It is written here so that profiles and machine code show the variation's name.
                fn vector<M: Mode>(mode: M, values: &[Lane<M>], seed: u64, columns: &mut Columns<M>) {
                    const VALUES: usize =
                        1 + <[&str]>::len(&[$($(stringify!($param),)*)? $($(stringify!($constant),)*)?]);
                    mode.run(#[inline(always)] move || add_all::<M, Self, VALUES>(values, seed, columns))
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
