//! Lone subjects that have an up: wings, bells and vessels. Up is -y.

use std::f64::consts::FRAC_PI_2;

use engine::genome::{Affine, Genome, Stage, Variation, Xform};
use engine::variation::Kind;

use super::form::Form;
use super::motifs::{lobe, motif, nested};
use super::patterns::pattern;
use super::warps::gentle;
use crate::evolve::rng::BreedRng;
use crate::evolve::shorthand::{
    Lift, SetParam, Shorthand, ball, julian, linear, shift, stretch, xform, xform_of, zoom,
};
use crate::evolve::xaos;

fn ellipse([width, height]: [f64; 2], centre: [f64; 2]) -> Affine {
    Affine::from_coefs([width, 0.0, 0.0, height, centre[0], centre[1]])
}

/// Makes a petal of a flame in the unit disc. It is 1 long and points along x.
fn petal(disc: Form, opening: f64, rng: &mut BreedRng) -> Form {
    let petal = disc.moved(&shift([1.0, 0.0])).through(lobe(opening).fixed());
    match rng.choose("outline", &[("even", 0.6, 0), ("wavy", 1.5, 1), ("pointed", 1.0, 2), ("swept", 1.5, 3)])
    {
        0 => petal,
        1 => petal.through(gentle("edge", rng.within(0.05..0.16), 1.5..6.0, rng)),
        // A root about the tip draws it out to a point.
        2 => petal
            .moved(&Affine::similarity(180.0, 1.0, [1.0, 0.0]))
            .through(lobe(rng.within(0.35..0.6)).fixed())
            .moved(&Affine::similarity(180.0, 1.35, [1.0, 0.0])),
        _ => petal.through(gentle("edge", rng.within(0.2..0.45), 0.8..2.5, rng)),
    }
}

/// Two pairs of wings, each a petal of the flame in the unit `disc`, about a body with feelers.
pub fn moth(disc: Form, rng: &mut BreedRng) -> Genome {
    let raised = rng.within(15.0..50.0);
    let opening = rng.scale(0.18..0.6);
    let fore = petal(disc, opening, rng).moved(&Affine::turn(-raised, [0, 1]));
    let hind = stretch(1, -1.0).then(&Affine::similarity(
        opening * rng.within(60.0..130.0) + 15.0 - 2.0 * raised,
        rng.within(0.6..0.95),
        [0.0, 0.03],
    ));
    let wings = nested(fore.doubled(&hind).into_genome()).then(&shift([0.02, 0.0]));
    let length = rng.within(0.2..0.38);
    let body = ball(1.0).then(&ellipse([rng.within(0.03..0.05), length], [0.0, 0.5 * length - 0.05]));
    let feeler = Affine::from_coefs([0.006, 0.0, 0.0, 0.4, 0.0, -0.2]).then(&Affine::similarity(
        rng.within(12.0..28.0),
        1.0,
        [0.0, -0.5 * length],
    ));
    let feeler = xform(Kind::Square, 1.0).then(&feeler);
    let xforms = vec![
        wings,
        body.weight(0.04).speed(1.0).coloured(0.15),
        feeler.weight(0.006).speed(1.0).coloured(0.15),
    ];
    Form::of(Genome::new(xforms)).with_mirror().into_genome()
}

/// A pair of wings, each a fan of long feathers that shorten towards the body.
pub fn plumes(rng: &mut BreedRng) -> Genome {
    let shrink = rng.within(0.88..0.96);
    let odds = rng.within(0.4..0.6) / (1.0 - shrink);
    let feather = ellipse([0.5, rng.scale(0.05..0.16)], [0.55, 0.0])
        .then(&Affine::turn(-rng.within(20.0..60.0), [0, 1]));
    let step = Affine::similarity(
        rng.within(70.0..130.0) * (1.0 - shrink),
        shrink,
        [0.0, rng.within(0.0..0.4) * (1.0 - shrink)],
    );
    let fan = linear().affine(step).weight(odds).speed(0.8 / odds).coloured(1.0);
    let mut xforms = vec![fan, motif(rng).then(&feather).coloured(0.0)];
    if rng.choose("feather", &[("vaned", 1.0, true), ("plain", 1.0, false)]) {
        // A smaller wing at each feather's tip.
        let tip = Affine::similarity(rng.within(-20.0..20.0), rng.within(0.25..0.45), [0.5, -0.45]);
        xforms.push(linear().affine(tip).weight(0.5).speed(0.3).coloured(0.5));
    }
    let wing = Form::of(Genome::new(xforms)).through(gentle("edge", rng.within(0.05..0.25), 0.8..2.5, rng));
    wing.moved(&shift([0.06, 0.0])).with_mirror().into_genome()
}

