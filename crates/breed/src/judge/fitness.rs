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
        let interest = 0.38 - 0.16 * self.rim.min(1.5) + 0.28 * self.evenness + 0.13 * self.clarity
            - 0.25 * self.noise
            - 0.62 * (self.detail - 0.3).powi(2)
            - 0.91 * (self.dimension - 1.7).powi(2);
        interest.clamp(0.0, 1.0).into()
    }
}
