//! The state that results from replaying the journal. Touches no file.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap, HashSet};

use super::event::{Event, Generation, Render};

pub const TOP_RATING: u8 = 5;
/// The lowest rating that breeds.
pub const BREEDS: u8 = 3;
const FAVOURITE: u8 = 4;
/// The number of recent generations in which an unrated flame counts as passed over.
const LATELY: usize = 100;

/// Ordered by time and then by rating, so that any two populations agree on which one stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct TimedRating {
    pub at: u64,
    pub rating: u8,
}

/// Ordered by time and then by text, so that any two populations agree on which one stands.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct TimedName {
    pub at: u64,
    pub name: String,
}

/// Whether a flame is in a set, or is removed. Ordered as ratings are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct TimedFlag {
    pub at: u64,
    pub is_on: bool,
}

#[derive(Debug, Default, PartialEq)]
pub struct History {
    pub ratings: HashMap<String, TimedRating>,
    /// The rating that a flame gave up to an edited copy, unless it has been rated since.
    handed_on: HashMap<String, u8>,
    pub names: HashMap<String, TimedName>,
    /// By set, and then by id.
    pub sets: BTreeMap<String, HashMap<String, TimedFlag>>,
    pub latest_set: Option<String>,
    pub removed: HashMap<String, TimedFlag>,
    pub imported: HashSet<String>,
    /// For each rating, name, set and removal made here, the event that takes it back. The latest is last.
    pub undoable: Vec<Event>,
    /// How many of the next events only hand a rating or a name on to an edited flame.
    handing_on: usize,
    /// The latest time of any of those.
    marked_at: u64,
    pub generations: BTreeMap<u64, Generation>,
    pub current: u64,
    /// The flames rated while the current generation has been showing, wherever they are from.
    rated_lately: Vec<String>,
    /// The time of the latest rating made here.
    rated_at: u64,
    pub renders: Vec<Render>,
    /// An entry for each time that a queued render began and did not end.
    pub started: Vec<Render>,
    /// The renders that failed and have not been queued again, with the cause.
    pub failures: Vec<(Render, String)>,
    /// Counts the events that bear on breeding.
    pub revision: u64,
}

impl History {
    pub fn accepts(event: &Event) -> bool {
        match event {
            Event::Rate { rating, .. } | Event::Merge { rating, .. } => *rating <= TOP_RATING,
            Event::Generation(generation) => generation.after < generation.number,
            Event::Undo(event) | Event::Copied(event) => Self::accepts(event),
            _ => true,
        }
    }

    pub fn apply(&mut self, event: Event) {
        match self.inverse(&event) {
            Some(_) if self.handing_on > 0 => self.handing_on -= 1,
            inverse => self.undoable.extend(inverse),
        }
        if let Event::Set { set, member: true, .. } = &event {
            self.latest_set = Some(set.clone());
        }
        self.enact(event);
    }

    /// The event that would take this one back, but for its time.
    fn inverse(&self, event: &Event) -> Option<Event> {
        Some(match event {
            Event::Rate { id, .. } => Event::Rate { id: id.clone(), rating: self.rating(id), at: 0 },
            Event::Name { id, .. } => Event::Name {
                id: id.clone(),
                name: self.names.get(id).cloned().unwrap_or_default().name,
                at: 0,
            },
            Event::Set { set, id, .. } => {
                Event::Set { set: set.clone(), id: id.clone(), member: self.is_member(set, id), at: 0 }
            }
            Event::Remove { id, .. } => Event::Remove { id: id.clone(), removed: self.is_removed(id), at: 0 },
            _ => return None,
        })
    }

