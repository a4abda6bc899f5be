//! `flamebreed play`: loops and transitions at full screen.

use std::path::PathBuf;
use std::process::ExitCode;

use breed::animate::LOOP_SECONDS;

use super::breeding::MutationArgs;
use super::grid::SessionArgs;
use super::{Common, output, values};
use crate::tui::{Opening, PlayOptions};

const NO_TERMINAL: &str =
    "`play` needs a terminal. `flamebreed animate --sequence` writes such a film to a file";

const EXAMPLES: &str = "Examples:
  flamebreed play
  flamebreed play --cpu 25
  flamebreed play pack.flame --seconds 12";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Options {
    /// Flames to play in order, as files or ids [default: the favourites and the search's finds]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Plays the flames of this set
    #[arg(long, value_name = "SET", conflicts_with_all = ["files"])]
    set: Option<String>,
    /// Uses at most this share of all the cores
    #[arg(long, value_name = "PERCENT", default_value = "100", value_parser = percent)]
    cpu: u8,
    /// How long a loop lasts, and a transition
    #[arg(long, value_name = "N", default_value_t = LOOP_SECONDS, value_parser = seconds)]
    seconds: f64,
    /// Renders at this size, whatever that does to the rate [default: the largest that keeps up]
    #[arg(long, value_name = "WxH", value_parser = size)]
    size: Option<[u32; 2]>,
    #[command(flatten)]
    session: SessionArgs,
    #[command(flatten)]
    mutation: MutationArgs,
}

fn percent(text: &str) -> Result<u8, &'static str> {
    let number = text.trim_end_matches('%').parse().ok();
    number.filter(|number| (1..=100).contains(number)).ok_or("give a whole percentage from 1 to 100")
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|seconds| (0.5..=3600.0).contains(seconds))
        .ok_or("give a number from 0.5 to 3600")
}

fn size(text: &str) -> Result<[u32; 2], String> {
    /// The queue holds some twenty frames.
    const MAX_SIDE: u32 = 4096;
    let size = values::size(text)?;
    if size.iter().all(|&side| side <= MAX_SIDE) {
        Ok(size)
    } else {
        Err(format!("a side may be at most {MAX_SIDE}"))
    }
}

pub fn run(options: Options, common: &Common) -> anyhow::Result<ExitCode> {
    let batch = options.session.reader().read_set_or(options.set.as_deref(), &options.files, None)?;
    if batch.failed && batch.flames.is_empty() {
        batch.errors.iter().for_each(output::complain);
        return Ok(ExitCode::FAILURE);
    }
    let mut session = options.session.open(common, NO_TERMINAL)?;
    options.mutation.apply(&mut session.setup.settings);
    let Options { cpu, seconds, size, .. } = options;
    session.setup.opening =
        Opening::Play(PlayOptions { flames: batch.genomes(), cpu_percent: cpu, seconds, size });
    session.setup.warnings = [batch.errors, batch.warnings].concat();
    session.run()
}
