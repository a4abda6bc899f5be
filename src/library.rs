//! The public functions for files and breeding. Each combines several private modules.

use std::path::Path;
use std::sync::atomic::AtomicBool;

use breed::evolve::{Rated, Request, Settings, Taste, next_generation};
use breed::judge;
use engine::format::{self, ReadError};
use engine::genome::Genome;
use rayon::prelude::*;

use crate::builtin;

/// What a file held.
#[derive(Debug)]
#[non_exhaustive]
pub struct Opened {
    /// The intact flames, in order.
    pub flames: Vec<Genome>,
    /// For people to read: what is not drawn as the file meant.
    pub warnings: Vec<String>,
    /// The parts that are damaged.
    pub errors: Vec<ReadError>,
}

/// Reads the flames in RON, flam3 XML, JSON, or a PNG that carries its genome.
pub fn open(path: impl AsRef<Path>) -> Result<Opened, ReadError> {
    builtin::install();
    let format::Flames { mut genomes, warnings, errors, unframed } = format::read_flames(path.as_ref())?;
    unframed.into_iter().for_each(|index| judge::frame(&mut genomes[index], 0));
    Ok(Opened { flames: genomes, warnings: warnings.iter().map(ToString::to_string).collect(), errors })
}

/// Breeds a generation of up to `count` flames, screened, framed and exposed.
///
/// Ratings run from 1 to 5, and 0 is none. Flames rated 3 and up are the parents, the higher the
/// more, and all the ratings guide the choice of children. With no parent, every flame is new.
pub fn breed(rated: &[(Genome, u8)], count: usize, seed: u64) -> Vec<Genome> {
    builtin::install();
    let traits: Vec<_> = rated.par_iter().map(|(genome, _)| judge::traits(genome)).collect();
    let examples = traits.iter().zip(rated).filter(|(_, (_, rating))| *rating > 0);
    let taste = Taste::learn(examples.filter_map(|(measured, (genome, rating))| {
        Some((measured.as_ref()?, &genome.lineage, *rating.min(&5)))
    }));
    let parent =
        |(genome, rating): &(Genome, u8)| Rated { id: genome.id(), genome: genome.clone(), rating: *rating };
    let parents: Vec<Rated> = rated.iter().map(parent).collect();
    let seen: Vec<_> = traits.into_iter().flatten().collect();
    let request = Request {
        parents: &parents,
        seen: &seen,
        taste: &taste,
        count,
        settings: &Settings::default(),
        seed,
    };
    next_generation(&request, &AtomicBool::new(false))
}
