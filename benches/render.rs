//! Where a render's time goes, how near sampling comes to the limit that memory sets, what other
//! kinds of flame cost, and what more threads give.

mod timing;

use std::error::Error;

use flamebreed::unstable::render::{Accumulated, Specimen, effects, iterate, scatter};
use flamebreed::{Genome, Precision, RenderOptions, render};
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
    println!("Each stage's share of a render on one thread; millions of samples a second");
    println!("job      iterate histogram  estimate filter+tone    PNG | sampling memory limit");
    for job @ (name, width, height, quality, supersample) in JOBS {
        let genome = flame(Specimen::USUAL, job);
        let plain = flame(Specimen { estimator_radius: 0.0, ..Specimen::USUAL }, job);
        let samples = f64::from(width * height) * quality;
        let (accumulated, plainly) = (Accumulated::new(&genome)?, Accumulated::new(&plain)?);
        let picture = accumulated.resolve(&genome);

        let iterating = best_of(3, || iterate(&genome, samples as u64, None, Precision::Auto));
        let sampling = best_of(3, || Accumulated::new(&genome));
        let resolving = best_of(3, || accumulated.resolve(&genome));
        let tone_mapping = best_of(3, || plainly.resolve(&plain));
        let encoding = best_of(3, || picture.save(folder.path().join("picture.png"), &genome));
        let limit = best_of(3, || scatter(width * height * supersample.pow(2), samples as u64));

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
