//! The quality of a flame, before any rating.

use super::Traits;

impl Traits {
    /// How likely it is to be worth a look, 0 to 1, before anything is known of the user's taste.
    pub fn quality(&self) -> f64 {
        if self.embedding.is_some() { self.finish.into() } else { self.interest() }
    }

    /// The quality from the measured traits alone, for breeding without the eye. `tools/eye/interest.py` fits it
    /// to the ratings that the eye learns from.
    fn interest(&self) -> f64 {
        let interest = 0.35 - 0.33 * self.rim.min(1.5) + 0.44 * self.evenness + 0.19 * self.clarity
            - 0.22 * self.noise
            - 1.9 * (self.detail - 0.3).powi(2)
            - 0.5 * (self.dimension - 1.7).powi(2);
        interest.clamp(0.0, 1.0).into()
    }
}
