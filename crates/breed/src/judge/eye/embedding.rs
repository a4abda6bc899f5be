//! The eye's two vectors for a picture, each quantised to bytes.

use std::fmt;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde::{Deserialize, Serialize};

pub const DIMENSIONS: usize = 64;
/// The levels of a meaning for each 1 of the network's output. The same number is in `tools/eye/targets.py`.
const MEANING_LEVELS: f32 = 24.0;

/// A vector of bytes, stored in base64.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Levels(pub [i8; DIMENSIONS]);

/// A direction. Pictures of one kind are near, almost whatever their colours.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "Levels", from = "Levels")]
pub struct Embedding {
    levels: Levels,
    /// The reciprocal of the length of `levels`.
    scale: f32,
}

/// What a picture seems to show. Its fit to any word is linear in this, and the typical flame's is zero.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Meaning(pub Levels);

impl Levels {
    fn of(values: &[f32], gain: f32) -> Self {
        Self(std::array::from_fn(|index| (values[index] * gain).round() as i8))
    }

    pub fn dot(&self, other: &Self) -> f32 {
        self.0.iter().zip(&other.0).map(|(&a, &b)| i32::from(a) * i32::from(b)).sum::<i32>() as f32
    }
}

impl Embedding {
    pub fn new(features: &[f32]) -> Self {
        let largest = features.iter().fold(1e-12, |largest, feature| feature.abs().max(largest));
        Levels::of(features, 127.0 / largest).into()
    }

    /// The cosine of the angle between the two: 1 for the same picture, and about 0.5 for unrelated ones.
    pub fn similarity(&self, other: &Self) -> f64 {
        (self.levels.dot(&other.levels) * self.scale * other.scale).into()
    }

    /// The Euclidean distance: about 1 between unrelated pictures.
    pub fn distance(&self, other: &Self) -> f64 {
        (2.0 - 2.0 * self.similarity(other)).max(0.0).sqrt()
    }

    /// The distance to the nearest of these, and at most 1.
    pub fn isolation<'a>(&self, others: impl Iterator<Item = &'a Self>) -> f64 {
        let likest = others.map(|other| self.similarity(other)).fold(0.5, f64::max);
        (2.0 - 2.0 * likest).max(0.0).sqrt()
    }
}

impl Meaning {
    pub(super) fn new(features: &[f32]) -> Self {
        Self(Levels::of(features, MEANING_LEVELS))
    }

    /// `None` if there are none.
    pub fn mean<'a>(meanings: impl Iterator<Item = &'a Self>) -> Option<Self> {
        let mut sums = [0.0; DIMENSIONS];
        let mut count = 0.0;
        for Self(Levels(levels)) in meanings {
            sums.iter_mut().zip(levels).for_each(|(sum, &level)| *sum += f32::from(level));
            count += 1.0;
        }
        (count > 0.0).then(|| Self(Levels::of(&sums, 1.0 / count)))
    }

    /// The cosine of the angle between the two: about 0 for unrelated pictures.
    pub fn similarity(&self, other: &Self) -> f64 {
        (self.0.dot(&other.0) / (self.0.dot(&self.0) * other.0.dot(&other.0)).max(1.0).sqrt()).into()
    }
}

impl From<Levels> for Embedding {
    fn from(levels: Levels) -> Self {
        Self { scale: levels.dot(&levels).max(1.0).sqrt().recip(), levels }
    }
}

impl From<Embedding> for Levels {
    fn from(embedding: Embedding) -> Self {
        embedding.levels
    }
}

impl fmt::Display for Levels {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&BASE64_STANDARD.encode(self.0.map(i8::cast_unsigned)))
    }
}

impl From<Levels> for String {
    fn from(levels: Levels) -> Self {
        levels.to_string()
    }
}

impl TryFrom<String> for Levels {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let bytes: Option<[u8; DIMENSIONS]> =
            BASE64_STANDARD.decode(text).ok().and_then(|it| it.try_into().ok());
        Ok(Self(bytes.ok_or("not an embedding")?.map(u8::cast_signed)))
    }
}
