//! The renderer's stages one at a time, for `benches/render.rs` and `benches/variations.rs`.

use std::hint::black_box;

use super::bin::MAX_BATCH;
use super::game::{Ensemble, System, in_precision};
use super::packed::Packed;
use super::{Histogram, Picture, Precision, Progress, RenderError, RenderOptions};
use crate::genome::{Affine, Curve, FilterShape, Genome, Jitter, Turn, Variation, Xform};
use crate::simd::{BLOCK, Batch, InstructionSet, Mode, Pages, WithMode, indices, vectorised};
use crate::variation::Kind;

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

/// The flame as it is, and then with each effect of the camera or the tone, by name.
pub fn effects(plain: &Genome) -> impl Iterator<Item = (&'static str, Genome)> {
    fn tilt(genome: &mut Genome) {
        genome.camera.turns = vec![Turn { axes: [1, 2], degrees: 30.0 }];
        genome.camera.perspective = 0.1;
    }
    type Change = fn(&mut Genome);
    let effects: [(&str, Change); 9] = [
        ("plain", |_| {}),
        ("tilt", tilt),
        ("tilt, blur", |genome| {
            tilt(genome);
            genome.camera.depth_of_field.blur = 0.05;
        }),
        ("tilt, fog", |genome| {
            tilt(genome);
            genome.camera.depth_fade.rate = 1.0;
        }),
        ("post symmetry", |genome| genome.post_symmetry = Some(Default::default())),
        ("two layers", |genome| genome.layers.push(genome.clone().into_layer())),
        ("jitter", |genome| genome.sampling.jitter = Jitter { share: 0.25, radius: 0.5 }),
        ("radial filter", |genome| {
            let filter = &mut genome.sampling.filter;
            (filter.shape, filter.radius, filter.radial) = (FilterShape::MitchellSmooth, 0.75, true);
        }),
        ("grading", |genome| {
            genome.tone.curves.all = Curve::through([[0.0, 0.0], [0.3, 0.2], [1.0, 1.0]]);
            (genome.tone.saturation, genome.tone.background_gradient) = (0.1, Some(Default::default()));
        }),
    ];
    effects.into_iter().map(|(name, change)| {
        let mut genome = plain.clone();
        change(&mut genome);
        (name, genome)
    })
}

/// Each variation's name, with a flame that has no other.
pub fn variations() -> impl Iterator<Item = (&'static str, Genome)> {
    Kind::ALL.iter().map(|&kind| {
        let mut variation = Variation::new(kind, 0.5);
        variation.params =
            kind.params().iter().map(|param| 0.3 * param.range[0] + 0.7 * param.range[1]).collect();
        let mut genome = Specimen::USUAL.genome();
        genome.xforms.iter_mut().for_each(|xform| xform.variations = vec![variation.clone()]);
        (kind.name(), genome)
    })
}

/// The instruction sets that this processor supports, the fastest last.
pub fn instruction_sets() -> Vec<&'static str> {
    InstructionSet::available().into_iter().map(InstructionSet::name).collect()
}

/// Iterates without accumulating, on one thread, in the named instruction set or else the fastest.
pub fn iterate(genome: &Genome, steps: u64, set: Option<&str>, precision: Precision) {
    let work = Iterating(genome, steps);
    match InstructionSet::available().into_iter().find(|available| Some(available.name()) == set) {
        Some(set) => set.single(work),
        None => in_precision(genome, precision, work),
    }
}

struct Iterating<'a>(&'a Genome, u64);

impl WithMode for Iterating<'_> {
    type Output = ();

    fn with<M: Mode>(self, mode: M) {
        let system = System::new(self.0);
        let mut ensemble = Ensemble::new(mode, &system, Ensemble::size_for(&system, self.1), 0, 0);
        (0..self.1 / ensemble.len() as u64).for_each(|_| ensemble.step(&system));
        black_box(ensemble);
    }
}

/// Adds to bins at random with no other work: the limit that memory sets on one thread.
pub fn scatter(bins: u32, samples: u64) -> std::io::Result<()> {
    InstructionSet::current().single(Scattering { bins, samples })
}

struct Scattering {
    bins: u32,
    samples: u64,
}

impl WithMode for Scattering {
    type Output = std::io::Result<()>;

    fn with<M: Mode>(self, mode: M) -> Self::Output {
        let mut sums = Pages::<Packed>::zeroed(self.bins as usize + BLOCK)?;
        let mut batch = Batch::new(MAX_BATCH, self.bins, 1);
        let mut draws: Vec<u32> = (0..MAX_BATCH).map(|_| rand::random()).collect();
        let place = |draw: u32| ((u64::from(draw) * u64::from(self.bins)) >> 32) as u32;
        vectorised!(mode, {
            for _ in 0..self.samples / MAX_BATCH as u64 {
                draws
                    .iter_mut()
                    .for_each(|draw| *draw = draw.wrapping_mul(0x2C92_77B5).wrapping_add(0xAC56_4B05));
                let blocks = draws.as_chunks::<BLOCK>().0;
                batch.extend(mode, blocks.len(), |block| {
                    [indices(|lane| place(blocks[block][lane])), [0; BLOCK]]
                });
                batch.add_to(&mut sums, &[1], |_, _| ());
            }
        });
        black_box(sums);
        Ok(())
    }
}

/// A filled histogram.
pub struct Accumulated(Histogram);

impl Accumulated {
    /// Iterates and accumulates.
    pub fn new(genome: &Genome) -> Result<Self, RenderError> {
        super::accumulate(genome, 1, &RenderOptions::default(), &Progress::default()).map(Self)
    }

    /// Runs the resolve pass.
    pub fn resolve(&self, genome: &Genome) -> Picture {
        super::resolve(genome, &self.0, &RenderOptions::default())
    }
}
