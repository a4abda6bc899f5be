//! Which flame plays next, and what the next ones are bred from.
//!
//! Known flames and newly bred ones take turns. A new flame stays in memory until it is rated, unless it
//! was bred from fresh ratings, so a player that is left on writes nothing.

use std::collections::VecDeque;

use breed::evolve::MAX_PARENTS;
use breed::store::{BREEDS, Population};
use engine::format::{founders, genome_id};
use engine::genome::Genome;
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64;

/// How many of the search's finds take part.
const FINDS: usize = 48;
/// With fewer favourites and finds, the built-in founders join them.
const MIN_KNOWN: usize = 4;

/// A flame, with its genome unless the population has it.
type Track = (String, Option<Genome>);

pub struct Playlist {
    /// The flames that the user named, which stand in for the favourites and the finds.
    given: Vec<Track>,
    /// The known flames still to play in this round, the next last.
    round: Vec<Track>,
    bred: VecDeque<Genome>,
    is_bred_next: bool,
    /// The latest flames rated 3 or more in this run, the last first.
    liked: Vec<String>,
    last: String,
    rng: Pcg64,
}

fn track(genome: Genome) -> Track {
    (genome_id(&genome), Some(genome))
}

impl Playlist {
    pub fn new(given: Vec<Genome>, first: Option<String>, seed: u64) -> Self {
        Self {
            given: given.into_iter().map(track).collect(),
            round: first.into_iter().map(|id| (id, None)).collect(),
            bred: VecDeque::new(),
            is_bred_next: false,
            liked: Vec::new(),
            last: String::new(),
            rng: Pcg64::seed_from_u64(seed),
        }
    }

    /// The next flame and its id. What cannot be read is left out, with a warning.
    pub fn next(&mut self, population: &mut Population) -> (String, Genome) {
        self.is_bred_next = !self.is_bred_next;
        let bred = if self.is_bred_next { None } else { self.bred.pop_front() };
        let (id, genome) =
            bred.map(|genome| (genome_id(&genome), genome)).unwrap_or_else(|| self.next_known(population));
        self.last.clone_from(&id);
        (id, genome)
    }

    fn next_known(&mut self, population: &mut Population) -> (String, Genome) {
        let mut refills = 0;
        loop {
            if self.round.is_empty() {
                // A second refill means that nothing in the first could be played.
                refills += 1;
                self.round = self.known(population, refills > 1);
            }
            let Some((id, genome)) = self.round.pop() else { continue };
            match genome.map_or_else(|| population.genome(&id), Ok) {
                // If even the founders are all rejected, something must still play.
                Ok(genome) if !is_rejected(population, &id) || (refills > 1 && self.round.is_empty()) => {
                    return (id, genome);
                }
                Ok(_) => {}
                Err(error) => population.add_warnings(vec![error.to_string()]),
            }
        }
    }

    /// One round, the next last. It is never empty.
    fn known(&mut self, population: &mut Population, with_founders: bool) -> Vec<Track> {
        if self.given.iter().any(|(id, _)| !is_rejected(population, id)) {
            return self.given.iter().rev().cloned().collect();
        }
        if !std::mem::take(&mut self.given).is_empty() {
            population
                .add_warnings(vec!["Every flame that you named is rated 1 or 2, so others play.".into()]);
        }
        let finds = population.refresh().and_then(|_| population.found(FINDS));
        let finds =
            finds.map_err(|error| population.add_warnings(vec![error.to_string()])).unwrap_or_default();
        let mut ids = [population.favourites(), finds, self.liked.clone()].concat();
        ids.sort();
        ids.dedup();
        let mut round: Vec<Track> = ids.into_iter().map(|id| (id, None)).collect();
        round.shuffle(&mut self.rng);
        if round.len() < MIN_KNOWN || with_founders {
            let mut founders: Vec<_> = founders().into_iter().map(track).collect();
            founders.shuffle(&mut self.rng);
            founders.sort_by_key(|(id, _)| is_rejected(population, id));
            round.splice(0..0, founders.into_iter().take(MIN_KNOWN));
        }
        if round.last().is_some_and(|(id, _)| *id == self.last) {
            round.rotate_right(1);
        }
        round
    }

