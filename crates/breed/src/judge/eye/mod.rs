//! The eye: a small convolutional network that turns a probe into an embedding, in which pictures that look
//! alike are near; a meaning, which words are fitted to; and a predicted rating of how finished the picture looks.
//!
//! `tools/eye/train.py` distils it from DINOv2-small (Oquab and others, 2023) and SigLIP (Zhai and others, 2023),
//! both Apache-2.0.

mod embedding;
mod network;
#[cfg(test)]
mod tests;

use image::RgbImage;

pub use self::embedding::{DIMENSIONS, Embedding, Levels, Meaning};
pub use self::network::SIZE;

/// What the eye makes of a picture.
pub struct Impression {
    pub embedding: Embedding,
    pub meaning: Meaning,
    /// The predicted rating: 0 for a dud and 1 for a finished piece.
    pub finish: f32,
}

/// The picture is of [`SIZE`].
pub fn look(picture: &RgbImage) -> Impression {
    let [features @ .., finish] = network::run(picture, engine::simd::InstructionSet::current());
    let (embedding, meaning) = features.split_at(DIMENSIONS);
    Impression {
        embedding: Embedding::new(embedding),
        meaning: Meaning::new(meaning),
        finish: finish.clamp(0.0, 1.0),
    }
}
