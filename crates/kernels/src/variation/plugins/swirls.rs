//! Variations that turn a point about the origin, or move it along its ray, by an amount that varies.

use std::f64::consts::{FRAC_1_PI, PI, TAU};

use super::polar::in_even_band;
use crate::variation::kind::{EMBER, JWF};
use crate::variation::maths::nonzero;

variations! {
    family 25;

    Swirl3 "swirl3" [] {EMBER, JWF} (shift = 0.5, [-2.0, 2.0]) |p, _| p.turned(p.ln().x * shift);

    // `swirl3` between two radii, and rigid elsewhere.
    Swirl3r "swirl3r" [] {EMBER} (shift = 0.5, [-3.0, 3.0]; min = 0.5, [0.1, 0.7]; max = 1.0, [0.8, 2.0])
    where (inner = min.min(max); outer = min.max(max); shift = if outer > 0.0 { shift } else { 0.0 })
    |p, _| p.turned(p.r().min(outer).max(inner).max(1e-30).ln() * shift);

    // `target`, weighted.
    Target0 "target0" [] {EMBER} (even = 0.0, [0.0, TAU]; odd = 0.0, [0.0, TAU]; size = 0.0, [0.4, 1.5])
    |p, _| p.turned(if in_even_band(p.ln().x, size.max(0.0)) { even } else { odd });

    // The same for the two arms of a spiral.
    Target2 "target2" [] {EMBER.params(&[("tightness", "thightness")])} (
        even = 0.0, [0.0, TAU]; odd = 0.0, [0.0, TAU]; size = 1.0, [0.5, 2.0]; tightness = 0.0, [0.2, 1.0]
    ) |p, _| {
        let place = tightness * p.ln().x + p.phi().mul_add(FRAC_1_PI, 1.0);
        p.turned(if in_even_band(place, size.max(0.0)) { even } else { odd })
    };

    // Narrows each of `n` sectors.
    Shredrad "shredrad" [] {EMBER.z(), JWF} (n = 4.0, [3.0, 9.0] whole; width = 0.5, [0.3, 0.9])
    where (sector = TAU / nonzero(n); width = width.clamp(-1.0, 1.0)) |p, _| {
        let place = (p.phi() + 3.0 * PI) / sector + 0.5;
        let narrowed = (place.signed_fract() - 0.5).mul_add(width, place.trunc());
        Pair::at_angle(narrowed.mul_add(sector, -PI)) * p.r()
    };

    // Its centre is not weighted.
    PointSymmetry "point_symmetry" [] {EMBER}
    (centre_x = 0.15, [-0.5, 0.5]; centre_y = 0.5, [-0.5, 0.5]; order = 3.0, [2.0, 8.0] whole)
    where (step = -TAU / nonzero(order)) |p, at| {
        let centre = Pair::new(centre_x, centre_y);
        (p - centre).turned(at.pick(order) * step) + centre / at.weight
    };

    Flowerdb "flowerdb" [] {EMBER}
    (petals = 6.0, [3.0, 9.0] whole; petal_split = 0.0, [0.0, 2.0] whole; petal_spread = 1.0, [0.3, 1.2])
    |p, _| p * ((petal_spread + (petals * p.phi()).sin()) * (petals * petal_split * p.phi()).cos()).abs();

    // Opens a hole in the shape of a spiral, or draws the plane into it. With `squared` it works on the
    // squared distance; without, the hole is not weighted.
    Hole "hole" [] {EMBER.lacks(&["squared"]), JWF.lacks(&["squared"]).defaults(&[("squared", 1.0)])}
    (a = 1.0, [0.2, 1.5]; inside = 0.0, [0.0, 1.0] whole; squared = 0.0, [0.0, 1.0] whole) |p, at| {
        let rim = p.phi().mul_add(FRAC_1_PI, 1.0).max(0.0).pow(a);
        let drawn_in = rim / (rim + if squared.is_on() { p.r2() } else { p.r() });
        let opened = if squared.is_on() { (p.r2() + rim).sqrt() } else { p.r() + rim / at.weight };
        p.unit() * if inside >= 0.5 { drawn_in } else { opened }
    };

    // Beyond `radius`, distances are scaled by a power of a wave.
    Blob2 "blob2" [] {EMBER.z()} (
        mode = 0.5, [0.0, 1.0] whole; n = 1.0, [2.0, 9.0] whole; radius = 0.0, [0.0, 0.8];
        prescale = 1.0, [0.5, 2.0]; postscale = 0.5, [0.4, 1.0]; symmetry = 0.0, [-1.0, 1.0];
        compensation = 0.0, [0.0, 1.0]
    ) where (symmetry = symmetry.clamp(-1.0, 1.0); peak = 1.0 + compensation * symmetry.abs()) |p, _| {
        let wave = ((p.phi() * n).sin() + symmetry) / peak;
        let gain = wave.abs().pow(prescale) * postscale * if mode == 0.0 { wave.sign() } else { mode };
        if p.r() < radius { p } else { p.unit() * radius.towards(p.r(), gain) }
    };

    Circus "circus" [] {EMBER, JWF.defaults(&[("scale", 0.92)])} (scale = 1.0, [0.6, 1.2])
    |p, _| p * if p.r2() <= 1.0 { scale } else { 1.0 / scale };

    Circlesplit "circlesplit" [] {EMBER, JWF.params(&[("radius", "cs_radius"), ("split", "cs_split")])}
    (radius = 1.0, [0.6, 1.5]; split = 0.5, [0.05, 0.5])
    |p, _| if p.r() < radius - split { p } else { p + p.unit() * split };

    // A drop of ink, which pushes the plane aside and keeps its area.
    Inkdrop "inkdrop" [] {EMBER} (r = 0.5, [0.1, 1.0]; x = 0.0, [-0.6, 0.6]; y = 0.0, [-0.6, 0.6]) |p, _| {
        let arm = p - Pair::new(x, y);
        Pair::new(x, y) + arm.unit() * (arm.r2() + r.max(0.0).square()).sqrt()
    };

    // Its angle is not weighted.
    Curvature "curvature" [] {EMBER} |p, at| Pair::new(1.0 / p.r().off_zero(), p.phi() / at.weight);

    Panorama1 "panorama1" [] {EMBER, JWF}
    |p, _| Pair::new(p.theta() * FRAC_1_PI, p.r() / (p.r2() + 1.0).sqrt() - 0.5);

    Panorama2 "panorama2" [] {EMBER, JWF}
    |p, _| Pair::new(p.theta() * FRAC_1_PI, p.r() / (p.r() + 1.0) - 0.5);

    Rippled "rippled" [] {EMBER, JWF} |p, _| p.scaled(p.r2().tanh(), p.r2().cos());

    // `horseshoe`, with one of five functions of its weighted reciprocal radius.
    Excinis "excinis" [] {EMBER}
    (lengthscalar = 1.0, [0.6, 2.0]; function as "radiusFunc" = 0.0, [0.0, 4.0] whole; eps = 0.1, [0.01, 0.3])
    where (function = function.floor()) |p, at| {
        let length = p.r() * lengthscalar;
        let margin = Lane::<M>::select(length.abs() > eps, 0.0, length.sign() * eps);
        let plain = at.weight / (length + margin).off_zero();
        let mut gain = 1.0 / (plain + margin).off_zero();
        gain = Lane::select(function == 3.0, (plain.abs() + margin.abs()).ln(), gain);
        gain = Lane::select(function == 2.0, plain.exp(), gain);
        gain = Lane::select(function == 1.0, plain.cos(), gain);
        p * p * (Lane::select(function < 1.0, plain, gain) / at.weight)
    };

    // `horseshoe`, stretched, and with `sine` modulated by one of five functions of each coordinate.
    Unicorngaloshen "unicorngaloshen" [] {EMBER} (
        mult_x = 1.0, [0.5, 2.0]; mult_y = 1.0, [0.5, 2.0]; sine = 0.0, [0.0, 1.0] whole;
        x_gain as "sin_x_amplitude" = 1.0, [0.3, 1.2]; x_rate as "sin_x_freq" = 0.1, [0.1, 1.5];
        y_gain as "sin_y_amplitude" = 2.0, [0.5, 2.0]; y_rate as "sin_y_freq" = 0.2, [0.1, 1.5];
        mode = 0.0, [0.0, 4.0] whole
    ) where (mode = mode.ceil()) |p, _| {
        let mut phase = Pair::new(p.theta(), p.phi());
        phase = if mode == 3.0 { Pair::new(p.x.abs().ln(), y_gain * p.y.abs().ln()) } else { phase };
        phase = if mode == 2.0 { Pair::new(1.0 / p.x.off_zero(), 1.0 / p.y.off_zero()) } else { phase };
        phase = if mode == 1.0 { Pair::new((-p.x).exp(), (-p.y).exp()) } else { phase };
        phase = if mode <= 0.0 { p } else { phase }.scaled(x_rate * PI, y_rate * PI);
        let waves = Pair::new(x_gain.mul_add(phase.x.sin(), 1.0), y_gain.mul_add(phase.y.sin(), 2.0));
        let gain = if sine > 0.0 { waves } else { Pair::new(x_gain, y_gain) };
        gain.scaled((p.x - p.y) * mult_y.mul_add(p.y, p.x), p.x * p.y)
            / p.scaled(mult_x, mult_y).dot(p).sqrt().off_zero()
    };
}
