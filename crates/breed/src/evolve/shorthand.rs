//! Lets a recipe describe an xform in one line.

use engine::genome::{Affine, Genome, Parts, Stage, Variation, Xform, ZRule};
use engine::variation::Kind;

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

pub fn moved(offset: [f64; 3]) -> Affine {
    Affine::from_fn(3, |row, column| f64::from(row == column), |row| offset[row])
}

pub fn raised(height: f64) -> Affine {
    moved([0.0, 0.0, height])
}

pub fn stretch(axis: usize, factor: f64) -> Affine {
    let diagonal = |row| if row == axis { factor } else { 1.0 };
    Affine::from_fn(axis.max(1) + 1, |row, column| if row == column { diagonal(row) } else { 0.0 }, |_| 0.0)
}

/// Builds an xform a step at a time.
pub trait Shorthand {
    /// Makes it ignore its input, and bend this blur instead.
    fn drawing(self, blur: Kind, weight: f64) -> Self;
    /// The same for a blur of weight 1 about this point.
    fn drawing_at(self, blur: Kind, centre: [f64; 2]) -> Self;
    /// Marks a final xform that holds the form together, such as a mirror or a frame. It then leaves colours
    /// alone, and neither operators nor loops change it.
    fn fixed(self) -> Self;
    fn is_fixed(&self) -> bool;
    /// Whether it brings the plane into a square, by a period.
    fn wraps(&self) -> bool;
    fn weight(self, weight: f64) -> Self;
    /// Sets the colour speed.
    fn speed(self, colour_speed: f64) -> Self;
    fn affine(self, affine: Affine) -> Self;
    fn placed(self, degrees: f64, scale: f64, offset: [f64; 2]) -> Self;
    fn mirrored(self, mirrored: bool) -> Self;
    /// Adds to the post affine.
    fn then(self, next: &Affine) -> Self;
    /// Of a kind that it already has, only the weight is taken: flam3 holds one of each.
    fn with(self, variation: Variation) -> Self;
    fn plus(self, kind: Kind, amount: f64) -> Self;
    /// Adds a variation that runs before or after the others.
    fn staged(self, stage: Stage, variation: Variation) -> Self;
    /// How many axes a flame needs in order to hold it.
    fn dimensions(&self) -> usize;
    fn coloured(self, place: f64) -> Self;
    /// Makes its variations act on the plane alone, and pass the height through at their weight.
    fn planar(self) -> Self;
}

impl Shorthand for Xform {
    fn drawing(mut self, blur: Kind, weight: f64) -> Self {
        self.variations.insert(0, Variation { stage: Stage::PreAdd, ..Variation::new(blur, weight) });
        self.placed(0.0, 0.0, [0.0; 2])
    }

    fn drawing_at(self, blur: Kind, centre: [f64; 2]) -> Self {
        self.drawing(blur, 1.0).placed(0.0, 0.0, centre)
    }

    fn fixed(self) -> Self {
        Self { animate: false, colour: Vec::new(), colour_speed: 0.0, ..self }
    }

    fn is_fixed(&self) -> bool {
        !self.animate && self.colour.is_empty()
    }

    fn wraps(&self) -> bool {
        self.variations.iter().any(|variation| variation.kind == Kind::Modulus)
    }

    fn weight(self, weight: f64) -> Self {
        Self { weight, ..self }
    }

    fn speed(self, colour_speed: f64) -> Self {
        Self { colour_speed, ..self }
    }

    fn affine(self, affine: Affine) -> Self {
        Self { affine, ..self }
    }

    fn placed(self, degrees: f64, scale: f64, offset: [f64; 2]) -> Self {
        self.affine(Affine::similarity(degrees, scale, offset))
    }

    fn mirrored(self, mirrored: bool) -> Self {
        if mirrored { Self { affine: mirror().then(&self.affine), ..self } } else { self }
    }

    fn then(self, next: &Affine) -> Self {
        Self { post: self.post.then(next), ..self }
    }

    fn with(mut self, variation: Variation) -> Self {
        match self.variations.iter_mut().find(|own| own.kind == variation.kind) {
            Some(own) => own.weight += variation.weight,
            None => self.variations.push(variation),
        }
        self
    }

    fn plus(self, kind: Kind, amount: f64) -> Self {
        self.with(Variation::new(kind, amount))
    }

    fn staged(mut self, stage: Stage, variation: Variation) -> Self {
        self.variations.push(Variation { stage, ..variation });
        self
    }

    fn dimensions(&self) -> usize {
        let axes = self.variations.iter().flat_map(|variation| variation.axes).map(|axis| axis + 1);
        axes.chain([self.affine.dimensions(), self.post.dimensions()]).max().unwrap_or(2)
    }

    fn coloured(self, place: f64) -> Self {
        Self { colour: vec![place], ..self }
    }

    fn planar(mut self) -> Self {
        let bending = self.variations.iter_mut().filter(|variation| variation.kind != Kind::Linear);
        bending.for_each(|variation| variation.z_rule = ZRule::Weighted);
        self
    }
}

pub trait SetParam {
    /// Sets a parameter by its name: in an xform, of the variation added last.
    fn set(self, name: &str, value: f64) -> Self;
}

impl SetParam for Xform {
    fn set(mut self, name: &str, value: f64) -> Self {
        let last = self.variations.pop().map(|variation| variation.set(name, value));
        self.variations.extend(last);
        self
    }
}

impl SetParam for Variation {
    fn set(mut self, name: &str, value: f64) -> Self {
        let kind = self.kind;
        let param = self.param_mut(name);
        debug_assert!(param.is_some(), "{kind:?} has no parameter {name}");
        param.into_iter().for_each(|param| *param = value);
        self
    }
}

pub trait Lift {
    /// The same picture, in at least so many dimensions. It lies at 0 on the new axes.
    fn lifted(self, dimensions: usize) -> Self;
}

impl Lift for Genome {
    fn lifted(mut self, dimensions: usize) -> Self {
        for axis in self.dimensions..dimensions {
            for xform in self.xforms.iter_mut().filter(|xform| !xform.is_symmetry()) {
                xform.post = xform.post.then(&stretch(axis, 0.0));
            }
        }
        if self.dimensions == 2 && dimensions > 2 {
            self.xforms = self.xforms.into_iter().map(Xform::planar).collect();
            self.finals = self.finals.into_iter().map(Xform::planar).collect();
        }
        Self { dimensions: self.dimensions.max(dimensions), ..self }
    }
}
