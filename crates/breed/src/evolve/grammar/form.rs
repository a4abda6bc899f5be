//! A flame under construction, with a few of its points, to which final xforms are added.

use engine::genome::{Affine, Genome, Xform};
use engine::render::trace;

use super::points::{Circle, Point, mapped, transformed};
use crate::evolve::rng::BreedRng;
use crate::evolve::shorthand::{Shorthand, linear, stretch};

pub struct Form {
    genome: Genome,
    points: Vec<Point>,
    /// Follows the finals so far. It is folded into the next one, so that it costs no xform of its own.
    pending: Affine,
}

impl Form {
    pub fn of(genome: Genome) -> Self {
        let points = trace(&genome, 512, 0).points.into_iter().step_by(3).map(|point| point.map(f64::from));
        Self { points: points.collect(), genome, pending: Affine::default() }
    }

    /// About what a seed shape draws, before its post affine.
    pub fn outline(seed: &Xform) -> Circle {
        let alone =
            Xform { post: Affine::default(), xaos: Vec::new(), weight: 1.0, opacity: 1.0, ..seed.clone() };
        Self::of(Genome { dimensions: alone.dimensions(), ..Genome::new(vec![alone]) }).circle()
    }

    pub fn circle(&self) -> Circle {
        Circle::around(&transformed(&self.pending, &self.points))
    }

    pub fn any_point(&self, rng: &mut BreedRng) -> Point {
        rng.any(transformed(&self.pending, &self.points)).unwrap_or_default()
    }

    #[must_use]
    pub fn moved(self, affine: &Affine) -> Self {
        Self { pending: self.pending.then(affine), ..self }
    }

    /// Fits it into the unit disc.
    #[must_use]
    pub fn normalised(self) -> Self {
        let to_unit = self.circle().to_unit();
        self.moved(&to_unit)
    }

    /// Adds a final xform, which leaves the colours alone.
    #[must_use]
    pub fn through(mut self, last: Xform) -> Self {
        let affine = std::mem::take(&mut self.pending).then(&last.affine);
        let mut last = Xform { affine, colour: Vec::new(), colour_speed: 0.0, ..last };
        if self.genome.dimensions > 2 {
            last = last.planar();
        }
        self.points = mapped(&last, &self.points);
        self.genome.finals.push(last);
        self
    }

    /// Adds a second copy of it, in this place.
    #[must_use]
    pub fn doubled(self, place: &Affine) -> Self {
        let mut points = transformed(&self.pending, &self.points);
        let half = points.len() / 2;
        let copies = transformed(place, &points[..half]);
        points[..half].copy_from_slice(&copies);
        let mut genome = self.into_genome();
        // A final xform's opacity is the chance that it is applied.
        genome.finals.push(Xform { opacity: 0.5, ..linear().affine(place.clone()).fixed() });
        Self { genome, points, pending: Affine::default() }
    }

    /// Adds its mirror image, left to right.
    #[must_use]
    pub fn with_mirror(self) -> Self {
        self.doubled(&stretch(0, -1.0))
    }

    pub fn into_genome(mut self) -> Genome {
        match self.genome.finals.last_mut() {
            _ if self.pending.is_identity() => {}
            Some(last) if last.opacity == 1.0 => last.post = last.post.then(&self.pending),
            _ => self.genome.finals.push(linear().then(&self.pending).fixed()),
        }
        self.genome
    }
}
