//! The bounds that a genome must keep before it is rendered. They lie well above real use.

pub use super::checks::InvalidGenome;
use super::checks::{Checked, check_axes, finite, positive, require, within};
pub use super::xform_limits::MAX_VARIATIONS;
use super::xform_limits::check_xform;
use super::{Animation, Genome, Scaling};

pub const MAX_DIMENSIONS: usize = 8;
pub const MAX_XFORMS: usize = 2_000;
pub const MAX_SYMMETRY: u32 = 500;
pub const MAX_SIDE: u32 = 65_535;
pub const MAX_PIXELS: u64 = 1_000_000_000;
pub const MAX_SUPERSAMPLE: u32 = 16;
pub const MAX_QUALITY: f64 = 1e9;
pub const MAX_PASSES: u32 = 10_000;
pub const MAX_FILTER_RADIUS: f64 = 50.0;
pub const MAX_ESTIMATOR_RADIUS: f64 = 200.0;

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