/// A dome made of the flame in the unit `disc`, with threads that trail from its rim.
pub fn bell(disc: Form, rng: &mut BreedRng) -> Genome {
    // Lift the disc into a dome, and see it from a little below its rim.
    let tilt = rng.within(0.12..0.35);
    let height = rng.scale(0.6..2.4);
    let mut dome = disc.into_genome().lifted(3);
    let side = Affine::from_fn(
        3,
        |row, column| [[1.0, 0.0, 0.0], [0.0, tilt, -height], [0.0; 3]][row][column],
        |row| [0.0, 0.35 * height, 0.0][row],
    );
    dome.finals
        .push(xform(Kind::Hemisphere, 1.0).affine(zoom(2, 2.8).then(&stretch(2, 0.0))).then(&side).fixed());

    if rng.choose("dome", &[("smooth", 1.0, false), ("frilled", 2.0, true)]) {
        dome = Form::of(dome)
            .through(gentle("frill", rng.within(0.08..0.3), 1.0..5.0, rng))
            .with_mirror()
            .into_genome();
    }

    // Threads start as short strokes at a ring of points, and a flow carries each stroke on to the next.
    let step = rng.within(0.08..0.16);
    let count = f64::from(rng.whole(5..=36));
    let ring = julian(Kind::Julian, 1.0, count, 0.0).placed(0.0, 0.0, [1.0, 0.4]);
    let ring = ring.then(&ellipse([rng.within(0.6..0.9), tilt], [0.0; 2]));
    let stroke = xform(Kind::Linear, 1.0).with(Variation::new(Kind::Square, 1.0));
    let [wider, narrower] =
        [1.0, -1.0].map(|power| ellipse([0.014, step].map(|side: f64| side.powf(-power)), [0.0; 2]));
    let frequency = rng.scale(1.2..7.0);
    let waves = xform(Kind::Waves2, 1.0).set("freqx", frequency).set("scalex", step * rng.scale(0.15..1.0));
    let waves = waves.set("freqy", rng.within(3.0..9.0)).set("scaley", 0.15 * step);
    let flow = waves
        .placed(rng.within(-1.0..1.0), 1.0, [0.0; 2])
        .then(&ellipse([rng.within(0.93..1.04), 1.0], [0.0, step]));
    let odds = rng.within(0.35..0.8) / step;
    let arms = ellipse([rng.scale(0.12..0.6), step], [0.0; 2]);
    let mut genome = Genome::new(vec![
        nested(dome).weight(odds * rng.within(1.5..2.5)),
        ring.speed(1.0).coloured(rng.within(0.2..0.6)),
        motif(rng).then(&arms).weight(rng.within(0.4..1.0)).coloured(0.1),
        Xform { animate: false, ..flow.weight(1.0).speed(0.7 / odds).coloured(1.0) },
    ]);
    let stroked = xaos::link(&mut genome, 1, stroke.affine(wider).then(&narrower).speed(0.0));
    // Only the threads flow, and each for about `odds` steps.
    let restart: f64 = genome.xforms[..3].iter().map(|xform| xform.weight).sum();
    xaos::set(&mut genome.xforms[0], 3, 0.0);
    for index in [2, 3, stroked] {
        xaos::set(&mut genome.xforms[index], 3, odds * restart);
    }
    // It leans, and its threads curve away.
    genome.finals.push(
        xform_of(Variation::new(Kind::Curl, 1.0).set("c1", rng.within(-0.12..0.12)))
            .placed(rng.within(-30.0..30.0).round(), 1.0, [0.0; 2])
            .fixed(),
    );
    genome
}

/// The front of a surface of revolution, with a pattern on it.
pub fn vessel(rng: &mut BreedRng) -> Genome {
    // The pattern's x goes round it, and its y down it. z is the log of the radius.
    let mut genome = pattern(rng).lifted(3);
    let phase = rng.within(-3.0..3.0);
    let across = rng.chance(0.6);
    let [round, down] = if across { [1, 0] } else { [0, 1] };
    let unrolled = Affine::from_fn(
        3,
        |row, column| [0.0, FRAC_PI_2 * f64::from(column == round), f64::from(column == down)][row],
        |row| [0.0, 0.0, phase][row],
    );
    let mut turned = xform(Kind::Exp, 1.0).affine(unrolled).planar();
    for (frequency, depth) in
        [(rng.within(1.8..3.6), rng.within(0.3..0.7)), (rng.scale(4.0..12.0), rng.within(0.03..0.2))]
    {
        let wave = Variation::new(Kind::Waves2, 1.0).set("freqx", frequency).set("scalex", depth);
        turned = turned.staged(Stage::Pre, Variation { axes: [0, 2], ..wave });
    }
    let width = rng.within(0.35..0.7);
    let tilt = rng.within(0.1..0.3) * width;
    let side = Affine::from_fn(
        3,
        |row, column| [[0.0, width, 0.0], [tilt, 0.0, 1.0], [0.0; 3]][row][column],
        |row| [0.0, -phase, 0.0][row],
    );
    genome.finals.push(turned.then(&side).fixed());
    genome
}

/// Petals of the flame in the unit `disc`: all round, in a fan, or in pairs along a stem.
pub fn whorl(disc: Form, rng: &mut BreedRng) -> Genome {
    let count = f64::from(rng.whole(3..=9));
    let petal = petal(disc, rng.scale(0.5..2.4) / count.max(4.0), rng);
    // The first petal's direction, and the step from each petal to the next.
    let (first, step, is_mirrored) =
        match rng.choose("whorl", &[("star", 1.0, 0), ("fan", 1.0, 1), ("spike", 1.2, 2)]) {
            0 => (
                0.0,
                Affine::similarity(
                    360.0 / count + rng.pick(&[0.0, 3.0]),
                    rng.within(0.45..0.8).powf(1.0 / count),
                    [0.0; 2],
                ),
                false,
            ),
            1 => (
                -rng.within(70.0..90.0),
                Affine::similarity(
                    rng.within(50.0..90.0) / count,
                    rng.within(0.4..0.7).powf(1.0 / count),
                    [0.0; 2],
                ),
                true,
            ),
            _ => (
                rng.within(-50.0..35.0),
                Affine::similarity(
                    0.0,
                    rng.within(0.3..0.55).powf(1.0 / count),
                    [0.0, -rng.within(0.9..1.8) / count],
                ),
                true,
            ),
        };
    let odds = count * if is_mirrored { 0.33 } else { 1.4 };
    let next = linear().affine(step).weight(odds).speed(0.3 / odds).coloured(1.0);
    let form =
        Form::of(Genome::new(vec![next, nested(petal.moved(&Affine::turn(first, [0, 1])).into_genome())]));
    if is_mirrored { form.with_mirror() } else { form }.into_genome()
}
