//! Flames' names. A given name is in the journal and not in the genome, so the id stays.

use std::sync::PoisonError;

use engine::format::plain;
use engine::genome::Genome;

use super::error::{Result, StoreError};
use super::event::Event;
use super::population::{Population, now};
use super::trait_cache::{MEASURED_AT_ONCE, TraitCache};
use crate::judge::{self, Traits, words};

pub const MAX_NAME_CHARS: usize = 200;

/// What a flame that cannot be drawn is called.
const UNSEEN: &str = "Unnamed";

/// Two words for what it looks like. They are for people: two flames may share them.
fn described(id: &str, traits: Option<&Traits>) -> String {
    let Some(meaning) = traits.and_then(|traits| traits.meaning.as_ref()) else { return UNSEEN.into() };
    words::name(meaning, words::ranked_things(meaning)[0], id.bytes().map(usize::from).sum())
}

/// One line, with single spaces and nothing that could steer a terminal.
pub(super) fn tidy(name: &str) -> Result<String> {
    Some(one_line(name))
        .filter(|name| name.chars().count() <= MAX_NAME_CHARS)
        .ok_or(StoreError::LongName(MAX_NAME_CHARS))
}

fn one_line(name: &str) -> String {
    plain(name).split_whitespace().collect::<Vec<_>>().join(" ")
}

impl Population {
    /// The name is on the disk when this returns. An empty one clears it.
    pub fn set_name(&mut self, id: &str, name: &str) -> Result<()> {
        let name = tidy(name)?;
        self.keep(id)?;
        self.journal.append(|history| {
            let next = history.names.get(id).map_or(0, |named| named.at.saturating_add(1));
            vec![Event::Name { id: id.to_owned(), name, at: now().max(next) }]
        })?;
        Ok(())
    }

    /// The name that the user gave a flame, if any.
    pub fn given_name(&self, id: &str) -> Option<String> {
        self.history().names.get(id).map(|named| one_line(&named.name)).filter(|name| !name.is_empty())
    }

    /// What to call a flame: its given name, or its genome's, or what it looks like. It is never empty, and is
    /// safe to print. Reads no file, but probes an unnamed flame the first time.
    pub fn name(&self, id: &str, genome: &Genome) -> String {
        let own = || Some(one_line(&genome.name)).filter(|name| !name.is_empty());
        self.given_name(id).or_else(own).unwrap_or_else(|| self.description(id, || judge::traits(genome)))
    }

    fn description(&self, id: &str, traits: impl FnOnce() -> Option<Traits>) -> String {
        let known = || self.descriptions.lock().unwrap_or_else(PoisonError::into_inner);
        let description = known().get(id).cloned();
        description.unwrap_or_else(|| {
            let description = described(id, traits().as_ref());
            known().insert(id.into(), description.clone());
            description
        })
    }

    /// What each of these flames looks like. They are probed in parallel and cached on disk, and naming them
    /// afterwards costs nothing.
    pub fn traits(&self, ids: &[String]) -> Vec<Option<Traits>> {
        let mut all = Vec::new();
        for ids in ids.chunks(MEASURED_AT_ONCE) {
            let cache = TraitCache::holding(&self.trait_cache, ids.iter(), |id| self.genome(id).ok());
            all.extend(ids.iter().map(|id| cache.get(id).map(|(traits, _)| traits.clone())));
        }
        ids.iter().zip(&all).for_each(|(id, traits)| drop(self.description(id, || traits.clone())));
        all
    }

    /// The genome as exports and renders carry it: with its given name, if it has one.
    pub fn named_genome(&self, id: &str) -> Result<Genome> {
        let genome = self.genome(id)?;
        Ok(Genome { name: self.given_name(id).unwrap_or(genome.name), ..genome })
    }
}
