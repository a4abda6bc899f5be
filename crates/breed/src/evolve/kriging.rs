//! Gaussian process regression from embeddings to ratings (Rasmussen and Williams, 2006, chapter 2).
//!
//! One rating already lifts or lowers all that looks like that flame.

use super::linear::solve;
use crate::judge::Embedding;

/// The cost of fitting grows as the cube of the examples, so only the latest are used.
const MAX_EXAMPLES: usize = 144;
/// The rating that is expected of any flame.
const MEAN: f64 = 2.5;
/// The variance of the offset that all ratings of one window share.
const WINDOW_VARIANCE: f64 = 1.0;
/// The variance of one rating about the user's true liking.
const NOISE_VARIANCE: f64 = 0.6;

pub struct Example<'a> {
    pub embedding: &'a Embedding,
    pub stars: f64,
    /// Divides the noise.
    pub weight: f64,
    /// Ratings are compared mostly within their window.
    pub window: usize,
}

/// Each example with its coefficient.
#[derive(Clone, Debug, Default)]
pub struct Kriging(Vec<(Embedding, f64)>);

/// A linear term, which carries a liking to what is further in its direction, and a Gaussian one.
fn covariance(a: &Embedding, b: &Embedding) -> f64 {
    let similarity = a.similarity(b);
    3.0 * similarity + 0.7 * (6.0 * (similarity - 1.0)).exp()
}

impl Kriging {
    /// From the latest example back.
    pub fn fit<'a>(examples: impl Iterator<Item = Example<'a>>) -> Self {
        let examples: Vec<_> = examples.take(MAX_EXAMPLES).collect();
        let row = |(index, own): (usize, &Example)| {
            let shared = |other: &Example| {
                covariance(own.embedding, other.embedding)
                    + WINDOW_VARIANCE * f64::from(own.window == other.window)
            };
            let mut row: Vec<f64> = examples.iter().map(shared).chain([own.stars - MEAN]).collect();
            row[index] += NOISE_VARIANCE / own.weight;
            row
        };
        let coefficients = solve(examples.iter().enumerate().map(row).collect());
        Self(examples.iter().map(|example| example.embedding.clone()).zip(coefficients).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// How many stars above the usual it predicts.
    pub fn stars(&self, embedding: &Embedding) -> f64 {
        self.0.iter().map(|(example, coefficient)| coefficient * covariance(example, embedding)).sum()
    }
}
