//! What each variation is good for. It is measured on a few points, so a new one needs no entry here.

use std::sync::LazyLock;

use engine::genome::Variation;
use engine::render::apply;
use engine::variation::{Effects, Kind};

use super::points::{Point, disc, quantile};
use crate::evolve::rng::BreedRng;
use crate::evolve::settings::Settings;
use crate::evolve::taste::NO_TASTE;

/// A kind of slot that a variation can fill.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It ignores its input, and draws a shape.
    Shape,
    /// It takes areas to areas, without blurring them.
    Map,
    /// A map with no tears and no random branches.
    Smooth,
    /// A map that keeps angles, and so keeps fine detail.
    Conformal,
    /// A map that brings the whole plane into a bounded figure.
    Window,
    /// A map that leaves every point near where it was, as waves and cells do.
    Warp,
    /// A map that lifts the plane into a curved surface.
    Surface,
}

impl Role {
    const ALL: [Self; 7] =
        [Self::Shape, Self::Map, Self::Smooth, Self::Conformal, Self::Window, Self::Warp, Self::Surface];

    /// The variations that can fill it.
    pub fn kinds(self) -> &'static [Kind] {
        static KINDS: LazyLock<[Vec<Kind>; Role::ALL.len()]> = LazyLock::new(|| {
            let settings = Settings::default();
            // A role must hold for two draws of the parameters. Each kind has its own stream, so that a new
            // kind changes no other's roles.
            let measured = Vec::from_iter(Kind::ALL.iter().map(|&kind| {
                let mut rng = BreedRng::new(&settings, &NO_TASTE, 0);
                (kind, [(); 2].map(|()| Behaviour::of(&rng.variation(kind, 1.0))))
            }));
            Role::ALL.map(|role| {
                let suited = measured.iter().filter(|(_, draws)| draws.iter().all(|draw| draw.suits(role)));
                suited.map(|&(kind, _)| kind).collect()
            })
        });
        &KINDS[self as usize]
    }
}

/// What a variation does to points near the origin and far from it. Lengths are medians.
struct Behaviour {
    /// The share of the near points that give a visible, finite result.
    finite: f64,
    /// The radius of the near points' image.
    spread: f64,
    /// The Jacobian's larger singular value.
    stretch: f64,
    /// Its smaller singular value over the larger: 1 if angles are kept, and 0 for a curve.
    roundness: f64,
    /// The share of the near points around which it is not continuous.
    tears: f64,
    /// How many results one point has, of 32 draws.
    branches: usize,
    /// The radius of the far points' image.
    reach: f64,
    /// How far it moves the near points, and the far ones.
    moves: [f64; 2],
    /// The range of the z that it makes.
    depth: f64,
}

const POINTS: usize = 48;
const NEAR: f64 = 1.4;
const FAR: f64 = 30.0;
/// The step of the finite differences, and a longer one over which a tear shows.
const STEP: f64 = 2e-3;
const STRIDE: f64 = 0.08;

