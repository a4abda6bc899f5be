//! JWildfire. Its tone curve, filter, background and post symmetry become our fields, and back.
//!
//! With `p` the share of the samples for each unit of area, and `s` the supersample, its density is
//! `2 brightness contrast s log10(1 + p / (contrast s))`. Ours has the same form, with other constants.

use std::f64::consts::LN_10;

use super::Dialect;
use super::Feature::*;
use crate::format::ReadError;
use crate::format::xml::node::Value;
use crate::format::xml::scan::Element;
use crate::format::xml::tag::Tag;
use crate::format::xml::unread::Unread;
use crate::format::xml::{camera, layers, write_camera, write_depth};
use crate::genome::limits::{MAX_FACTOR, MAX_JITTER_RADIUS, MAX_RADIAL_FILTER_RADIUS};
use crate::genome::{
    Camera, Copies, Filter, FilterShape, Genome, Gradient, Jitter, Lookup, PostSymmetry, Sampling, Tone,
};
use crate::variation::Program;

pub const DIALECT: Dialect = Dialect {
    name: "JWildfire",
    version: "JWildfire, by flamebreed",
    wrote,
    #[rustfmt::skip]
    features: &[Depth, FreeCamera, SpaceAffines, Layers, PostSymmetry, ManyFinals, ColourTypes, Priorities, RunsZeroWeights,
        LateFlatten, DeadEnds, Grading, Subflames, LateRestart],
    lookup: Lookup::Round254,
    variations: &[Program::JWildfire],
    forms: "pre_boarders2 pre_curl pre_disc pre_falloff3 pre_spherical post_falloff2 post_falloff3 post_spherical",
    built_in: None,
    bare_params: &[],
    max_xforms: 100,
    ignores: &["color_speed", "var_color"],
    read,
    settle: |_, _| {},
    write,
    write_z_rule: |tag, genome| {
        _ = tag.numbers_if_any("preserve_z", &[write_depth::preserves_z(genome).into()])
    },
};

/// Attributes of a flame that no other program writes.
const OWN_ATTRIBUTES: &str = "background_type balancing_red cam_pos_z cam_roll cam_zdimish fg_opacity filter_kernel \
    new_dof post_symmetry_type saturation white_level";

/// Our brightness for one of 1.
const BRIGHTNESS: f64 = 2.0 / LN_10 / Tone::LOG_GAIN;
/// The `white_level` at which a palette's colours show as they are.
const WHITE: f64 = 200.0 * 255.0 / 256.0;
/// It draws no more copies than this.
pub const MAX_COPIES: u32 = 64;
const CORNERS: [&str; 4] = ["background_ul", "background_ur", "background_ll", "background_lr"];
const CENTRE: [&str; 2] = ["post_symmetry_centre_x", "post_symmetry_centre_y"];
const BALANCE: [&str; 3] = ["balancing_red", "balancing_green", "balancing_blue"];
/// Under a sharpening kernel, the radius of the Gaussian that filters the density.
const DENSITY_RADIUS: f64 = 0.75;

/// The default is first, and the ones that sharpen come before `GAUSSIAN`.
const KERNELS: [(&str, FilterShape); 19] = [
    ("MITCHELL_SMOOTH", FilterShape::MitchellSmooth),
    ("MITCHELL", FilterShape::Mitchell),
    (ADAPTIVE, FilterShape::Mitchell),
    ("BLACKMAN", FilterShape::Blackman),
    ("CATROM", FilterShape::Catrom),
    ("HAMMING", FilterShape::Hamming),
    ("HANNING", FilterShape::Hanning),
    ("LANCZOS2", FilterShape::Lanczos2),
    ("LANCZOS3", FilterShape::Lanczos3),
    ("GAUSSIAN", FilterShape::Gaussian),
    ("BELL", FilterShape::Bell),
    ("BOX", FilterShape::Box),
    ("BSPLINE", FilterShape::Bspline),
    ("HERMITE", FilterShape::Hermite),
    ("QUADRATIC", FilterShape::Quadratic),
    ("SINEPOW5", FilterShape::SinePow5),
    ("SINEPOW10", FilterShape::SinePow10),
    ("SINEPOW15", FilterShape::SinePow15),
    ("TRIANGLE", FilterShape::Triangle),
];
/// A kernel that is chosen for each pixel. It is drawn as the one that it gives to detail.
pub const ADAPTIVE: &str = "MITCHELL_SINEPOW";

