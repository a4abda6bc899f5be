//! `flamebreed grid`.

#[derive(clap::Args)]
pub struct Options {}

pub fn run(_: Options, _: &super::Common) -> anyhow::Result<std::process::ExitCode> {
    anyhow::bail!("grid is not built yet")
}
