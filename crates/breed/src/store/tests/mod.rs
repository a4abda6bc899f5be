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
use tempfile::TempDir;

use super::Population;
use crate::evolve::Settings;
use crate::evolve::archive::{Find, Niche};
use crate::judge::Traits;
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

/// Finds of different `look` are far apart in shape; those of one line share a cell.
fn find(number: usize, origin: usize, look: usize, fitness: f32) -> Find {
    let mut traits = Traits::default();
    traits.detail = 10.0 + look as f32;
    Find {
        id: id(number),
        root: id(number),
        steps: 0,
        slot: 0,
        niche: Niche { origin: origin.to_string(), scope: String::new() },
        fitness,
        traits,
    }
}

fn offer(population: &mut Population, number: usize, origin: usize, fitness: f32) {
    let find = find(number, origin, origin, fitness);
    population.update_finds(|index| _ = index.archive.offer(find), |_| Some(flame(number))).unwrap();
}

fn breed(population: &mut Population, parents: Parents) -> Vec<String> {
    let offspring = Plan::new(population, &Settings::default(), 2, parents).breed(1, &AtomicBool::new(false));
    offspring.save(population).unwrap();
    population.generation().flames.clone()
}
