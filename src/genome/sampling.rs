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
}

/// The spatial filter that gathers bins into pixels.
#[derive(Clone, Copy, Debug, PartialEq, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Filter {
    pub shape: FilterShape,
    /// In pixels.
    pub radius: f64,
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
}

impl FilterShape {
    /// Every shape, with flam3's name for it.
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
        }
    }
}

impl Default for Filter {
    fn default() -> Self {
        Self { shape: FilterShape::Gaussian, radius: 0.5 }
    }
}

impl Default for Estimator {
    fn default() -> Self {
        Self { radius: 9.0, minimum: 0.0, curve: 0.4 }
    }
}
