//! `flamebreed merge`.

#[derive(clap::Args)]
pub struct Options {}

pub fn run(_: Options, _: &super::Common) -> anyhow::Result<std::process::ExitCode> {
    anyhow::bail!("merge is not built yet")
}
