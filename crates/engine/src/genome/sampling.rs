//! How many samples a picture takes, and how they are smoothed into pixels.

#[derive(Clone, Debug, PartialEq, serde::Deserialize)]
#[serde(default = "Sampling::presentable", deny_unknown_fields)]
pub struct Sampling {
    /// Samples a pixel.
    pub quality: f64,
    /// Bins along each side of a pixel.
    pub supersample: u32,
    /// The samples are split among this many histograms, whose logs are averaged.
    pub passes: u32,
    pub filter: Filter,
    pub estimator: Estimator,
    pub jitter: Jitter,
    /// How many bins the picture is moved right and down. Programs align their pixels differently.
    pub shift: f64,
}

/// Antialiasing by jitter: a sample moves in a random direction by `exp(radius * sqrt(-ln u)) - 1`
/// bins, where `u` is uniform from 0 to 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Jitter {
    /// The share of samples that move, 0 to 1.
    pub share: f64,
    pub radius: f64,
}

/// The spatial filter that gathers bins into pixels.
#[derive(Clone, Copy, Debug, PartialEq, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Filter {
    pub shape: FilterShape,
    /// In pixels.
    pub radius: f64,
    /// Whether the shape is a function of the distance in the plane, or is applied along each axis.
    pub radial: bool,
    /// If above 0, a radial filter takes only the colours, and a Gaussian of this radius the density.
    pub density_radius: f64,
}

/// Density estimation: a bin of `n` samples is spread over `radius / n^curve` pixels.
#[derive(Clone, Copy, Debug, PartialEq, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Estimator {
    /// 0 switches it off.
    pub radius: f64,
    pub minimum: f64,
    pub curve: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
pub enum FilterShape {
    #[default]
    Gaussian,
    Hermite,
    Box,
    Triangle,
    Bell,
    Bspline,
    Mitchell,
    Blackman,
    Catrom,
    Hanning,
    Hamming,
    Lanczos3,
    Lanczos2,
    Quadratic,
    /// Mitchell's cubic with B = 0.42 and C = 0.29.
    MitchellSmooth,
    SinePow5,
    SinePow10,
    SinePow15,
    /// Takes the first bin of each pixel and no other, whatever the radius.
    Nearest,
}

impl FilterShape {
    /// The shapes that flam3 has, with its names for them.
    pub const NAMED: [(&str, Self); 14] = [
        ("gaussian", Self::Gaussian),
        ("hermite", Self::Hermite),
        ("box", Self::Box),
        ("triangle", Self::Triangle),
        ("bell", Self::Bell),
        ("bspline", Self::Bspline),
        ("mitchell", Self::Mitchell),
        ("blackman", Self::Blackman),
        ("catrom", Self::Catrom),
        ("hanning", Self::Hanning),
        ("hamming", Self::Hamming),
        ("lanczos3", Self::Lanczos3),
        ("lanczos2", Self::Lanczos2),
        ("quadratic", Self::Quadratic),
    ];

    /// The filter's support, in radii.
    pub fn support(self) -> f64 {
        use FilterShape::*;
        match self {
            Nearest => 0.0,
            Box => 0.5,
            Hermite | Triangle | Blackman | Hanning | Hamming | SinePow5 | SinePow10 | SinePow15 => 1.0,
            Gaussian | Bell | Quadratic => 1.5,
            Bspline | Mitchell | MitchellSmooth | Catrom | Lanczos2 => 2.0,
            Lanczos3 => 3.0,
        }
    }
}

impl Sampling {
    /// For a file that gives no quality, where flam3's one sample a pixel would show only noise.
    pub fn presentable() -> Self {
        Self { quality: 500.0, ..Self::default() }
    }
}

impl Default for Sampling {
    fn default() -> Self {
        Self {
            quality: 1.0,
            supersample: 1,
            passes: 1,
            filter: Filter::default(),
            estimator: Estimator::default(),
            jitter: Jitter::default(),
            shift: 0.0,
        }
    }
}

impl Default for Filter {
    fn default() -> Self {
        Self { shape: FilterShape::Gaussian, radius: 0.5, radial: false, density_radius: 0.0 }
    }
}

impl Default for Estimator {
    fn default() -> Self {
        Self { radius: 9.0, minimum: 0.0, curve: 0.4 }
    }
}
