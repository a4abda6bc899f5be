//! The lines of the journal. These names are the stored format.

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
}

impl Event {
    pub fn bears_on_breeding(&self) -> bool {
        use Event::*;
        !matches!(self, Queue(_) | Start(_) | Dequeue(_) | Cancel(_) | Fail { .. } | Name { .. })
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