    pub fn rated(&mut self, id: &str, rating: u8) {
        self.liked.retain(|liked| liked != id);
        if rating >= BREEDS {
            self.liked.insert(0, id.into());
            self.liked.truncate(MAX_PARENTS);
        }
    }

    pub fn has_bred_flames(&self) -> bool {
        !self.bred.is_empty()
    }

    /// They take the place of any that have not played yet.
    pub fn add_bred(&mut self, genomes: &[Genome]) {
        self.bred = genomes.iter().cloned().collect();
    }

    /// The flames liked in this run, or else some of the favourites. Named flames breed only once liked.
    pub fn parents(&mut self, population: &Population) -> Vec<String> {
        if !self.liked.is_empty() || !self.given.is_empty() {
            return self.liked.clone();
        }
        let mut favourites = population.favourites();
        favourites.shuffle(&mut self.rng);
        favourites.truncate(MAX_PARENTS);
        favourites
    }
}

pub fn is_rejected(population: &Population, id: &str) -> bool {
    (1..BREEDS).contains(&population.rating(id))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn founders() -> Vec<Genome> {
        crate::builtin::install();
        super::founders()
    }

    fn population(flames: &[Genome], ratings: &[u8]) -> (tempfile::TempDir, Population, Vec<String>) {
        let folder = tempfile::tempdir().unwrap();
        let mut population = Population::open(folder.path()).unwrap();
        let ids = population.add(flames).unwrap();
        ids.iter().zip(ratings).for_each(|(id, &rating)| population.rate(id, rating).unwrap());
        (folder, population, ids)
    }

    #[test]
    fn every_favourite_plays_once_a_round_and_never_twice_running() {
        let (_folder, mut population, ids) = population(&founders()[..7], &[5, 4, 5, 4, 5, 1, 0]);
        let mut playlist = Playlist::new(Vec::new(), None, 1);
        let played: Vec<String> = (0..100).map(|_| playlist.next(&mut population).0).collect();
        assert!(played.chunks(5).all(|round| ids[..5].iter().all(|id| round.contains(id))));
        assert!(played.windows(2).all(|pair| pair[0] != pair[1]));
    }

    #[test]
    fn named_flames_keep_their_order_and_take_turns_with_bred_ones() {
        let flames = &founders()[..5];
        let (_folder, mut population, ids) = population(flames, &[0, 2]);
        let mut playlist = Playlist::new(flames[..3].to_vec(), None, 1);
        assert!(playlist.parents(&population).is_empty());
        playlist.add_bred(&flames[3..]);
        let played = [0, 3, 2, 4, 0, 2].map(|index| playlist.next(&mut population).0 == ids[index]);
        assert_eq!(played, [true; 6]);
    }

    #[test]
    fn a_rejected_flame_does_not_come_back_from_any_place_in_the_list() {
        let flames = &founders()[..3];
        for ratings in [[1, 0, 0], [0, 1, 0], [0, 0, 1], [2, 0, 1]] {
            let (_folder, mut population, _) = population(flames, &ratings);
            let mut playlist = Playlist::new(flames.to_vec(), None, 1);
            let played: Vec<_> = (0..9).map(|_| playlist.next(&mut population).0).collect();
            assert!(played.iter().all(|id| population.rating(id) == 0), "{ratings:?}");
        }
    }

    #[test]
    fn it_goes_on_when_everything_is_rejected_or_damaged() {
        let flames = &founders()[..5];
        let (folder, mut population, ids) = population(flames, &[1, 5, 5, 5, 5]);
        let mut playlist = Playlist::new(flames[..1].to_vec(), None, 1);
        assert!((0..20).all(|_| ids[1..].contains(&playlist.next(&mut population).0)));
        assert_eq!(population.take_warnings().len(), 1);
        std::fs::remove_dir_all(folder.path().join("genomes")).unwrap();
        let (_, genome) = Playlist::new(Vec::new(), None, 1).next(&mut population);
        assert!(founders().contains(&genome) && !population.take_warnings().is_empty());
    }
}
