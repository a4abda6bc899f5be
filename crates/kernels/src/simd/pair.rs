//! A point of the plane, which is also a complex number.

use std::ops::{Add, Div, Mul, Sub};

use super::{Lane, Mode};

#[derive(Clone, Copy)]
pub struct Pair<M: Mode> {
    pub x: Lane<M>,
    pub y: Lane<M>,
}

impl<M: Mode> Pair<M> {
    #[inline(always)]
    pub fn new(x: impl Into<Lane<M>>, y: impl Into<Lane<M>>) -> Self {
        Self { x: x.into(), y: y.into() }
    }

    /// The unit vector at this angle from the x axis.
    #[inline(always)]
    pub fn at_angle(angle: Lane<M>) -> Self {
        let (sin, cos) = angle.sin_cos();
        Self::new(cos, sin)
    }

    #[inline(always)]
    pub fn r2(self) -> Lane<M> {
        self.x.mul_add(self.x, self.y.square())
    }

    #[inline(always)]
    pub fn r(self) -> Lane<M> {
        self.r2().sqrt()
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> Lane<M> {
        self.x.mul_add(other.x, self.y * other.y)
    }

    /// The angle from the x axis.
    #[inline(always)]
    pub fn phi(self) -> Lane<M> {
        self.y.atan2(self.x)
    }

    /// The angle from the y axis, which the oldest variations use.
    #[inline(always)]
    pub fn theta(self) -> Lane<M> {
        self.x.atan2(self.y)
    }

    #[inline(always)]
    pub fn swapped(self) -> Self {
        Self::new(self.y, self.x)
    }

    #[inline(always)]
    pub fn conjugate(self) -> Self {
        Self::new(self.x, -self.y)
    }

    #[inline(always)]
    pub fn exp(self) -> Self {
        Self::at_angle(self.y) * self.x.exp()
    }

    #[inline(always)]
    pub fn ln(self) -> Self {
        Self::new(self.r2().ln() * 0.5, self.phi())
    }

    #[inline(always)]
    pub fn inverse(self) -> Self {
        self.conjugate() / self.r2()
    }
}

impl<M: Mode> Add for Pair<M> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl<M: Mode> Sub for Pair<M> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

/// The complex product.
impl<M: Mode> Mul for Pair<M> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self::new(self.x.mul_add(other.x, -self.y * other.y), self.x.mul_add(other.y, self.y * other.x))
    }
}

impl<M: Mode> Mul<Lane<M>> for Pair<M> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, factor: Lane<M>) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

impl<M: Mode> Mul<f64> for Pair<M> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        self * Lane::new(factor)
    }
}

impl<M: Mode> Div<Lane<M>> for Pair<M> {
    type Output = Self;
    #[inline(always)]
    fn div(self, divisor: Lane<M>) -> Self {
        self * (1.0 / divisor)
    }
}
