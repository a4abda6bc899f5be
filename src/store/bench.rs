//! What the benchmarks use.

use std::path::Path;

use super::Population;
use super::event::{Event, Generation};
use crate::evolve::{self, Settings};
use crate::genome::Genome;

/// Flames in each generation, of which the first [`RATED`] are rated.
const FLAMES: usize = 10;
const RATED: usize = 3;

/// Writes a population as long use would leave it, without the time that breeding it would take.
pub fn fill(folder: &Path, generations: u64) -> anyhow::Result<()> {
    let settings = Settings::default();
    let models: Vec<_> = (0..).flat_map(|seed| evolve::random(&settings, seed)).take(FLAMES).collect();
    let mut population = Population::open(folder)?;
    let (mut events, mut parents) = (Vec::new(), Vec::new());
    for number in 1..=generations {
        let name = format!("generation {number}");
        let genomes: Vec<_> =
            models.iter().map(|model| Genome { name: name.clone(), ..model.genome.clone() }).collect();
        let flames = population.add(&genomes)?;
        let rated = flames[..RATED].to_vec();
        let parents = std::mem::replace(&mut parents, rated.clone());
        events.push(Event::Generation(Generation { number, after: number - 1, parents, flames }));
        events.extend(rated.into_iter().zip(3..).map(|(id, rating)| Event::Rate { id, rating, at: number }));
    }
    population.journal.append(|_| events)?;
    Ok(())
}
