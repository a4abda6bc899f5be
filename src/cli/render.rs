//! `flamebreed render`: flames to pictures, or to histograms that are developed later.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use anyhow::{Context, ensure};
use clap::{Args, ValueEnum};

use super::input::{Input, Reader};
use super::look::Look;
use super::output::{self, Destination};
use super::picture::{self, Target};
use super::sizing::Sizing;
use super::{Common, WrongUse, progress, signals, values};
use crate::format::{is_histogram, write_histogram};
use crate::genome::{Genome, Palette};
use crate::render::{self, Precision, Progress, RenderOptions, TemporalSample};

const EXAMPLES: &str = "Examples:
  flamebreed render flame.ron -o flame.png
  flamebreed render pack.flame -o pictures --size 1920x1080 --quality 1000
  flamebreed render flame.ron -o poster.png --size 16000x9000 --supersample 2 --memory 2GiB
  flamebreed render flame.ron -o flame.png --for 30s --palette sunset.jpg

Ctrl-C writes the picture so far.";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Options {
    /// RON, flam3 XML, JSON, or a PNG that carries its genome
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    target: Target,
    /// Only this flame of each file, counting from 0
    #[arg(long, value_name = "N")]
    index: Option<usize>,
    #[command(flatten)]
    sizing: Sizing,
    /// Sample each flame for this long, such as 30s, in place of a quality
    #[arg(long = "for", value_name = "TIME", value_parser = humantime::parse_duration, conflicts_with = "quality")]
    duration: Option<Duration>,
    /// The type of the coordinates
    #[arg(long, default_value = "auto")]
    precision: Coordinates,
    /// Blur the motion of this many degrees of the flame's loop
    #[arg(long, value_name = "DEGREES", value_parser = values::positive)]
    blur: Option<f64>,
    /// Keep this many slices of depth in a .hist of a flame in three dimensions or more
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    voxels: Option<u16>,
    #[command(flatten)]
    reader: Reader,
    #[command(flatten)]
    look: Look,
}

#[derive(Clone, Copy, ValueEnum)]
enum Coordinates {
    /// f32, unless its steps would show
    Auto,
    #[value(alias = "single")]
    F32,
    #[value(alias = "double")]
    F64,
}

struct RenderContext<'a> {
    flags: &'a Options,
    options: RenderOptions,
    palette: Option<Palette>,
    stop: Arc<AtomicBool>,
}

pub fn run(flags: Options, common: &Common) -> anyhow::Result<ExitCode> {
    let (options, palette) = (flags.render_options(common.seed())?, flags.look.palette()?);
    let mut batch = flags.reader.read_index(&flags.files, flags.index);
    let context = RenderContext { flags: &flags, options, palette, stop: signals::stop_flag()? };
    let count = batch.flames.len();
    let destination = Destination::new(&flags.target.out, count, "png");
    for (done, Input { genome, name, .. }) in std::mem::take(&mut batch.flames).into_iter().enumerate() {
        ensure!(done == 0 || !context.is_stopped(), "stopped after {done} of {count} flames");
        let path = destination.path(&name);
        picture::check_writable(&path)?;
        if let Err(error) = context.make(genome, &name, &path).context(name) {
            output::complain(super::advice::explained(&error));
            batch.failed = true;
        }
    }
    Ok(batch.exit_code())
}

impl Options {
    fn render_options(&self, seed: u64) -> Result<RenderOptions, WrongUse> {
        let precision = match self.precision {
            Coordinates::Auto => Precision::Auto,
            Coordinates::F32 => Precision::Single,
            Coordinates::F64 => Precision::Double,
        };
        match is_histogram(&self.target.out) {
            true if self.blur.is_some() => {
                Err(WrongUse::new("a histogram holds one instant; leave out --blur"))
            }
            false if self.voxels.is_some() => {
                Err(WrongUse::new("--voxels needs an output that ends in .hist"))
            }
            _ => Ok(RenderOptions { precision, duration: self.duration, ..self.target.options(seed)? }),
        }
    }
}

impl RenderContext<'_> {
    fn make(&self, mut genome: Genome, name: &str, path: &Path) -> anyhow::Result<()> {
        let Self { flags, options, .. } = self;
        flags.sizing.apply(&mut genome);
        flags.look.apply(&mut genome, self.palette.as_ref())?;

        if is_histogram(path) {
            let slices = flags.voxels.map_or(1, usize::from);
            ensure!(
                slices == 1 || genome.dimensions > 2,
                "--voxels needs a flame in three dimensions or more"
            );
            let histogram =
                self.watch(name, |progress| render::accumulate(&genome, slices, options, progress))?;
            write_histogram(path, &genome, &[options.seed], &histogram)?;
            return output::print(path.display());
        }
        let subframes = match flags.blur {
            Some(degrees) => crate::animate::blurred_still(&genome, degrees),
            None => vec![TemporalSample::still(&genome)],
        };
        let picture = self.watch(name, |progress| render::render_blurred(&subframes, options, progress))?;
        if self.is_stopped() {
            output::warn(format_args!("{name}: stopped at quality {:.1}", picture.quality()));
        } else if flags.duration.is_some() {
            genome.sampling.quality = picture.quality().ceil().clamp(1.0, crate::genome::limits::MAX_QUALITY);
        }
        picture::save(path, &picture, &genome, name)
    }

    fn is_stopped(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }

    fn watch<R>(&self, name: &str, work: impl FnOnce(&Progress) -> R) -> R {
        let progress = Progress::default();
        let poll = || {
            if self.is_stopped() {
                progress.finish();
            }
            progress.fraction()
        };
        progress::watch(name, poll, || work(&progress))
    }
}
