//! The built-in palettes and founders.
//!
//! A packaged crate cannot read above its own folder. So the root package embeds `palettes/` and
//! `population/`, and installs them here before it reads or breeds a flame.

use std::path::Path;
use std::sync::OnceLock;
use std::{fs, io};

use super::{from_ron, palette};
use crate::genome::{Genome, Palette};

/// The name and the text of each file, in order of name.
#[derive(Clone, Copy)]
pub struct Builtins {
    pub palettes: &'static [(&'static str, &'static str)],
    pub founders: &'static [(&'static str, &'static str)],
}

static INSTALLED: OnceLock<Builtins> = OnceLock::new();

impl Builtins {
    /// Only the first call counts.
    pub fn install(self) {
        INSTALLED.get_or_init(|| self);
    }

    /// The inner crates' tests, benchmarks and tools have no root package, so they read the checkout.
    fn get() -> &'static Self {
        INSTALLED.get_or_init(|| Self {
            palettes: read_checkout("palettes").unwrap_or_default(),
            founders: read_checkout("population").unwrap_or_default(),
        })
    }
}

/// Cargo sets the variable for what it runs, and both inner crates are two folders deep.
fn read_checkout(folder: &str) -> io::Result<&'static [(&'static str, &'static str)]> {
    let package = std::env::var_os("CARGO_MANIFEST_DIR").ok_or(io::ErrorKind::NotFound)?;
    let mut files: Vec<(&str, &str)> = Vec::new();
    for entry in fs::read_dir(Path::new(&package).join("../..").join(folder))? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        files.push((name.leak(), fs::read_to_string(entry.path())?.leak()));
    }
    files.sort();
    Ok(files.leak())
}

/// Never empty.
pub fn builtin_palettes() -> &'static [Palette] {
    static PARSED: OnceLock<Vec<Palette>> = OnceLock::new();
    PARSED.get_or_init(|| {
        let files = Builtins::get().palettes.iter();
        let parsed = files.flat_map(|(name, text)| palette::parse(Path::new(name), text));
        let palettes: Vec<Palette> = parsed.flatten().collect();
        if palettes.is_empty() { vec![Palette::default()] } else { palettes }
    })
}

/// Fine flames to start a population from.
pub fn founders() -> Vec<Genome> {
    Builtins::get().founders.iter().flat_map(|(_, text)| from_ron(text)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_built_in_file_loads() {
        let Builtins { palettes, founders } = *Builtins::get();
        assert!(!palettes.is_empty() && !founders.is_empty());
        for (name, text) in palettes {
            assert_eq!(palette::parse(Path::new(name), text).err(), None, "{name}");
        }
        for (name, text) in founders {
            assert_eq!(from_ron(text).err(), None, "{name}");
        }
    }
}
