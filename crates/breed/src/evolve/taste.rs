//! The user's taste: a model that predicts ratings, and the fitness that follows from it.
//!
//! The grid and the search rank flames by one sum: quality, taste, wish and novelty. The first three are
//! [`Taste::fitness`], and the last is [`NOVELTY`] times the distance to the nearest rival.
//!
//! A ridge regression predicts the rating from each trait and its square, so that a liking can
//! peak in the middle, and from how much light there is of each kind. It has about seventy weights,
//! says something useful after a dozen ratings, and costs one pass over them. Families and operators
//! each get a shrunken mean rating. A second model predicts the rating from the eye's embedding.

use std::collections::HashMap;
use std::sync::LazyLock;

use engine::genome::Lineage;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use rayon::prelude::*;

use super::atlas;
use super::kriging::{Example, Kriging};
use super::leanings::Leanings;
use super::linear::solve;
use super::parent::Parent;
use super::settings::Settings;
use crate::judge::{Traits, Wish};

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
/// The fitness of one star of predicted rating, where quality runs from 0 to 1.
const STAR: f64 = 0.35;
/// The fitness of one standard deviation of fit to a wish.
pub const WISH: f64 = 0.35;
/// The worth of being unrelated to every rival.
pub const NOVELTY: f64 = 0.5;
/// The weights of the regression on traits and of the one on embeddings, where both predict.
const BLEND: [f64; 2] = [0.25, 1.2];
/// A predicted rating levels off at this, so that breeding gains little by exaggerating what was liked.
const MAX_STARS: f64 = 2.5;
/// How many flames of the atlas a wish starts from.
const STARTS: usize = 24;
/// The most that chance adds to their fitness, so that one wish does not always get the same.
const LUCK: f64 = 0.15;
/// The eye overrates the flames that it picks by about so many standard deviations. A start's fit is its teacher's,
/// and gains as much.
const OVERRATED: f64 = 0.8;
/// The squared distance over which a start's correction fades.
const REACH: f64 = 0.15;

#[derive(Clone, Debug, Default)]
pub struct Taste {
    /// Empty until something is rated.
    weights: Vec<f64>,
    /// How many stars above the mean the flames of each family and operator got.
    bonuses: HashMap<String, f64>,
    looks: Kriging,
    wish: Wish,
    /// The flames that are nearest to the wish, the nearest first.
    pub(super) starts: Vec<Parent>,
    /// The traits of the starts from the atlas, each with how much better its teacher says that it meets the wish.
    corrections: Vec<(Traits, f64)>,
    pub leanings: Leanings,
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
            ..Self::default()
        }
    }

    /// The same taste, with a strong liking for what the settings wish for. The `latest` flames that were shown
    /// may be started from too, so that each generation gets closer.
    #[must_use]
    pub fn toward(&self, settings: &Settings, latest: &[Parent], seed: u64) -> Self {
        let mut taste = Self { wish: settings.wish.clone(), ..self.clone() };
        if settings.wish.is_empty() {
            return taste;
        }

        // Rank the atlas, and lean to the parts of its best.
        let mut rng = Pcg64Mcg::seed_from_u64(seed);
        let fitness = |traits: &Traits| taste.fitness(traits, &Lineage::default());
        let scored =
            atlas::entries().iter().map(|entry| (fitness(&entry.traits) + LUCK * rng.random::<f64>(), entry));
        let mut ranked: Vec<_> = scored.collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        let leanings =
            Leanings::learn((0..).zip(&ranked).map(|(rank, (_, entry))| (entry.labels(), rank < 2 * STARTS)));

        // Start from the best that the settings allow.
        let open = ranked.iter().take(if settings.variations.is_empty() { 25 * STARTS } else { 0 });
        let genomes = open.filter_map(|(_, entry)| Some((entry.genome()?, settings.wish.fit(&entry.traits))));
        let allowed = genomes
            .filter(|(genome, _)| settings.asks_for(genome) && genome.colour_model == settings.colour_model);
        let (genomes, fits): (Vec<_>, Vec<_>) = allowed.take(STARTS).unzip();
        let mut starts: Vec<_> =
            genomes.into_par_iter().map(|genome| Parent::new(String::new(), genome)).collect();
        let correction = |(start, fit): (&Parent, f64)| {
            let traits = start.traits.clone()?;
            let error = fit - settings.wish.fit(&traits);
            Some((traits, error + OVERRATED))
        };
        taste.corrections = starts.iter().zip(fits).filter_map(correction).collect();
        starts.extend(latest.iter().filter(|flame| settings.asks_for(&flame.genome)).cloned());
        let fitness = |start: &Parent| {
            start.traits.as_ref().map_or(f64::MIN, |it| taste.fitness(it, &Lineage::default()))
        };
        starts.sort_by(|a, b| fitness(b).total_cmp(&fitness(a)));
        starts.truncate(STARTS);
        (taste.leanings, taste.starts) = (leanings, starts);
        taste
    }

    /// Whether ratings or a wish tell any flames apart.
    pub(super) fn is_learnt(&self) -> bool {
        self.weights.iter().any(|&weight| weight != 0.0) || !self.looks.is_empty() || !self.wish.is_empty()
    }

    /// Its quality, plus the predicted rating, plus the fit to the wish.
    pub fn fitness(&self, traits: &Traits, lineage: &Lineage) -> f64 {
        let stars = match traits.embedding.as_ref().filter(|_| !self.looks.is_empty()) {
            Some(embedding) => BLEND[0] * self.stars(traits) + BLEND[1] * self.looks.stars(embedding),
            None => self.stars(traits),
        };
        let stars = MAX_STARS * (stars / MAX_STARS).tanh();
        traits.quality() + STAR * (stars + 0.3 * self.bonus(&lineage.family)) + WISH * self.fit(traits)
    }

    /// The eye's fit to the wish. Near a start, the eye makes much the same error as it does there.
    pub fn fit(&self, traits: &Traits) -> f64 {
        let corrections = self.corrections.iter().filter_map(|(start, correction)| {
            let meanings = start.meaning.as_ref()?.similarity(traits.meaning.as_ref()?);
            Some((2.0 - start.similarity(traits)? - meanings, correction))
        });
        let nearest = corrections.min_by(|a, b| a.0.total_cmp(&b.0));
        self.wish.fit(traits)
            + nearest.map_or(0.0, |(distance, correction)| correction * (-distance / REACH).exp())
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
