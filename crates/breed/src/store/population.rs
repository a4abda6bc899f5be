//! The population as its users see it: flames, ratings and generations.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::SystemTime;

use engine::genome::Genome;

use super::content::ContentStore;
use super::error::{Result, StoreError};
use super::event::{Event, Generation};
use super::finds::Finds;
use super::history::{History, TOP_RATING, distinct};
use super::journal::Journal;
use super::trait_cache::TraitCache;

/// A population's folder, open. Any number of programs may have the same one open.
pub struct Population {
    folder: PathBuf,
    pub journal: Journal,
    pub(super) genomes: ContentStore,
    pub(super) finds: Finds,
    /// The finds returned by `found`, kept in memory so that a running search cannot evict one before it
    /// is rated.
    pub(super) pinned: HashMap<String, Genome>,
    pub(super) trait_cache: Arc<Mutex<TraitCache>>,
    /// By id, what the flames that have been asked about look like, in words.
    pub(super) descriptions: Mutex<HashMap<String, String>>,
}

impl Population {
    /// The folder that the user chose, or else the platform's data folder.
    pub fn locate(chosen: Option<PathBuf>) -> Result<PathBuf> {
        let usual = || Some(directories::ProjectDirs::from("", "", "flamebreed")?.data_dir().to_owned());
        chosen.or_else(usual).ok_or(StoreError::NoHome)
    }

