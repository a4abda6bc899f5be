//! One element of a vector, with arithmetic that mixes freely with `f64` literals.

use std::any::TypeId;
use std::cmp::Ordering;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

use super::{Float, Mode};

#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Lane<M: Mode>(pub(super) M::Float);

impl<M: Mode> Default for Lane<M> {
    #[inline(always)]
    fn default() -> Self {
        Self::new(0.0)
    }
}

impl<M: Mode> From<f64> for Lane<M> {
    #[inline(always)]
    fn from(value: f64) -> Self {
        Self::new(value)
    }
}

impl<M: Mode> Lane<M> {
    /// The gap between 1 and the next number.
    pub const EPSILON: f64 = 1.5 / M::Float::ROUNDER;

    #[inline(always)]
    pub fn new(value: f64) -> Self {
        Self(M::Float::from_f64(value))
    }

    #[inline(always)]
    pub fn from_i32(value: i32) -> Self {
        Self(M::Float::from_i32(value))
    }

    #[inline(always)]
    pub fn from_f32(value: f32) -> Self {
        Self::new(f64::from(value))
    }

    #[inline(always)]
    pub fn to_f64(self) -> f64 {
        self.0.to_f64()
    }

    #[inline(always)]
    pub fn to_f32(self) -> f32 {
        self.to_f64() as f32
    }

    /// The nearest whole number, for a value from -0.5 up to 2^22. Unlike `as`, it vectorises.
    #[inline(always)]
    pub fn to_index(self) -> u32 {
        (self + M::Float::ROUNDER).0.low_bits() & ((1 << 22) - 1)
    }

    /// `self * factor + term`, fused where that is quick.
    #[inline(always)]
    pub fn mul_add(self, factor: impl Into<Self>, term: impl Into<Self>) -> Self {
        let (factor, term) = (factor.into(), term.into());
        if M::FUSED { Self(self.0.mul_add(factor.0, term.0)) } else { self * factor + term }
    }

    #[inline(always)]
    pub fn sqrt(self) -> Self {
        Self(self.0.sqrt())
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        Self(self.0.abs())
    }

    #[inline(always)]
    pub fn square(self) -> Self {
        self * self
    }

    #[inline(always)]
    pub fn copysign(self, sign: Self) -> Self {
        Self(self.0.copysign(sign.0))
    }

    /// `limit` if `self` is not a number.
    #[inline(always)]
    pub fn min(self, limit: impl Into<Self>) -> Self {
        let limit = limit.into();
        if self < limit { self } else { limit }
    }

    /// `limit` if `self` is not a number.
    #[inline(always)]
    pub fn max(self, limit: impl Into<Self>) -> Self {
        let limit = limit.into();
        if self > limit { self } else { limit }
    }

    /// Clamps to `-limit..=limit`. NaN stays NaN.
    #[inline(always)]
    pub fn within(self, limit: f64) -> Self {
        Self::new(-limit).max(Self::new(limit).min(self))
    }

    /// To the nearest whole number, ties to even.
    #[inline(always)]
    pub fn round(self) -> Self {
        let whole_from = M::Float::ROUNDER / 1.5;
        let size = self.abs();
        if size < whole_from { (size + whole_from - whole_from).copysign(self) } else { self }
    }

    #[inline(always)]
    pub fn floor(self) -> Self {
        if M::FUSED {
            return Self(self.0.floor());
        }
        let nearest = self.round();
        if nearest > self { nearest - 1.0 } else { nearest }
    }

    #[inline(always)]
    pub fn trunc(self) -> Self {
        self.abs().floor().copysign(self)
    }

    /// What is left above the floor.
    #[inline(always)]
    pub fn fract(self) -> Self {
        self - self.floor()
    }

    /// The same lanes, for another mode with the same float type.
    #[inline(always)]
    pub fn recast<To: Mode>(lanes: &[Self]) -> &[Lane<To>] {
        assert!(TypeId::of::<M::Float>() == TypeId::of::<To::Float>());
        // SAFETY: both are transparent wrappers of one float type, as just asserted.
        unsafe { std::slice::from_raw_parts(lanes.as_ptr().cast(), lanes.len()) }
    }

    #[inline(always)]
    pub fn recast_mut<To: Mode>(lanes: &mut [Self]) -> &mut [Lane<To>] {
        assert!(TypeId::of::<M::Float>() == TypeId::of::<To::Float>());
        // SAFETY: as in `recast`, and the result takes over the exclusive borrow.
        unsafe { std::slice::from_raw_parts_mut(lanes.as_mut_ptr().cast(), lanes.len()) }
    }

    /// The remainder with `self`'s sign, as C's `fmod`.
    #[inline(always)]
    pub fn fmod(self, divisor: Self) -> Self {
        (self * (1.0 / divisor)).trunc().mul_add(-divisor, self)
    }
}

macro_rules! operators {
    ($($name:ident $method:ident),*) => {$(
        impl<M: Mode> $name for Lane<M> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }
        impl<M: Mode> $name<f64> for Lane<M> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: f64) -> Self {
                self.$method(Self::new(other))
            }
        }
        impl<M: Mode> $name<Lane<M>> for f64 {
            type Output = Lane<M>;
            #[inline(always)]
            fn $method(self, other: Lane<M>) -> Lane<M> {
                Lane::new(self).$method(other)
            }
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul, Div div);

impl<M: Mode> AddAssign for Lane<M> {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl<M: Mode> Neg for Lane<M> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

// Each comparison is spelt out: the defaults go through `partial_cmp`, which vectorises badly.
macro_rules! comparisons {
    ($other:ty, $($method:ident),*) => {
        impl<M: Mode> PartialEq<$other> for Lane<M> {
            #[inline(always)]
            fn eq(&self, other: &$other) -> bool {
                self.0 == Self::from(*other).0
            }
        }
        impl<M: Mode> PartialOrd<$other> for Lane<M> {
            fn partial_cmp(&self, other: &$other) -> Option<Ordering> {
                self.0.partial_cmp(&Self::from(*other).0)
            }
            $(
                #[inline(always)]
                fn $method(&self, other: &$other) -> bool {
                    self.0.$method(&Self::from(*other).0)
                }
            )*
        }
    };
}
comparisons!(Lane<M>, lt, le, gt, ge);
comparisons!(f64, lt, le, gt, ge);
