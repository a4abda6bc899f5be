//! Variations that turn circles into polygons and stars, or squares into circles.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, TAU};

use crate::variation::kind::{CHAOTICA, EMBER, JWF};
use crate::variation::maths::{TINY, nonzero};

variations! {
    family 12;

    Smartshape "smartshape" [] {EMBER} (
        power = 4.0, [3.0, 8.0] whole; roundstr = 0.0, [0.0, 1.0]; roundwidth = 1.0, [0.5, 2.0];
        distortion = 1.0, [-1.0, 2.0]; compensation = 0.0, [0.0, 1.0] whole
    ) where (
        sector = TAU / power.max(2.0);
        rounding = roundstr * 2.0 / ((sector / 2.0).sin() * power.max(2.0));
        evens = f64::from(compensation > 0.0 && distortion >= 1.0)
    ) |p, _| {
        let from = (p.phi() + PI).wrapped(sector);
        let to = if evens.is_on() { evened(from, sector) } else { from };
        p.turned(to - from) * rounded_outline(to.abs(), sector, rounding, roundwidth, distortion)
    };

    Loonie2 "loonie2" [] {EMBER, JWF.lacks(&["power"]).defaults(&[("star", 0.15), ("circle", 0.25)])} (
        sides = 4.0, [3.0, 8.0] whole; star = 0.0, [-0.3, 0.3]; circle = 0.0, [0.0, 0.5];
        power = 4.0, [3.0, 8.0] whole
    ) where (sides = sides.round().max(1.0)) |p, at| {
        let square = star_square(star_norm(p, sides, star, circle), sides);
        let stretch = ((at.weight.square() / square).abs() - 1.0).sqrt();
        p * if square < 0.0 {
            1.0 / stretch
        } else {
            Lane::select(square > 0.0 && square < at.weight.square(), stretch, 1.0)
        }
    };

    Loonie2Chaotica "loonie2_chaotica" [] {CHAOTICA.named("loonie2")} (power = 4.0, [3.0, 8.0] whole)
    where (sector = TAU / nonzero(power))
    |p, _| onto_polygon(p * Lane::select(p.r2() < 1.0, (1.0 / (p.r2() + TINY) - 1.0).sqrt(), 1.0), sector);

    Loonie3 "loonie3" [] {EMBER, JWF} |p, at| {
        let ratio = (at.weight * p.x / p.r2()).square();
        p * Lane::select(p.x > 0.0 && ratio > 1.0, (ratio - 1.0).sqrt(), 1.0)
    };

    Scry2 "scry2" [] {EMBER} (power = 4.0, [3.0, 8.0] whole) where (sector = TAU / nonzero(power))
    |p, _| onto_polygon(p.unit() / (p.r2() + 1.0), sector);

    // As in `scry`, its weight acts only from inside the formula.
    Scry2Jwf "scry2_jwf" [] {JWF.named("scry2")}
    (sides = 4.0, [3.0, 8.0] whole; star = 0.0, [-0.3, 0.3]; circle = 0.0, [0.0, 0.5])
    where (sides = sides.round().max(1.0)) |p, at| {
        let norm = star_norm(p, sides, star, circle);
        p / (norm * star_square(norm, sides).mul_add(at.weight, 1.0))
    };

    // Its hole is not weighted.
    Circlize "circlize" [] {EMBER, JWF.defaults(&[("hole", 0.4)])} (hole = 0.0, [0.0, 0.5]) |p, at| {
        let (side, around) = on_square(p);
        Pair::at_angle((around - 1.0) * FRAC_PI_4) * side.mul_add(1.0 / FRAC_PI_4, hole / at.weight)
    };

    // `lazysusan` for squares: it slides points round them, inside the weight and outside it.
    LazyTravis "lazyTravis" [] {EMBER, JWF.defaults(&[("spin_out", 0.5), ("space", FRAC_PI_2)])}
    (spin_in = 1.0, [0.0, 2.0]; spin_out = 0.0, [0.0, 2.0]; space = 0.0, [0.0, 0.5]) |p, at| {
        let (side, around) = on_square(p);
        let (spin, side) = if side > at.weight { (spin_out, side + space) } else { (spin_in, side) };
        round_square(around.mul_add(0.125, spin * 0.5).fract() * 8.0) * side
    };

    // From a disc to a square, by the inverse of Fernández-Guasti's mapping. It is not weighted.
    Invsquircular "invsquircular" [] {JWF} |p, at| {
        let (r2, product) = (p.r2(), (p.x * p.y * 2.0).square());
        let root = (r2 * (r2 * at.weight - product / at.weight)).sqrt();
        // The difference of `r2` and the root, without cancellation.
        let difference = r2 * (r2 * (1.0 - at.weight) + product / at.weight) / (r2 + root);
        Pair::new(1.0 / p.x, 1.0 / p.y) * ((difference * 0.5).sqrt() / at.weight)
    };
}

