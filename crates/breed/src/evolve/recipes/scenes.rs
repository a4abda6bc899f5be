//! Things in three dimensions, seen close up through a camera with little depth of field.

use engine::genome::{Affine, Camera, DepthOfField, Genome, Turn, Xform};
use engine::variation::Kind;

use super::recipe::{NIGHT, Recipe, Styles};
use crate::evolve::grammar::motifs::motif;
use crate::evolve::grammar::warps::ripple;
use crate::evolve::names::Style;
use crate::evolve::parts::covers::wrap;
use crate::evolve::parts::relief::{colour_by_height, terrain};
use crate::evolve::rng::BreedRng;
use crate::evolve::shorthand::{SetParam, Shorthand, ball, linear, moved, raised, stretch, xform, zoom};
use crate::evolve::tidy::SIZE;
use crate::judge::Framing;

const CLOSE: Styles = &[(Style::FOCUS, 0.55), (Style::DUSK, 0.2), (Style::INK, 0.15), (Style::GLOW, 0.1)];
const FAR: Styles = &[(Style::DUSK, 0.35), (Style::PAINT, 0.2), (Style::PASTEL, 0.2), (Style::INK, 0.25)];

pub const RECIPES: &[Recipe] = &[
    Recipe::new(
        "blossom",
        "cupped petals set in spirals, in shallow focus",
        2.0,
        (Framing::Given, CLOSE),
        blossom,
    ),
    Recipe::new(
        "nautilus",
        "a soft disc, curled upwards by a slow spiral and repeated by a root",
        0.8,
        (Framing::Given, CLOSE),
        nautilus,
    ),
    Recipe::new(
        "fireflies",
        "points of light at every depth, most of them out of focus",
        1.0,
        (Framing::Given, NIGHT),
        fireflies,
    ),
    Recipe::new(
        "landscape",
        "fractal hills that run back to a horizon",
        1.6,
        (Framing::Given, FAR),
        landscape,
    ),
];

/// Looks at the origin from `pitch` degrees off straight down, and sees `half` to above and below it.
fn camera([yaw, pitch]: [f64; 2], half: f64, perspective: f64, blur: f64) -> Camera {
    Camera {
        size: SIZE,
        scale: (f64::from(SIZE[1]) / half / 2.0).round(),
        turns: vec![Turn { axes: [0, 1], degrees: yaw }, Turn { axes: [1, 2], degrees: pitch.round() }],
        perspective,
        depth_of_field: DepthOfField { blur: (blur * 100.0).round() / 100.0, ..DepthOfField::default() },
        ..Camera::default()
    }
}

/// Any motif, lying in the plane of a flame of three dimensions.
fn flat_motif(rng: &mut BreedRng) -> Xform {
    rng.in_plane(motif).planar().then(&stretch(2, 0.0))
}

fn blossom(rng: &mut BreedRng) -> Genome {
    let shrink = rng.within(0.955..0.985);
    let odds = rng.within(0.5..0.7) / (1.0 - shrink);
    // Shrinking less in height makes the inner petals stand up.
    let inward = zoom(2, shrink).then(&stretch(2, shrink.powf(rng.within(0.2..0.7))));
    let turn =
        linear().affine(inward.then(&Affine::turn(
            rng.pick(&[137.5, 137.5, 99.5, 77.96, 151.1, 74.0, 63.0, 124.0, 47.0]),
            [0, 1],
        )));
    let width = rng.scale(0.06..0.34);
    let length = rng.within(0.2..0.5);
    let outline =
        Affine::from_coefs([length, 0.0, 0.0, width, 0.0, 0.0]).then(&stretch(2, rng.within(0.02..0.15)));
    let place =
        outline.then(&moved([1.0 - length, 0.0, 0.0])).then(&Affine::turn(rng.within(-15.0..55.0), [0, 2]));
    // A ball that is lit from one end, flattened, has a bright tip and a bright edge.
    let lit = ball(1.0).placed(0.0, 0.0, [rng.within(1.5..3.0), 0.0]);
    let is_lit = rng.choose("petal", &[("lit", 1.0, true), ("any", 3.0, false)]);
    let petal = if is_lit { lit } else { flat_motif(rng) }.then(&place);
    let mut genome = Genome::new(vec![
        turn.weight(odds).speed(rng.within(0.6..1.0) / odds).coloured(1.0),
        petal.speed(1.0),
    ]);
    if rng.chance(0.6) {
        let pollen =
            xform(Kind::Blur, 0.012).then(&moved([rng.within(0.15..0.3), 0.0, 0.0])).then(&raised(0.35));
        genome.xforms.push(pollen.weight(0.03).speed(1.0).coloured(0.9));
    }
    if rng.chance(0.6) {
        let (frequency, depth) = (rng.scale(6.0..30.0), rng.within(0.3..0.7));
        let ruffle = xform(Kind::Waves2, 1.0).set("freqx", frequency).set("scalex", depth / frequency);
        genome
            .finals
            .push(ruffle.set("freqy", frequency).set("scaley", -depth / frequency).planar().speed(0.0));
    }
    genome.dimensions = 3;
    genome.camera =
        camera([rng.angle(), rng.within(10.0..70.0)], rng.within(0.35..0.95), 0.45, rng.within(0.04..0.11));
    genome.camera.pivot = vec![0.0, 0.0, 0.2];
    genome.camera.centre = [rng.pick(&[-0.25, -0.15, 0.0, 0.15, 0.25]), rng.pick(&[-0.12, 0.0])];
    genome
}

