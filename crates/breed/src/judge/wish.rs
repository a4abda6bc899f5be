//! What the user has asked flames to look like: pictures, words, or both.

use engine::genome::Palette;
use image::DynamicImage;
use image::imageops::Triangle;

use super::Traits;
use super::eye::{self, Embedding, Meaning, SIZE};
use super::words::Phrase;

/// The weights that make the two likenesses to a picture vary by about 1 together, among bred flames.
const EMBEDDING: f64 = 5.0;
const MEANING: f64 = 2.0;

#[derive(Clone, Debug, Default)]
pub struct Wish {
    /// The nearest of them counts.
    pub pictures: Vec<Target>,
    pub words: Option<Phrase>,
}

/// A picture that flames should look like.
#[derive(Clone, Debug)]
pub struct Target {
    /// The picture's main colours, under the picture's name.
    pub palette: Palette,
    embedding: Embedding,
    meaning: Meaning,
}

impl Target {
    /// A picture of another shape than a probe's is cropped to its middle.
    pub fn new(picture: &DynamicImage, palette: Palette) -> Self {
        let seen = eye::look(&picture.resize_to_fill(SIZE[0] as u32, SIZE[1] as u32, Triangle).into_rgb8());
        Self { palette, embedding: seen.embedding, meaning: seen.meaning }
    }
}

impl Wish {
    pub fn is_empty(&self) -> bool {
        self.pictures.is_empty() && self.words.is_none()
    }

    /// How well a flame meets it, in standard deviations above the typical flame.
    pub fn fit(&self, traits: &Traits) -> f64 {
        let (Some(embedding), Some(meaning)) = (&traits.embedding, &traits.meaning) else { return 0.0 };
        let likeness = |target: &Target| {
            EMBEDDING * (target.embedding.similarity(embedding) - 0.5)
                + MEANING * target.meaning.similarity(meaning)
        };
        let pictured = self.pictures.iter().map(likeness).reduce(f64::max).unwrap_or(0.0);
        pictured + self.words.as_ref().map_or(0.0, |words| words.fit(meaning).into())
    }

    /// The palette that its colour words make.
    pub fn named_colours(&self) -> Option<&Palette> {
        self.words.as_ref()?.palette.as_ref()
    }

    /// The palette of its colour words, or else those of its pictures.
    pub fn palettes(&self) -> Vec<&Palette> {
        let of_pictures = || self.pictures.iter().map(|target| &target.palette).collect();
        self.named_colours().map_or_else(of_pictures, |palette| vec![palette])
    }
}
