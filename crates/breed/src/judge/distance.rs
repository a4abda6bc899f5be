//! The perceptual distance between flames.

use super::Traits;

/// Flames closer than this are the same picture to a person.
pub const SAME_LOOK: f64 = 0.1;

/// The weights of the three parts of a distance. The eye knows what kind of picture it is, and the
/// descriptor where its light lies. Colour counts least, since a recoloured flame is still a twin.
const EYE: f64 = 0.56;
const LAYOUT: f64 = 0.55;
const COLOUR: f64 = 0.6;

fn rms_difference(a: &[u8], b: &[u8]) -> f64 {
    let squares: u32 = a.iter().zip(b).map(|(a, b)| u32::from(a.abs_diff(*b)).pow(2)).sum();
    (f64::from(squares) / a.len().max(1) as f64).sqrt()
}

impl Traits {
    /// How different two flames look: 0 for the same picture, about 0.6 for unrelated ones.
    pub fn distance(&self, other: &Self) -> f64 {
        let colour = rms_difference(self.descriptor.parts().1, other.descriptor.parts().1) / 130.0;
        // Small differences of exposure do not make another picture.
        let key = f64::from((self.key - other.key).abs() - 0.08).max(0.0);
        let share = if self.embedding.is_some() && other.embedding.is_some() { COLOUR } else { 1.0 };
        self.shape_distance(other).hypot(share * colour.hypot(key))
    }

    /// The part of [`Self::distance`] that colour has no share in.
    pub fn shape_distance(&self, other: &Self) -> f64 {
        let measured = self.layout_distance(other);
        let seen = self.embedding.as_ref().zip(other.embedding.as_ref()).map(|(a, b)| a.distance(b));
        seen.map_or(measured, |seen| (EYE * seen).hypot(LAYOUT * measured))
    }

    fn layout_distance(&self, other: &Self) -> f64 {
        let layout = rms_difference(self.descriptor.parts().0, other.descriptor.parts().0) / 90.0;
        let style = |measured: &Self| {
            [
                measured.detail,
                measured.form,
                measured.flow,
                measured.wiriness,
                0.3 * measured.mirror,
                0.3 * measured.radial,
            ]
        };
        let texture: f32 = style(self).iter().zip(style(other)).map(|(a, b)| (a - b).powi(2)).sum();
        (layout * layout + f64::from(texture)).sqrt()
    }
}
