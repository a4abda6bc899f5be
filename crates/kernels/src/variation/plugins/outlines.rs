//! Faber's four variations on an outline that is the sum of a hyperbolic polygon, a star, a spiral and a
//! superellipse.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use crate::variation::kind::{APO, EMBER, JWF};
use crate::variation::maths::nonzero;

/// Gives each row the outline's parameters after its own, and a function from an angle to its radius.
macro_rules! outlined {
    ($(
        $kind:ident $name:literal {$($spelling:expr),*} ($($own:tt)*)
        |$point:ident, $outline:ident| $formula:expr;
    )*) => {
        variations! {
            family 35;
            $($kind $name [] {$($spelling),*} (
                $($own)*
                hypergon = 0.0, [0.3, 1.0]; hypergon_n = 4.0, [3.0, 8.0] whole; hypergon_r = 1.0, [0.8, 3.0];
                star = 0.0, [0.0, 0.6]; star_n = 5.0, [3.0, 8.0] whole; star_slope = FRAC_PI_2, [0.3, 1.4];
                lituus = 0.0, [0.0, 0.2]; lituus_a = 1.0, [-1.0, 0.3];
                superellipse as "super" = 0.0, [0.0, 0.5];
                super_m = 1.0, [2.0, 8.0] whole; super_n1 = 1.0, [0.7, 4.0]; super_n2 = 1.0, [0.7, 4.0];
                super_n3 = 1.0, [0.7, 4.0]
            ) where (
                hypergon_n = hypergon_n.round().max(3.0);
                star_n = star_n.round().max(3.0);
                reach = hypergon_r.hypot(1.0);
                slope = (if star_slope > FRAC_PI_2 - 1e-6 { FRAC_PI_2 - 0.05 } else { star_slope }).tan();
                root = -1.0 / nonzero(super_n1)
            ) |$point, _| {
                let $outline = Outline {
                    hypergon: [hypergon, hypergon_n, reach],
                    star: [star, star_n, slope],
                    lituus: [lituus, lituus_a],
                    superellipse: [superellipse, super_m, root, super_n2, super_n3],
                };
                $formula
            };)*
        }
    };
}

outlined! {
    // Turns the inside, fitting it to the outline.
    FaberW "w" {EMBER, APO.named("faber_w").no_z(), JWF} (angle = 0.0, [-PI, PI];) |p, outline| {
        let from = outline.radius(p.phi());
        let to = outline.radius((p.phi() + angle).wrapped(TAU.into()));
        if p.r() <= from { p.turned(angle) * (to / from) } else { p }
    };

    // Opens a hole of its shape, and keeps areas.
    FaberX "x" {EMBER, APO.named("faber_x").no_z(), JWF} ()
    |p, outline| p.unit() * Pair::new(p.r(), outline.radius(p.phi())).r();

    // Inverts in it.
    FaberY "y" {EMBER, JWF} () |p, outline| p.inverted() * outline.radius(p.phi()).square();

    // Opens a hole of its shape, and keeps distances along each ray.
    FaberZ "z" {EMBER, JWF} () |p, outline| p + p.unit() * outline.radius(p.phi());
}

/// Each part starts with its size.
struct Outline<M: Mode> {
    hypergon: [Lane<M>; 3],
    star: [Lane<M>; 3],
    lituus: [Lane<M>; 2],
    superellipse: [Lane<M>; 5],
}

impl<M: Mode> Outline<M> {
    #[inline(always)]
    fn radius(&self, angle: Lane<M>) -> Lane<M> {
        let [hypergon, sides, reach] = self.hypergon;
        let secant = 1.0 / (angle.abs().fmod(TAU / sides) - PI / sides).cos();
        let arc =
            Lane::select(secant >= reach, 1.0, (reach - (reach.square() - secant.square()).sqrt()) / secant);

        let [star, tips, slope] = self.star;
        let (sin, cos) = (angle.abs().fmod(TAU / tips) - PI / tips).abs().sin_cos();
        let spike = (slope / slope.mul_add(cos, sin)).abs();

        let [lituus, tightness] = self.lituus;
        let spiral = (angle / PI + 1.0).abs().pow(-tightness);

        let [superellipse, lobes, root, first, second] = self.superellipse;
        let (sin, cos) = (angle * lobes * 0.25).sin_cos();
        let oval = (cos.abs().pow(first) + sin.abs().pow(second)).pow(root);

        hypergon * arc + star * spike + lituus * spiral + superellipse * oval
    }
}
