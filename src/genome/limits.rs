//! The bounds that a genome must keep before it is rendered. They lie well above real use.

use thiserror::Error;

use super::{Animation, Genome, Scaling, Xform};

pub const MAX_DIMENSIONS: usize = 8;
pub const MAX_XFORMS: usize = 2_000;
pub const MAX_VARIATIONS: usize = 256;
pub const MAX_SYMMETRY: u32 = 500;
pub const MAX_SIDE: u32 = 65_535;
pub const MAX_PIXELS: u64 = 1_000_000_000;
pub const MAX_SUPERSAMPLE: u32 = 16;
pub const MAX_QUALITY: f64 = 1e9;
pub const MAX_PASSES: u32 = 10_000;
pub const MAX_FILTER_RADIUS: f64 = 50.0;
pub const MAX_ESTIMATOR_RADIUS: f64 = 200.0;

/// Why a genome cannot be rendered. The message names the setting to change.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
#[error("{0}")]
pub struct InvalidGenome(String);

type Checked = Result<(), InvalidGenome>;

fn require(holds: bool, complaint: impl FnOnce() -> String) -> Checked {
    if holds { Ok(()) } else { Err(InvalidGenome(complaint())) }
}

fn within(setting: &str, value: impl Into<f64>, min: f64, max: impl Into<f64>) -> Checked {
    let (value, max) = (value.into(), max.into());
    require((min..=max).contains(&value), || match max {
        f64::MAX => format!("{setting} is {value}; set it to {min} or more"),
        _ => format!("{setting} is {value}; set it between {min} and {max}"),
    })
}

fn positive(setting: &str, value: f64) -> Checked {
    require(value > 0.0 && value.is_finite(), || format!("{setting} is {value}; set it above 0"))
}

fn finite(setting: &str, values: impl IntoIterator<Item = f64>) -> Checked {
    require(values.into_iter().all(f64::is_finite), || format!("{setting} is not a finite number"))
}

impl Genome {
    /// Whether it can be rendered at all; not whether the picture is any good.
    pub(crate) fn check(&self) -> Checked {
        self.check_system()?;
        self.check_camera()?;
        self.check_sampling()?;
        self.check_tone()?;
        self.check_animation()
    }

    /// Whether the chaos game can be played, whatever the camera.
    pub(crate) fn check_system(&self) -> Checked {
        within("dimensions", self.dimensions as f64, 1.0, MAX_DIMENSIONS as f64)?;
        require(!self.xforms.is_empty(), || "the flame has no xforms, so there is nothing to draw".into())?;
        let count = self.xforms.len() + self.finals.len();
        within("the number of xforms", count as f64, 1.0, MAX_XFORMS as f64)?;
        if let Some(symmetry) = self.symmetry {
            within("the symmetry's order", symmetry.order, 1.0, MAX_SYMMETRY)?;
        }
        for (role, xforms) in [("xform", &self.xforms), ("final xform", &self.finals)] {
            for (index, xform) in xforms.iter().enumerate() {
                check_xform(xform, self.dimensions)
                    .map_err(|fault| InvalidGenome(format!("{role} {}: {fault}", index + 1)))?;
            }
        }
        require(self.xforms.iter().any(|xform| xform.weight > 0.0), || {
            "every xform's weight is 0; give at least one a weight".into()
        })
    }

    fn check_camera(&self) -> Checked {
        let camera = &self.camera;
        let [width, height] = camera.size;
        within("the width in size", width, 1.0, MAX_SIDE)?;
        within("the height in size", height, 1.0, MAX_SIDE)?;
        require(camera.pixels() <= MAX_PIXELS, || {
            format!("size {width}x{height} is over {MAX_PIXELS} pixels; set a smaller size")
        })?;
        positive("scale", camera.scale)?;
        finite("the camera's centre", camera.centre)?;
        finite("the camera's rotation", [camera.rotation])?;
        finite("the camera's pivot", camera.pivot.iter().copied())?;
        finite("the camera's perspective", [camera.perspective])?;
        camera.turns.iter().try_for_each(|turn| {
            finite("a turn of the camera", [turn.degrees])?;
            check_axes("a turn of the camera", turn.axes, self.dimensions)
        })
    }

