//! What this user likes, learnt from ratings.
//!
//! A ridge regression predicts the rating from each trait and its square, so that a liking can
//! peak in the middle. It has under forty weights, says something useful after a dozen ratings,
//! and costs one pass over them. Families and operators each get a shrunken mean rating.

use std::collections::HashMap;

use crate::genome::Lineage;
use crate::judge::Traits;

const FEATURES: usize = 2 * Traits::COUNT;
/// How many ratings' worth of doubt holds each weight near zero.
const RIDGE: f64 = 6.0;
/// The same for a family's or an operator's mean.
const DOUBT: f64 = 4.0;
/// A rating this many ratings ago counts half as much as the latest; none is ever forgotten.
const HALF_LIFE: f64 = 400.0;
/// A flame passed over counts as this rating, with this weight.
const PASSED_OVER: (f64, f64) = (2.0, 0.5);
/// What one star of predicted rating is worth, against an interest of 0 to 1.
const STAR: f64 = 0.45;

#[derive(Clone, Debug, Default)]
pub struct Taste {
    /// Empty until something is rated.
    weights: Vec<f64>,
    /// How many stars above the mean the flames of each family and operator got.
    bonuses: HashMap<String, f64>,
}

fn features(traits: &Traits) -> [f64; FEATURES] {
    let standard = traits.standardised().map(f64::from);
    // The squares are scaled down so that a trend is believed sooner than a peak.
    std::array::from_fn(|index| match standard.get(index) {
        Some(&value) => value,
        None => 0.25 * (standard[index - Traits::COUNT].powi(2) - 1.0),
    })
}

fn labels(lineage: &Lineage) -> impl Iterator<Item = &str> {
    lineage.operator.split('+').chain([lineage.family.as_str()]).filter(|label| !label.is_empty())
}

impl Taste {
    /// From ratings of 1 to 5, oldest first. 0 means shown beside rated flames and passed over.
    pub fn learn<'a>(ratings: impl IntoIterator<Item = (&'a Traits, &'a Lineage, u8)>) -> Self {
        let ratings: Vec<_> = ratings.into_iter().collect();
        // Sums of products of the features, a constant, and the rating.
        const SIDE: usize = FEATURES + 2;
        let mut moments = [[0.0; SIDE]; SIDE];
        let mut tallies: HashMap<&str, [f64; 2]> = HashMap::new();
        for (age, &(traits, lineage, rating)) in ratings.iter().rev().enumerate() {
            let (stars, weight) = if rating == 0 { PASSED_OVER } else { (rating.into(), 1.0) };
            let weight = weight / (1.0 + age as f64 / HALF_LIFE);
            let mut row = [1.0; SIDE];
            row[..FEATURES].copy_from_slice(&features(traits));
            row[SIDE - 1] = stars;
            for (sums, factor) in moments.iter_mut().zip(row) {
                sums.iter_mut().zip(row).for_each(|(sum, value)| *sum += weight * factor * value);
            }
            for label in labels(lineage) {
                let tally = tallies.entry(label).or_default();
                *tally = [tally[0] + weight * stars, tally[1] + weight];
            }
        }
        let [count, total] = [moments[FEATURES][FEATURES], moments[FEATURES][SIDE - 1]];
        if count == 0.0 {
            return Self::default();
        }
        let bonus = |[stars, weight]: [f64; 2]| (stars - weight * total / count) / (weight + DOUBT);
        (0..FEATURES).for_each(|index| moments[index][index] += RIDGE);
        Self {
            weights: solve(&mut moments[..=FEATURES]).take(FEATURES).collect(),
            bonuses: tallies.into_iter().map(|(label, tally)| (label.to_owned(), bonus(tally))).collect(),
        }
    }

    /// What to rank flames by: their interest, plus what the ratings predict.
    pub fn merit(&self, traits: &Traits, lineage: &Lineage) -> f64 {
        let stars: f64 =
            self.weights.iter().zip(features(traits)).map(|(weight, value)| weight * value).sum();
        traits.interest() + STAR * (stars + 0.3 * self.bonus(&lineage.family))
    }

    /// What a family's or an operator's share of the candidates is multiplied by.
    pub(super) fn effort(&self, label: &str) -> f64 {
        self.bonus(label).exp().clamp(0.3, 3.0)
    }

    fn bonus(&self, label: &str) -> f64 {
        self.bonuses.get(label).copied().unwrap_or(0.0)
    }
}

/// Gauss-Jordan on rows that end with their right-hand side. The matrix is positive definite,
/// so it needs no pivoting.
fn solve<const SIDE: usize>(rows: &mut [[f64; SIDE]]) -> impl Iterator<Item = f64> {
    for index in 0..rows.len() {
        let pivot = rows[index].map(|value| value / rows[index][index]);
        for row in rows.iter_mut() {
            let factor = row[index];
            row.iter_mut().zip(pivot).for_each(|(value, pivot)| *value -= factor * pivot);
        }
        rows[index] = pivot;
    }
    rows.iter().map(|row| row[SIDE - 1])
}