fn median(values: impl Iterator<Item = f64>) -> f64 {
    quantile(values, 0.5)
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

impl Behaviour {
    fn of(variation: &Variation) -> Self {
        // The coefficients are a typical affine's, for the variations that read them.
        let image = |points: &[Point]| apply(variation, [0.8, 0.3, -0.3, 0.8, 0.3, 0.4], points, 1);
        let [near, far] = [NEAR, FAR].map(|radius| disc(POINTS, radius));
        let shifted =
            |[x, y]: Point| image(&Vec::from_iter(near.iter().map(|point| [point[0] + x, point[1] + y])));
        let [at, right, below, beyond] = [[0.0; 2], [STEP, 0.0], [0.0, STEP], [STRIDE, 0.0]].map(shifted);
        let at_far = image(&far);

        // Find each point's Jacobian, and its singular values.
        let slope =
            |to: &[[f64; 3]], index: usize| [0, 1].map(|axis| (to[index][axis] - at[index][axis]) / STEP);
        let singular = Vec::from_iter((0..POINTS).map(|index| {
            let [[a, c], [b, d]] = [&right, &below].map(|to| slope(to, index));
            let [turning, mirroring] = [(a + d).hypot(c - b), (a - d).hypot(c + b)].map(|part| part / 2.0);
            [turning + mirroring, (turning - mirroring).abs()]
        }));
        let is_torn = |&index: &usize| {
            let along = slope(&right, index);
            let expected = [0, 1].map(|axis| at[index][axis] + STRIDE * along[axis]);
            distance(&expected, &beyond[index]) > 2.0 * STRIDE * singular[index][0].max(0.5)
        };

        // Count the results of one point, at a few places.
        let branches = [[0.3, 0.2], [-0.9, 0.7], [1.5, -1.1]].map(|point| {
            let mut results =
                Vec::from_iter(image(&[point; 32]).iter().map(|result| result.map(f64::to_bits)));
            results.sort_unstable();
            results.dedup();
            results.len()
        });

        let radius = |image: &[[f64; 3]]| {
            let middle = [0, 1].map(|axis| median(image.iter().map(|point| point[axis])));
            quantile(image.iter().map(|point| distance(point, &middle)), 0.9)
        };
        let moved = |from: &[Point], to: &[[f64; 3]]| {
            quantile(from.iter().zip(to).map(|(from, to)| distance(from, to)), 0.8)
        };
        let is_finite = |point: &&[f64; 3]| point.iter().all(|value| value.abs() < 1e4);
        let heights = || at.iter().map(|point| point[2]);
        // What the colour or the other variations do to it cannot be seen here.
        let is_alone = !variation.kind.effects().has(Effects::READS_COLOUR);
        Self {
            finite: f64::from(is_alone) * at.iter().filter(is_finite).count() as f64 / POINTS as f64,
            spread: radius(&at),
            stretch: median(singular.iter().map(|[large, _]| *large)),
            roundness: median(singular.iter().map(|[large, small]| small / large)),
            tears: (0..POINTS).filter(is_torn).count() as f64 / POINTS as f64,
            branches: branches.into_iter().max().unwrap_or(1),
            reach: radius(&at_far),
            moves: [moved(&near, &at), moved(&far, &at_far)],
            depth: quantile(heights(), 0.9) - quantile(heights(), 0.1),
        }
    }

    fn suits(&self, role: Role) -> bool {
        let is_sound = self.finite > 0.9 && self.spread > 0.02;
        let blurs = self.branches > 24;
        let is_map = is_sound && !blurs && self.roundness > 0.04 && (0.05..30.0).contains(&self.stretch);
        let bends = is_map && self.moves[0] > 0.01;
        match role {
            Role::Shape => is_sound && blurs && self.stretch < 1e-3,
            Role::Map => bends,
            Role::Smooth => bends && self.branches == 1 && self.tears < 0.03,
            Role::Conformal => bends && self.roundness > 0.7 && self.tears < 0.1,
            Role::Window => bends && self.reach < 2.5 * self.spread,
            Role::Warp => bends && self.moves[1] < 2.0 && self.branches == 1,
            Role::Surface => is_map && self.depth > 0.15 * self.spread,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn well_known_variations_get_the_roles_that_their_formulas_give() {
        use Kind as K;
        for (role, suited, unsuited) in [
            (Role::Shape, &[K::Blur, K::Square, K::Pie][..], &[K::Julian, K::Noise][..]),
            (Role::Map, &[K::Julian, K::Disc, K::Splits], &[K::Linear, K::Blur, K::Noise]),
            (Role::Smooth, &[K::Sinusoidal, K::Bubble], &[K::Julia, K::Blur]),
            // These are analytic functions, or their conjugates.
            (Role::Conformal, &[K::Spherical, K::Exp, K::Sin, K::Julia], &[K::Blur, K::Disc]),
            (Role::Window, &[K::Bubble, K::Sinusoidal, K::Hemisphere], &[K::Swirl, K::Cylinder]),
            (Role::Warp, &[K::Waves2, K::Popcorn], &[K::Spherical, K::Swirl]),
            (Role::Surface, &[K::Hemisphere], &[K::Spherical]),
        ] {
            suited.iter().for_each(|kind| assert!(role.kinds().contains(kind), "{kind:?} is a {role:?}"));
            unsuited.iter().for_each(|kind| assert!(!role.kinds().contains(kind), "{kind:?} is no {role:?}"));
        }
    }
}