fn landscape(rng: &mut BreedRng) -> Genome {
    let mut genome = terrain(rng.within(0.85..1.2), 0.1..0.5, rng);
    let ground = stretch(2, rng.within(0.2..0.45));
    let bands = rng.choose("strata", &[("one", 2.0, 1.0), ("many", 1.0, 4.0)]);
    genome.finals = vec![colour_by_height(bands), wrap(rng).then(&ground)];
    if rng.choose("land", &[("rolling", 1.0, false), ("broken", 1.0, true)]) {
        genome.finals.push(ripple(2.0..9.0, rng).planar().speed(0.0));
    }
    genome.camera = camera([0.0, rng.within(58.0..74.0)], 0.46, 0.45, rng.within(0.01..0.04));
    genome
}

fn nautilus(rng: &mut BreedRng) -> Genome {
    let odds = rng.scale(8.0..20.0);
    let curl = linear().plus(Kind::Spherical, rng.within(0.05..0.25)).planar();
    let curl = curl.placed(rng.angle(), rng.within(0.95..1.25), rng.offset(0.3..0.8));
    let curl = curl.then(&stretch(2, 0.75)).then(&raised(-rng.within(0.05..0.2)));
    let soft = xform(Kind::Sineblur, 1.0).set("power", rng.scale(1.0..4.0)).planar();
    let disc = if rng.chance(0.5) { soft } else { flat_motif(rng) }.then(&zoom(2, rng.within(0.3..0.6)));
    let petals = xform(Kind::Julia3D, 1.0).set("power", -f64::from(rng.whole(2..=5))).speed(0.0);
    let mut genome = Genome::new(vec![
        curl.weight(odds).speed(rng.within(0.8..1.6) / odds),
        disc.then(&stretch(2, 0.0)).speed(1.0),
    ]);
    (genome.dimensions, genome.finals) = (3, vec![petals]);
    genome.camera =
        camera([rng.angle(), rng.within(25.0..50.0)], rng.within(0.6..0.95), 0.3, rng.within(0.03..0.06));
    genome
}

fn fireflies(rng: &mut BreedRng) -> Genome {
    rng.dimensions = 3;
    let copy = |_| linear().affine(rng.similarity(0.6..0.85, 0.4..0.9)).speed(rng.within(0.2..0.5));
    let mut genome = Genome::new((0..3).map(copy).collect());
    genome
        .xforms
        .push(xform(Kind::Blur, 0.004).then(&moved([0.3, 0.0, 0.0])).weight(rng.within(0.5..0.9)).speed(1.0));
    genome.dimensions = 3;
    genome.camera = camera([rng.angle(), 60.0], rng.within(0.55..0.8), 0.3, rng.within(0.08..0.16));
    genome.camera.depth_of_field.rim = rng.pick(&[0.0, 0.15]);
    genome
}
