//! `flamebreed completions`.

use std::process::ExitCode;

use clap::CommandFactory;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  flamebreed completions bash > ~/.local/share/bash-completion/completions/flamebreed
  flamebreed completions fish > ~/.config/fish/completions/flamebreed.fish")]
pub struct Options {
    /// The shell to write it for
    shell: clap_complete::Shell,
}

pub fn run(options: Options, _: &super::Common) -> anyhow::Result<ExitCode> {
    let mut script = Vec::new();
    clap_complete::generate(options.shell, &mut super::Cli::command(), "flamebreed", &mut script);
    super::output::print(String::from_utf8(script)?.trim_end())?;
    Ok(ExitCode::SUCCESS)
}
