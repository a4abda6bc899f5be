//! The bounds that a genome must keep before it is rendered. They lie well above real use.

pub use super::checks::InvalidGenome;
use super::checks::{Checked, check_axes, finite, positive, require, within};
pub use super::xform_limits::MAX_VARIATIONS;
use super::xform_limits::check_xform;
use super::{Animation, ColourModel, Copies, Curve, Genome, LayerWeight, Scaling, Subflame, Xform};

pub const MAX_DIMENSIONS: usize = 8;
/// In one layer, with those of its subflames.
pub const MAX_XFORMS: usize = 2_000;
/// How many flames deep subflames may go.
pub const MAX_NESTING: usize = 3;
pub const MAX_SYMMETRY: u32 = 500;
pub const MAX_SIDE: u32 = 65_535;
pub const MAX_PIXELS: u64 = 1_000_000_000;
pub const MAX_SUPERSAMPLE: u32 = 16;
pub const MAX_QUALITY: f64 = 1e9;
pub const MAX_PASSES: u32 = 10_000;
pub const MAX_FILTER_RADIUS: f64 = 50.0;
pub const MAX_ESTIMATOR_RADIUS: f64 = 200.0;
/// In bins. A radial filter's cost grows with the square of this.
pub const MAX_RADIAL_FILTER_RADIUS: f64 = 24.0;
pub const MAX_JITTER_RADIUS: f64 = 10.0;
/// In bins.
pub const MAX_SHIFT: f64 = 16.0;
pub const MAX_LAYERS: usize = 64;
/// A sample may add four times its count to a colour sum.
pub const MAX_COLOUR_GAIN: f64 = 4.0;
pub const MAX_KNOTS: usize = 256;
/// For the tone's factors, which must stay well inside the range of `f32`.
pub const MAX_FACTOR: f64 = 1e6;

impl Genome {
    /// Whether it can be rendered at all; not whether the picture is any good.
    #[doc(hidden)]
    pub fn check(&self) -> Checked {
        self.check_system()?;
        self.check_camera()?;
        self.check_sampling()?;
        self.check_tone()?;
        self.check_animation()
    }

    /// Whether the chaos game can be played, whatever the camera.
    #[doc(hidden)]
    pub fn check_system(&self) -> Checked {
        self.check_post_symmetry()?;
        within("the number of layers", 1.0 + self.layers.len() as f64, 1.0, MAX_LAYERS as f64)?;
        require(self.layers.is_empty() || self.colour_model != ColourModel::Shares, || {
            "a flame with layers cannot be coloured by shares; choose another colour model".into()
        })?;
        for (index, layer) in self.split_layers().iter().enumerate() {
            layer.check_layer().map_err(|fault| match self.layers.len() {
                0 => fault,
                _ => InvalidGenome(format!("layer {}: {fault}", index + 1)),
            })?;
        }
        require(self.total_layer_samples() > 0.0, || "every layer's share of the samples is 0".into())
    }

    fn check_post_symmetry(&self) -> Checked {
        let Some(symmetry) = self.post_symmetry else { return Ok(()) };
        if let Copies::Turned(order) = symmetry.copies {
            within("the post symmetry's order", order, 1.0, MAX_SYMMETRY)?;
        }
        finite("the post symmetry", [symmetry.distance, symmetry.degrees].into_iter().chain(symmetry.centre))
    }

