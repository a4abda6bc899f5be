//! flam3's variations in other programs. Where one has another formula under the same name, that
//! is a plugin, whose spelling comes before these.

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
    let ember = if is_in(EMBER_ADDS_Z) { EMBER.z() } else { EMBER };
    let apo = if is_in(EMBER_ADDS_Z) || is_in(APO_ADDS_Z) { APO } else { APO.no_z() };
    let jwf =
        JWF.defaults(JWF_DEFAULTS.iter().find(|(known, _)| *known == kind).map_or(&[], |entry| entry.1));
    match kind {
        Kind::Secant => vec![],
        Kind::PreBlur => [FLAM3, apo, jwf.no_z()].map(|entry| entry.at(Placement::PreAdd)).to_vec(),
        Kind::Mobius => vec![FLAM3, jwf],
        _ => vec![FLAM3, apo, ember, jwf],
    }
    .into_iter()
}

const JWF_DEFAULTS: &[(Kind, &[(&str, f64)])] = &[];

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
    (Kind::Mobius, Name { program: Program::Apophysis, ..MOBIUS }),
];
