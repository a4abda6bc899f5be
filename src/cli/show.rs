//! `flamebreed show`.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::anyhow;
use clap::ValueEnum;
use engine::format::plain;
use engine::render::{Progress, RenderOptions, render_with};

use super::config::Config;
use super::{Common, input, output};
use crate::tui::{Printer, Protocol};

/// A picture gets about this many samples, so that it takes a moment at any size.
const SAMPLES: f64 = 4e7;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  flamebreed show flames/*.ron
  flamebreed show pack.flame --index 3 --width 40")]
pub struct Options {
    /// RON, flam3 XML, JSON, or PNGs that carry their genome
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Shows only this flame of each file, counting from 0
    #[arg(long, value_name = "N")]
    index: Option<usize>,
    /// Each picture's width [default: as large as fits the window]
    #[arg(long, value_name = "COLUMNS", value_parser = clap::value_parser!(u16).range(1..=1000))]
    width: Option<u16>,
    #[command(flatten)]
    graphics: GraphicsArgs,
    #[command(flatten)]
    reader: input::Reader,
}

#[derive(clap::Args)]
pub struct GraphicsArgs {
    /// How to draw pictures, such as kitty, sixel or blocks [default: auto]
    #[arg(long, value_name = "HOW")]
    graphics: Option<Protocol>,
}

impl GraphicsArgs {
    /// The flag's choice, or else the config file's.
    pub fn protocol(&self, config: &Config) -> anyhow::Result<Protocol> {
        let name = config.graphics.as_deref().unwrap_or("auto");
        self.graphics.or_else(|| Protocol::from_str(name, true).ok()).ok_or_else(|| {
            let values = Protocol::value_variants().iter().filter_map(ValueEnum::to_possible_value);
            let names: Vec<_> = values.map(|value| value.get_name().to_owned()).collect();
            anyhow!("in the config file, graphics cannot be {name:?}; choose from {}", names.join(", "))
        })
    }
}

pub fn run(options: Options, common: &Common) -> anyhow::Result<ExitCode> {
    let protocol = options.graphics.protocol(&Config::load()?)?;
    let batch = options.reader.read_index(&options.files, options.index);
    let mut printer = Printer::new(protocol, options.width)?;
    let rendering = RenderOptions::seeded(common.seed());
    for flame in &batch.flames {
        let pixels = printer.pixels(flame.genome.size());
        let quality = (SAMPLES / f64::from(pixels[0]) / f64::from(pixels[1])).clamp(30.0, 500.0);
        let picture = render_with(&flame.genome.preview(pixels, quality), &rendering, &Progress::default())?;
        let blank = picture.blank();
        match printer.print(picture.into_image(), flame.genome.size()) {
            Err(error) if error.kind() == std::io::ErrorKind::BrokenPipe => break,
            printed => printed?,
        }
        output::print(plain(&flame.name))?;
        blank.into_iter().for_each(|cause| output::warn(format!("{} is blank: {cause}", flame.name)));
    }
    Ok(batch.exit_code())
}