    fn check_sampling(&self) -> Checked {
        let sampling = &self.sampling;
        positive("quality", sampling.quality)?;
        within("quality", sampling.quality, 0.0, MAX_QUALITY)?;
        within("supersample", sampling.supersample, 1.0, MAX_SUPERSAMPLE)?;
        within("passes", sampling.passes, 1.0, MAX_PASSES)?;
        within("filter", sampling.filter.radius, 0.0, MAX_FILTER_RADIUS)?;
        let estimator = sampling.estimator;
        within("estimator_radius", estimator.radius, 0.0, MAX_ESTIMATOR_RADIUS)?;
        if estimator.radius > 0.0 {
            within("estimator_minimum", estimator.minimum, 0.0, MAX_ESTIMATOR_RADIUS)?;
            positive("estimator_curve", estimator.curve)?;
        }
        Ok(())
    }

    fn check_animation(&self) -> Checked {
        let Animation { time, zoom, hsv_rgb_palette_blend, shutter, .. } = self.animation;
        finite("time", [time])?;
        within("zoom", zoom, -100.0, 100.0)?;
        finite("hsv_rgb_palette_blend", [hsv_rgb_palette_blend])?;
        finite("the temporal filter", [shutter.width, shutter.exponent])
    }

    fn check_tone(&self) -> Checked {
        let tone = &self.tone;
        if let Scaling::Root(degree) = tone.scaling {
            positive("the root's degree", degree)?;
        }
        within("brightness", tone.brightness, 0.0, f64::MAX)?;
        positive("gamma", tone.gamma)?;
        within("gamma_threshold", tone.gamma_threshold, 0.0, f64::MAX)?;
        finite("vibrancy", [tone.vibrancy])?;
        finite("highlight_power", [tone.highlight_power])?;
        finite("background", tone.background)
    }
}

fn check_xform(xform: &Xform, dimensions: usize) -> Checked {
    within("weight", xform.weight, 0.0, f64::MAX)?;
    xform.xaos.iter().try_for_each(|&factor| within("a xaos factor", factor, 0.0, f64::MAX))?;
    finite("colour", xform.colour.iter().copied())?;
    finite("colour_speed", [xform.colour_speed])?;
    within("opacity", xform.opacity, 0.0, f64::MAX)?;
    for affine in [&xform.affine, &xform.post] {
        require(affine.is_finite(), || "an affine holds a value that is not a finite number".into())?;
        require(affine.dimensions() <= dimensions.max(2), || {
            format!("an affine has {} dimensions; raise the flame's dimensions", affine.dimensions())
        })?;
    }
    for motion in &xform.motions {
        let variations =
            motion.variations.iter().flat_map(|moved| moved.params.iter().chain([&moved.weight]));
        let amounts = [motion.weight, motion.colour, motion.colour_speed, motion.opacity];
        finite(
            "a motion",
            amounts.iter().chain(&motion.affine).chain(&motion.post).chain(variations).copied(),
        )?;
    }
    within("the number of variations", xform.variations.len() as f64, 0.0, MAX_VARIATIONS as f64)?;
    xform.variations.iter().try_for_each(|variation| {
        let name = variation.kind.name();
        finite(name, variation.params.iter().copied().chain([variation.weight]))?;
        check_axes(name, variation.axes, dimensions)
    })
}

fn check_axes(owner: &str, [first, second]: [usize; 2], dimensions: usize) -> Checked {
    let last = dimensions.max(2) - 1;
    require(first != second && first.max(second) <= last, || {
        format!("{owner} has axes {first} and {second}; choose two different axes from 0 to {last}")
    })
}
