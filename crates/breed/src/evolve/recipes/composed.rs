//! The families that the grammar composes freely. Each fixes only the structure.

use engine::genome::{Affine, Genome, Xform};
use engine::variation::Kind;

use super::recipe::{FIELD, Maker, Recipe, Styles};
use crate::evolve::colouring::assign_colours;
use crate::evolve::grammar::Role;
use crate::evolve::grammar::form::Form;
use crate::evolve::grammar::motifs::{motif, nested, skin};
use crate::evolve::grammar::patterns::{pattern, stripes, threads};
use crate::evolve::grammar::stages::{add_link, on_surface, stacked};
use crate::evolve::grammar::structures::{Structure, attractor, branching, lattice, sweep, tiling};
use crate::evolve::grammar::subjects::{bell, moth, plumes, vessel, whorl};
use crate::evolve::grammar::warps::{any_final, bend, field_final, gentle};
use crate::evolve::names::Style;
use crate::evolve::rng::BreedRng;
use crate::evolve::shorthand::{Shorthand, shift, stretch, xform};
use crate::judge::Framing;

type Depth = fn(Genome, &mut BreedRng) -> Genome;

const ANY: Styles = &[
    (Style::GLOW, 0.34),
    (Style::INK, 0.17),
    (Style::DUSK, 0.17),
    (Style::FOCUS, 0.12),
    (Style::PAINT, 0.12),
    (Style::PASTEL, 0.08),
];
const STANDING: Styles =
    &[(Style::GLOW, 0.42), (Style::INK, 0.25), (Style::DUSK, 0.25), (Style::PASTEL, 0.08)];
const FIGURE: (Framing, Styles) = (Framing::Any, ANY);
const SUBJECT: (Framing, Styles) = (Framing::Subject, STANDING);

pub const RECIPES: &[Recipe] = &[
    Recipe::new("sweep", "a motif, repeated along a spiral, a flow or an orbit", 76.0, FIGURE, |rng| {
        figure(sweep, rng)
    }),
    Recipe::new(
        "attractor",
        "two or three copies of the whole, each bent its own way",
        52.0,
        FIGURE,
        |rng| figure(attractor, rng),
    ),
    Recipe::new("tiling", "a motif, repeated side by side", 76.0, FIGURE, |rng| figure(tiling, rng)),
    Recipe::new("branching", "a stem that forks, with a motif for its leaves", 44.0, FIGURE, |rng| {
        figure(branching, rng)
    }),
    Recipe::new(
        "cover",
        "a pattern from edge to edge, warped or cut up",
        72.0,
        (Framing::Full, FIELD),
        cover,
    ),
    Recipe::new("veil", "a striped or patterned sheet, folded over itself", 52.0, FIGURE, |rng| {
        veil(rng).into_genome()
    }),
    Recipe::new("emblem", "a lone figure and its mirror image", 52.0, SUBJECT, emblem),
    Recipe::new("wings", "patterned wings about a body, or a pair of feathered ones", 22.0, SUBJECT, |rng| {
        if rng.choose("wings", &[("moth", 1.5, true), ("plumes", 1.0, false)]) {
            moth(disc(rng), rng)
        } else {
            plumes(rng)
        }
    }),
    Recipe::new("bell", "a dome with trailing threads", 10.0, SUBJECT, |rng| bell(disc(rng), rng)),
    Recipe::new("whorl", "patterned petals in a star, a fan or a spike", 18.0, SUBJECT, |rng| {
        whorl(disc(rng), rng)
    }),
    Recipe::new("vessel", "a pattern on a vase or another curved surface", 22.0, SUBJECT, |rng| {
        if rng.choose("vessel", &[("vase", 1.0, true), ("curved", 2.0, false)]) {
            vessel(rng)
        } else {
            on_surface(sheet(rng), rng)
        }
    }),
];

/// A structure and its motif, with its colours assigned.
fn built(structure: Structure, motif: Xform, rng: &mut BreedRng) -> Genome {
    let mut genome = structure(motif, rng);
    if genome.xforms.iter().all(|xform| xform.colour == [0.0]) {
        assign_colours(&mut genome, rng);
    }
    genome
}

