//! The user's taste: a model that predicts ratings, and the fitness that follows from it.
//!
//! A ridge regression predicts the rating from each trait and its square, so that a liking can
//! peak in the middle, and from how much light there is of each kind. It has about seventy weights,
//! says something useful after a dozen ratings, and costs one pass over them. Families and operators
//! each get a shrunken mean rating. A second model predicts the rating from the eye's embedding.

use std::collections::HashMap;
use std::sync::LazyLock;

use engine::genome::Lineage;

use super::kriging::{Example, Kriging};
use super::linear::solve;
use crate::judge::{Target, Traits};

/// How many of the features are amounts of light.
const AMOUNTS: usize = 10;
const FEATURES: usize = 2 * Traits::COUNT + AMOUNTS;
/// The ridge penalty, in ratings.
const RIDGE: f64 = 30.0;
/// The weight of the zero prior on a family's or an operator's mean, in ratings.
const PRIOR_WEIGHT: f64 = 4.0;
/// Ratings are relative: a flame that earns 5 in the first generation may earn 1 in the tenth. So each
/// rating is centred within a window of this many.
const RATING_WINDOW: usize = 12;
/// A rating this many windows ago has half the weight of the latest. The decay is hyperbolic.
const HALF_LIFE: f64 = 20.0;
/// A flame passed over counts as this rating, with this weight.
const PASSED_OVER: (f64, f64) = (2.0, 0.5);
/// The fitness of one star of predicted rating, where the prior runs from 0 to 1.
const STAR: f64 = 0.8;
/// The weights of the regression on traits and of the one on embeddings, where both predict.
const BLEND: [f64; 2] = [0.25, 1.2];
/// A predicted rating levels off at this, so that breeding gains little by exaggerating what was liked.
const MAX_STARS: f64 = 2.5;
/// The fitness of a likeness of 1 to a target.
const LIKENESS: f64 = 6.0;

#[derive(Clone, Debug, Default)]
pub struct Taste {
    /// Empty until something is rated.
    weights: Vec<f64>,
    /// How many stars above the mean the flames of each family and operator got.
    bonuses: HashMap<String, f64>,
    looks: Kriging,
    targets: Vec<Target>,
}

/// The taste of a user who has rated nothing.
pub(super) static NO_TASTE: LazyLock<Taste> = LazyLock::new(Taste::default);

fn features(traits: &Traits) -> [f64; FEATURES] {
    let standard = traits.standardised();
    // The squares are scaled down, which regularises them more than the linear terms.
    let squares = standard.map(|value| 0.2 * (value * value - 1.0));
    let mut features = standard.into_iter().chain(squares).chain(amounts(traits)).map(f64::from);
    std::array::from_fn(|_| features.next().unwrap_or(0.0))
}

/// Most traits are shares of the light, but someone who likes teal, or lace, wants a lot of it.
/// Each amount is scaled to vary by about 1 among bred flames.
fn amounts(traits: &Traits) -> [f32; AMOUNTS] {
    let Traits { reds, yellows, greens, cyans, blues, magentas, .. } = *traits;
    let glow = traits.coverage * traits.lightness / 0.2;
    let [reds, yellows, greens, cyans, blues, magentas] =
        [reds, yellows, greens, cyans, blues, magentas].map(|share| (glow * share).max(0.0).sqrt() / 0.18);
    let [detail, form, colour] =
        [traits.detail / 0.13, traits.form / 0.1, traits.colour / 0.3].map(|share| glow * share);
    [reds, yellows, greens, cyans, blues, magentas, detail, form, colour, glow / 0.35]
}

/// A training example: the features followed by the rating, and its weight.
fn example(traits: &Traits, rating: u8) -> ([f64; FEATURES + 1], f64) {
    let (stars, weight) = if rating == 0 { PASSED_OVER } else { (rating.into(), 1.0) };
    let features = features(traits);
    (std::array::from_fn(|index| features.get(index).copied().unwrap_or(stars)), weight)
}

fn labels(lineage: &Lineage) -> impl Iterator<Item = &str> {
    lineage
        .operator
        .split('+')
        .chain([lineage.family.as_str(), lineage.style.as_str()])
        .filter(|label| !label.is_empty())
}

