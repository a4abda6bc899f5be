//! From ratings to the next generation, in three steps so that the slow one can run on any thread:
//! plan it, breed it, begin it.

use std::collections::HashSet;
use std::sync::atomic::AtomicBool;

use engine::format::founders;
use engine::genome::Genome;
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64;
use rayon::prelude::*;

use crate::animate;
use crate::evolve::{self, MAX_PARENTS, Rated, Request, Settings, Strength, Taste};
use crate::judge::{self};
use crate::store::{BREEDS, History, Measured, Population, Snapshot, StoreError, distinct};

/// Whom to breed from.
#[derive(Clone, Debug, PartialEq)]
pub enum Parents {
    /// The flames liked in or during this generation, or else its own parents again.
    Rated,
    /// Nobody: new random flames.
    Fresh,
    Chosen(Vec<String>),
}

/// All that breeding needs of a population at one moment.
#[derive(Clone)]
pub struct Plan {
    settings: Settings,
    count: usize,
    /// Ratings and ids.
    parents: Vec<(u8, String)>,
    /// False if a fresh start was asked for.
    is_continued: bool,
    /// Whether the children differ from their parents only in how they move.
    breeds_motions: bool,
    /// The generation that it follows.
    after: u64,
    /// The number that it expects to get.
    number: u64,
    snapshot: Snapshot,
}

/// A generation that is bred and not yet saved.
pub struct Offspring {
    genomes: Vec<Genome>,
    parents: Vec<String>,
    warnings: Vec<String>,
    /// Why there may be too few.
    shortfall: String,
}

impl Offspring {
    pub fn genomes(&self) -> &[Genome] {
        &self.genomes
    }

    /// Puts other flames in front of those bred.
    pub fn lead_with(&mut self, genomes: Vec<Genome>) {
        self.genomes.splice(0..0, genomes);
    }

    /// Saves it as the population's current generation.
    pub fn save(self, population: &mut Population) -> Result<(), StoreError> {
        population.add_warnings(self.warnings);
        if self.genomes.is_empty() {
            return Err(StoreError::NothingPassed(self.shortfall));
        }
        population.begin_generation(&self.genomes, self.parents)
    }
}

/// The taste that all of a population's ratings teach.
pub fn taste(population: &Population) -> Taste {
    learn(&population.snapshot(&[]).measure())
}

fn learn(measured: &Measured) -> Taste {
    Taste::learn(measured.rated.iter().map(|(traits, lineage, rating)| (traits, lineage, *rating)))
}

/// A line has stalled for as many generations as have gone by with no flame rated as high as the best of their
/// parents. Each two of them make its children a step bolder, unless the user has set a strength.
fn strength(settings: &Settings, history: &History) -> Strength {
    let best = |ids: &[String]| ids.iter().map(|id| history.rating(id)).max().unwrap_or(0);
    let stalled = history.line().take_while(|bred| best(&bred.flames) < best(&bred.parents)).take(4).count();
    match settings.strength {
        Strength::Normal => [Strength::Normal, Strength::Bold, Strength::Wild][stalled / 2],
        chosen => chosen,
    }
}

impl Plan {
    /// Reads no file.
    pub fn new(population: &Population, settings: &Settings, count: usize, parents: Parents) -> Self {
        let is_continued = parents != Parents::Fresh;
        let parents = match parents {
            Parents::Rated => population.parents(),
            Parents::Fresh => Vec::new(),
            Parents::Chosen(ids) => distinct(&ids),
        };
        Self {
            settings: Settings {
                strength: strength(settings, &population.journal.history),
                ..settings.clone()
            },
            count,
            is_continued,
            breeds_motions: false,
            snapshot: population.snapshot(&parents),
            parents: parents.into_iter().map(|id| (population.rating(&id).max(BREEDS), id)).collect(),
            after: population.generation().number,
            number: population.next_generation_number(),
        }
    }

    /// The same parents, for children that differ from them only in how they move.
    #[must_use]
    pub fn for_motions(self) -> Self {
        Self { breeds_motions: true, ..self }
    }

    /// True if the offspring of one will do for the other, given equal settings.
    pub fn same_as(&self, other: &Self) -> bool {
        (self.count, &self.parents, self.breeds_motions, self.snapshot.revision)
            == (other.count, &other.parents, other.breeds_motions, other.snapshot.revision)
    }

