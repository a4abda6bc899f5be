//! The RNG of recipes and operators, with the distributions that they use.

use std::ops::{Range, RangeInclusive};

use engine::genome::{Affine, Variation};
use engine::variation::{Kind, Param};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_pcg::Pcg64Mcg;

use super::{Settings, Taste};

/// One choice of the grammar.
#[derive(Clone, Copy, Debug)]
pub struct Choice {
    /// What its weight could depend on: nothing, the family, and the option chosen before it.
    pub contexts: [&'static str; 3],
    pub slot: &'static str,
    pub option: &'static str,
}

pub struct BreedRng<'a> {
    rng: Pcg64Mcg,
    pub settings: &'a Settings,
    pub taste: &'a Taste,
    /// The dimensions of the flame being made.
    pub dimensions: usize,
    /// The name of its family, if it has one.
    pub family: &'static str,
    pub last_option: &'static str,
    /// The grammar's choices so far.
    pub choices: Vec<Choice>,
}

impl<'a> BreedRng<'a> {
    pub fn new(settings: &'a Settings, taste: &'a Taste, seed: u64) -> Self {
        Self {
            rng: Pcg64Mcg::seed_from_u64(seed),
            settings,
            taste,
            dimensions: settings.dimensions.max(2),
            family: "",
            last_option: "",
            choices: Vec::new(),
        }
    }

    /// Makes a part of a plane flame, whatever the dimensions of the flame that it is for.
    pub fn in_plane<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        let dimensions = std::mem::replace(&mut self.dimensions, 2);
        let part = make(self);
        self.dimensions = dimensions;
        part
    }

    pub fn seed(&mut self) -> u64 {
        self.rng.random()
    }

    pub fn chance(&mut self, probability: f64) -> bool {
        self.rng.random::<f64>() < probability
    }

    pub fn within(&mut self, range: Range<f64>) -> f64 {
        range.start + (range.end - range.start) * self.rng.random::<f64>()
    }

    /// Evenly on a log scale.
    pub fn scale(&mut self, range: Range<f64>) -> f64 {
        self.within(range.start.ln()..range.end.ln()).exp()
    }

    pub fn whole(&mut self, range: RangeInclusive<u32>) -> u32 {
        self.rng.random_range(range)
    }

    pub fn sign(&mut self) -> f64 {
        self.pick(&[-1.0, 1.0])
    }

    /// Within `range`, on either side of zero.
    pub fn signed(&mut self, range: Range<f64>) -> f64 {
        self.sign() * self.within(range)
    }

    /// A mutation step of about this deviation at normal strength, bounded away from zero.
    pub fn step(&mut self, deviation: f64) -> f64 {
        let normal: f64 = self.rng.sample(StandardNormal);
        (0.7 * normal + 0.35f64.copysign(normal)) * deviation * self.settings.strength.amount()
    }

    /// From a list that is never empty.
    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.rng.random_range(0..items.len())]
    }

    pub fn any<T>(&mut self, items: impl IntoIterator<Item = T>) -> Option<T> {
        rand::seq::IteratorRandom::choose(items.into_iter(), &mut self.rng)
    }

    pub fn weighted<'t, T>(&mut self, items: &'t [T], weight: impl Fn(&T) -> f64) -> Option<&'t T> {
        items.choose_weighted(&mut self.rng, weight).ok()
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        items.shuffle(&mut self.rng);
    }

    pub fn angle(&mut self) -> f64 {
        self.within(-180.0..180.0).round()
    }

    pub fn right_angle(&mut self) -> f64 {
        self.pick(&[0.0, 90.0, 180.0, -90.0])
    }

    /// A multiple of 45 degrees with this probability, else any.
    pub fn neat_angle(&mut self, probability: f64) -> f64 {
        if self.chance(probability) {
            self.right_angle() + self.pick(&[0.0, 0.0, 45.0])
        } else {
            self.angle()
        }
    }

    /// A point of the plane at this distance from the origin.
    pub fn offset(&mut self, distance: Range<f64>) -> [f64; 2] {
        let ((sin, cos), distance) = (self.angle().to_radians().sin_cos(), self.within(distance));
        [distance * cos, distance * sin]
    }

    /// Two different axes.
    pub fn axes(&mut self) -> [usize; 2] {
        let second = self.rng.random_range(1..self.dimensions);
        [self.rng.random_range(0..second), second]
    }

    /// A turn out of the plane, of up to so many degrees towards each further axis.
    pub fn tilt(&mut self, degrees: f64) -> Affine {
        (2..self.dimensions).fold(Affine::default(), |tilt, axis| {
            let from = self.pick(&[0, 1]);
            tilt.then(&Affine::turn(self.within(-degrees..degrees), [from, axis]))
        })
    }

    /// Any turn, this scale and an offset at this distance, in all the dimensions.
    pub fn similarity(&mut self, scale: Range<f64>, distance: Range<f64>) -> Affine {
        let scale = self.within(scale);
        let turn = self.tilt(90.0).then(&Affine::turn(self.angle(), [0, 1]));
        let offset = Affine::similarity(0.0, 1.0, self.offset(distance)).then(&self.tilt(90.0));
        Affine::from_fn(self.dimensions, |row, column| scale * turn.at(row, column), |row| offset.offset(row))
    }

    pub fn allows(&self, kind: Kind) -> bool {
        self.settings.variations.is_empty() || self.settings.variations.contains(&kind)
    }

    /// One of `liked` if the pool allows it, else one of the pool.
    pub fn kind(&mut self, liked: &[Kind]) -> Kind {
        let kind = self.pick(liked);
        if self.allows(kind) { kind } else { self.pick(&self.settings.variations) }
    }

    pub fn param(&mut self, param: &Param) -> f64 {
        let [low, high] = param.range;
        // Small counts and powers give the bolder shapes.
        if param.whole {
            (low + (high - low) * self.within(0.0..1.0).powi(2)).round()
        } else {
            self.within(low..high)
        }
    }

    /// With random parameters.
    pub fn variation(&mut self, kind: Kind, weight: f64) -> Variation {
        let mut variation = Variation::new(kind, weight);
        variation.params = kind.params().iter().map(|param| self.param(param)).collect();
        if let Some(dist) = variation.param_mut("dist").filter(|_| kind != Kind::Perspective) {
            *dist = self.pick(&[1.0, 1.0, -1.0, -1.0, *dist]);
        }
        if kind.is_planar() {
            variation.axes = self.axes();
        }
        variation
    }

    /// One of `liked`, with random parameters.
    pub fn one_of(&mut self, liked: &[Kind], weight: f64) -> Variation {
        let kind = self.kind(liked);
        self.variation(kind, weight)
    }
}
