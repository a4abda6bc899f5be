//! Variations that cut the plane into cells or stripes.

use std::f64::consts::PI;

/// Mirrors each cell about its own middle.
#[inline(always)]
fn flip_cell<M: Mode>(value: Lane<M>, size: Lane<M>) -> Lane<M> {
    let flipped = (value * (1.0 / size)).floor().mul_add(2.0, 1.0).mul_add(size, -value);
    if size == 0.0 { value } else { flipped }
}

/// Maps the cells on both sides of zero alternately onto the positive side.
#[inline(always)]
fn interleave<M: Mode>(value: Lane<M>, size: Lane<M>) -> Lane<M> {
    let cell = (value * (1.0 / size)).floor();
    let place = if cell >= 0.0 { cell * 2.0 } else { cell.mul_add(-2.0, -1.0) };
    (place - cell).mul_add(size, value)
}

#[inline(always)]
fn wrap<M: Mode>(value: Lane<M>, half: Lane<M>) -> Lane<M> {
    let above = (value + half).fmod(half * 2.0) - half;
    let below = half - (half - value).fmod(half * 2.0);
    if value > half {
        above
    } else if value < -half {
        below
    } else {
        value
    }
}

variations! {
    family 0;

    Rectangles = 40 "rectangles" [COMMON] (x = 1.0, [0.1, 1.2]; y = 1.0, [0.1, 1.2]) |p, _| {
        Pair::new(flip_cell(p.x, x), flip_cell(p.y, y))
    };

    Boarders = 56 "boarders" [COMMON] |p, at| {
        let middle = Pair::new(p.x.round(), p.y.round());
        let within = p - middle;
        // Three points in four are pushed out from the shrunken cell onto its border.
        let push = 0.25 / within.x.abs().max(within.y.abs());
        middle + within * if at.random() < 0.75 { push + 0.5 } else { Lane::new(0.5) }
    };

    Cell = 58 "cell" [COMMON] (size = 1.0, [0.3, 1.5]) |p, _| Pair::new(interleave(p.x, size), -interleave(p.y, size));

    Modulus = 68 "modulus" [COMMON] (x = 0.0, [0.2, 1.5]; y = 0.0, [0.2, 1.5]) |p, _| Pair::new(wrap(p.x, x), wrap(p.y, y));

    Split = 74 "split" [COMMON] (xsize = 0.0, [0.1, 1.5]; ysize = 0.0, [0.1, 1.5]) |p, _| Pair::new(
        if (p.y * (ysize * PI)).cos() >= 0.0 { p.x } else { -p.x },
        if (p.x * (xsize * PI)).cos() >= 0.0 { p.y } else { -p.y },
    );

    Stripes = 76 "stripes" [COMMON] (space = 0.0, [0.0, 0.8]; warp = 0.0, [-2.0, 2.0]) |p, _| {
        let middle = (p.x + 0.5).floor();
        let within = p.x - middle;
        Pair::new(within.mul_add(1.0 - space, middle), within.square().mul_add(warp, p.y))
    };
}
