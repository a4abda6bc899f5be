//! `flamebreed man`.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Context;
use clap::CommandFactory;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  flamebreed man | man -l -
  flamebreed man -o ~/.local/share/man/man1")]
pub struct Options {
    /// Write flamebreed.1, flamebreed-render.1 and the rest into this folder
    #[arg(short, long, value_name = "DIR")]
    out: Option<PathBuf>,
}

pub fn run(options: Options, _: &super::Common) -> anyhow::Result<ExitCode> {
    let command = super::Cli::command();
    if let Some(folder) = options.out {
        std::fs::create_dir_all(&folder)
            .and_then(|()| clap_mangen::generate_to(command, &folder))
            .with_context(|| format!("cannot write to {}", folder.display()))?;
    } else {
        let mut page = Vec::new();
        clap_mangen::Man::new(command).render(&mut page)?;
        super::output::print(String::from_utf8(page)?.trim_end())?;
    }
    Ok(ExitCode::SUCCESS)
}
