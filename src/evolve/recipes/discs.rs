//! Round flames made of complex roots.

use super::{Recipe, seed_shape, slow};
use crate::evolve::draw::Draw;
use crate::evolve::shorthand::{julian, mirror, shift, xform, xform_of, zoom};
use crate::genome::Genome;
use crate::judge::Framing;
use crate::variation::Kind;

pub const RECIPES: &[Recipe] = &[
    Recipe {
        name: "grand-julian",
        about: "rings of roots about a seed, all folded by a square root",
        weights: [1.6, 0.0],
        framing: Framing::Centred,
        lens: 0.25,
        make: grand_julian,
    },
    Recipe {
        name: "julian-disc",
        about: "a thin ring, wound into spirals by a heavy disc",
        weights: [1.0, 0.0],
        framing: Framing::Centred,
        lens: 0.15,
        make: julian_disc,
    },
    Recipe {
        name: "julian-rings",
        about: "a thin ring, folded over and over into nested shells",
        weights: [0.8, 0.0],
        framing: Framing::Centred,
        lens: 0.2,
        make: julian_rings,
    },
    Recipe {
        name: "julia-set",
        about: "a Julia set with a seed shape in every hollow",
        weights: [1.0, 0.0],
        framing: Framing::Centred,
        lens: 0.35,
        make: julia_set,
    },
    Recipe {
        name: "flipped-disc",
        about: "two mirrored discs, which draw shells and moths",
        weights: [0.7, 0.0],
        framing: Framing::Centred,
        lens: 0.3,
        make: flipped_disc,
    },
];

fn root(draw: &mut Draw) -> Kind {
    draw.pick(&[Kind::Julian, Kind::Julian, Kind::Juliascope])
}

pub fn grand_julian(draw: &mut Draw) -> Genome {
    let power = draw.pick(&[2.0, 2.0, 2.0, 3.0, 4.0]);
    let scale = draw.scale(0.3..1.2);
    let fold = julian(root(draw), 1.0, power, -1.0)
        .placed(draw.neat_angle(0.6), scale, [draw.within(0.2..0.8), 0.0])
        .weight(draw.within(3.0..7.0))
        .speed(draw.within(0.15..0.4));
    let mut radius = draw.within(0.15..0.35);
    let mut xforms = vec![fold, seed_shape(radius, draw).weight(draw.within(0.25..0.6))];
    let arms = f64::from(draw.whole(3..=7));
    for _ in 0..draw.whole(1..=3) {
        radius *= draw.within(1.3..1.8);
        let ring = julian(
            root(draw),
            radius,
            arms * draw.pick(&[1.0, 2.0, 3.0, 4.0]),
            draw.pick(&[-1.0, -1.0, 1.0, -2.0]),
        );
        xforms.push(ring.placed(draw.right_angle(), 1.0, [0.0; 2]).weight(draw.within(0.5..1.2)).speed(0.7));
    }
    Genome::new(xforms)
}

fn thin_ring(radius: f64, draw: &mut Draw) -> crate::genome::Xform {
    julian(Kind::Julian, radius, draw.scale(6.0..60.0).round(), draw.sign()).speed(draw.within(0.6..1.0))
}

fn julian_disc(draw: &mut Draw) -> Genome {
    let odds = draw.scale(4.0..20.0);
    let offset = if draw.chance(0.75) { [0.0; 2] } else { draw.offset(0.0..0.1) };
    let disc = xform(Kind::Disc, draw.within(0.85..1.1)).placed(draw.angle(), draw.within(0.6..1.15), offset);
    let ring = thin_ring(draw.within(0.3..1.1), draw);
    Genome::new(vec![disc.weight(odds).speed(slow(odds, draw)), ring])
}

fn julian_rings(draw: &mut Draw) -> Genome {
    let odds = draw.scale(10.0..40.0);
    let rings = xform(Kind::Rings2, 1.0).set("val", draw.pick(&[1.0, 1.0, 0.9, 0.75]));
    let rings = rings
        .placed(draw.angle(), draw.within(0.95..1.08), draw.offset(0.08..0.35))
        .mirrored(draw.chance(0.3));
    let ring = thin_ring(draw.within(0.8..1.2), draw);
    Genome::new(vec![rings.weight(odds).speed(slow(odds, draw)), ring])
}

pub fn julia_set(draw: &mut Draw) -> Genome {
    // Constants near the edge of the Mandelbrot set's main cardioid give the deepest spirals.
    let (angle, reach) = (draw.within(0.3..3.1), draw.within(0.95..1.15));
    let [x, y] =
        [f64::cos, f64::sin].map(|wave| reach * wave(angle) / 2.0 - reach * reach * wave(2.0 * angle) / 4.0);
    let (power, odds) = (draw.pick(&[2.0, 2.0, 2.0, 3.0]), draw.scale(4.0..12.0));
    let mut fold = julian(Kind::Julian, 1.0, power, draw.pick(&[1.0, 1.0, -1.0]));
    if draw.chance(0.35) {
        fold =
            xform(Kind::Cpow, 1.0).set("power", power).set("r", draw.sign()).set("i", draw.signed(0.1..0.6));
    }
    let fold = fold.placed(0.0, 1.0, [-x, -y]).weight(odds).speed(slow(odds, draw));
    let radius = draw.within(0.2..0.45);
    let mut xforms = vec![fold, seed_shape(radius, draw)];
    if draw.chance(0.6) {
        xforms.push(thin_ring(radius * draw.within(1.1..1.5), draw));
    }
    Genome::new(xforms)
}

fn flipped_disc(draw: &mut Draw) -> Genome {
    let odds = draw.scale(1.5..4.0);
    let disc = xform(Kind::Disc, draw.within(0.9..1.1))
        .placed(draw.pick(&[0.0, 0.0, 90.0, 180.0]), draw.within(0.3..0.9), [0.0; 2])
        .weight(odds)
        .speed(slow(odds, draw));
    let flip = mirror().then(&zoom(2, -1.0));
    let (away, amount) = (draw.within(0.4..1.3), draw.within(0.15..0.5));
    let seed = if draw.chance(0.5) {
        seed_shape(amount, draw).then(&shift([away, 0.0]))
    } else {
        xform_of(draw.one_of(&[Kind::Spherical, Kind::Julian, Kind::Bubble], amount * 1.5)).placed(
            0.0,
            1.0,
            [away, 0.0],
        )
    };
    let seed = seed.weight(0.5).speed(0.9);
    Genome::new(vec![disc.clone(), disc.then(&flip), seed.clone(), seed.then(&flip)])
}
