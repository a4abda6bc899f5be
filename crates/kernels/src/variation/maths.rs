//! Functions that the formulas share. Like those of `simd`, they have no branch that
//! cannot become a select.

use std::ops::Neg;

use crate::simd::{Float, Lane, Mode, Pair, Triple};

/// Keeps a divisor that is a sum of squares off zero.
pub const TINY: f64 = 1e-30;

/// How many multiples of `1 / order` of a turn there are before they repeat, up to a limit. Programs
/// draw any whole number of them, which in `f32` would leave the angle without its digits.
pub fn period(order: f64) -> f64 {
    const MAX_PERIOD: u16 = 1024;
    let closes = |count: &f64| (count / order - (count / order).round()).abs() < 1e-6;
    (1..MAX_PERIOD).map(f64::from).find(closes).unwrap_or(MAX_PERIOD.into())
}

/// `value`, or a small number in place of zero.
pub fn nonzero(value: f64) -> f64 {
    if value == 0.0 { 1e-10 } else { value }
}

/// The nearest whole number that is not zero.
pub fn whole_nonzero(value: f64) -> f64 {
    value.abs().round().max(1.0).copysign(value)
}

/// `value`, wrapped into a range if it is outside.
pub fn cyclic(value: f64, low: f64, high: f64) -> f64 {
    if (low..=high).contains(&value) { value } else { low + (value - low).rem_euclid(high - low) }
}

/// What `f32` drops of `value`. See [`Lane::with_rest`].
pub fn rest(value: f64) -> f64 {
    value - f64::from(value as f32)
}

impl<M: Mode> Lane<M> {
    /// A parameter with nearly all the digits of an `f64`, in any mode, given its `rest`.
    #[inline(always)]
    pub fn with_rest(self, rest: Self) -> f64 {
        self.to_f64() + if M::Float::DOUBLE { 0.0 } else { rest.to_f64() }
    }

    /// Linear interpolation.
    #[inline(always)]
    pub fn towards(self, end: Self, share: Self) -> Self {
        (end - self).mul_add(share, self)
    }

    /// A small number in place of zero, for a divisor.
    #[inline(always)]
    pub fn off_zero(self) -> Self {
        Self::select(self == 0.0, f64::EPSILON, self)
    }

    #[inline(always)]
    pub fn select(condition: bool, then: impl Into<Self>, otherwise: impl Into<Self>) -> Self {
        if condition { then.into() } else { otherwise.into() }
    }

    /// Whether a parameter that is a switch is on.
    #[inline(always)]
    pub fn is_on(self) -> bool {
        self.abs() >= 0.5
    }

    /// Whether this whole number is odd.
    #[inline(always)]
    pub fn is_odd(self) -> bool {
        (self * 0.5).fract() > 0.25
    }

    /// This whole number, which is within 2^21 of zero. Unlike `as`, it vectorises.
    #[inline(always)]
    pub fn to_i32(self) -> i32 {
        (self.to_index() << 10) as i32 >> 10
    }

    /// -1 below zero, and otherwise 1.
    #[inline(always)]
    pub fn sign(self) -> Self {
        Self::select(self < 0.0, -1.0, 1.0)
    }

    #[inline(always)]
    pub fn negated_if(self, condition: bool) -> Self {
        if condition { -self } else { self }
    }

    /// The fractional part with `self`'s sign, as C's `fmod(self, 1)`.
    #[inline(always)]
    pub fn signed_fract(self) -> Self {
        self - self.trunc()
    }

    /// The distance, with its sign, from the nearest multiple of `step`.
    #[inline(always)]
    pub fn wrapped(self, step: Self) -> Self {
        (self * (1.0 / step)).round().mul_add(-step, self)
    }

    #[inline(always)]
    pub fn signed_pow(self, exponent: Self) -> Self {
        self.abs().pow(exponent) * self.sign()
    }

    /// The power of its size, or if `signed` as C's `pow`: below zero there are only whole powers.
    #[inline(always)]
    pub fn pow_with_sign_if(self, signed: bool, exponent: Self) -> Self {
        let sign =
            Self::select(exponent.fract() == 0.0, Self::select(exponent.is_odd(), -1.0, 1.0), f64::NAN);
        self.abs().pow(exponent) * Self::select(signed & (self < 0.0), sign, 1.0)
    }