    /// Reads the journal and no genome. Nothing is created until something is saved.
    pub fn open(folder: &Path) -> Result<Self> {
        Ok(Self {
            folder: folder.to_owned(),
            journal: Journal::open(folder)?,
            genomes: ContentStore::at(folder.join("genomes")),
            finds: Finds::at(folder.join("found")),
            pinned: HashMap::new(),
            descriptions: Mutex::default(),
            trait_cache: Arc::new(Mutex::new(TraitCache::at(&folder.join("cache")))),
        })
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Takes in what other programs have saved, and says whether there was anything.
    pub fn refresh(&mut self) -> Result<bool> {
        self.journal.refresh()
    }

    /// The damage met and worked around since the last call, for the user to see.
    pub fn take_warnings(&mut self) -> Vec<String> {
        std::mem::take(&mut self.journal.warnings)
    }

    pub fn add_warnings(&mut self, warnings: Vec<String>) {
        self.journal.warnings.extend(warnings);
    }

    pub(super) fn history(&self) -> &History {
        &self.journal.history
    }

    /// Changes with every rating and generation.
    pub fn revision(&self) -> u64 {
        self.history().revision
    }

    pub fn generation(&self) -> &Generation {
        self.history().generation()
    }

    pub fn genome(&self, id: &str) -> Result<Genome> {
        match (self.pinned.get(id), self.genomes.get(id)) {
            (Some(genome), _) => Ok(genome.clone()),
            (None, Err(StoreError::Unknown(_))) => self.finds.genomes.get(id),
            (None, stored) => stored,
        }
    }

    /// Makes a flame readable by its id for as long as the finds are, without storing it. Returns the id.
    pub fn hold(&mut self, genome: Genome) -> String {
        let id = genome.id();
        self.pinned.insert(id.clone(), genome);
        id
    }

    /// From 1 to 5, or 0 if it has none.
    pub fn rating(&self, id: &str) -> u8 {
        self.history().rating(id)
    }

    /// The flames rated 4 or 5, the best first.
    pub fn favourites(&self) -> Vec<String> {
        self.history().favourites()
    }

    /// The rating is on the disk when this returns; 0 clears it.
    pub fn rate(&mut self, id: &str, rating: u8) -> Result<()> {
        if rating > TOP_RATING {
            return Err(StoreError::Rating(rating));
        }
        self.keep(id)?;
        self.journal.append(|history| {
            vec![Event::Rate { id: id.to_owned(), rating, at: now().max(history.next_time(id)) }]
        })?;
        Ok(())
    }

    /// Makes sure that a flame is among the genomes, where no search can evict it, and on the disk
    /// itself.
    pub(super) fn keep(&mut self, id: &str) -> Result<()> {
        if !self.genomes.has(id) {
            let genome = self.genome(id)?;
            self.prepare_to_write()?;
            self.genomes.put_as(id, &genome)?;
        }
        self.genomes.flush(id)
    }

    /// Marks the folder as a population, and checks that it is still in a format we may write.
    pub(super) fn prepare_to_write(&mut self) -> Result<()> {
        if self.journal.exists() { self.refresh() } else { self.journal.append(|_| Vec::new()) }.map(drop)
    }

    /// Saves flames without showing them, and returns their ids.
    pub fn add(&mut self, genomes: &[Genome]) -> Result<Vec<String>> {
        self.prepare_to_write()?;
        genomes.iter().map(|genome| self.genomes.put(genome)).collect()
    }

    /// Puts flames at the front of the current generation. They breed if nothing is liked.
    pub fn import(&mut self, genomes: &[Genome]) -> Result<Vec<String>> {
        if genomes.is_empty() {
            return Ok(Vec::new());
        }
        let ids = self.add(genomes)?;
        if ids.iter().any(|id| self.is_removed(id)) {
            self.remove(&ids, false)?;
        }
        self.journal.append(|_| vec![Event::Import(distinct(&ids))])?;
        Ok(ids)
    }

    /// The flames that have been liked in or during this generation.
    pub fn liked(&self) -> Vec<String> {
        self.history().liked()
    }

    /// The flames liked, or else this generation's own parents.
    pub fn parents(&self) -> Vec<String> {
        self.history().parents()
    }

    pub fn next_generation_number(&self) -> u64 {
        self.history().next_number()
    }

    /// Saves flames as a new generation, and makes it the current one.
    pub fn begin_generation(&mut self, genomes: &[Genome], parents: Vec<String>) -> Result<()> {
        if genomes.is_empty() {
            return Err(StoreError::NothingPassed("the generation is empty".into()));
        }
        let flames = distinct(&self.add(genomes)?);
        for id in &parents {
            if self.pinned.contains_key(id) {
                self.keep(id)?;
            }
        }
        self.journal.append(|history| {
            let (number, after) = (history.next_number(), history.current);
            vec![Event::Generation(Generation { number, after, parents, flames })]
        })?;
        Ok(())
    }

    /// Goes back one generation, if there is one.
    pub fn back(&mut self) -> Result<bool> {
        self.journal.append(|history| history.previous().map(Event::Visit).into_iter().collect())
    }

    /// Goes to the generation that first showed a flame, if any did.
    pub fn revisit(&mut self, id: &str) -> Result<bool> {
        self.journal.append(|history| {
            let home =
                history.generations.values().find(|generation| generation.flames.iter().any(|f| f == id));
            home.map(|generation| Event::Visit(generation.number)).into_iter().collect()
        })
    }

    /// Saves an edited flame, which takes the original's rating, name and sets, and its place in the current
    /// generation and among the parents. The original stays in the population, unrated. Returns the new id.
    pub fn replace(&mut self, old: &str, edited: &Genome) -> Result<String> {
        self.prepare_to_write()?;
        let new = self.genomes.put(edited)?;
        if new == old {
            return Ok(new);
        }
        self.keep(&new)?;
        self.journal.append(|history| {
            let at = now().max(history.next_time(old)).max(history.next_time(&new));
            let mut events = vec![Event::Replace { old: old.to_owned(), new: new.clone() }];
            if let rating @ 1.. = history.rating_to_hand_on(old) {
                events.push(Event::Rate { id: old.to_owned(), rating: 0, at });
                events.push(Event::Rate { id: new.clone(), rating, at });
            }
            if let Some(named) = history.names.get(old) {
                events.push(Event::Name { id: new.clone(), name: named.name.clone(), at: at.max(named.at) });
            }
            for set in history.sets.keys().filter(|set| history.is_member(set, old)) {
                let at = history.next_mark_time(at);
                let moved = [(old, false), (new.as_str(), true)].map(|(id, member)| Event::Set {
                    set: set.clone(),
                    id: id.into(),
                    member,
                    at,
                });
                events.extend(moved.map(|event| Event::Copied(event.into())));
            }
            events
        })?;
        Ok(new)
    }

    /// Every stored flame but the search's finds and those removed, in order of id.
    pub fn ids(&self) -> Result<Vec<String>> {
        Ok(self.genomes.ids()?.into_iter().filter(|id| !self.is_removed(id)).collect())
    }
}

pub(super) fn now() -> u64 {
    SystemTime::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_millis() as u64)
}
