//! The population's `palettes` folder, where the user keeps palettes of their own.

use std::collections::HashSet;
use std::fs;
use std::path::PathBuf;

use engine::format::{claim_path, read_palettes};
use engine::genome::Palette;

use super::content::{entries, write_file};
use super::error::{Naming, Result};
use super::population::Population;

impl Population {
    fn palette_folder(&self) -> PathBuf {
        self.folder().join("palettes")
    }

    /// What cannot be read costs a warning, and breeding goes on without it.
    pub fn palettes(&mut self) -> Vec<Palette> {
        let folder = self.palette_folder();
        if !folder.exists() {
            return Vec::new();
        }
        read_palettes(&folder, &mut self.journal.warnings).unwrap_or_else(|error| {
            self.journal.warnings.push(format!("{error}; the palettes folder is left out"));
            Vec::new()
        })
    }

    /// Saves a palette among the user's own, and returns it under the name that its file got.
    pub fn save_palette(&mut self, palette: &Palette, name: &str) -> Result<(PathBuf, Palette)> {
        let line = |[red, green, blue, _]: [f32; 4]| format!("{red:.0} {green:.0} {blue:.0}\n");
        fs::create_dir_all(self.palette_folder()).writing(&self.palette_folder())?;
        let path = claim_path(&self.palette_folder(), name, "map");
        write_file(&path, palette.table().map(line).concat().as_bytes())?;
        let mut saved = palette.clone();
        saved.name = path.file_stem().unwrap_or_default().to_string_lossy().into();
        Ok((path.to_path_buf(), saved))
    }

    /// Copies the other's palette files, unless one with the same content is here.
    pub(super) fn merge_palettes(&self, other: &Self) -> Result<()> {
        let mut held: HashSet<_> = self.palette_files()?.into_iter().map(|(_, bytes)| bytes).collect();
        for (source, bytes) in other.palette_files()? {
            if !held.contains(&bytes) {
                let [name, extension] = [source.file_stem(), source.extension()]
                    .map(|part| part.unwrap_or_default().to_string_lossy());
                write_file(&claim_path(&self.palette_folder(), &name, &extension), &bytes)?;
                held.insert(bytes);
            }
        }
        Ok(())
    }

    fn palette_files(&self) -> Result<Vec<(PathBuf, Vec<u8>)>> {
        let (mut waiting, mut files) = (entries(&self.palette_folder())?, Vec::new());
        while let Some(path) = waiting.pop() {
            let hidden = path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
            if path.is_file() && !hidden {
                let bytes = fs::read(&path).reading(&path)?;
                files.push((path, bytes));
            } else if path.is_dir() && !path.is_symlink() && !hidden {
                waiting.extend(entries(&path)?);
            }
        }
        Ok(files)
    }
}