    fn enact(&mut self, mut event: Event) {
        self.revision += u64::from(event.bears_on_breeding());
        self.marked_at = event.mark().map_or(0, |(_, at)| *at).max(self.marked_at);
        let flag = |flags: &mut HashMap<String, TimedFlag>, id, new: TimedFlag| {
            let standing = flags.entry(id).or_default();
            *standing = new.max(*standing);
        };
        match event {
            Event::Set { set, id, member, at } => {
                flag(self.sets.entry(set).or_default(), id, TimedFlag { at, is_on: member })
            }
            Event::Remove { id, removed, at } => {
                flag(&mut self.removed, id, TimedFlag { at, is_on: removed })
            }
            Event::Undo(event) => {
                self.undoable.pop();
                self.enact(*event);
            }
            Event::Copied(event) => self.enact(*event),
            Event::Prune(ids) => self.prune(&ids.into_iter().collect()),
            Event::Rate { id, rating, at } => {
                self.rated_at = at;
                self.rated_lately.push(id.clone());
                self.mark(id, TimedRating { at, rating });
            }
            Event::Merge { id, rating, at } => self.mark(id, TimedRating { at, rating }),
            Event::Generation(generation) => {
                let number = generation.number;
                self.generations.insert(number, generation);
                self.enact(Event::Visit(number));
            }
            Event::Visit(number) if self.generations.contains_key(&number) => {
                self.current = number;
                self.rated_lately.clear();
            }
            Event::Import(ids) => {
                let number = self.current.max(1);
                self.current = number;
                let generation =
                    self.generations.entry(number).or_insert(Generation { number, ..Generation::default() });
                generation.flames = distinct(ids.iter().chain(&generation.flames));
                generation.parents = distinct(&ids);
                self.imported.extend(ids);
            }
            Event::Replace { old, new } => self.replace(&old, &new),
            Event::Name { id, name, at } => {
                let standing = self.names.entry(id).or_default();
                *standing = TimedName { at, name }.max(std::mem::take(standing));
            }
            Event::Queue(render) => {
                self.started.retain(|started| *started != render);
                self.failures.retain(|(failed, _)| *failed != render);
                if !self.renders.contains(&render) {
                    self.renders.push(render);
                }
            }
            Event::Start(render) => self.started.push(render),
            Event::Dequeue(render) | Event::Cancel(render) => self.dequeue(&render),
            Event::Fail { render, cause } => {
                self.dequeue(&render);
                self.failures.push((render, cause));
            }
            Event::Format(_) | Event::Visit(_) => {}
        }
    }

    /// Forgets every event, and counts that as a revision.
    pub fn reset(&mut self) {
        *self = Self { revision: self.revision + 1, ..Self::default() };
    }

    fn dequeue(&mut self, render: &Render) {
        self.renders.retain(|queued| queued != render);
        self.started.retain(|started| started != render);
        self.failures.retain(|(failed, _)| failed != render);
    }

    fn prune(&mut self, ids: &HashSet<String>) {
        for Generation { flames, parents, .. } in self.generations.values_mut() {
            [flames, parents].into_iter().for_each(|list| list.retain(|id| !ids.contains(id)));
        }
        self.undoable.retain_mut(|event| event.mark().is_some_and(|(id, _)| !ids.contains(id)));
    }

    fn replace(&mut self, old: &String, new: &String) {
        self.handing_on =
            2 * usize::from(self.rating_to_hand_on(old) > 0) + usize::from(self.names.contains_key(old));
        self.undoable
            .iter_mut()
            .filter_map(Event::mark)
            .filter(|(id, _)| *id == old)
            .for_each(|(id, _)| id.clone_from(new));
        self.handed_on.insert(old.clone(), self.rating_to_hand_on(old));
        if let Some(Generation { flames, parents, .. }) = self.generations.get_mut(&self.current) {
            for ids in [flames, parents] {
                *ids = distinct(ids.iter().map(|id| if id == old { new } else { id }));
            }
        }
    }

    fn mark(&mut self, id: String, mark: TimedRating) {
        if mark.rating > 0 {
            self.handed_on.remove(&id);
        }
        self.marked_at = self.marked_at.max(mark.at);
        let standing = self.ratings.entry(id).or_default();
        *standing = mark.max(*standing);
    }

    pub fn generation(&self) -> &Generation {
        static NONE: Generation = Generation { number: 0, after: 0, parents: Vec::new(), flames: Vec::new() };
        self.generations.get(&self.current).unwrap_or(&NONE)
    }

    pub fn next_number(&self) -> u64 {
        self.generations.last_key_value().map_or(1, |(number, _)| number.saturating_add(1))
    }

    /// The generation before the current one, or the nearest to it if its line was lost.
    pub fn previous(&self) -> Option<u64> {
        self.generations.range(..=self.generation().after).next_back().map(|(&number, _)| number)
    }

