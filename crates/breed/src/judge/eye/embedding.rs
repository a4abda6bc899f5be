//! A picture's embedding: a unit vector, quantised to bytes.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde::{Deserialize, Serialize};

const DIMENSIONS: usize = 64;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Embedding {
    levels: [i8; DIMENSIONS],
    /// The reciprocal of the length of `levels`.
    scale: f32,
}

impl Embedding {
    pub(super) fn new(features: &[f32; DIMENSIONS]) -> Self {
        let largest = features.iter().fold(1e-12, |largest, feature| feature.abs().max(largest));
        Self::of_levels(features.map(|feature| (feature / largest * 127.0).round() as i8))
    }

    fn of_levels(levels: [i8; DIMENSIONS]) -> Self {
        Self { levels, scale: dot(&levels, &levels).max(1.0).sqrt().recip() }
    }

    /// The cosine of the angle between the two: 1 for the same picture.
    pub fn similarity(&self, other: &Self) -> f64 {
        (dot(&self.levels, &other.levels) * self.scale * other.scale).into()
    }

    /// The Euclidean distance, from 0 to 2.
    pub fn distance(&self, other: &Self) -> f64 {
        (2.0 - 2.0 * self.similarity(other)).max(0.0).sqrt()
    }
}

fn dot(a: &[i8; DIMENSIONS], b: &[i8; DIMENSIONS]) -> f32 {
    a.iter().zip(b).map(|(&a, &b)| i32::from(a) * i32::from(b)).sum::<i32>() as f32
}

impl From<Embedding> for String {
    fn from(embedding: Embedding) -> Self {
        BASE64_STANDARD.encode(embedding.levels.map(i8::cast_unsigned))
    }
}

impl TryFrom<String> for Embedding {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let bytes: Option<[u8; DIMENSIONS]> =
            BASE64_STANDARD.decode(text).ok().and_then(|it| it.try_into().ok());
        Ok(Self::of_levels(bytes.ok_or("not an embedding")?.map(u8::cast_signed)))
    }
}
