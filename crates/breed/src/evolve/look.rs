//! Giving one flame the look of another: its palette, its style and its exposure.

use engine::genome::{Genome, Tone};

use super::candidate::in_style;
use super::colouring::{self, Fit};
use super::names::Style;
use super::settings::Settings;
use crate::judge::{self, PointCloud, Probe};

/// The same shape and view in the other's look. Brightness and gamma are metered again, to the other's lightness,
/// since the same numbers would expose two shapes differently.
pub fn dressed(genome: &Genome, look: &Genome) -> Genome {
    let style = Style::of(look);
    let mut dressed = in_style(genome, style, &Settings::default(), 0);
    dressed.palette = look.palette.clone();
    dressed.layers.iter_mut().for_each(|layer| layer.palette = look.palette.clone());
    dressed.tone =
        Tone { brightness: dressed.tone.brightness, gamma: dressed.tone.gamma, ..look.tone.clone() };
    if dressed.check().is_ok() {
        let cloud = PointCloud::of(&dressed, 0);
        colouring::fit(&mut dressed, &cloud, Fit::Spread);
    }
    let metering = style.definition().metering;
    let gain = judge::traits(look).filter(|_| metering.is_light).map_or(1.0, |traits| traits.exposure_gain());
    if let Some(probe) = Probe::start(&dressed, 0) {
        dressed.tone = probe.exposure(&dressed, metering.times(gain));
    }
    dressed
}
