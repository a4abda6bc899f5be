//! The best find for each of some hundreds of words (an innovation engine; Nguyen, Yosinski and Clune, 2015).
//!
//! Every candidate is tried against every word, so a poor moth may be kept as the best mask, and bred from.

use std::collections::HashSet;

use crate::evolve::WISH;
use crate::evolve::archive::Find;
use crate::judge::words::things;

/// For each thing, the best score and the id of the find that has it.
#[derive(Default)]
pub struct Champions(Vec<(f32, String)>);

/// What its fitness would be in a search for each thing.
fn scores(find: &Find) -> impl Iterator<Item = f32> {
    let quality = find.traits.quality() as f32;
    let meaning = find.traits.meaning.iter();
    meaning
        .flat_map(move |meaning| things().iter().map(move |thing| quality + WISH as f32 * thing.fit(meaning)))
}

impl Champions {
    pub fn among<'a>(finds: impl Iterator<Item = &'a Find>) -> Self {
        let mut champions = Self(vec![(f32::MIN, String::new()); things().len()]);
        finds.for_each(|find| champions.challenge(find));
        champions
    }

    pub fn would_lose_to(&self, find: &Find) -> bool {
        self.0.iter().zip(scores(find)).any(|(&(best, _), score)| score > best)
    }

    pub fn challenge(&mut self, find: &Find) {
        for (champion, score) in self.0.iter_mut().zip(scores(find)).filter(|((best, _), score)| score > best)
        {
            *champion = (score, find.id.clone());
        }
    }

    pub fn ids(&self) -> HashSet<&String> {
        self.0.iter().map(|(_, id)| id).collect()
    }
}
