//! Variations that work on a point's angle and distance, and curves drawn from its angle.

use std::f64::consts::{FRAC_1_PI, FRAC_2_PI, FRAC_PI_2, PI, TAU};

use crate::variation::kind::{EMBER, JWF};
use crate::variation::maths::{TINY, nonzero};

variations! {
    family 14;

    Unpolar "unpolar" [] {EMBER, JWF} |p, _| p.swapped().exp().swapped() * (1.0 / TAU);

    Epispiral "epispiral" [] {EMBER, JWF}
    (n = 6.0, [2.0, 9.0] whole; thickness = 0.0, [0.0, 1.0]; holes = 1.0, [0.0, 1.5]) |p, at| {
        let reach = Lane::<M>::select(thickness == 0.0, 1.0, thickness * at.random());
        p.unit() * (reach / (n * p.phi()).cos() - holes)
    };

    EpispiralWf "epispiral_wf" [] {JWF} (waves = 4.0, [2.0, 9.0] whole)
    |p, _| p.unit() * (0.5 / (waves * p.theta()).cos());

    RoseWf "rose_wf" [] {JWF}
    (amp = 0.5, [0.4, 1.2]; waves = 4.0, [2.0, 9.0] whole; filled = 0.85, [0.0, 1.0])
    |p, at| p.unit() * (amp * (waves * p.theta()).cos() * fill(filled, at));

    CloverleafWf "cloverleaf_wf" [] {JWF} (filled = 0.85, [0.0, 1.0])
    |p, at| p.unit() * ((p.theta() * 6.0).sin().mul_add(0.25, (p.theta() * 2.0).sin()) * fill(filled, at));

    CannabiscurveWf "cannabiscurve_wf" [] {JWF} (filled = 0.85, [0.0, 1.0]) |p, at| {
        let angle = p.theta();
        let lobes = (angle * 8.0).cos().mul_add(0.9, 1.0) * (angle * 24.0).cos().mul_add(0.1, 1.0);
        let reach = lobes * (angle * 200.0).cos().mul_add(0.1, 0.9) * (1.0 + p.unit().x);
        p.unit().swapped().conjugate() * (reach * fill(filled, at))
    };

    // Each half is a parabola in polar coordinates, over 60 degrees.
    HeartWf "heart_wf" [] {JWF} (
        scale_x = 1.0, [0.6, 1.4]; shift_t = 0.0, [-5.0, 5.0]; scale_r_left = 1.0, [0.8, 1.2];
        scale_r_right = 1.0, [0.8, 1.2]
    ) |p, _| {
        let rate = if p.x < 0.0 { scale_r_left } else { scale_r_right };
        let degrees = (p.theta().abs() * rate * (60.0 / PI) - shift_t).min(60.0);
        let (bulge, (sin, cos)) = (degrees * (40.0 - degrees), (degrees * (PI / 180.0)).sin_cos());
        Pair::new((bulge + 1200.0) * sin * scale_x * p.x.sign(), (bulge + 400.0) * -cos) * (p.r() * 0.001)
    };

    Cardioid "cardioid" [] {JWF, EMBER} (a = 1.0, [1.0, 6.0] whole)
    |p, _| p.unit() * (p.r2() + (p.phi() * a).sin() + 1.0).max(0.0).sqrt();

    LayeredSpiral "layered_spiral" [] {JWF} (radius = 1.0, [0.5, 1.5])
    |p, _| Pair::at_angle(p.r2()) * (p.x * radius);

    Idisc "idisc" [] {JWF, EMBER} |p, _| Pair::at_angle(PI / (p.r() + 1.0)) * (p.phi() * FRAC_1_PI);

    Wdisc "wdisc" [] {EMBER, JWF}
    |p, _| Pair::at_angle(PI / (p.r() + 1.0)).scaled(-p.phi().abs(), p.phi()) * FRAC_1_PI;

    // Its last term is not weighted.
    Fdisc "fdisc" [] {
        JWF,
        EMBER.lacks(&["ashift", "rshift", "xshift", "yshift", "term1", "term2", "term3", "term4"]),
    } (
        ashift = 1.0, [0.5, 1.5]; rshift = 1.0, [0.0, 1.5]; xshift = 0.0, [-0.5, 0.5];
        yshift = 0.0, [-0.5, 0.5]; term1 = 1.0, [0.6, 1.2]; term2 = 0.0, [-0.3, 0.3];
        term3 = 0.0, [-0.3, 0.3]; term4 = 0.0, [-0.2, 0.2]
    ) |p, at| {
        let (angle, radius) = (TAU / (p.r() + ashift), p.phi().mul_add(FRAC_1_PI, rshift) * 0.5);
        let disc = Pair::new((angle + xshift).cos(), (angle + yshift).sin()) * radius;
        disc * term1 + disc.scaled(p.x, p.y) * term2 + p * radius.mul_add(term3, term4 / at.weight)
    };

    // Turns alternate rings by two angles. It is not weighted.
    Target "target" [] {JWF, EMBER} (even = 0.0, [-PI, PI]; odd = 0.0, [-PI, PI]; size = 1.0, [0.4, 1.5])
    where (size = nonzero(size))
    |p, at| p.turned(if in_even_band(p.ln().x, size) { even } else { odd }) / at.weight;

    // The same for the arms of a spiral, which are turned half a turn apart.
    TargetSp "target_sp" [] {JWF} (
        twist = 0.0, [-1.0, 1.0]; n_of_sp = 1.0, [1.0, 4.0] whole; size = 1.0, [0.5, 2.5];
        tightness = 0.5, [0.3, 1.0]
    ) where (size = nonzero(size)) |p, at| {
        let place = tightness * p.ln().x + n_of_sp * p.phi().mul_add(FRAC_1_PI, 1.0);
        p.turned(twist * PI) / at.weight.negated_if(!in_even_band(place, size))
    };

    // Slides the points within each sector, one way and the other in turn.
    Collideoscope "collideoscope" [] {JWF, EMBER.defaults(&[("a", 0.0)])}
    (a = 0.2, [0.0, 1.0]; num = 1.0, [1.0, 8.0] whole) where (sector = PI / nonzero(num)) |p, _| {
        let place = p.phi().abs() / sector;
        let slid = place.trunc() + (place + a.negated_if(place.trunc().is_odd())).signed_fract();
        Pair::at_angle(slid * sector * p.phi().sign()) * p.r()
    };

    PTransform "pTransform" [] {JWF} (
        rotate = 0.3, [-PI, PI]; power = 2.0, [1.0, 4.0] whole; shift as "move" = 0.4, [-0.5, 0.5];
        split = 0.0, [-0.3, 0.3]; use_log = 1.0, [0.0, 1.0] whole
    ) |p, _| {
        let level =
            (if use_log.is_on() { p.ln().x } else { p.r() }) / power + split.mul_add(p.x.sign(), shift);
        p.unit().turned(rotate) * if use_log.is_on() { level.exp() } else { level }
    };

    Tancos "tancos" [] {JWF, EMBER} |p, _| p.inverted().scaled(p.r2().tanh(), p.r2().cos()) * 2.0;

    Rays1 "rays1" [READS_SUM] {JWF, EMBER.z()} |p, at| {
        at.sum = Pair::zero();
        Pair::new(1.0 / p.x, 1.0 / p.y)
            * (at.weight.mul_add(FRAC_2_PI * FRAC_2_PI, 1.0 / p.r().tan()) * p.r2())
    };

    Rays2 "rays2" [READS_SUM] {JWF, EMBER.z()} |p, at| {
        at.sum = Pair::zero();
        Pair::new(1.0 / p.x, 1.0 / p.y) * (p.r2() * 0.1 / (p.r2() * (1.0 / (p.r2() + TINY)).tan()).cos())
    };

    // The unit disc is drawn as one half of the symbol, or with `dual_t` as either.
    YinYang "yin_yang" [] {JWF} (
        radius = 0.5, [0.2, 0.8]; ang1 = 0.0, [-1.0, 1.0]; ang2 = 0.0, [-1.0, 1.0];
        dual_t = 1.0, [0.0, 1.0] whole; outside = 0.0, [0.0, 1.0] whole
    ) |p, at| {
        let is_second = (at.random() > 0.5) & dual_t.is_on();
        let (head, angle) = if is_second { (1.0 - radius, ang2) } else { (radius, ang1) };
        let turned = p.turned(angle * PI);
        let half_chord = turned.y.complement();
        let inset = (1.0 - turned.x / (half_chord + TINY)) * 0.5 * (head - 1.0);
        let across = half_chord.mul_add(2.0, -1.0);
        let tail = Pair::new(across, across.complement()) * (1.0 + inset) + Pair::real(inset);
        let half = if turned.y > 0.0 { tail } else { turned * (1.0 - head) + Pair::real(head) };
        let beyond = if outside.is_on() { p } else { Pair::zero() };
        if p.r2() < 1.0 { half * Lane::select(is_second, -1.0, 1.0) } else { beyond }
    };

    Xheart "xheart" [] {EMBER, JWF} (angle = 0.0, [-1.0, 1.0]; ratio = 0.0, [-1.0, 1.0]) |p, _| {
        let oval = (p.scaled(4.0, ratio.mul_add(2.0, 6.0)) / (p.r2() + 4.0))
            .turned(angle.mul_add(0.25, 0.5) * FRAC_PI_2);
        if oval.x > 0.0 { oval } else { oval.conjugate() }
    };

    // Squeezes the unit disc, after the weight, into a star of four cusps.
    Asteria "asteria" [] {JWF, EMBER} (alpha = 0.0, [0.0, 0.5]) |p, at| {
        let (point, turn) = (p * at.weight, Pair::at_angle(alpha * PI));
        let in_corner = (point.abs() - Pair::new(1.0, 1.0)).r2() < 1.0;
        let stays = ((at.random() > 0.35) & in_corner) | (point.r2() >= 1.0);
        let Pair { x, y } = point * turn;
        let squeezed = Pair::new(x / (y.complement() + TINY) * (1.0 - (1.0 - y.abs()).complement()), y)
            * turn.conjugate();
        if stays { p } else { squeezed / at.weight }
    };
}

/// 1, or with the chance `filled` a random share, which fills a curve in.
#[inline(always)]
fn fill<M: Mode>(filled: Lane<M>, at: &mut Context<M>) -> Lane<M> {
    Lane::select(at.random() < filled, at.random(), 1.0)
}

#[inline(always)]
pub fn in_even_band<M: Mode>(place: Lane<M>, size: Lane<M>) -> bool {
    (place / size).fract() < 0.5
}
