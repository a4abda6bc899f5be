//! The lines of the journal. These names are the stored format.

use engine::format::plain;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Event {
    /// The format of the lines that follow.
    Format(u32),
    /// `at` is milliseconds since 1970; a flame's latest rating stands.
    Rate { id: String, rating: u8, at: u64 },
    /// A rating taken from another population. It does not choose the next parents.
    Merge { id: String, rating: u8, at: u64 },
    /// A new generation, which becomes the current one.
    Generation(Generation),
    /// An earlier generation becomes the current one.
    Visit(u64),
    /// Flames from outside join the current generation.
    Import(Vec<String>),
    /// A full-quality render is wanted.
    Queue(Render),
    /// That render has begun. If no other event about it follows, the program died during it.
    Start(Render),
    /// That render is done.
    Dequeue(Render),
    /// The user took that render off the queue.
    Cancel(Render),
    /// That render could not be made, and leaves the queue.
    Fail { render: Render, cause: String },
    /// A flame's latest name stands, and an empty one clears it.
    Name { id: String, name: String, at: u64 },
    /// An edited flame takes its original's place in the current generation and among its parents.
    Replace { old: String, new: String },
    /// A flame joins a set or leaves it. The latest stands.
    Set { set: String, id: String, member: bool, at: u64 },
    /// A flame leaves every list, or comes back. The latest stands.
    Remove { id: String, removed: bool, at: u64 },
    /// The latest rating, name, set or removal that stands is taken back, by this event.
    Undo(Box<Event>),
    /// This event comes from another population or another flame, and so is not one to undo.
    Copied(Box<Event>),
    /// These flames' files are deleted, and they leave their generations.
    Prune(Vec<String>),
}

impl Event {
    pub fn bears_on_breeding(&self) -> bool {
        use Event::*;
        !matches!(
            self,
            Queue(_)
                | Start(_)
                | Dequeue(_)
                | Cancel(_)
                | Fail { .. }
                | Name { .. }
                | Set { .. }
                | Undo(_)
                | Copied(_)
        )
    }

    /// The flame and the time of an event that can be undone.
    pub(super) fn mark(&mut self) -> Option<(&mut String, &mut u64)> {
        use Event::*;
        match self {
            Rate { id, at, .. } | Name { id, at, .. } | Set { id, at, .. } | Remove { id, at, .. } => {
                Some((id, at))
            }
            _ => None,
        }
    }

    /// The same event at another time.
    pub(super) fn at(mut self, time: u64) -> Self {
        self.mark().into_iter().for_each(|(_, at)| *at = time);
        self
    }

    /// For an event that can be undone, its flame and what it makes that, in words such as "rated 4".
    pub fn outcome(self) -> Option<(String, String)> {
        Some(match self {
            Self::Rate { id, rating: 0, .. } => (id, "unrated".into()),
            Self::Rate { id, rating, .. } => (id, format!("rated {rating}")),
            Self::Name { id, name, .. } if name.is_empty() => (id, "unnamed".into()),
            Self::Name { id, name, .. } => (id, format!("called {}", plain(&name))),
            Self::Set { set, id, member, .. } => {
                (id, format!("{} the set {}", if member { "in" } else { "out of" }, plain(&set)))
            }
            Self::Remove { id, removed, .. } => (id, if removed { "removed" } else { "here" }.into()),
            _ => return None,
        })
    }
}

/// A full-quality picture of a flame, or a loop of it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Render {
    pub id: String,
    pub looped: bool,
    /// `None` is the configured size, or else the flame's own.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub size: Option<[u32; 2]>,
    /// Whether the view is chosen to fill the picture's shape.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub fill: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub transparent: bool,
}

/// One grid of flames.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Generation {
    /// From 1 up, in order of making; 0 stands for none yet.
    pub number: u64,
    /// The generation that was current when this one was made.
    pub after: u64,
    /// The flames to breed from again if none of its own is liked.
    pub parents: Vec<String>,
    pub flames: Vec<String>,
}
