//! Words for what flames look like: the vocabulary, the phrases that a user types, and flames' names.
//!
//! Each word is a short vector, fitted to SigLIP's reading of it. Its dot product with a picture's
//! [`Meaning`](super::Meaning) predicts the word's log softmax against some hundreds of others.

mod colours;
mod naming;
mod phrase;
#[cfg(test)]
mod tests;
mod vocabulary;

pub use naming::{name, ranked_things};
pub use phrase::{Phrase, completions};
pub use vocabulary::{Word, things};
