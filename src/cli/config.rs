//! The optional config file: defaults that flags and the environment override.

use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use breed::judge::Thresholds;
use engine::genome::Genome;
use serde::Deserialize;

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Config {
    /// The population's folder.
    pub dir: Option<PathBuf>,
    /// Where the grid and the search put renders and exports.
    out: Option<PathBuf>,
    /// A value of `--graphics`.
    pub graphics: Option<String>,
    pub grid: GridConfig,
    pub render: Render,
    pub thresholds: Thresholds,
}

#[derive(Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct GridConfig {
    /// Flames in a generation.
    pub count: usize,
}

impl Default for GridConfig {
    fn default() -> Self {
        Self { count: 12 }
    }
}

/// Full-quality renders from the grid and the search. What is left out is the flame's own.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Render {
    pub size: Option<[u32; 2]>,
    pub quality: Option<f64>,
}

impl Render {
    pub fn apply(&self, genome: Genome) -> Genome {
        let [width, height] = self.size.unwrap_or(genome.size());
        let quality = self.quality.unwrap_or(genome.sampling.quality);
        genome.with_size(width, height).with_quality(quality)
    }
}

impl Config {
    /// Reads `FLAMEBREED_CONFIG`, or else `config.toml` in the platform's config folder. A file
    /// that is not there gives the defaults.
    pub fn load() -> anyhow::Result<Self> {
        let usual =
            || Some(directories::ProjectDirs::from("", "", "flamebreed")?.config_dir().join("config.toml"));
        match std::env::var_os("FLAMEBREED_CONFIG").map(PathBuf::from).or_else(usual) {
            Some(path) if path.exists() => {
                Self::read(&path).with_context(|| format!("in the config file {}", path.display()))
            }
            _ => Ok(Self::default()),
        }
    }

    /// Where renders and exports go: the flag's folder, the file's, or `flames`.
    pub fn out(&self, flag: Option<PathBuf>) -> PathBuf {
        flag.or_else(|| self.out.clone()).unwrap_or_else(|| "flames".into())
    }

    fn read(path: &Path) -> anyhow::Result<Self> {
        let mut config: Self = toml::from_str(&engine::format::decode_text(&std::fs::read(path)?))?;
        ensure!((1..=MAX_FLAMES).contains(&config.grid.count), "grid.count must be from 1 to {MAX_FLAMES}");
        ensure!(config.render.size.is_none_or(|size| !size.contains(&0)), "render.size cannot be 0");
        let quality = config.render.quality;
        ensure!(quality.is_none_or(|q| q.is_finite() && q > 0.0), "render.quality must be above 0");
        for folder in [&mut config.dir, &mut config.out].into_iter().flatten() {
            // No shell has seen these paths.
            if let (Ok(rest), Some(home)) = (folder.strip_prefix("~"), std::env::home_dir()) {
                *folder = home.join(rest);
            }
        }
        Ok(config)
    }
}

/// The largest generation.
pub const MAX_FLAMES: usize = 1000;
