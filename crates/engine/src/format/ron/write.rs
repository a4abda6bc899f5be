//! Writes a flame as RON.

use super::layout::{Ron, VERSION, as_debug, block, changed, group, records};
use crate::format::palette::{hex, is_whole};
use crate::genome::*;

/// The genome in the native format.
pub fn to_ron(genome: &Genome) -> String {
    let (genome, blank) = (genome.as_stored(), Genome::new(Vec::new()));
    let mut fields = vec![format!("version: {VERSION}")];
    fields.extend(changed!(genome, blank; name, dimensions, xforms, finals, symmetry, colour_model, palette));
    fields.extend(changed!(genome, blank; layer_weight, layers, post_symmetry));
    fields.push(format!("camera: {}", genome.camera.ron()));
    fields.extend(changed!(genome, blank; tone));
    fields.push(format!("sampling: {}", genome.sampling.ron()));
    fields.extend(changed!(genome, blank; animation, lineage, foreign));
    block("Flame(", &fields, ")") + "\n"
}

/// A list, unless there is just one.
pub fn to_ron_list(genomes: &[Genome]) -> String {
    match genomes {
        [genome] => to_ron(genome),
        _ => format!(
            "[\n{}]\n",
            genomes.iter().map(|genome| to_ron(genome).trim_end().to_owned() + ",\n").collect::<String>()
        ),
    }
}

records! {
    Symmetry { always: [order, mirror] }
    Camera { always: [size, scale], changed: [centre, rotation, turns, pivot, perspective, sees_behind, depth_of_field, depth_fade] }
    DepthOfField { always: [], changed: [blur, defocus, focus, power, sharp, rim, peripheral, margin] }
    DepthFade { always: [], changed: [rate, start, colour] }
    Layer { always: [], changed: [weight, dimensions, xforms, finals, symmetry, palette, foreign] }
    LayerWeight { always: [], changed: [samples, colour] }
    PostSymmetry { always: [copies], changed: [centre, distance, degrees, doubled] }
    Gradient { always: [corners], changed: [centre] }
    Curves { always: [], changed: [all, red, green, blue] }
    Jitter { always: [], changed: [share, radius] }
    Turn { always: [axes, degrees] }
    Tone { always: [], changed: [scaling, brightness, gamma, gamma_threshold, vibrancy, highlight_power, background, early_clip,
        contrast, lift, white_level, balance, coverage, background_gradient, curves, saturation] }
    Sampling { always: [quality], changed: [supersample, passes, filter, estimator, jitter, shift] }
    Filter { always: [], changed: [shape, radius, radial, density_radius] }
    Estimator { always: [], changed: [radius, minimum, curve] }
    Animation { always: [], changed: [time, zoom, interpolation, interpolation_type, palette_interpolation, hsv_rgb_palette_blend, shutter, motion] }
    Loop { always: [], changed: [turn, sway, swell, swelling, colours, orbit, zoom, endless] }
    Shutter { always: [], changed: [samples, filter, width, exponent] }
    Lineage { always: [], changed: [parents, operator, family, style] }
}

as_debug!(Copies, Defocus, ColourModel, FilterShape, Scaling);
as_debug!(Interpolation, InterpolationType, PaletteInterpolation, TemporalFilter);

impl Ron for Curve {
    fn ron(&self) -> String {
        match self {
            Self::Identity => "Identity".into(),
            Self::Spline(knots) => format!("Spline({})", knots.ron()),
            Self::Bezier(points) => format!("Bezier({})", points.ron()),
        }
    }
}

impl Ron for Palette {
    fn ron(&self) -> String {
        let default = Self::default();
        let mut fields: Vec<String> = changed!(self, default; name, smooth, lookup).collect();
        let colours: Vec<[f32; 3]> = self.stops().iter().map(|stop| stop.rgb).collect();
        if is_whole(colours.as_flattened()) && Self::even(&colours).stops() == self.stops() {
            let rows =
                colours.chunks(12).map(|row| row.iter().map(|rgb| hex(rgb)).collect::<Vec<_>>().join(" "));
            fields.push(format!("colours: \"{}\"", rows.collect::<Vec<_>>().join("\n          ")));
        } else {
            let stops = self.stops().iter().map(|stop| {
                let alpha = (stop.alpha != 255.0).then_some(stop.alpha);
                [f32::from(stop.index)].into_iter().chain(stop.rgb).chain(alpha).collect::<Vec<_>>().ron()
            });
            let rows: Vec<String> = stops.collect::<Vec<_>>().chunks(3).map(|row| row.join(", ")).collect();
            fields.push(format!("stops: {}", group("[", &rows, "]")));
        }
        group("(", &fields, ")")
    }
}
