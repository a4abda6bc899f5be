//! The flame that the benchmarks time.

use flamebreed_engine::genome::{Affine, Genome, Variation, Xform};
use flamebreed_engine::render::{Progress, RenderOptions, accumulate};
use flamebreed_engine::variation::Kind;

/// A flame of any number of xforms, which fills most of its picture.
#[derive(Clone, Copy)]
pub struct Specimen {
    /// Each has `linear` and one other variation.
    pub xforms: usize,
    /// Whether a third of the xforms may not follow each one.
    pub xaos: bool,
    /// 2 or more.
    pub dimensions: usize,
    /// Bins along each side of a pixel.
    pub supersample: u32,
    /// 0 switches density estimation off.
    pub estimator_radius: f64,
}

impl Specimen {
    /// Like most flames.
    pub const USUAL: Self =
        Self { xforms: 4, xaos: false, dimensions: 2, supersample: 1, estimator_radius: 9.0 };

    /// At flam3's default size and quality.
    pub fn genome(self) -> Genome {
        let kinds = [Kind::Spherical, Kind::Julian, Kind::Sinusoidal, Kind::Swirl];
        let xform = |index: usize| {
            let (place, kind) = (index as f64 / self.xforms as f64, kinds[index % kinds.len()]);
            let (sin, cos) = (std::f64::consts::TAU * place).sin_cos();
            let tilt = Affine::turn(40.0, [0, self.dimensions - 1]);
            Xform {
                affine: Affine::similarity(500.0 * place, 0.7, [cos, sin]).then(&tilt),
                variations: vec![Variation::new(Kind::Linear, 0.5), Variation::new(kind, 0.4)],
                colour: vec![place],
                xaos: (0..self.xforms)
                    .filter(|_| self.xaos)
                    .map(|next| ((index + next) % 3) as f64)
                    .collect(),
                ..Xform::default()
            }
        };
        let mut genome =
            Genome { dimensions: self.dimensions, ..Genome::new((0..self.xforms).map(xform).collect()) };
        (genome.sampling.supersample, genome.sampling.estimator.radius) =
            (self.supersample, self.estimator_radius);
        genome
    }
}

/// Plays the chaos game and plots nothing, since every xform is hidden.
pub fn iterate(genome: &Genome) {
    let mut hidden = genome.clone();
    hidden.xforms.iter_mut().for_each(|xform| xform.opacity = 0.0);
    accumulate(&hidden, 1, &RenderOptions::default(), &Progress::default()).expect("a specimen is valid");
}
