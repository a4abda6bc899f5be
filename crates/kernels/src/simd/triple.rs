//! A point of space.

use std::ops::{Add, Div, Mul, Sub};

use super::{Lane, Mode, Pair};

#[derive(Clone, Copy)]
pub struct Triple<M: Mode> {
    pub xy: Pair<M>,
    pub z: Lane<M>,
}

impl<M: Mode> Pair<M> {
    #[inline(always)]
    pub fn with_z(self, z: impl Into<Lane<M>>) -> Triple<M> {
        Triple { xy: self, z: z.into() }
    }
}

impl<M: Mode> Triple<M> {
    #[inline(always)]
    pub fn r2(self) -> Lane<M> {
        self.z.mul_add(self.z, self.xy.r2())
    }

    #[inline(always)]
    pub fn r(self) -> Lane<M> {
        self.r2().sqrt()
    }
}

impl<M: Mode> From<Pair<M>> for Triple<M> {
    #[inline(always)]
    fn from(xy: Pair<M>) -> Self {
        xy.with_z(0.0)
    }
}

impl<M: Mode> Add for Triple<M> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        (self.xy + other.xy).with_z(self.z + other.z)
    }
}

impl<M: Mode> Sub for Triple<M> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        (self.xy - other.xy).with_z(self.z - other.z)
    }
}

impl<M: Mode> Mul<Lane<M>> for Triple<M> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, factor: Lane<M>) -> Self {
        (self.xy * factor).with_z(self.z * factor)
    }
}

impl<M: Mode> Div<Lane<M>> for Triple<M> {
    type Output = Self;
    #[inline(always)]
    fn div(self, divisor: Lane<M>) -> Self {
        self * (1.0 / divisor)
    }
}