/// What else changes JWildfire's exposure, and so goes into ours.
struct Exposure {
    /// Hits for each iteration: post symmetry adds some, and thinned layers lose some.
    hits: f64,
    /// The post symmetry divides the brightness by this.
    dimming: f64,
    /// How many of our units on the camera's plane make one of its own.
    unit: f64,
    /// Motion blur counts each hit as one over this.
    instants: f64,
    /// The mean brightness of those instants.
    trail: f64,
}

impl Exposure {
    /// `attribute` gives the numbers of the flame's motion blur.
    fn new(genome: &Genome, turns_taken: f64, unit: f64, attribute: impl Fn(&str) -> Option<f64>) -> Self {
        let (copies, dimming) = match genome.post_symmetry.map(|symmetry| symmetry.copies) {
            None => (1, 1),
            Some(Copies::Turned(order)) => (order.min(MAX_COPIES) + 1, order),
            Some(_) => (2, 2),
        };
        let length = attribute("motion_blur_length").map_or(0, |length| (length as u32).min(10_000));
        let decay = 0.07 * attribute("motion_blur_decay").unwrap_or(0.03) / f64::from(length.max(1));
        let trail: f64 =
            (0..=length).map(|instant| (1.0 - f64::from(instant).powi(2) * decay).max(0.01)).sum();
        let instants = f64::from(length + 1);
        let hits = f64::from(copies) * turns_taken.max(1e-6);
        Self { hits, dimming: dimming.into(), unit, instants, trail: trail / instants }
    }

    /// Our brightness and contrast for its own of 1.
    fn factors(&self, supersample: f64) -> [f64; 2] {
        let crowding = self.hits * self.unit.powi(2);
        [BRIGHTNESS * crowding / self.dimming, supersample * self.instants / crowding]
    }
}

fn wrote(flame: &Element, version: &str) -> bool {
    // Its first versions wrote only a number and a date: `0.16 (06.11.2011)`.
    let is_dated = version.starts_with(|c: char| c.is_ascii_digit()) && version.ends_with(')');
    let is_unnamed = version.is_empty() && OWN_ATTRIBUTES.split(' ').any(|name| flame.get(name).is_some());
    version.contains("jwildfire") || is_dated || is_unnamed || flame.is("jwf-flame")
}

fn read(
    flame: &mut Unread,
    turns_taken: f64,
    genome: &mut Genome,
    remarks: &mut Vec<String>,
) -> Result<(), ReadError> {
    genome.animation.zoom = 0.0;
    let unit = camera::read_jwildfire(flame, &mut genome.camera)?;
    genome.post_symmetry = post_symmetry(flame, remarks)?;
    let exposure = Exposure::new(genome, turns_taken, unit, |name| flame.peek(&[name])?.number().ok());
    let Genome { tone, sampling, .. } = genome;
    read_sampling(flame, sampling, remarks)?;
    let supersample = f64::from(sampling.supersample);
    sampling.quality *= supersample * exposure.hits;

    let [brightness, contrast] = exposure.factors(supersample);
    let own_contrast = flame.number("contrast", 1.0)?.max(1.0 / MAX_FACTOR);
    tone.brightness *= brightness;
    tone.contrast = (own_contrast * contrast).clamp(1.0 / MAX_FACTOR, MAX_FACTOR);
    let lift = flame.number("low_density_brightness", 0.24)? * exposure.hits / own_contrast;
    tone.lift = if exposure.instants > 1.0 { 0.0 } else { lift.clamp(-MAX_FACTOR, MAX_FACTOR) };
    tone.white_level = flame.number("white_level", 220.0)? / WHITE;
    tone.balance = flame.each(BALANCE, 1.0)?.map(|gain| gain.max(0.0) * exposure.trail);
    tone.coverage = (1.0 - (3.0 * (flame.number("fg_opacity", 1.0)? - 1.0)).atan() / 1.25).max(0.0);
    tone.saturation = (flame.number("saturation", 1.0)? - 1.0).clamp(-1.0, 1.0);
    tone.vibrancy = tone.vibrancy.clamp(0.0, 1.0);
    tone.highlight_power = Tone::default().highlight_power;
    read_background(flame, tone, remarks)
}

