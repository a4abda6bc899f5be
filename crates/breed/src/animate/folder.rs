//! A folder of numbered frames, with a marker file that identifies their film.

use std::fs;
use std::io::{ErrorKind, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use engine::format::{genome_id, write_atomic};
use sha2::{Digest, Sha256};

use super::Film;

const MARKER: &str = ".film";
const MARKER_VERSION: u32 = 1;
/// The chunk that ends every whole PNG file.
const PNG_END: [u8; 8] = *b"IEND\xAE\x42\x60\x82";

pub struct FrameFolder {
    path: PathBuf,
}

impl FrameFolder {
    /// Creates it if need be. Frames of another film are refused; `restart` deletes any frames.
    pub fn open(path: &Path, film: &Film, transparent: bool, restart: bool) -> Result<Self> {
        fs::create_dir_all(path).with_context(|| format!("cannot create the folder {}", path.display()))?;
        let folder = Self { path: path.to_owned() };
        if restart {
            folder.delete_frames()?;
        }
        let (marker, marker_path) = (marker(film, transparent), path.join(MARKER));
        match fs::read(&marker_path) {
            Ok(found) if found == marker.as_bytes() => return Ok(folder),
            Ok(_) => ensure!(folder.frames()?.is_empty(), super::FilmError::OtherFilm(path.to_owned())),
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            Err(error) => {
                return Err(error).with_context(|| format!("cannot read {}", marker_path.display()));
            }
        }
        write_atomic(&marker_path, marker.as_bytes())?;
        Ok(folder)
    }

    pub fn frame(&self, number: u32) -> PathBuf {
        self.path.join(format!("{number:05}.png"))
    }

    /// Frames are written whole or not at all, but a copy between machines can be cut short.
    pub fn has(&self, number: u32) -> bool {
        let mut end = [0; PNG_END.len()];
        let read = fs::File::open(self.frame(number)).and_then(|mut file| {
            file.seek(SeekFrom::End(-(end.len() as i64)))?;
            file.read_exact(&mut end)
        });
        read.is_ok() && end == PNG_END
    }

    /// Deletes these frames, and the folder too if nothing else is in it. Leftovers do no harm.
    pub fn tidy(self, numbers: impl Iterator<Item = u32>) {
        numbers.for_each(|number| drop(fs::remove_file(self.frame(number))));
        if self.frames().is_ok_and(|left| left.is_empty()) {
            drop(fs::remove_file(self.path.join(MARKER)).and_then(|()| fs::remove_dir(&self.path)));
        }
    }

    fn frames(&self) -> Result<Vec<PathBuf>> {
        let entries =
            fs::read_dir(&self.path).with_context(|| format!("cannot read {}", self.path.display()))?;
        let number = |path: &Path| path.file_stem()?.to_str()?.parse().ok();
        let paths = entries.flatten().map(|entry| entry.path());
        Ok(paths.filter(|path| number(path).is_some_and(|number| self.frame(number) == *path)).collect())
    }

    fn delete_frames(&self) -> Result<()> {
        let delete = |path: &PathBuf| {
            fs::remove_file(path).with_context(|| format!("cannot delete {}", path.display()))
        };
        self.frames()?.iter().try_for_each(delete)
    }
}

/// Changes with anything that changes a frame, except the seed: that only moves the grain.
fn marker(film: &Film, transparent: bool) -> String {
    let mut hash = Sha256::new();
    let reordered = film.transitions.iter().flatten().filter(|flame| !film.flames.contains(flame));
    film.flames.iter().chain(reordered).for_each(|flame| hash.update(genome_id(flame)));
    hash.update(format!("{:?} {} {transparent}", film.timeline, film.step));
    let digits: String = hash.finalize()[..16].iter().map(|byte| format!("{byte:02x}")).collect();
    format!("flamebreed film {MARKER_VERSION} {digits}\n")
}
