//! Where a render's time goes, how near sampling comes to the limit that memory sets, what other
//! kinds of flame cost, and what more threads give.

mod specimen;
mod timing;

use std::error::Error;

use flamebreed_engine::genome::{Curve, FilterShape, Genome, Jitter, Turn};
use flamebreed_engine::render::{Precision, Progress, RenderOptions, accumulate, render, resolve};
use flamebreed_engine::simd::{BLOCK, Batch, InstructionSet, Mode, Pages, WithMode, indices};
use specimen::{Specimen, iterate};
use timing::best_of;

/// Name, width, height, quality and supersample.
type Job = (&'static str, u32, u32, f64, u32);

const JOBS: [Job; 3] =
    [("preview", 320, 240, 100.0, 1), ("screen", 1280, 720, 100.0, 2), ("print", 3840, 2160, 50.0, 1)];

fn flame(specimen: Specimen, (_, width, height, quality, supersample): Job) -> Genome {
    Specimen { supersample, ..specimen }.genome().with_size(width, height).with_quality(quality)
}

fn main() -> Result<(), Box<dyn Error + Send + Sync>> {
    let pool = |threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    let (one, two) = (pool(1)?, pool(2)?);
    one.install(stages)?;
    one.install(kinds);
    println!("\nTwo threads, as a multiple of one");
    for job in JOBS {
        let genome = flame(Specimen::USUAL, job);
        let whole = || best_of(3, || render(&genome, &RenderOptions::default()));
        println!("{:8}{:6.2}", job.0, one.install(whole) / two.install(whole));
    }
    Ok(())
}

fn stages() -> Result<(), Box<dyn Error + Send + Sync>> {
    let folder = tempfile::tempdir()?;
    let options = &RenderOptions::default();
    let sample = |genome: &Genome| accumulate(genome, 1, options, &Progress::default());
    println!("Each stage's share of a render on one thread; millions of samples a second");
    println!("job      iterate histogram  estimate filter+tone    PNG | sampling memory limit");
    for job @ (name, width, height, quality, supersample) in JOBS {
        let genome = flame(Specimen::USUAL, job);
        let plain = flame(Specimen { estimator_radius: 0.0, ..Specimen::USUAL }, job);
        let samples = f64::from(width * height) * quality;
        let histogram = sample(&genome)?;
        let plain_histogram = sample(&plain)?;
        let picture = resolve(&genome, &histogram, options);

        let iterating = best_of(3, || iterate(&genome));
        let sampling = best_of(3, || sample(&genome));
        let resolving = best_of(3, || resolve(&genome, &histogram, options));
        let tone_mapping = best_of(3, || resolve(&plain, &plain_histogram, options));
        let encoding = best_of(3, || picture.save(folder.path().join("picture.png"), &genome));
        let scattering = Scattering { bins: width * height * supersample.pow(2), samples: samples as u64 };
        let limit = best_of(3, || InstructionSet::current().single(scattering));

        let parts = [iterating, sampling - iterating, resolving - tone_mapping, tone_mapping, encoding];
        let shares =
            parts.map(|part| format!("{:8.0}% ", 100.0 * part / (sampling + resolving + encoding))).concat();
        println!("{name:7}{shares}|{:9.0}{:13.0}", samples / sampling / 1e6, samples / limit / 1e6);
    }
    Ok(())
}

fn kinds() {
    let usual = Specimen::USUAL;
    let kinds = [
        ("4 xforms", usual, Precision::Single),
        ("with xaos", Specimen { xaos: true, ..usual }, Precision::Single),
        ("50 xforms", Specimen { xforms: 50, ..usual }, Precision::Single),
        ("50 with xaos", Specimen { xforms: 50, xaos: true, ..usual }, Precision::Single),
        ("f64", usual, Precision::Double),
        ("3 dimensions", Specimen { dimensions: 3, ..usual }, Precision::Single),
        ("8 dimensions", Specimen { dimensions: 8, ..usual }, Precision::Single),
    ];
    println!("\nThe time of a preview, as a multiple of the first");
    let mut first = None;
    for (name, specimen, precision) in kinds {
        let (genome, mut options) = (flame(specimen, JOBS[0]), RenderOptions::default());
        options.precision = precision;
        let seconds = best_of(9, || render(&genome, &options));
        println!("{name:14}{:5.2}", seconds / *first.get_or_insert(seconds));
    }
    println!("\nThe same, for the effects of the camera and the tone");
    let mut plain = None;
    for (name, genome) in effects(&flame(usual, JOBS[0])) {
        let seconds = best_of(9, || render(&genome, &RenderOptions::default()));
        println!("{name:14}{:5.2}", seconds / *plain.get_or_insert(seconds));
    }
}

/// The flame as it is, and then with each effect of the camera or the tone, by name.
fn effects(plain: &Genome) -> impl Iterator<Item = (&'static str, Genome)> {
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

/// Adds to bins at random with no other work: the limit that memory sets on one thread.
#[derive(Clone, Copy)]
struct Scattering {
    bins: u32,
    samples: u64,
}

impl WithMode for Scattering {
    type Output = std::io::Result<()>;

    fn with<M: Mode>(self, mode: M) -> Self::Output {
        const BATCH: usize = 8192;
        let mut sums = Pages::<u64>::zeroed(self.bins as usize + BLOCK)?;
        let mut batch = Batch::new(BATCH, self.bins, 1);
        let mut draws: Vec<u32> = (0..BATCH).map(|_| rand::random()).collect();
        let place = |draw: u32| ((u64::from(draw) * u64::from(self.bins)) >> 32) as u32;
        mode.run(
            #[inline(always)]
            || {
                for _ in 0..self.samples / BATCH as u64 {
                    draws
                        .iter_mut()
                        .for_each(|draw| *draw = draw.wrapping_mul(0x2C92_77B5).wrapping_add(0xAC56_4B05));
                    let blocks = draws.as_chunks::<BLOCK>().0;
                    batch.extend(mode, blocks.len(), |block| {
                        [indices(|lane| place(blocks[block][lane])), [0; BLOCK]]
                    });
                    batch.add_to(&mut sums, &[1], |_, _| ());
                }
            },
        );
        std::hint::black_box(sums);
        Ok(())
    }
}
