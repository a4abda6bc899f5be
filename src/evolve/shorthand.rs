//! Lets a recipe describe an xform in one line.

use crate::genome::{Affine, Parts, Variation, Xform};
use crate::variation::Kind;

/// An xform of one variation, with default parameters.
pub fn xform(kind: Kind, amount: f64) -> Xform {
    xform_of(Variation::new(kind, amount))
}

pub fn xform_of(variation: Variation) -> Xform {
    Xform { variations: vec![variation], ..Xform::default() }
}

pub fn linear() -> Xform {
    Xform::default()
}

pub fn julian(kind: Kind, amount: f64, power: f64, dist: f64) -> Xform {
    xform(kind, amount).set("power", power).set("dist", dist)
}

/// A disc with a bright rim, which looks like a glass ball.
pub fn ball(radius: f64) -> Xform {
    xform(Kind::Bubble, radius).placed(0.0, 0.0, [0.0; 2]).plus(Kind::PreBlur, 3.0)
}

/// An upright bar with bright edges, which looks like a tube.
pub fn rod(radius: f64, length: f64) -> Xform {
    let stretch = Affine::from_coefs([1.0, 0.0, 0.0, length / radius / 4.0, 0.0, 0.0]);
    xform(Kind::Cylinder, radius).placed(0.0, 0.0, [0.0; 2]).plus(Kind::PreBlur, 4.0).then(&stretch)
}

pub fn mirror() -> Affine {
    Affine::default().with_parts(Parts { rotation: 0.0, scale: [1.0, -1.0], shear: 0.0, offset: [0.0; 2] })
}

pub fn shift(offset: [f64; 2]) -> Affine {
    Affine::similarity(0.0, 1.0, offset)
}

/// Scales every axis alike.
pub fn zoom(dimensions: usize, factor: f64) -> Affine {
    Affine::from_fn(dimensions, |row, column| factor * f64::from(row == column), |_| 0.0)
}

impl Xform {
    pub(super) fn weight(self, weight: f64) -> Self {
        Self { weight, ..self }
    }

    /// Sets the colour speed.
    pub(super) fn speed(self, colour_speed: f64) -> Self {
        Self { colour_speed, ..self }
    }

    pub(super) fn affine(self, affine: Affine) -> Self {
        Self { affine, ..self }
    }

    pub(super) fn placed(self, degrees: f64, scale: f64, offset: [f64; 2]) -> Self {
        self.affine(Affine::similarity(degrees, scale, offset))
    }

    pub(super) fn mirrored(self, mirrored: bool) -> Self {
        if mirrored { Self { affine: mirror().then(&self.affine), ..self } } else { self }
    }

    /// Adds to the post affine.
    pub(super) fn then(self, next: &Affine) -> Self {
        Self { post: self.post.then(next), ..self }
    }

    /// Of a kind that it already has, only the weight is taken: flam3 holds one of each.
    pub(super) fn with(mut self, variation: Variation) -> Self {
        match self.variations.iter_mut().find(|own| own.kind == variation.kind) {
            Some(own) => own.weight += variation.weight,
            None => self.variations.push(variation),
        }
        self
    }

    pub(super) fn plus(self, kind: Kind, amount: f64) -> Self {
        self.with(Variation::new(kind, amount))
    }

    /// Sets a parameter of the variation added last.
    pub(super) fn set(mut self, name: &str, value: f64) -> Self {
        if let Some(param) = self.variations.last_mut().and_then(|variation| variation.param_mut(name)) {
            *param = value;
        }
        self
    }
}
