//! The time for a sample in the flames of some folders, as a multiple of that in a first folder.
//!
//! `cargo bench --bench peers -- SHEEP FOLDER...` iterates and accumulates every flame on one thread, at one
//! size and with one number of samples. Exits 1 if a folder's median is over the target.

mod timing;

use std::error::Error;
use std::path::Path;
use std::process::ExitCode;

use flamebreed_engine::format::read_flames;
use flamebreed_engine::render::{Progress, RenderOptions, accumulate};
use timing::best_of;

const MAX_RATIO: f64 = 4.0;
const SIZE: [u32; 2] = [320, 240];
const QUALITY: f64 = 25.0;

type Fallible<T> = Result<T, Box<dyn Error + Send + Sync>>;

fn main() -> Fallible<ExitCode> {
    let folders: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with("--")).collect();
    if folders.len() < 2 {
        println!("peers: skipped; name a folder of flames, then the folders to compare with it");
        return Ok(ExitCode::SUCCESS);
    }
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    let (mut first_median, mut is_met) = (None, true);
    println!("flames  median ns  ratio  slowest ns");
    for folder in &folders {
        let times = one_thread.install(|| times(Path::new(folder)))?;
        let (slowest, name) = times.last().ok_or_else(|| format!("{folder} holds no flame"))?;
        let median = times[times.len() / 2].0;
        let ratio = median / *first_median.get_or_insert(median);
        println!("{:6}{median:11.1}{ratio:7.2}{slowest:12.1}  {folder} (slowest: {name})", times.len());
        is_met &= ratio <= MAX_RATIO;
    }
    Ok(if is_met { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Nanoseconds a sample for the first flame of each file, the quickest first.
fn times(folder: &Path) -> Fallible<Vec<(f64, String)>> {
    let mut times = Vec::new();
    for entry in std::fs::read_dir(folder)? {
        let path = entry?.path();
        let is_flame =
            path.extension().is_some_and(|end| ["flame", "flam3", "ron"].iter().any(|known| end == *known));
        if !is_flame {
            continue;
        }
        let Some(flame) = read_flames(&path)?.genomes.into_iter().next() else { continue };
        let flame = flame.with_size(SIZE[0], SIZE[1]).with_quality(QUALITY);
        let sample = || accumulate(&flame, 1, &RenderOptions::default(), &Progress::default());
        sample()?;
        let seconds = best_of(2, sample);
        let name = path.file_name().unwrap_or_default().display().to_string();
        times.push((seconds * 1e9 / (f64::from(SIZE[0] * SIZE[1]) * QUALITY), name));
    }
    times.sort_by(|one, other| one.0.total_cmp(&other.0));
    Ok(times)
}
