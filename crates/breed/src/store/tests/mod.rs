//! The population against what its owner relies on.

mod archive;
mod breeding;
mod damage;
mod drafts;
mod kills;
mod merge;
mod names;
mod queue;

use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

use engine::format::genome_id;
use engine::genome::{Genome, Xform};
use rand::{RngExt, SeedableRng};
use tempfile::TempDir;

use super::Population;
use crate::evolve::Settings;
use crate::evolve::archive::{Find, Niche};
use crate::judge::{Levels, Traits};
use crate::plan::{Parents, Plan};

/// A different genome for each number.
fn flame(number: usize) -> Genome {
    Genome { name: format!("flame {number}"), ..Genome::new(vec![Xform::default()]) }
}

fn id(number: usize) -> String {
    genome_id(&flame(number))
}

/// A population whose first generation is these flames.
fn population_of(numbers: impl IntoIterator<Item = usize>) -> (TempDir, Population) {
    let folder = tempfile::tempdir().unwrap();
    let mut population = Population::open(folder.path()).unwrap();
    population.import(&numbers.into_iter().map(flame).collect::<Vec<_>>()).unwrap();
    (folder, population)
}

fn reopen(population: &Population) -> Population {
    Population::open(population.folder()).unwrap()
}

fn genome_file(folder: &Path, id: &str) -> PathBuf {
    folder.join("genomes").join(&id[..2]).join(format!("{id}.ron"))
}

/// Finds of different `look` are far apart to the eye.
fn find(number: usize, origin: usize, look: usize, fitness: f32) -> Find {
    let mut rng = rand_pcg::Pcg64::seed_from_u64(look as u64);
    let mut traits = Traits::default();
    traits.embedding = Some(Levels(rng.random()).into());
    let niche = Niche { origin: origin.to_string(), scope: String::new() };
    Find { id: id(number), root: id(number), niche, fitness, traits, ..Find::default() }
}

fn offer(population: &mut Population, number: usize, origin: usize, fitness: f32) {
    let finds = vec![find(number, origin, origin, fitness)];
    population
        .update_finds(|index| index.archive.admit(finds, 100, |_| 0.0), |_| Some(flame(number)))
        .unwrap();
}

fn breed(population: &mut Population, parents: Parents) -> Vec<String> {
    let offspring = Plan::new(population, &Settings::default(), 2, parents).breed(1, &AtomicBool::new(false));
    offspring.save(population).unwrap();
    population.generation().flames.clone()
}
