//! `flamebreed convert`.

#[derive(clap::Args)]
pub struct Options {}

pub fn run(_: Options, _: &super::Common) -> anyhow::Result<std::process::ExitCode> {
    anyhow::bail!("convert is not built yet")
}
