//! A thumbnail descriptor: a tiny copy of the picture, for comparing layouts and colours.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde::{Deserialize, Serialize};

/// A tiny copy of the picture: 12x9 lightnesses, then two planes of 4x3 colours.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub(super) struct Descriptor(Vec<u8>);

const LIGHTNESSES: usize = 12 * 9;

impl Descriptor {
    /// `light` is the figure, and `key` the mean lightness of the picture.
    pub fn new(light: &[f32], colours: [Vec<f32>; 2], key: f32) -> Self {
        // Relative to the mean, so that exposure does not make another picture.
        let mean = light.iter().sum::<f32>() / light.len() as f32 + 0.01;
        let light = light.iter().map(|value| ((value / mean).sqrt() * 100.0) as u8);
        let colours = colours.iter().flatten().map(|value| (128.0 + value / (key + 0.01) * 60.0) as u8);
        Self(light.chain(colours).collect())
    }

    pub fn parts(&self) -> (&[u8], &[u8]) {
        self.0.split_at(LIGHTNESSES.min(self.0.len()))
    }
}

impl From<Descriptor> for String {
    fn from(descriptor: Descriptor) -> Self {
        BASE64_STANDARD.encode(descriptor.0)
    }
}

impl TryFrom<String> for Descriptor {
    type Error = base64::DecodeError;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        BASE64_STANDARD.decode(text).map(Self)
    }
}