impl Taste {
    /// From ratings of 1 to 5, oldest first. 0 means shown beside rated flames and passed over.
    pub fn learn<'a>(ratings: impl IntoIterator<Item = (&'a Traits, &'a Lineage, u8)>) -> Self {
        let ratings: Vec<_> = ratings.into_iter().collect();
        // Sums of products of the features and the rating, which comes last.
        let mut moments = [[0.0; FEATURES + 1]; FEATURES];
        let mut tallies: HashMap<&str, [f64; 2]> = HashMap::new();
        let mut seen = Vec::new();
        for (age, window) in ratings.rchunks(RATING_WINDOW).enumerate() {
            let recency = 1.0 / (1.0 + age as f64 / HALF_LIFE);
            let examples: Vec<_> =
                window.iter().map(|&(traits, _, rating)| example(traits, rating)).collect();
            let total: f64 = examples.iter().map(|(_, weight)| weight).sum();
            let mean: [f64; FEATURES + 1] = std::array::from_fn(|index| {
                examples.iter().map(|(row, weight)| row[index] * weight).sum::<f64>() / total
            });
            for ((row, weight), (traits, lineage, _)) in examples.iter().zip(window) {
                seen.extend(traits.embedding.as_ref().map(|embedding| Example {
                    embedding,
                    stars: row[FEATURES],
                    weight: weight * recency,
                    window: age,
                }));
                let row: [f64; FEATURES + 1] = std::array::from_fn(|index| row[index] - mean[index]);
                let weight = weight * recency;
                for (sums, factor) in moments.iter_mut().zip(row) {
                    sums.iter_mut().zip(row).for_each(|(sum, value)| *sum += weight * factor * value);
                }
                for label in labels(lineage) {
                    let tally = tallies.entry(label).or_default();
                    *tally = [tally[0] + weight * row[FEATURES], tally[1] + weight];
                }
            }
        }
        let bonus =
            |(label, [stars, weight]): (&str, [f64; 2])| (label.to_owned(), stars / (weight + PRIOR_WEIGHT));
        Self {
            weights: fit(&moments),
            bonuses: tallies.into_iter().map(bonus).collect(),
            looks: Kriging::fit(seen.into_iter()),
            targets: Vec::new(),
        }
    }

    /// The same taste, with a strong liking for whatever looks like one of these pictures.
    #[must_use]
    pub fn toward(&self, targets: &[Target]) -> Self {
        Self { targets: targets.into(), ..self.clone() }
    }

    /// Whether ratings or targets tell any flames apart.
    pub(super) fn is_learnt(&self) -> bool {
        self.weights.iter().any(|&weight| weight != 0.0) || !self.looks.is_empty() || !self.targets.is_empty()
    }

    /// The fitness: the prior, plus the predicted rating, plus the likeness to the nearest target.
    pub fn fitness(&self, traits: &Traits, lineage: &Lineage) -> f64 {
        let stars = match traits.embedding.as_ref().filter(|_| !self.looks.is_empty()) {
            Some(embedding) => BLEND[0] * self.stars(traits) + BLEND[1] * self.looks.stars(embedding),
            None => self.stars(traits),
        };
        let stars = MAX_STARS * (stars / MAX_STARS).tanh();
        let likeness = self.targets.iter().map(|target| target.likeness(traits)).reduce(f64::max);
        traits.prior()
            + STAR * (stars + 0.3 * self.bonus(&lineage.family))
            + LIKENESS * likeness.unwrap_or(0.0)
    }

    /// How many stars above its neighbours a flame is likely to get; 0 until something is rated.
    pub(super) fn stars(&self, traits: &Traits) -> f64 {
        self.weights.iter().zip(features(traits)).map(|(weight, value)| weight * value).sum()
    }

    /// What a family's or an operator's share of the candidates is multiplied by.
    pub(super) fn selection_weight(&self, label: &str) -> f64 {
        self.bonus(label).exp().clamp(0.3, 3.0)
    }

    fn bonus(&self, label: &str) -> f64 {
        self.bonuses.get(label).copied().unwrap_or(0.0)
    }
}

/// Iteratively reweighted ridge regression, which favours a few large weights: each pass lowers the
/// penalty on the weights that came out large.
fn fit(moments: &[[f64; FEATURES + 1]; FEATURES]) -> Vec<f64> {
    (0..3).fold(vec![1.0; FEATURES], |last: Vec<f64>, _| {
        let mean = last.iter().map(|weight| weight.abs()).sum::<f64>() / FEATURES as f64 + 1e-12;
        let mut rows = Vec::from(moments.map(Vec::from));
        for (index, weight) in last.iter().enumerate() {
            rows[index][index] += RIDGE / (0.5 + 0.5 * weight.abs() / mean);
        }
        solve(rows)
    })
}
