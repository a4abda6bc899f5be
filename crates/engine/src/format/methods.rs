//! The methods of the public types that deal with files.

use std::path::Path;

use super::disk::{WriteError, extension};
use super::flames::write_genomes;
use super::picture::write_picture;
use super::ron::genome_id;
use super::xml::choose_program;
use crate::genome::Genome;
use crate::render::Picture;

impl Genome {
    /// A hash of its content, by which a population and its children's lineage name it.
    pub fn id(&self) -> String {
        genome_id(self)
    }

    /// Writes RON (`.ron`), which keeps everything, or flam3 XML (`.flam3`, `.flame`, `.xml`).
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), WriteError> {
        let mut genomes = [self.clone()];
        if extension(path.as_ref()) == "flame" {
            choose_program(&mut genomes);
        }
        write_genomes(path.as_ref(), &genomes)
    }
}

impl Picture {
    /// Writes `.png`, `.jpg` or `.exr`. A PNG carries `genome`, and `open` reads it back.
    pub fn save(&self, path: impl AsRef<Path>, genome: &Genome) -> Result<(), WriteError> {
        write_picture(path.as_ref(), self, Some(genome))
    }
}