fn read_sampling(
    flame: &mut Unread,
    sampling: &mut Sampling,
    remarks: &mut Vec<String>,
) -> Result<(), ReadError> {
    let supersample = f64::from(sampling.supersample);
    let mut radius = flame.number("filter", 0.75)?;
    let kernel = flame.peek(&["filter_kernel"]);
    let shape = kernel.map_or(KERNELS[0].1, |kernel| kernel.choice(&KERNELS, remarks));
    if kernel.is_some_and(|kernel| kernel.text == ADAPTIVE) {
        radius = 0.75 * (radius + 0.25);
    } else {
        flame.take("filter_kernel");
        flame.take("filter_type");
    }
    let is_filtered = 2.0 * supersample * shape.support() * radius >= 1.0;
    let sharpens =
        KERNELS.iter().take_while(|(name, _)| *name != "GAUSSIAN").any(|(_, other)| *other == shape);
    let density_radius = if is_filtered && sharpens { DENSITY_RADIUS } else { 0.0 };
    let radius = radius.min(MAX_RADIAL_FILTER_RADIUS / supersample);
    sampling.filter = Filter { shape, radius, radial: true, density_radius };
    // It rounds to the nearest bin, and centres its filter on the second bin of each pixel.
    sampling.shift = if is_filtered { supersample / 2.0 - 1.0 } else { 0.5 };
    let share = flame.number("antialias_amount", 0.25)?.clamp(0.0, 1.0);
    let radius = flame.number("antialias_radius", 0.5)?.clamp(0.0, MAX_JITTER_RADIUS);
    sampling.jitter = Jitter { share, radius };
    (sampling.estimator.radius, sampling.passes) = (0.0, 1);
    Ok(())
}

fn read_background(flame: &mut Unread, tone: &mut Tone, remarks: &mut Vec<String>) -> Result<(), ReadError> {
    // Each type has a centre, has none, or is no gradient.
    let types = [("GRADIENT_2X2_C", Some(true)), ("GRADIENT_2X2", Some(false)), ("SINGLE_COLOR", None)];
    let unnamed = if tone.background == [0.0; 3] { Some(true) } else { None };
    let kind = flame.take("background_type").map_or(unnamed, |kind| kind.choice(&types, remarks));
    let mut gradient = Gradient { centre: Some(flame.colour("background_cc")?), ..Gradient::default() };
    for (corner, name) in gradient.corners.iter_mut().zip(CORNERS) {
        *corner = flame.colour(name)?;
    }
    if let Some(has_centre) = kind {
        gradient.centre = gradient.centre.filter(|_| has_centre);
        let is_plain =
            gradient.corners.iter().chain(&gradient.centre).all(|colour| *colour == gradient.corners[0]);
        tone.background = if is_plain { gradient.corners[0] } else { gradient.middle() };
        tone.background_gradient = (!is_plain).then_some(gradient);
    }
    Ok(())
}

