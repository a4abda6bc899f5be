//! Round flames made of complex roots.

use engine::genome::Genome;
use engine::variation::Kind;

use super::recipe::{LACE, Recipe};
use crate::evolve::grammar::motifs::seed_shape;
use crate::evolve::grammar::structures::slow;
use crate::evolve::rng::BreedRng;
use crate::evolve::shorthand::{SetParam, Shorthand, julian, mirror, shift, xform, xform_of, zoom};
use crate::judge::Framing;

pub const RECIPES: &[Recipe] = &[
    Recipe {
        name: "grand-julian",
        about: "rings of roots about a seed, all folded by a square root",
        weights: [1.6, 0.0],
        framing: Framing::Centred,
        final_chance: 0.25,
        styles: LACE,
        make: grand_julian,
    },
    Recipe {
        name: "julian-disc",
        about: "a thin ring, wound into spirals by a heavy disc",
        weights: [1.0, 0.0],
        framing: Framing::Centred,
        final_chance: 0.15,
        styles: LACE,
        make: julian_disc,
    },
    Recipe {
        name: "julian-rings",
        about: "a thin ring, folded over and over into nested shells",
        weights: [0.8, 0.0],
        framing: Framing::Centred,
        final_chance: 0.2,
        styles: LACE,
        make: julian_rings,
    },
    Recipe {
        name: "julia-set",
        about: "a Julia set with a seed shape in every hollow",
        weights: [1.0, 0.0],
        framing: Framing::Centred,
        final_chance: 0.35,
        styles: LACE,
        make: julia_set,
    },
    Recipe {
        name: "flipped-disc",
        about: "two mirrored discs, which draw shells and moths",
        weights: [0.7, 0.0],
        framing: Framing::Centred,
        final_chance: 0.3,
        styles: LACE,
        make: flipped_disc,
    },
];

fn root(rng: &mut BreedRng) -> Kind {
    rng.pick(&[Kind::Julian, Kind::Julian, Kind::Juliascope])
}

pub fn grand_julian(rng: &mut BreedRng) -> Genome {
    let power = rng.pick(&[2.0, 2.0, 2.0, 3.0, 4.0]);
    let scale = rng.scale(0.3..1.2);
    let fold = julian(root(rng), 1.0, power, -1.0)
        .placed(rng.neat_angle(0.6), scale, [rng.within(0.2..0.8), 0.0])
        .weight(rng.within(3.0..7.0))
        .speed(rng.within(0.15..0.4));
    let mut radius = rng.within(0.15..0.35);
    let mut xforms = vec![fold, seed_shape(radius, rng).weight(rng.within(0.25..0.6))];
    let arms = f64::from(rng.whole(3..=7));
    for _ in 0..rng.whole(1..=3) {
        radius *= rng.within(1.3..1.8);
        let ring = julian(
            root(rng),
            radius,
            arms * rng.pick(&[1.0, 2.0, 3.0, 4.0]),
            rng.pick(&[-1.0, -1.0, 1.0, -2.0]),
        );
        xforms.push(ring.placed(rng.right_angle(), 1.0, [0.0; 2]).weight(rng.within(0.5..1.2)).speed(0.7));
    }
    Genome::new(xforms)
}

fn thin_ring(radius: f64, rng: &mut BreedRng) -> engine::genome::Xform {
    julian(Kind::Julian, radius, rng.scale(6.0..60.0).round(), rng.sign()).speed(rng.within(0.6..1.0))
}

fn julian_disc(rng: &mut BreedRng) -> Genome {
    let odds = rng.scale(4.0..20.0);
    let offset = if rng.chance(0.75) { [0.0; 2] } else { rng.offset(0.0..0.1) };
    let disc = xform(Kind::Disc, rng.within(0.85..1.1)).placed(rng.angle(), rng.within(0.6..1.15), offset);
    let ring = thin_ring(rng.within(0.3..1.1), rng);
    Genome::new(vec![disc.weight(odds).speed(slow(odds, rng)), ring])
}

fn julian_rings(rng: &mut BreedRng) -> Genome {
    let odds = rng.scale(10.0..40.0);
    let rings = xform(Kind::Rings2, 1.0).set("val", rng.pick(&[1.0, 1.0, 0.9, 0.75]));
    let rings =
        rings.placed(rng.angle(), rng.within(0.95..1.08), rng.offset(0.08..0.35)).mirrored(rng.chance(0.3));
    let ring = thin_ring(rng.within(0.8..1.2), rng);
    Genome::new(vec![rings.weight(odds).speed(slow(odds, rng)), ring])
}

pub fn julia_set(rng: &mut BreedRng) -> Genome {
    // Constants near the edge of the Mandelbrot set's main cardioid give the deepest spirals.
    let (angle, reach) = (rng.within(0.3..3.1), rng.within(0.95..1.15));
    let [x, y] =
        [f64::cos, f64::sin].map(|wave| reach * wave(angle) / 2.0 - reach * reach * wave(2.0 * angle) / 4.0);
    let (power, odds) = (rng.pick(&[2.0, 2.0, 2.0, 3.0]), rng.scale(4.0..12.0));
    let mut fold = julian(Kind::Julian, 1.0, power, rng.pick(&[1.0, 1.0, -1.0]));
    if rng.chance(0.35) {
        fold = xform(Kind::Cpow, 1.0).set("power", power).set("r", rng.sign()).set("i", rng.signed(0.1..0.6));
    }
    let fold = fold.placed(0.0, 1.0, [-x, -y]).weight(odds).speed(slow(odds, rng));
    let radius = rng.within(0.2..0.45);
    let mut xforms = vec![fold, seed_shape(radius, rng)];
    if rng.chance(0.6) {
        xforms.push(thin_ring(radius * rng.within(1.1..1.5), rng));
    }
    Genome::new(xforms)
}

fn flipped_disc(rng: &mut BreedRng) -> Genome {
    let odds = rng.scale(1.5..4.0);
    let disc = xform(Kind::Disc, rng.within(0.9..1.1))
        .placed(rng.pick(&[0.0, 0.0, 90.0, 180.0]), rng.within(0.3..0.9), [0.0; 2])
        .weight(odds)
        .speed(slow(odds, rng));
    let flip = mirror().then(&zoom(2, -1.0));
    let (away, amount) = (rng.within(0.4..1.3), rng.within(0.15..0.5));
    let seed = if rng.chance(0.5) {
        seed_shape(amount, rng).then(&shift([away, 0.0]))
    } else {
        xform_of(rng.one_of(&[Kind::Spherical, Kind::Julian, Kind::Bubble], amount * 1.5)).placed(
            0.0,
            1.0,
            [away, 0.0],
        )
    };
    let seed = seed.weight(0.5).speed(0.9);
    Genome::new(vec![disc.clone(), disc.then(&flip), seed.clone(), seed.then(&flip)])
}