    /// The first time that puts a new rating of a flame after the others, whatever the clock says.
    pub fn next_time(&self, id: &str) -> u64 {
        self.ratings.get(id).map_or(0, |mark| mark.at).max(self.rated_at).saturating_add(1)
    }

    /// The first time from `now` on that puts a new event after every rating, name, set and removal.
    pub fn next_mark_time(&self, now: u64) -> u64 {
        // Each of several events adds one to it.
        now.max(self.marked_at.min(u64::MAX / 2) + 1)
    }

    pub fn is_removed(&self, id: &str) -> bool {
        self.removed.get(id).is_some_and(|flag| flag.is_on)
    }

    pub fn is_member(&self, set: &str, id: &str) -> bool {
        self.sets.get(set).and_then(|flags| flags.get(id)).is_some_and(|flag| flag.is_on)
    }

    /// In the order in which they joined.
    pub fn members(&self, set: &str) -> Vec<String> {
        let flags = self.sets.get(set).into_iter().flatten();
        let mut members: Vec<_> = flags.filter(|(id, flag)| flag.is_on && !self.is_removed(id)).collect();
        members.sort_unstable_by_key(|&(id, flag)| (flag.at, id));
        members.into_iter().map(|(id, _)| id.clone()).collect()
    }

    pub fn rating(&self, id: &str) -> u8 {
        self.ratings.get(id).map_or(0, |mark| mark.rating)
    }

    /// What an edited copy of a flame is rated. A second copy gets what the first did.
    pub fn rating_to_hand_on(&self, id: &str) -> u8 {
        self.handed_on.get(id).map_or(0, |&rating| rating).max(self.rating(id))
    }

    /// The best first, and among equals the latest.
    pub fn favourites(&self) -> Vec<String> {
        let mut liked: Vec<_> = self
            .ratings
            .iter()
            .filter(|(id, mark)| mark.rating >= FAVOURITE && !self.is_removed(id))
            .collect();
        liked.sort_unstable_by_key(|&(id, mark)| (Reverse((mark.rating, mark.at)), id));
        liked.into_iter().map(|(id, _)| id.clone()).collect()
    }

    /// Every rating, and a 0 for each flame that was lately passed over beside rated ones.
    pub fn training_ratings(&self) -> Vec<(TimedRating, String)> {
        let rated = self.ratings.iter().filter(|(id, mark)| mark.rating > 0 && !self.is_removed(id));
        let mut training_ratings: Vec<_> = rated.map(|(id, mark)| (*mark, id.clone())).collect();
        for Generation { flames, .. } in self.line().take(LATELY) {
            if let Some(at) = flames.iter().filter_map(|id| Some(self.ratings.get(id)?.at)).max() {
                let passed_over = flames.iter().filter(|id| self.rating(id) == 0);
                training_ratings.extend(passed_over.map(|id| (TimedRating { at, rating: 0 }, id.clone())));
            }
        }
        training_ratings
    }

    /// The current generation and those that led to it, the latest first.
    pub fn line(&self) -> impl Iterator<Item = &Generation> {
        std::iter::successors(self.generations.get(&self.current), |later| self.generations.get(&later.after))
    }

    /// The flames liked in or during this generation.
    pub fn liked(&self) -> Vec<String> {
        let candidates = self.generation().flames.iter().chain(&self.rated_lately);
        distinct(candidates.filter(|id| self.rating(id) >= BREEDS && !self.is_removed(id)))
    }

    /// The next parents: the flames liked, or else this generation's own parents.
    pub fn parents(&self) -> Vec<String> {
        match self.liked() {
            liked if liked.is_empty() => {
                distinct(self.generation().parents.iter().filter(|id| !self.dislikes(id)))
            }
            liked => liked,
        }
    }

    /// Whether it is rated too low to breed, or is removed.
    pub fn dislikes(&self, id: &str) -> bool {
        (1..BREEDS).contains(&self.rating(id)) || self.is_removed(id)
    }
}

/// The first of each id, in order.
pub fn distinct<'a>(ids: impl IntoIterator<Item = &'a String>) -> Vec<String> {
    let mut met = HashSet::new();
    ids.into_iter().filter(|id| met.insert(*id)).cloned().collect()
}
