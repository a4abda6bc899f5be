//! What the commands that use a population share.

use std::path::PathBuf;

use breed::store::Population;

use super::config::Config;

#[derive(clap::Args, Clone, Default)]
pub struct PopulationArgs {
    /// The population's folder [default: the platform's data folder]
    #[arg(long, env = "FLAMEBREED_DIR", hide_env_values = true)]
    dir: Option<PathBuf>,
}

impl PopulationArgs {
    pub fn open(&self, config: &Config) -> anyhow::Result<Population> {
        Ok(Population::open(&Population::locate(self.dir.clone().or_else(|| config.dir.clone()))?)?)
    }
}

/// Tells the user of any damage that the population has worked around.
pub fn report_damage(population: &mut Population) {
    population.take_warnings().into_iter().for_each(super::output::warn);
}

/// The id for each id, start of an id or name.
pub fn resolve_all(population: &Population, flames: &[String]) -> anyhow::Result<Vec<String>> {
    Ok(flames.iter().map(|flame| population.resolve(flame)).collect::<Result<_, _>>()?)
}
