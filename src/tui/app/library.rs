//! The flames that the user has: the favourites and the sets, and keeping, finding and removing them.

use anyhow::{Context, ensure};
use breed::judge::Phrase;

use super::{App, Source};

/// The set that flames are kept in until the user names one.
const FIRST_SET: &str = "Kept";

impl App {
    /// The set that flames are kept in.
    pub fn current_set(&self) -> String {
        self.set.as_ref().or(self.population.latest_set()).map_or(FIRST_SET.into(), String::clone)
    }

    /// Puts the selected flame in the current set, or takes it out. Among a set's own flames, that set is meant.
    pub fn keep_in_set(&mut self) -> anyhow::Result<()> {
        let id = self.selected()?;
        let set = if let Source::Set(set) = &self.list.source { set.clone() } else { self.current_set() };
        let is_member = !self.population.is_in_set(&set, &id);
        self.population.put_in_set(&set, std::slice::from_ref(&id), is_member)?;
        self.say(format!("{} is {} the set {set}.", self.name(&id), if is_member { "in" } else { "out of" }));
        Ok(())
    }

    /// Makes this the current set, and puts the selected flame in it.
    pub fn keep_in(&mut self, name: &str) -> anyhow::Result<()> {
        let (id, set) = (self.selected()?, self.population.set_called(name)?);
        self.population.put_in_set(&set, std::slice::from_ref(&id), true)?;
        self.say(format!("{} is in the set {set}. From now on, v keeps flames there.", self.name(&id)));
        self.set = Some(set);
        Ok(())
    }

    /// Steps through the favourites and each set, and then leaves the library.
    pub fn show_next_shelf(&mut self) -> anyhow::Result<()> {
        self.refresh()?;
        let sets = self.population.sets();
        let next = match &self.list.source {
            Source::Favourites => 0,
            Source::Set(shown) => sets.partition_point(|(set, _)| set <= shown),
            _ => {
                let (ids, stacks) = self.population.stacked_favourites();
                if ids.is_empty() && sets.is_empty() {
                    self.say("No favourites yet: rate a flame 4 or 5.");
                } else if ids.is_empty() {
                    self.show_set(0);
                } else {
                    self.list.open(Source::Favourites, ids);
                    self.list.stacks = stacks;
                }
                return Ok(());
            }
        };
        self.list.close();
        self.show_set(next);
        Ok(())
    }

    /// By its place in order of name.
    pub fn show_set(&mut self, index: usize) {
        if let Some((set, ids)) = self.population.sets().into_iter().nth(index) {
            self.list.open(Source::Set(set), ids);
        }
    }

    pub fn find(&mut self, text: &str) -> anyhow::Result<()> {
        let ids = self.population.find(text)?;
        let unknown =
            || Phrase::new(text).unknown_words().map_or(String::new(), |words| format!(", and {words}"));
        ensure!(!ids.is_empty(), "No flame has that name, family or date{}.", unknown());
        if matches!(self.list.source, Source::Matches(_)) {
            self.list.close();
        }
        self.list.open(Source::Matches(text.trim().into()), ids);
        Ok(())
    }

    pub fn remove_selected(&mut self) -> anyhow::Result<()> {
        let id = self.selected()?;
        ensure!(!matches!(self.list.source, Source::Family(_)), "A family tree keeps its flames.");
        self.population.remove(std::slice::from_ref(&id), true)?;
        self.list.hide(&id);
        self.say(format!("Removed {}. U brings it back.", self.name(&id)));
        Ok(())
    }

    pub fn undo(&mut self) -> anyhow::Result<()> {
        let (id, state) =
            self.population.undo()?.and_then(|event| event.outcome()).context("There is nothing to undo.")?;
        if !self.population.is_removed(&id) {
            self.list.unhide(&id);
        }
        self.say(format!("{} is {state} again.", self.name(&id)));
        Ok(())
    }
}