    /// Does the slow work. If it is cancelled, there are fewer offspring.
    pub fn breed(&self, seed: u64, cancel: &AtomicBool) -> Offspring {
        // The same seed must not give the same flames generation after generation.
        let mut rng = Pcg64::seed_from_u64(seed ^ self.number.wrapping_mul(0x9e37_79b9_7f4a_7c15));
        let mut warnings = Vec::new();
        let mut candidates = self.parents.clone();
        candidates.shuffle(&mut rng);
        candidates.sort_by_key(|&(rating, _)| std::cmp::Reverse(rating));
        let load = |(rating, id): (u8, String)| {
            let genome = self.snapshot.genome(&id);
            let genome = genome.map_err(|error| warnings.push(format!("{error}; bred without it"))).ok()?;
            Some(Rated { id, genome, rating })
        };
        let mut parents: Vec<_> = candidates.into_iter().filter_map(load).take(MAX_PARENTS).collect();

        let offspring = |genomes, shortfall| Offspring {
            genomes,
            parents: self.parents.iter().map(|(_, id)| id.clone()).collect(),
            warnings,
            shortfall,
        };
        if self.breeds_motions && !parents.is_empty() {
            let genomes = animate::in_other_motions(&parents, self.count, &mut rng);
            return offspring(genomes, "no other motion keeps the picture".into());
        }

        let measured = self.snapshot.measure();
        if self.is_continued && parents.is_empty() {
            parents.extend(self.nearest_to_the_wish(&measured));
        }
        let taste = learn(&measured);
        let mut seen: Vec<_> = measured.shown.into_iter().map(|(_, traits)| traits).collect();
        let mut genomes =
            if self.after == 0 && parents.is_empty() { self.founders(&mut rng) } else { Vec::new() };
        seen.par_extend(genomes.par_iter().filter_map(judge::traits));
        let request = Request {
            parents: &parents,
            seen: &seen,
            taste: &taste,
            count: self.count - genomes.len(),
            settings: &self.settings,
            seed: rand::RngExt::random(&mut rng),
        };
        let mixed = !genomes.is_empty();
        genomes.extend(evolve::next_generation(&request, cancel));
        if mixed {
            genomes.shuffle(&mut rng);
        }
        offspring(genomes, self.settings.shortfall())
    }

    /// The few flames shown lately that best meet the wish, leaving out those that were disliked.
    fn nearest_to_the_wish(&self, measured: &Measured) -> Vec<Rated> {
        let wish = &self.settings.wish;
        let lately = measured.shown.iter().take(if wish.is_empty() { 0 } else { 3 * self.count });
        let mut nearest: Vec<_> = lately.filter(|(id, _)| !self.snapshot.dislikes(id)).collect();
        nearest.sort_by(|a, b| wish.fit(&b.1).total_cmp(&wish.fit(&a.1)));
        let unrated = |(id, _): &&(String, _)| {
            Some(Rated { id: id.clone(), genome: self.snapshot.genome(id).ok()?, rating: 0 })
        };
        nearest.iter().filter_map(unrated).take(8).collect()
    }

    /// Half of a first grid, each of another family, unless the user has asked for something else.
    fn founders(&self, rng: &mut Pcg64) -> Vec<Genome> {
        let settings = &self.settings;
        let is_framed = settings.framing.is_some() || settings.shape.is_some();
        if is_framed
            || settings.family.is_some()
            || !settings.only_palettes.is_empty()
            || !settings.variations.is_empty()
            || !settings.wish.is_empty()
        {
            return Vec::new();
        }
        let mut founders = founders();
        founders.shuffle(rng);
        let mut families = HashSet::new();
        founders.retain(|founder| {
            settings.asks_for(founder)
                && founder.colour_model == settings.colour_model
                && families.insert(founder.lineage.family.clone())
        });
        founders.truncate(self.count / 2);
        founders
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_that_stalls_gets_bolder_until_a_child_is_rated_as_high_as_its_parent() {
        let folder = tempfile::tempdir().unwrap();
        let mut population = Population::open(folder.path()).unwrap();
        let flames = founders();
        let parent = population.add(&flames[..1]).unwrap();
        population.rate(&parent[0], 5).unwrap();
        let mut strengths = Vec::new();
        for (child, rating) in flames[1..].iter().zip([3, 0, 4, 0, 5]) {
            population.begin_generation(std::slice::from_ref(child), parent.clone()).unwrap();
            population.rate(&child.id(), rating).unwrap();
            strengths
                .push(Plan::new(&population, &Settings::default(), 12, Parents::Rated).settings.strength);
            let gentle = Settings { strength: Strength::Gentle, ..Settings::default() };
            assert_eq!(
                Plan::new(&population, &gentle, 12, Parents::Rated).settings.strength,
                Strength::Gentle
            );
        }
        use Strength::{Bold, Normal, Wild};
        assert_eq!(strengths, [Normal, Bold, Bold, Wild, Normal]);
    }
}