fn post_symmetry(flame: &mut Unread, remarks: &mut Vec<String>) -> Result<Option<PostSymmetry>, ReadError> {
    let order = flame.take("post_symmetry_order").map_or(Ok(3), Value::whole::<i32>)?;
    let turned = (order > 1).then(|| Copies::Turned(order.unsigned_abs().min(MAX_COPIES)));
    let types = [
        ("NONE", None),
        ("X_AXIS", Some(Copies::MirrorX)),
        ("Y_AXIS", Some(Copies::MirrorY)),
        ("POINT", turned),
    ];
    let copies = flame.take("post_symmetry_type").and_then(|kind| kind.choice(&types, remarks));
    let centre = flame.each(CENTRE, 0.0)?;
    let distance = flame.number("post_symmetry_distance", 1.25)?;
    let degrees = flame.number("post_symmetry_rotation", 6.0)?;
    Ok(copies.map(|copies| match copies {
        // It plots each point itself, and then all the turns, the one of 0 degrees too.
        Copies::Turned(_) => PostSymmetry { copies, centre, doubled: true, ..PostSymmetry::default() },
        _ => PostSymmetry { copies, centre, distance, degrees, doubled: false },
    }))
}

fn write(tag: &mut Tag, genome: &Genome, camera: &mut Camera) -> f64 {
    let unit = write_camera::jwildfire(tag, camera);
    let kept = |wanted: &str| {
        genome.foreign.attributes.iter().find(|(name, _)| name == wanted).map(|(_, value)| value)
    };
    let exposure =
        Exposure::new(genome, layers::turns_taken(genome), unit, |name| kept(name)?.trim().parse().ok());
    let Genome { tone, sampling, .. } = genome;
    let supersample = f64::from(sampling.supersample);
    let [brightness, contrast] = exposure.factors(supersample);
    let own_contrast = tone.contrast / contrast;
    let opacity = 1.0 + ((1.0 - tone.coverage.min(2.25)) * 1.25).tan() / 3.0;
    tag.numbers("quality", &[sampling.quality / (supersample * exposure.hits)])
        .each(["brightness", "contrast"], [tone.brightness / brightness, own_contrast])
        .numbers("low_density_brightness", &[tone.lift * own_contrast / exposure.hits])
        .each(
            ["white_level", "fg_opacity", "saturation"],
            [tone.white_level * WHITE, opacity, tone.saturation + 1.0],
        )
        .each(BALANCE, tone.balance.map(|gain| gain / exposure.trail))
        .each(["antialias_amount", "antialias_radius"], [sampling.jitter.share, sampling.jitter.radius]);
    if kept("filter_kernel").is_some_and(|kernel| kernel == ADAPTIVE) {
        tag.numbers("filter", &[sampling.filter.radius / 0.75 - 0.25]);
    } else if sampling.filter.shape != FilterShape::Nearest {
        tag.numbers("filter", &[sampling.filter.radius]).choice(
            "filter_kernel",
            &KERNELS,
            sampling.filter.shape,
        );
    }
    write_background(tag, tone);
    if let Some(symmetry) = genome.post_symmetry {
        let (kind, order) = match symmetry.copies {
            Copies::MirrorX => ("X_AXIS", 2),
            Copies::MirrorY => ("Y_AXIS", 2),
            Copies::Turned(order) => ("POINT", order),
        };
        tag.text("post_symmetry_type", kind).numbers("post_symmetry_order", &[order.into()]);
        tag.each(CENTRE, symmetry.centre);
        tag.each(["post_symmetry_distance", "post_symmetry_rotation"], [symmetry.distance, symmetry.degrees]);
    }
    0.0
}

fn write_background(tag: &mut Tag, tone: &Tone) {
    let Some(gradient) = tone.background_gradient else {
        tag.text("background_type", "SINGLE_COLOR");
        return;
    };
    tag.text("background_type", if gradient.centre.is_some() { "GRADIENT_2X2_C" } else { "GRADIENT_2X2" });
    for (name, colour) in
        CORNERS.into_iter().zip(gradient.corners).chain([("background_cc", gradient.middle())])
    {
        tag.numbers(name, &colour);
    }
}
