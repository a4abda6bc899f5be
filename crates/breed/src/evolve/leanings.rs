//! Which families, styles, views and parts to try more often, learnt from the flames that had them.

use std::collections::HashMap;

use engine::genome::Genome;

use super::layers::for_each_xform;
use super::names::{Family, Style};
use crate::judge::Traits;

/// Every label starts with so many trials of the mean success.
const PRIOR_TRIALS: f64 = 60.0;
/// No label takes over its slot, or is never tried again.
const LIMITS: [f64; 2] = [0.3, 8.0];

/// For each label, what its share of the draws is multiplied by.
#[derive(Clone, Debug, Default)]
pub struct Leanings(HashMap<&'static str, f64>);

/// A flame's family, style, view and variations, under the names that the grammar draws them by.
pub fn labels(genome: &Genome, traits: &Traits) -> Vec<&'static str> {
    let mut labels = vec![Style::of(genome).name()];
    labels.extend(genome.lineage.family.parse().map(Family::name));
    labels.extend(traits.is_subject().then_some("whole"));
    labels.extend(traits.is_field().then_some("filled"));
    for_each_xform(&mut genome.clone(), &mut |xform| {
        labels.extend(xform.variations.iter().map(|it| it.kind.name()))
    });
    labels.sort_unstable();
    labels.dedup();
    labels
}

impl Leanings {
    /// From flames' labels, each with whether that flame was a success.
    pub fn learn<Labels: IntoIterator<Item = &'static str>>(
        trials: impl Iterator<Item = (Labels, bool)>,
    ) -> Self {
        let mut tallies: HashMap<&str, [f64; 2]> = HashMap::new();
        let mut total = [1.0, 2.0];
        for (labels, is_success) in trials {
            let count = |[successes, trials]: [f64; 2]| [successes + f64::from(is_success), trials + 1.0];
            total = count(total);
            for label in labels {
                let tally = tallies.entry(label).or_default();
                *tally = count(*tally);
            }
        }
        let mean = total[0] / total[1];
        let lift =
            |[successes, trials]: [f64; 2]| (successes / mean + PRIOR_TRIALS) / (trials + PRIOR_TRIALS);
        Self(
            tallies
                .into_iter()
                .map(|(label, tally)| (label, lift(tally).clamp(LIMITS[0], LIMITS[1])))
                .collect(),
        )
    }

    pub fn of(&self, label: &str) -> f64 {
        self.0.get(label).copied().unwrap_or(1.0)
    }
}