    #[inline(always)]
    pub fn cube(self) -> Self {
        self.square() * self
    }

    /// The cosine that goes with this sine, or the sine with this cosine.
    #[inline(always)]
    pub fn complement(self) -> Self {
        ((1.0 - self) * (1.0 + self)).max(0.0).sqrt()
    }

    #[inline(always)]
    pub fn asin(self) -> Self {
        self.atan2(self.complement())
    }

    #[inline(always)]
    pub fn acos(self) -> Self {
        self.complement().atan2(self)
    }

    #[inline(always)]
    pub fn atan(self) -> Self {
        self.atan2(1.0.into())
    }

    #[inline(always)]
    pub fn tanh(self) -> Self {
        let (sinh, cosh) = self.sinh_cosh();
        // The difference of two exponentials has no digits left near zero.
        if self.abs() < 0.01 { self - self.cube() * (1.0 / 3.0) } else { sinh / cosh }
    }
}

impl<M: Mode> Pair<M> {
    #[inline(always)]
    pub fn zero() -> Self {
        Self::new(0.0, 0.0)
    }

    #[inline(always)]
    pub fn real(x: impl Into<Lane<M>>) -> Self {
        Self::new(x, 0.0)
    }

    /// The product axis by axis.
    #[inline(always)]
    pub fn scaled(self, x: impl Into<Lane<M>>, y: impl Into<Lane<M>>) -> Self {
        Self::new(self.x * x.into(), self.y * y.into())
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        Self::new(self.x.abs(), self.y.abs())
    }

    #[inline(always)]
    pub fn floor(self) -> Self {
        Self::new(self.x.floor(), self.y.floor())
    }

    #[inline(always)]
    pub fn round(self) -> Self {
        Self::new(self.x.round(), self.y.round())
    }

    /// The unit vector in its direction, which for the origin is along x.
    #[inline(always)]
    pub fn unit(self) -> Self {
        let nudged = self + Self::real(1e-18);
        nudged / nudged.r()
    }

    /// Its inversion in the unit circle.
    #[inline(always)]
    pub fn inverted(self) -> Self {
        self / (self.r2() + TINY)
    }

    #[inline(always)]
    pub fn turned(self, angle: Lane<M>) -> Self {
        self * Self::at_angle(angle)
    }

    /// The complex quotient.
    #[inline(always)]
    pub fn over(self, divisor: Self) -> Self {
        self * divisor.conjugate().inverted()
    }

    /// The principal complex square root.
    #[inline(always)]
    pub fn sqrt(self) -> Self {
        let long = ((self.r() + self.x.abs()) * 0.5).sqrt();
        let short = self.y / (long + long).max(TINY);
        if self.x >= 0.0 { Self::new(long, short) } else { Self::new(short.abs(), long * self.y.sign()) }
    }

    /// The principal complex power.
    #[inline(always)]
    pub fn pow(self, exponent: Lane<M>) -> Self {
        (self.ln() * exponent).exp()
    }
}

impl<M: Mode> Neg for Pair<M> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self::new(-self.x, -self.y)
    }
}

impl<M: Mode> Triple<M> {
    #[inline(always)]
    pub fn new(x: impl Into<Lane<M>>, y: impl Into<Lane<M>>, z: impl Into<Lane<M>>) -> Self {
        Pair::new(x, y).with_z(z)
    }

    /// The product axis by axis.
    #[inline(always)]
    pub fn scaled(self, factors: Self) -> Self {
        self.xy.scaled(factors.xy.x, factors.xy.y).with_z(self.z * factors.z)
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> Lane<M> {
        self.z.mul_add(other.z, self.xy.dot(other.xy))
    }

    /// The unit vector at this longitude and latitude.
    #[inline(always)]
    pub fn on_sphere(longitude: Lane<M>, latitude: Lane<M>) -> Self {
        let (sin, cos) = latitude.sin_cos();
        (Pair::at_angle(longitude) * cos).with_z(sin)
    }
}
