//! `flamebreed edit`.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, bail};

use super::Common;
use super::grid::SessionArgs;
use crate::tui::Opening;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  flamebreed edit 0713a4
  flamebreed edit pack.flame --index 3")]
pub struct Options {
    /// A file of flames, or the start of an id in the population
    #[arg(value_name = "FILE|ID")]
    flame: PathBuf,
    /// Which flame of the file, counting from 0
    #[arg(long, value_name = "N", default_value_t = 0)]
    index: usize,
    #[command(flatten)]
    session: SessionArgs,
}

pub fn run(options: Options, common: &Common) -> anyhow::Result<ExitCode> {
    let advice =
        "the editor needs a terminal; `flamebreed convert` writes a flame as RON, for any text editor";
    let (reader, exports) = (options.session.reader(), options.flame.exists());
    let mut session = options.session.open(common, advice)?;
    let batch = reader.read_quietly(&[options.flame], Some(options.index));
    if batch.flames.is_empty() {
        bail!(batch.errors.join("\nerror: "));
    }
    let id = session.population.add(&batch.genomes()[..1])?.pop().context("the flame was not stored")?;
    (session.setup.opening, session.setup.warnings) = (Opening::Editor { id, exports }, batch.warnings);
    session.run()
}
