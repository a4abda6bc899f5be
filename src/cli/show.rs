//! `flamebreed show`.

#[derive(clap::Args)]
pub struct Options {}

pub fn run(_: Options, _: &super::Common) -> anyhow::Result<std::process::ExitCode> {
    anyhow::bail!("show is not built yet")
}
