//! `flamebreed render`: flames to pictures, or to histograms that are developed later.

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use anyhow::{Context, ensure};
use clap::{Args, ValueEnum};
use engine::format::{is_histogram, write_histogram};
use engine::genome::{Genome, Palette};
use engine::render::{self, Precision, Progress, RenderOptions, TemporalSample};

use super::input::{Input, Reader};
use super::look::Look;
use super::output::{self, Destination};
use super::picture::{self, Target};
use super::sizing::Sizing;
use super::view::View;
use super::{Common, WrongUse, progress, signals, values};

const EXAMPLES: &str = "Examples:
  flamebreed render flame.ron -o flame.png
  flamebreed render pack.flame -o pictures --size 1080p --quality 1000
  flamebreed render 3fa81c -o wallpaper.png --size phone --fill
  flamebreed render flame.ron -o poster.png --size 16000x9000 --supersample 2 --memory 2GiB
  flamebreed render flame.ron -o flame.png --clean --noise 1.5
  flamebreed render flame.ron -o flame.png --for 30s --palette sunset.jpg

Ctrl-C writes the picture so far.";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Options {
    /// Files or folders of flames, ids or names from the population, or - for standard input
    #[arg(required_unless_present = "set", value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Renders the flames of this set
    #[arg(long, value_name = "SET", conflicts_with_all = ["files", "index"])]
    set: Option<String>,
    #[command(flatten)]
    target: Target,
    /// Only this flame of each file, counting from 0
    #[arg(long, value_name = "N")]
    index: Option<usize>,
    #[command(flatten)]
    sizing: Sizing,
    #[command(flatten)]
    view: View,
    /// Sample each flame for this long, such as 30s, in place of a quality
    #[arg(long = "for", value_name = "TIME", value_parser = humantime::parse_duration, conflicts_with = "quality")]
    duration: Option<Duration>,
    /// Sample until the estimated error is below this many levels of 255, such as 2, in place of a quality
    #[arg(long, value_name = "LEVEL", value_parser = values::positive, conflicts_with = "quality")]
    noise: Option<f64>,
    /// Send samples to where the grain is, and filter out what is left; much sooner clean
    #[arg(long, overrides_with = "plain")]
    clean: bool,
    /// Sample as flam3 does [default]
    #[arg(long, overrides_with = "clean")]
    plain: bool,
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
    let (options, palette) =
        (flags.render_options(common.seed())?, flags.look.palette(&flags.reader.population)?);
    let mut batch = flags.reader.read_set_or(flags.set.as_deref(), &flags.files, flags.index)?.reported();
    let context = RenderContext { flags: &flags, options, palette, stop: signals::stop_flag()? };
    let count = batch.flames.len();
    let destination = Destination::new(&flags.target.out, count, "png");
    for (done, (name, genome)) in batch.flames.drain(..).map(Input::into_named).enumerate() {
        ensure!(done == 0 || !context.is_stopped(), "stopped after {done} of {count} flames");
        picture::check_writable(&destination.claim(&name))?;
        if let Err(error) = context.make(genome, &name, &destination).context(name) {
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
            _ => {
                let Self { duration, clean, noise, .. } = *self;
                let mut options = self.target.options(seed)?;
                options.precision = precision;
                options.duration = duration;
                options.clean = clean;
                options.noise = noise;
                Ok(options)
            }
        }
    }
}

impl RenderContext<'_> {
    fn make(&self, mut genome: Genome, name: &str, destination: &Destination) -> anyhow::Result<()> {
        let Self { flags, options, .. } = self;
        let size = flags.sizing.size.unwrap_or(genome.size());
        flags.look.apply(&mut genome, self.palette.as_ref())?;
        flags.view.apply(&mut genome, size);
        flags.sizing.apply(&mut genome);
        genome.check()?;

        if is_histogram(&flags.target.out) && !output::is_folder(&flags.target.out) {
            let slices = flags.voxels.map_or(1, usize::from);
            ensure!(
                slices == 1 || genome.dimensions > 2,
                "--voxels needs a flame in three dimensions or more"
            );
            let histogram =
                self.watch(name, |progress| render::accumulate(&genome, slices, options, progress))?;
            let path = destination.claim(name);
            write_histogram(&path, &genome, &[options.seed], &histogram)?;
            return output::print(path.display());
        }
        let subframes = match flags.blur {
            Some(degrees) => breed::animate::blurred_still(&genome, degrees),
            None => vec![TemporalSample::still(&genome)],
        };
        let picture = self.watch(name, |progress| render::render_blurred(&subframes, options, progress))?;
        if self.is_stopped() {
            output::warn(format_args!("{name}: stopped at quality {:.1}", picture.quality()));
        } else if flags.duration.is_some() || flags.noise.is_some() {
            genome.sampling.quality =
                picture.quality().ceil().clamp(1.0, engine::genome::limits::MAX_QUALITY);
        }
        picture::save(&destination.claim(name), &picture, &genome, name)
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
