//! flam3's variations in other programs. Where one has another formula under the same name, that
//! is a plugin, whose spelling comes before these.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

use crate::variation::kind::{APO, AddsZ, EMBER, JWF, Kind, Name, Placement, Program};

/// Fractorium adds the weight times z for these, and nothing for the others.
const EMBER_ADDS_Z: &str = "auger bipolar blur cross disc escher eyefish fan2 foci gaussian_blur horseshoe \
    hyperbolic julian juliascope lazysusan linear log loonie ngon noise pdj polar polar2 radial_blur \
    rectangles rings2 separation sinusoidal spherical spiral splits square swirl wedge";
/// Those that are built into Apophysis 7X and add it there too.
const APO_ADDS_Z: &str = "curl diamond elliptic scry";

const FLAM3: Name = Name::of(Program::Flam3, AddsZ::Never);

/// The programs that have `kind` under flam3's `name`.
pub fn usual(kind: Kind, name: &str) -> impl Iterator<Item = Name> + use<> {
    let is_in = |list: &str| list.split(' ').any(|listed| listed == name);
    let own =
        |table: Defaults| table.iter().find(|(known, _)| *known == kind).map_or(&[][..], |entry| entry.1);
    let ember = if is_in(EMBER_ADDS_Z) { EMBER.z() } else { EMBER }.defaults(own(EMBER_DEFAULTS));
    let apo = if is_in(EMBER_ADDS_Z) || is_in(APO_ADDS_Z) { APO } else { APO.no_z() };
    let jwf = JWF.defaults(own(JWF_DEFAULTS));
    match kind {
        Kind::Secant => vec![],
        Kind::PreBlur => [FLAM3, apo, jwf.no_z()].map(|entry| entry.at(Placement::PreAdd)).to_vec(),
        Kind::Mobius => vec![FLAM3, jwf],
        _ => vec![FLAM3, apo, ember, jwf],
    }
    .into_iter()
}

type Defaults = &'static [(Kind, &'static [(&'static str, f64)])];

const JWF_DEFAULTS: Defaults = &[
    (Kind::Blob, &[("low", 0.3), ("high", 1.2), ("waves", 6.0)]),
    (Kind::Pdj, &[("a", 1.0), ("b", 2.0), ("c", 3.0), ("d", 4.0)]),
    (Kind::Fan2, &[("x", 0.5), ("y", 1.2)]),
    (Kind::Rings2, &[("val", 0.01)]),
    (Kind::Perspective, &[("angle", 0.62), ("dist", 2.2)]),
    (Kind::RadialBlur, &[("angle", 0.5)]),
    (Kind::Curl, &[("c1", 0.1)]),
    (Kind::Rectangles, &[("x", 0.3), ("y", 0.2)]),
    (Kind::Disc2, &[("rot", 2.0), ("twist", 0.5)]),
    (Kind::SuperShape, &[("rnd", 3.0), ("m", 1.0)]),
    (Kind::Flower, &[("petals", 7.0), ("holes", 0.4)]),
    (Kind::Parabola, &[("height", 0.5), ("width", 1.0)]),
    (Kind::Cell, &[("size", 0.6)]),
    (Kind::Cpow, &[("i", 0.1), ("power", 1.5)]),
    (Kind::Curve, &[("xamp", 0.25), ("yamp", 0.5)]),
    (Kind::Escher, &[("beta", 0.3)]),
    (Kind::Lazysusan, &[("x", 0.1), ("y", 0.2), ("spin", 0.1), ("space", 0.4), ("twist", 0.2)]),
    (Kind::Modulus, &[("x", 0.2), ("y", 0.5)]),
    (Kind::Popcorn2, &[("x", 1.0), ("y", 0.5), ("c", 1.5)]),
    (Kind::Separation, &[("x", 0.5), ("y", 0.25), ("xinside", 0.05), ("yinside", 0.025)]),
    (Kind::Split, &[("xsize", 0.4), ("ysize", 0.6)]),
    (Kind::Stripes, &[("space", 0.2), ("warp", 0.6)]),
    (Kind::Wedge, &[("angle", FRAC_PI_2), ("swirl", 0.1)]),
    (Kind::WedgeJulia, &[("angle", 0.3), ("count", 2.0), ("power", 7.0), ("dist", 0.2)]),
    (Kind::WedgeSph, &[("angle", 0.2), ("hole", 0.2), ("count", 2.0), ("swirl", 0.3)]),
    (Kind::Whorl, &[("inside", 0.1), ("outside", 0.2)]),
    (Kind::Waves2, &[("scalex", 0.25), ("scaley", 0.5), ("freqx", FRAC_PI_2), ("freqy", FRAC_PI_4)]),
    (Kind::Auger, &[("sym", 0.1), ("scale", 0.9)]),
    (Kind::Flux, &[("spread", 0.3)]),
    (
        Kind::Mobius,
        &[
            ("re_a", 0.1),
            ("im_a", 0.2),
            ("re_b", 0.2),
            ("im_b", -0.12),
            ("re_c", -0.15),
            ("im_c", -0.15),
            ("re_d", 0.21),
            ("im_d", 0.1),
        ],
    ),
];

const EMBER_DEFAULTS: Defaults = &[
    (Kind::Rings2, &[("val", 1.0)]),
    (Kind::Pie, &[("rotation", 0.5)]),
    (Kind::Escher, &[("beta", 3.0)]),
    (Kind::Modulus, &[("x", 1.0), ("y", 1.0)]),
    (Kind::Popcorn2, &[("x", 0.1), ("y", 0.1), ("c", 3.0)]),
    (Kind::Separation, &[("x", 1.0), ("y", 1.0)]),
    (Kind::Split, &[("xsize", 0.5), ("ysize", 0.5)]),
    (Kind::Stripes, &[("space", 0.5)]),
    (Kind::Wedge, &[("angle", FRAC_PI_2), ("count", 2.0)]),
    (Kind::WedgeSph, &[("angle", FRAC_PI_2), ("count", 2.0)]),
    (Kind::Whorl, &[("inside", 1.0), ("outside", 1.0)]),
    (Kind::Auger, &[("freq", 5.0), ("scale", 0.1)]),
];

const MOBIUS: Name = EMBER.named("Mobius").z().defaults(&[("re_a", 1.0), ("re_d", 1.0)]).params(&[
    ("re_a", "Re_A"),
    ("im_a", "Im_A"),
    ("re_b", "Re_B"),
    ("im_b", "Im_B"),
    ("re_c", "Re_C"),
    ("im_c", "Im_C"),
    ("re_d", "Re_D"),
    ("im_d", "Im_D"),
]);

/// Further names for the same formulas.
pub const OTHERS: &[(Kind, Name)] = &[
    (Kind::Linear, APO.named("linear3D")),
    (Kind::Linear, EMBER.named("linear3D").z()),
    (Kind::Linear, JWF.named("linear3D").z()),
    (Kind::Mobius, MOBIUS),
    (Kind::Mobius, Name { program: Program::Apophysis, ..MOBIUS.named("mobius") }),
];
