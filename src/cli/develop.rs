//! `flamebreed develop`: histograms to a picture, with no iterating.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, ensure};
use clap::Args;
use engine::format::{Histograms, is_histogram, plain, write_histogram};
use engine::genome::ColourModel;
use engine::genome::limits::MAX_QUALITY;
use engine::render;

use super::Common;
use super::look::Look;
use super::output::{self, Destination};
use super::picture::{self, Target};
use super::population::PopulationArgs;

const EXAMPLES: &str = "Examples:
  flamebreed render flame.ron -o a.hist --seed 1
  flamebreed render flame.ron -o b.hist --seed 2
  flamebreed develop a.hist b.hist -o flame.png --gamma 3
  flamebreed develop a.hist b.hist -o both.hist";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Options {
    /// Histograms of one flame, each rendered with its own seed
    #[arg(required = true, value_name = "FILE.hist")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    target: Target,
    // For a palette that is a flame's.
    #[command(flatten)]
    population: PopulationArgs,
    #[command(flatten)]
    look: Look,
}

pub fn run(
    Options { files, target, population, look }: Options,
    common: &Common,
) -> anyhow::Result<ExitCode> {
    let options = target.options(common.seed())?;
    let histograms = Histograms::open(&files)?;
    let mut genome = histograms.genome.clone();
    ensure!(
        !look.recolours() || genome.colour_model == ColourModel::Shares,
        "this histogram's colours are mixed already; render with --colour-model shares to choose them later"
    );
    look.apply(&mut genome, look.palette(&population)?.as_ref())?;

    let name = plain(&files[0].file_stem().unwrap_or_default().to_string_lossy());
    let path = Destination::new(&target.out, 1, "png").claim(&name);
    let slices = if is_histogram(&path) { histograms.slices() } else { Some(1) };
    let slices = slices.context("the histograms have different numbers of --voxels")?;
    let mut histogram = render::empty_histogram(&genome, slices, &options)?;
    histograms.add_to(&mut histogram)?;
    let quality = histogram.tally.samples as f64 / genome.camera.pixels() as f64;
    genome.sampling.quality = quality.round().clamp(1.0, MAX_QUALITY);

    if is_histogram(&path) {
        write_histogram(&path, &genome, &histograms.seeds(), &histogram)?;
        output::print(path.display())?;
    } else {
        picture::save(&path, &render::resolve(&genome, &histogram, &options), &genome, &name)?;
    }
    Ok(ExitCode::SUCCESS)
}
