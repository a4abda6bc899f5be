//! The eye: a small convolutional network that turns a probe into an embedding, in which pictures that look
//! alike are near, and into a predicted rating of how finished the picture looks.
//!
//! It is distilled from DINOv2-small (Oquab and others, 2023; Apache-2.0) by `tools/eye/train.py`.

mod embedding;
mod network;
#[cfg(test)]
mod tests;

use image::RgbImage;

pub use self::embedding::Embedding;
pub use self::network::SIZE;

/// What the eye makes of a picture.
pub struct Impression {
    pub embedding: Embedding,
    /// The predicted rating: 0 for a dud and 1 for a finished piece.
    pub finish: f32,
}

/// The picture is of [`SIZE`].
pub fn look(picture: &RgbImage) -> Impression {
    let [features @ .., finish] = network::run(picture, engine::simd::InstructionSet::current());
    Impression { embedding: Embedding::new(&features), finish: finish.clamp(0.0, 1.0) }
}
