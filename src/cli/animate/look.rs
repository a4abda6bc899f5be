//! The flags that override what the flames say of their size, blending and blur.

use engine::genome::{Genome, Interpolation, InterpolationType, PaletteInterpolation, TemporalFilter};

use crate::cli::sizing::Sizing;
use crate::cli::values::{named, not_negative};

/// `exp` with no exponent would be `box`.
const USUAL_EXPONENT: f64 = 2.0;

#[derive(clap::Args)]
#[command(next_help_heading = "Instead of the flames' own settings")]
pub struct Look {
    #[command(flatten)]
    sizing: Sizing,
    /// How affines blend: log keeps a turn a turn, linear mixes number by number
    #[arg(long, value_name = "HOW", value_parser = named(&InterpolationType::NAMED[..2]))]
    interpolation: Option<InterpolationType>,
    /// Passes through keyframes on a curve, with no corners
    #[arg(long, conflicts_with = "ring")]
    smooth: bool,
    /// How one palette becomes the next
    #[arg(long, value_name = "HOW", value_parser = named(&PaletteInterpolation::NAMED))]
    palette_blend: Option<PaletteInterpolation>,
    /// Motion blur: how many frames the shutter is open for; 0 is none
    #[arg(long, value_name = "FRAMES", value_parser = not_negative)]
    blur: Option<f64>,
    /// How the moments of the blur are weighted; exp leaves a trail behind what moves
    #[arg(long, value_name = "SHAPE", value_parser = named(&TemporalFilter::NAMED))]
    blur_filter: Option<TemporalFilter>,
    /// Tones this many parts of the blur apart and averages them: slower, but what moves is not too bright
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    passes: Option<u32>,
}

impl Look {
    pub fn apply(&self, genome: &mut Genome) {
        self.sizing.apply(genome);
        let Genome { sampling, animation, .. } = genome;
        sampling.passes = self.passes.unwrap_or(sampling.passes);
        animation.interpolation_type = self.interpolation.unwrap_or(animation.interpolation_type);
        animation.palette_interpolation = self.palette_blend.unwrap_or(animation.palette_interpolation);
        if self.smooth {
            animation.interpolation = Interpolation::Smooth;
        }
        let shutter = &mut animation.shutter;
        if self.blur.is_some() || self.blur_filter.is_some() {
            shutter.open(self.blur.unwrap_or(shutter.width));
        }
        shutter.filter = self.blur_filter.unwrap_or(shutter.filter);
        if self.blur_filter == Some(TemporalFilter::Exp) && shutter.exponent == 0.0 {
            shutter.exponent = USUAL_EXPONENT;
        }
    }
}
