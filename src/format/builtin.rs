//! The files under `palettes/` and `population/`, which `build.rs` compiles in.

use std::path::Path;
use std::sync::LazyLock;

use super::{from_ron, palette};
use crate::genome::{Genome, Palette};

/// Names and contents.
const PALETTES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/palettes.rs"));
const FOUNDERS: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/population.rs"));

/// Never empty.
pub fn builtin_palettes() -> &'static [Palette] {
    static PARSED: LazyLock<Vec<Palette>> = LazyLock::new(|| {
        let files = PALETTES.iter().flat_map(|(name, text)| palette::parse(Path::new(name), text));
        let palettes: Vec<Palette> = files.flatten().collect();
        if palettes.is_empty() { vec![Palette::default()] } else { palettes }
    });
    &PARSED
}

/// Fine flames to start a population from.
pub fn founders() -> Vec<Genome> {
    FOUNDERS.iter().flat_map(|(_, text)| from_ron(text)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_built_in_file_loads() {
        for (name, text) in PALETTES {
            assert_eq!(palette::parse(Path::new(name), text).err(), None, "{name}");
        }
        for (name, text) in FOUNDERS {
            assert_eq!(from_ron(text).err(), None, "{name}");
        }
    }
}