/// The radius of a polygon whose sides are 1 away, at `angle` from the middle of a side. `rounding`
/// blends it towards a circle, over a `width`, and `distortion` is an exponent on the result.
#[inline(always)]
pub fn rounded_outline<M: Mode>(
    angle: Lane<M>,
    sector: Lane<M>,
    rounding: Lane<M>,
    width: Lane<M>,
    distortion: Lane<M>,
) -> Lane<M> {
    let (straight, blend) = (1.0 / angle.cos(), (angle * 2.0 / sector).pow(width) * rounding);
    blend.mul_add(1.0 - straight, straight).abs().pow(distortion)
}

/// The angle at which points that were evenly spaced round an arc are so along the side.
#[inline(always)]
fn evened<M: Mode>(angle: Lane<M>, sector: Lane<M>) -> Lane<M> {
    (angle * ((sector * 0.5).tan() * 2.0 / sector)).atan()
}

#[inline(always)]
fn onto_polygon<M: Mode>(p: Pair<M>, sector: Lane<M>) -> Pair<M> {
    let from = (p.phi() + PI).wrapped(sector);
    p.turned(-from) * Pair::new(1.0, from * ((sector * 0.5).tan() * 2.0 / sector))
}

/// A distance whose contours are stars, blended with circles. Both blends are in quarter turns.
#[inline(always)]
fn star_norm<M: Mode>(p: Pair<M>, sides: Lane<M>, star: Lane<M>, circle: Lane<M>) -> Lane<M> {
    let (sector, tilt, normal) =
        (TAU / sides, (star * -FRAC_PI_2).max(0.0), Pair::at_angle(star * -FRAC_PI_2));
    // The greatest over all sides is at the one nearest to a normal, or to the opposite direction.
    let mut support = Lane::new(-1.0);
    unrolled!(for target in [tilt, -tilt, Lane::new(PI)] {
        let (sin, cos) = (target + (p.phi() - target).wrapped(sector)).sin_cos();
        support = support.max(normal.dot(Pair::new(cos, sin.abs())));
    });
    Pair::at_angle(circle * FRAC_PI_2).dot(Pair::new(support, 1.0)) * p.r()
}

/// Its square, which keeps the sign if there are too few sides to enclose anything.
#[inline(always)]
fn star_square<M: Mode>(norm: Lane<M>, sides: Lane<M>) -> Lane<M> {
    norm * if sides > 2.0 { norm } else { norm.abs() }
}

/// Half the side of the square through `p`, and how far round it `p` is, from 0 at the corner (1, -1) to 8.
#[inline(always)]
pub fn on_square<M: Mode>(p: Pair<M>) -> (Lane<M>, Lane<M>) {
    let side = p.x.abs().max(p.y.abs());
    let Pair { x, y } = p / (side + TINY);
    let (upright, level) = (if x > 0.0 { 1.0 + y } else { 5.0 - y }, if y > 0.0 { 3.0 - x } else { 7.0 + x });
    (side, if x.abs() >= y.abs() { upright } else { level })
}

/// The point that is this far round the square whose sides are 1 away, as [`on_square`] measures it.
#[inline(always)]
pub fn round_square<M: Mode>(around: Lane<M>) -> Pair<M> {
    let x = if around <= 5.0 { 3.0 - around } else { around - 7.0 };
    let y = if around <= 3.0 { around - 1.0 } else { 5.0 - around };
    Pair::new(x.within(1.0), y.within(1.0))
}