    fn check_layer(&self) -> Checked {
        let LayerWeight { samples, colour } = self.layer_weight;
        within("the layer's samples", samples, 0.0, MAX_FACTOR)?;
        within("the layer's colour", colour, 0.0, MAX_COLOUR_GAIN)?;
        within("dimensions", self.dimensions as f64, 1.0, MAX_DIMENSIONS as f64)?;
        require(!self.xforms.is_empty(), || "the flame has no xforms, so there is nothing to draw".into())?;
        let count = count_xforms(&mut self.xforms.iter().chain(&self.finals), 0)?;
        within("the number of xforms", count as f64, 1.0, MAX_XFORMS as f64)?;
        if let Some(symmetry) = self.symmetry {
            within("the symmetry's order", symmetry.order, 1.0, MAX_SYMMETRY)?;
        }
        for (role, xforms) in [("xform", &self.xforms), ("final xform", &self.finals)] {
            for (index, xform) in xforms.iter().enumerate() {
                check_xform(xform, self.dimensions)
                    .and_then(|()| xform.subflames.iter().try_for_each(check_subflame))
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
        let (lens, fade) = (camera.depth_of_field, camera.depth_fade);
        within("the depth of field's blur", lens.blur, 0.0, f64::MAX)?;
        finite("the depth of field's focus", lens.focus)?;
        within("the depth of field's power", lens.power, -MAX_FACTOR, MAX_FACTOR)?;
        within("the depth of field's sharp", lens.sharp, 0.0, f64::MAX)?;
        within("the depth of field's rim", lens.rim, 0.0, 1.0)?;
        within("the depth of field's peripheral", lens.peripheral, 0.0, f64::MAX)?;
        within("the depth of field's margin", lens.margin, 0.0, f64::MAX)?;
        within("the depth fade's rate", fade.rate, 0.0, f64::MAX)?;
        finite("the depth fade's start", [fade.start])?;
        fade.colour
            .iter()
            .try_for_each(|&part| within("the depth fade's colour", part, 0.0, MAX_COLOUR_GAIN))?;
        let dimensions = self.layers.iter().map(|layer| layer.dimensions).fold(self.dimensions, usize::max);
        camera.turns.iter().try_for_each(|turn| {
            finite("a turn of the camera", [turn.degrees])?;
            check_axes("a turn of the camera", turn.axes, dimensions.max(3))
        })
    }

    fn check_sampling(&self) -> Checked {
        let sampling = &self.sampling;
        positive("quality", sampling.quality)?;
        within("quality", sampling.quality, 0.0, MAX_QUALITY)?;
        within("supersample", sampling.supersample, 1.0, MAX_SUPERSAMPLE)?;
        within("passes", sampling.passes, 1.0, MAX_PASSES)?;
        within("filter", sampling.filter.radius, 0.0, MAX_FILTER_RADIUS)?;
        if sampling.filter.radial {
            let max = MAX_RADIAL_FILTER_RADIUS / f64::from(sampling.supersample);
            within("a radial filter's radius", sampling.filter.radius, 0.0, max)?;
            within("the filter's density_radius", sampling.filter.density_radius, 0.0, max)?;
        } else {
            require(sampling.filter.density_radius == 0.0, || {
                "the filter has a density_radius but is not radial; set it to 0, or set radial".into()
            })?;
        }
        within("the jitter's share", sampling.jitter.share, 0.0, 1.0)?;
        within("the jitter's radius", sampling.jitter.radius, 0.0, MAX_JITTER_RADIUS)?;
        within("shift", sampling.shift, -MAX_SHIFT, MAX_SHIFT)?;
        let estimator = sampling.estimator;
        within("estimator_radius", estimator.radius, 0.0, MAX_ESTIMATOR_RADIUS)?;
        if estimator.radius > 0.0 {
            within("estimator_minimum", estimator.minimum, 0.0, MAX_ESTIMATOR_RADIUS)?;
            positive("estimator_curve", estimator.curve)?;
        }
        Ok(())
    }

    fn check_animation(&self) -> Checked {
        let Animation { time, zoom, hsv_rgb_palette_blend, shutter, motion, .. } = self.animation;
        if let Some(motion) = motion {
            within("the motion's sway", motion.sway, -180.0, 180.0)?;
            within("the motion's swell", motion.swell, -10.0, 10.0)?;
            within("the motion's zoom", motion.zoom, -20.0, 20.0)?;
        }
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
        finite("background", tone.background)?;
        within("contrast", tone.contrast, 1.0 / MAX_FACTOR, MAX_FACTOR)?;
        within("lift", tone.lift, -MAX_FACTOR, MAX_FACTOR)?;
        within("white_level", tone.white_level, 1.0 / MAX_FACTOR, MAX_FACTOR)?;
        tone.balance.iter().try_for_each(|&gain| within("balance", gain, 0.0, MAX_FACTOR))?;
        within("coverage", tone.coverage, 0.0, MAX_FACTOR)?;
        within("saturation", tone.saturation, -1.0, 1.0)?;
        if let Some(gradient) = tone.background_gradient {
            let mut parts = gradient.corners.into_iter().chain(gradient.centre).flatten();
            parts.try_for_each(|part| within("a colour of background_gradient", part, 0.0, 1.0))?;
        }
        tone.curves.each().into_iter().try_for_each(check_curve)
    }
}

/// Counts those of subflames too. It gives up past the limit, since shared subflames can multiply.
fn count_xforms(xforms: &mut dyn Iterator<Item = &Xform>, depth: usize) -> Result<usize, InvalidGenome> {
    require(depth <= MAX_NESTING, || format!("subflames are nested more than {MAX_NESTING} deep"))?;
    let mut count = 0;
    for xform in xforms {
        count += 1;
        for subflame in &xform.subflames {
            if count <= MAX_XFORMS {
                count += count_xforms(&mut subflame.xforms(), depth + 1)?;
            }
        }
    }
    Ok(count)
}

fn check_subflame(subflame: &Subflame) -> Checked {
    let Subflame { weight, scale, angle, offset, colour_to_z, colour_speed, .. } = *subflame;
    finite(
        "a subflame's setting",
        [weight, scale, angle, colour_to_z, colour_speed].into_iter().chain(offset),
    )?;
    let inner = subflame.genome(ColourModel::Palette);
    inner.check_layer().map_err(|fault| InvalidGenome(format!("subflame: {fault}")))
}

fn check_curve(curve: &Curve) -> Checked {
    match curve {
        Curve::Identity => Ok(()),
        Curve::Spline(knots) => {
            within("the number of a curve's knots", knots.len() as f64, 1.0, MAX_KNOTS as f64)?;
            knots.as_flattened().iter().try_for_each(|&part| within("a curve's knot", part, 0.0, 1.0))?;
            require(knots.is_sorted_by(|one, next| one[0] < next[0]), || {
                "a curve's knots are out of order; give each a larger input than the one before".into()
            })
        }
        Curve::Bezier(points) => points.iter().try_for_each(|&[height, weight]| {
            within("a curve's height", height, -MAX_FACTOR, MAX_FACTOR)?;
            within("a curve's weight", weight, 0.0, MAX_FACTOR)
        }),
    }
}
