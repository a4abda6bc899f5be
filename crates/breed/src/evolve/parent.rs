//! A flame to breed from.

use engine::genome::Genome;

use crate::judge::{self, Traits};

#[derive(Clone, Debug)]
pub struct Parent {
    /// Empty for a flame of the atlas, which no population holds.
    pub id: String,
    pub genome: Genome,
    pub traits: Option<Traits>,
}

impl Parent {
    pub fn new(id: String, genome: Genome) -> Self {
        Self { id, traits: judge::traits(&genome), genome }
    }
}
