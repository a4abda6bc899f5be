//! The prior fitness of a flame, before any rating.

use super::Traits;

/// 0 at `from` and nearly 1 at `to`. It rises gently for a little longer, so that good flames do not tie.
fn ramp(value: f32, from: f32, to: f32) -> f32 {
    let along = (value - from) / (to - from);
    0.92 * along.clamp(0.0, 1.0) + 0.16 * (along - 1.0).clamp(0.0, 0.5)
}

/// The eye's share of the prior. The rest is a check on it: a search can find what either overrates, but
/// seldom what both do.
const FINISH: f64 = 0.75;

impl Traits {
    /// How likely it is to be worth a look, 0 to 1, before anything is known of the user's taste.
    pub fn prior(&self) -> f64 {
        let share = if self.embedding.is_some() { FINISH } else { 0.0 };
        share * f64::from(self.finish) + (1.0 - share) * self.interest()
    }

    /// The prior from the measured traits alone.
    /// Every factor levels off, so that a search gains nothing by driving one to an extreme.
    pub fn interest(&self) -> f64 {
        // A figure on a ground and a field of colour are good in different ways.
        let field = f64::from(((self.evenness - 0.85) / 0.1).clamp(0.0, 1.0));
        (1.0 - field) * self.figure_interest() + field * self.field_interest()
    }

    fn field_interest(&self) -> f64 {
        product([
            (0.7, ramp(self.contrast, 0.07, 0.19)),
            (0.6, ramp(self.form, 0.06, 0.16)),
            (0.5, ramp(self.detail, 0.04, 0.14)),
            // A texture with no large shapes is only wallpaper.
            (0.6, ramp(self.masses, 0.15, 0.5)),
            (0.4, ramp(self.detail + self.form, 0.9, 0.55)),
            (0.3, ramp(self.flow, 0.2, 0.42)),
            (0.6, ramp(self.noise, 0.45, 0.18)),
            (0.6, ramp(self.smoothness, 0.45, 0.1)),
            (0.35, ramp(self.variety, 0.06, 0.25)),
            (0.5, ramp(self.glare, 0.25, 0.1)),
            (0.6, ramp(self.clarity, 0.3, 0.75)),
        ])
    }

    fn figure_interest(&self) -> f64 {
        // A light picture has less room for colour.
        let chroma = 1.0 + 3.0 * (self.key - 0.3).max(0.0);
        product([
            // A bright subject may stand on black.
            (0.7, ramp(self.coverage + 0.07 * self.heart.min(3.0), 0.25, 0.85)),
            (0.55, ramp(self.heart, 0.2, 1.2)),
            (0.7, ramp(self.detail, 0.08, 0.28)),
            (0.5, ramp(self.form, 0.1, 0.23)),
            // Past a point, more structure is only scratches and dots.
            (0.4, ramp(self.detail + self.form, 1.1, 0.7)),
            (0.45, ramp(self.flow, 0.2, 0.42)),
            (0.55, ramp(self.wiriness, 0.26, 0.0)),
            (0.5, ramp(self.contrast, 0.13, 0.24)),
            (0.5, ramp(self.noise, 0.6, 0.3)),
            (0.55, ramp(self.smoothness, 0.35, 0.05)),
            (0.3, ramp(self.colour * chroma * chroma, 0.2, 0.6)),
            (0.35, ramp(self.variety * chroma, 0.12, 0.45)),
            (0.5, ramp(self.glare, 0.15, 0.04)),
            (0.4, ramp(self.clarity, 0.4, 0.9)),
            (0.5, ramp(self.dimension, 1.4, 1.7)),
        ])
    }
}

/// Each factor is its weight and its level; a level of 0 takes that share off.
fn product<const COUNT: usize>(factors: [(f32, f32); COUNT]) -> f64 {
    let kept = factors.map(|(weight, level)| f64::from(1.0 - weight * (1.0 - level)));
    kept.iter().product::<f64>().powf(0.6)
}
