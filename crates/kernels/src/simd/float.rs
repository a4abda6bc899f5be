//! What differs between `f32` and `f64`.

use std::ops::{Add, Div, Mul, Neg, Sub};

pub trait Float:
    Copy
    + Default
    + PartialOrd
    + Send
    + Sync
    + 'static
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    const DOUBLE: bool;
    /// Adding this rounds a small number to a whole one, which lands in the lowest bits.
    const ROUNDER: f64;
    /// `exp` of anything within this is a normal number.
    const MAX_LOG: f64;

    fn from_f64(value: f64) -> Self;
    fn from_i32(value: i32) -> Self;
    fn to_f64(self) -> f64;
    fn low_bits(self) -> u32;
    /// How many numbers lie from `ROUNDER` up to this one; at least 2^22 if it is below.
    fn steps_past_rounder(self) -> u32;
    fn sqrt(self) -> Self;
    fn abs(self) -> Self;
    fn floor(self) -> Self;
    fn copysign(self, sign: Self) -> Self;
    fn mul_add(self, factor: Self, term: Self) -> Self;
    /// Negated if the whole number in `rounded`'s lowest bits is odd.
    fn negated_if_odd(self, rounded: Self) -> Self;
    /// Two to the whole number in the lowest bits.
    fn power_of_two(self) -> Self;
    /// Splits it into a mantissa in [sqrt(1/2), sqrt(2)) and a binary exponent.
    fn split(self) -> (Self, Self);
}

macro_rules! float {
    ($float:ident, $bits:ident, $signed:ident, $max_log:literal) => {
        #[allow(clippy::unnecessary_cast, reason = "one of the two types needs each cast")]
        impl Float for $float {
            const DOUBLE: bool = $bits::BITS == 64;
            const ROUNDER: f64 = 1.5 / $float::EPSILON as f64;
            const MAX_LOG: f64 = $max_log;

            #[inline(always)]
            fn from_f64(value: f64) -> Self {
                value as Self
            }
            #[inline(always)]
            fn from_i32(value: i32) -> Self {
                value as Self
            }
            #[inline(always)]
            fn to_f64(self) -> f64 {
                self as f64
            }
            #[inline(always)]
            fn low_bits(self) -> u32 {
                self.to_bits() as u32
            }
            #[inline(always)]
            fn steps_past_rounder(self) -> u32 {
                self.to_bits().wrapping_sub((Self::ROUNDER as Self).to_bits()).min(u32::MAX as $bits) as u32
            }
            #[inline(always)]
            fn sqrt(self) -> Self {
                self.sqrt()
            }
            #[inline(always)]
            fn abs(self) -> Self {
                self.abs()
            }
            #[inline(always)]
            fn floor(self) -> Self {
                self.floor()
            }
            #[inline(always)]
            fn copysign(self, sign: Self) -> Self {
                self.copysign(sign)
            }
            #[inline(always)]
            fn mul_add(self, factor: Self, term: Self) -> Self {
                self.mul_add(factor, term)
            }
            #[inline(always)]
            fn negated_if_odd(self, rounded: Self) -> Self {
                Self::from_bits(self.to_bits() ^ (rounded.to_bits() << ($bits::BITS - 1)))
            }
            #[inline(always)]
            fn power_of_two(self) -> Self {
                let exponent = self.to_bits() << (Self::MANTISSA_DIGITS - 1);
                Self::from_bits(exponent.wrapping_add($float::to_bits(1.0)))
            }
            #[inline(always)]
            fn split(self) -> (Self, Self) {
                let shift = Self::MANTISSA_DIGITS - 1;
                let above = self.to_bits().wrapping_sub(std::$float::consts::FRAC_1_SQRT_2.to_bits());
                let exponent = (above as $signed) >> shift;
                let mantissa = self.to_bits().wrapping_sub((exponent << shift) as $bits);
                (Self::from_bits(mantissa), exponent as i32 as Self)
            }
        }
    };
}

float!(f32, u32, i32, 87.0);
float!(f64, u64, i64, 708.0);
