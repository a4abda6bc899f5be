//! `flamebreed convert`.

use std::path::PathBuf;
use std::process::ExitCode;

use super::input::{Input, Reader};
use super::output::{check_genome_out, complain, save_genomes_as};
use super::program::ProgramArgs;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  flamebreed convert sheep.flam3 -o sheep.ron
  flamebreed convert picture.png -o picture.flame --program fractorium
  flamebreed convert pack.flame -o singles --format flam3")]
pub struct Options {
    /// Files or folders of flames, ids from the population, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// A .ron, .flam3, .flame or .xml file for them all, - for standard output, or a folder for one file each
    #[arg(short, long, value_name = "OUT")]
    out: PathBuf,
    /// The format of the files in a folder, or of standard output
    #[arg(long, default_value = "ron", value_parser = ["ron", "flam3", "flame"])]
    format: String,
    /// Take only this flame of each file, counting from 0
    #[arg(long, value_name = "N")]
    index: Option<usize>,
    #[command(flatten)]
    program: ProgramArgs,
    #[command(flatten)]
    reader: Reader,
}

pub fn run(options: Options, _: &super::Common) -> anyhow::Result<ExitCode> {
    check_genome_out(&options.out)?;
    let extension = options.program.extension(&options.out, &options.format)?;
    let batch = options.reader.read_index(&options.files, options.index);
    let code = batch.exit_code();
    let is_out = |file: &PathBuf| matches!((file.canonicalize(), options.out.canonicalize()), (Ok(a), Ok(b)) if a == b);
    if batch.failed && options.files.iter().any(is_out) {
        complain(format!("{} is left as it is, since the flames above would be lost", options.out.display()));
    } else if !batch.flames.is_empty() {
        let flames: Vec<_> = batch.flames.into_iter().map(Input::into_outgoing).collect();
        save_genomes_as(&options.out, &flames, extension, options.program.program)?;
    }
    Ok(code)
}
