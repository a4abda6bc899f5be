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
    /// That render is done or given up.
    Dequeue(Render),
}

/// A full-quality picture of a flame, or a loop of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Render {
    pub id: String,
    pub looped: bool,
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
