//! The flames that the grid shows, and which of them is selected.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::sync::atomic::{AtomicU64, Ordering};

use breed::evolve::groups::Group;
use breed::store::{Generation, Population};

use crate::tui::layout::Tiling;

/// A move of the selection.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Jump {
    Flames(isize),
    Rows(isize),
    Pages(isize),
    First,
    Last,
}

/// Where the flames come from.
#[derive(Default, PartialEq)]
pub enum Source {
    #[default]
    Generation,
    Favourites,
    Set(String),
    /// The flames that were found for this text.
    Matches(String),
    /// Flames that only show a choice, with the ids of those that are marked.
    Samples(Vec<String>),
    /// The first of each group of the search's finds.
    Map(Vec<Group>),
    Group(Group),
    /// A flame and those that look most like it.
    Likest,
    /// A flame and its ancestors, with a line of the tree's outline for each.
    Family(Vec<Branch>),
}

/// One line of a family tree.
#[derive(Debug, PartialEq)]
pub struct Branch {
    /// The lines that join it to its child.
    pub stem: String,
    pub label: String,
}

#[derive(Default)]
pub struct List {
    /// No two lists share one, so that a screen can tell when its list has been replaced.
    pub serial: u64,
    pub source: Source,
    pub ids: Vec<String>,
    /// A generation's parents, but for those that are in it.
    pub parents: Vec<String>,
    /// The shape that the flames call for, if it is an unusual one.
    pub tile_shape: OnceCell<Option<f64>>,
    /// For a listed flame, the near-twins that it stands for.
    pub stacks: HashMap<String, Vec<String>>,
    /// The flames that were removed from it, each with its place.
    hidden: Vec<(usize, String)>,
    pub cursor: usize,
    /// The first on screen.
    pub first: usize,
    /// The list that Esc returns to, as it was left.
    pub behind: Option<Box<List>>,
}

impl List {
    pub fn new(source: Source, ids: Vec<String>) -> Self {
        let mut list = Self { source, ids, ..Self::default() };
        list.renew();
        list
    }

    pub fn of_generation(population: &Population) -> Self {
        let Generation { flames, parents, .. } = population.generation();
        let parents =
            parents.iter().filter(|id| !flames.contains(id) && !population.is_removed(id)).cloned().collect();
        let mut list = Self { parents, ..Self::new(Source::Generation, flames.clone()) };
        flames.iter().filter(|id| population.is_removed(id)).for_each(|id| list.hide(id));
        list
    }

    /// Whether it is part of the library, and not of breeding.
    pub fn is_shelf(&self) -> bool {
        matches!(self.source, Source::Favourites | Source::Set(_) | Source::Matches(_))
    }

    /// Takes a flame out, here and in the lists behind.
    pub fn hide(&mut self, id: &str) {
        if let Some(place) =
            self.ids.iter().position(|own| own == id).filter(|_| !matches!(self.source, Source::Family(_)))
        {
            self.hidden.push((place, self.ids.remove(place)));
            self.cursor = self.cursor.min(self.ids.len().saturating_sub(1));
            self.renew();
        }
        self.behind.iter_mut().for_each(|behind| behind.hide(id));
    }

    pub fn unhide(&mut self, id: &str) {
        if let Some(index) = self.hidden.iter().position(|(_, own)| own == id) {
            let (place, id) = self.hidden.remove(index);
            self.cursor = place.min(self.ids.len());
            self.ids.insert(self.cursor, id);
        }
        self.behind.iter_mut().for_each(|behind| behind.unhide(id));
    }

    /// Makes it count as another list.
    pub fn renew(&mut self) {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        self.serial = NEXT.fetch_add(1, Ordering::Relaxed);
    }

    pub fn selected(&self) -> Option<&String> {
        self.ids.get(self.cursor)
    }

    /// The group that this flame stands for, on the map.
    pub fn group_of(&self, id: &str) -> Option<&Group> {
        let Source::Map(groups) = &self.source else { return None };
        groups.iter().find(|group| group.ids[0] == id)
    }

    /// Selects this flame, if it is here.
    pub fn select(&mut self, id: &str) {
        self.cursor = self.ids.iter().position(|other| other == id).unwrap_or(self.cursor);
    }

    /// Here and in the lists behind, but for a family tree, which keeps the past.
    pub fn replace(&mut self, old: &str, new: &str) {
        if !matches!(self.source, Source::Family(_)) {
            self.ids.iter_mut().filter(|id| *id == old).for_each(|id| *id = new.into());
        }
        self.behind.iter_mut().for_each(|behind| behind.replace(old, new));
    }

    /// Shows another list until it is closed.
    pub fn open(&mut self, source: Source, ids: Vec<String>) {
        let behind = std::mem::replace(self, Self::new(source, ids));
        self.behind = Some(Box::new(behind));
    }

    pub fn close(&mut self) {
        if let Some(behind) = self.behind.take() {
            *self = *behind;
        }
    }

    pub fn go(&mut self, jump: Jump, tiling: &Tiling) {
        let last = self.ids.len().saturating_sub(1);
        let moved = |from: usize, count: isize, unit: usize| from.checked_add_signed(count * unit as isize);
        self.cursor = match jump {
            Jump::Flames(count) => moved(self.cursor, count, 1),
            Jump::Rows(count) => moved(self.cursor, count, tiling.columns)
                .filter(|to| to / tiling.columns <= last / tiling.columns),
            Jump::Pages(count) => {
                self.first = moved(self.first, count, tiling.page()).unwrap_or(0);
                moved(self.cursor, count, tiling.page()).or(Some(0))
            }
            Jump::First => Some(0),
            Jump::Last => Some(last),
        }
        .map_or(self.cursor, |to| to.min(last));
    }

    /// Scrolls by whole rows, as few as it can.
    pub fn scroll_to_selection(&mut self, tiling: &Tiling) {
        let row = self.cursor / tiling.columns;
        let lowest = self.ids.len().div_ceil(tiling.columns).saturating_sub(tiling.rows);
        let top = (self.first / tiling.columns).min(lowest).clamp((row + 1).saturating_sub(tiling.rows), row);
        self.first = top * tiling.columns;
    }
}
