//! How a colour index picks a palette entry.

/// The rule that turns a colour index from 0 to 1 into one of a palette's 256 entries. The rules differ
/// by at most two entries, which shows in a palette of thin stripes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
pub enum Lookup {
    /// `floor(256 c)`, as in flam3.
    #[default]
    Floor256,
    /// `floor(255 c)`, as in Fractorium.
    Floor255,
    /// `round(255 c)`, as in Apophysis.
    Round255,
    /// `round(254 c)`, as in JWildfire.
    Round254,
}

impl Lookup {
    /// `[a, b]` such that index `c` lies at `a c + b` along the entries. A smooth palette does not round.
    pub fn line(self, smooth: bool) -> [f64; 2] {
        let half = if smooth { 0.0 } else { 0.5 };
        match self {
            Self::Floor256 => [256.0, 0.0],
            Self::Floor255 => [255.0, 0.0],
            Self::Round255 => [255.0, half],
            Self::Round254 => [254.0, half],
        }
    }
}