/// Any structure, within the unit disc.
fn inner(rng: &mut BreedRng) -> Form {
    let structures: [(_, _, Structure); 4] = [
        ("sweep", 2.0, sweep),
        ("attractor", 1.0, attractor),
        ("tiling", 1.0, tiling),
        ("branching", 1.0, branching),
    ];
    let structure = rng.choose("inner", &structures);
    Form::of(built(structure, motif(rng), rng)).normalised()
}

/// A flame that fills the unit disc.
fn disc(rng: &mut BreedRng) -> Form {
    if rng.choose("disc", &[("skin", 1.0, true), ("lace", 1.0, false)]) {
        return skin(rng);
    }
    inner(rng).through(xform(Kind::Bubble, 1.0).placed(rng.right_angle(), 2.4, [0.0; 2]).fixed())
}

fn figure(structure: Structure, rng: &mut BreedRng) -> Genome {
    let is_nested = rng.choose("material", &[("motif", 5.0, false), ("flame", 1.0, true)]);
    let motif = if is_nested { nested(inner(rng).into_genome()) } else { motif(rng) };
    let mut genome = built(structure, motif, rng);
    if rng.choose("linked", &[("direct", 5.0, false), ("linked", 1.0, true)]) {
        add_link(&mut genome, rng);
    }
    let finals = rng.choose("finals", &[("plain", 1.0, 0), ("once", 1.5, 1), ("twice", 0.4, 2)]);
    if finals > 0 {
        genome = (0..finals).fold(Form::of(genome), |form, _| any_final(form, rng)).into_genome();
    }
    let depths: [(_, _, Depth); 3] =
        [("level", 8.0, |genome, _| genome), ("stacked", 1.0, stacked), ("wrapped", 0.8, on_surface)];
    rng.choose("depth", &depths)(genome, rng)
}

/// A flame that fills the square, perhaps with gaps.
fn sheet(rng: &mut BreedRng) -> Genome {
    let sheets: [(_, _, Maker); 4] = [
        ("shaded", 1.0, |_| stripes(1.0)),
        ("ruled", 1.0, threads),
        ("patterned", 1.5, pattern),
        ("dotted", 1.0, |rng| lattice(motif(rng), rng)),
    ];
    rng.choose("sheet", &sheets)(rng)
}

fn cover(rng: &mut BreedRng) -> Genome {
    let warps = rng.choose("warps", &[("once", 2.0, 1), ("twice", 2.0, 2), ("thrice", 0.6, 3)]);
    let pattern = pattern(rng);
    // Stripes and checks have no detail of their own, so they need more from the warps.
    let warps = warps + i32::from(pattern.xforms.len() == 1);
    (0..warps).fold(Form::of(pattern), |form, _| form.through(field_final(rng))).into_genome()
}

fn veil(rng: &mut BreedRng) -> Form {
    let mut form = Form::of(sheet(rng)).moved(&stretch(0, rng.scale(0.35..1.0)));
    for _ in 0..rng.choose("folds", &[("once", 0.7, 1), ("twice", 2.0, 2), ("thrice", 1.5, 3)]) {
        let fold = if rng.choose("folding", &[("draped", 1.5, true), ("turned", 1.0, false)]) {
            gentle("drape", rng.within(0.3..0.8), 1.0..3.0, rng)
        } else {
            bend("turn", Role::Smooth, 0.7..2.0, rng)
        };
        form = form.moved(&Affine::turn(rng.angle(), [0, 1])).through(fold).normalised();
    }
    form
}

fn emblem(rng: &mut BreedRng) -> Genome {
    let half = match rng.choose("half", &[("veil", 2.0, 0), ("structure", 1.0, 1), ("bent", 1.5, 2)]) {
        0 => veil(rng),
        1 => inner(rng),
        _ => any_final(inner(rng), rng).normalised(),
    };
    let beside = Affine::turn(rng.angle(), [0, 1]).then(&shift([rng.within(0.3..0.8), 0.0]));
    half.moved(&beside).with_mirror().into_genome()
}
