//! Named sets of flames, removed flames, and undo.

use super::error::{Result, StoreError};
use super::event::Event;
use super::names::tidy;
use super::population::{Population, now};
use crate::store::history::History;

impl Population {
    /// Each set that has a flame, in order of name, with its flames in the order in which they joined.
    pub fn sets(&self) -> Vec<(String, Vec<String>)> {
        let sets = self.history().sets.keys().map(|set| (set.clone(), self.history().members(set)));
        sets.filter(|(_, ids)| !ids.is_empty()).collect()
    }

    /// The name of the set that differs from this at most in case, or else this name.
    pub fn set_called(&self, name: &str) -> Result<String> {
        let name = tidy(name)?;
        let known = self.history().sets.keys().find(|set| set.to_lowercase() == name.to_lowercase());
        if name.is_empty() { Err(StoreError::NoSetName) } else { Ok(known.cloned().unwrap_or(name)) }
    }

    /// A set's flames. One with none does not exist.
    pub fn set(&self, name: &str) -> Result<Vec<String>> {
        let ids = self.history().members(&self.set_called(name)?);
        let known = || self.sets().into_iter().map(|(set, _)| set).collect();
        if ids.is_empty() {
            Err(StoreError::UnknownSet { name: tidy(name)?, known: known() })
        } else {
            Ok(ids)
        }
    }

    /// The set that a flame was last put in, here.
    pub fn latest_set(&self) -> Option<&String> {
        self.history().latest_set.as_ref()
    }

    pub fn is_in_set(&self, set: &str, id: &str) -> bool {
        self.history().is_member(set, id)
    }

    /// Puts flames in a set, which this may make, or takes them out. It is on the disk when this returns.
    pub fn put_in_set(&mut self, name: &str, ids: &[String], member: bool) -> Result<()> {
        let set = self.set_called(name)?;
        ids.iter().filter(|_| member).try_for_each(|id| self.keep(id))?;
        self.append_each(ids, |history, id, at| {
            (history.is_member(&set, id) != member).then(|| Event::Set {
                set: set.clone(),
                id: id.clone(),
                member,
                at,
            })
        })
    }

    /// Takes flames out of every list, or brings them back. Their files stay until the population is pruned.
    pub fn remove(&mut self, ids: &[String], removed: bool) -> Result<()> {
        self.append_each(ids, |history, id, at| {
            (history.is_removed(id) != removed).then(|| Event::Remove { id: id.clone(), removed, at })
        })
    }

    pub fn is_removed(&self, id: &str) -> bool {
        self.history().is_removed(id)
    }

    fn append_each(
        &mut self,
        ids: &[String],
        event: impl Fn(&History, &String, u64) -> Option<Event>,
    ) -> Result<()> {
        let events = |history: &History| {
            let times = history.next_mark_time(now())..;
            ids.iter().zip(times).filter_map(|(id, at)| event(history, id, at)).collect()
        };
        self.journal.append(events).map(drop)
    }

    /// Takes back the latest rating, name, change to a set or removal that was made here, in any run. Returns the
    /// event that did so, or `None` if there was nothing to undo.
    pub fn undo(&mut self) -> Result<Option<Event>> {
        let mut undone = None;
        self.journal.append(|history| {
            undone = history.undoable.last().map(|event| event.clone().at(history.next_mark_time(now())));
            undone.iter().map(|event| Event::Undo(event.clone().into())).collect()
        })?;
        Ok(undone)
    }
}
