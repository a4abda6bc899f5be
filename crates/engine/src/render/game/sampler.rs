//! Samples the next xform, by weight and xaos.

use std::collections::HashMap;

use crate::genome::Xform;

/// An alias table (Walker, 1977). The slot and the threshold test share one random number; `rand_distr`
/// uses two, which is measurably slower with simple xforms.
pub struct AliasTable(Vec<Slot>);

#[derive(Clone, Copy)]
struct Slot {
    /// A random value below this selects the slot's own xform.
    threshold: u32,
    alias: u32,
}

pub struct XformSampler {
    pub plain: AliasTable,
    /// The cumulative distribution of the weights, scaled to 2^32.
    pub cumulative: Vec<u64>,
    /// The distinct rows of xaos, or `None` for one that lets nothing follow. Empty if the next
    /// xform never depends on the last.
    rows: Vec<Option<AliasTable>>,
    /// Which row each xform has.
    row_of: Vec<usize>,
    /// The xforms, sorted by xaos row, so that the walkers of one row are contiguous.
    pub order: Vec<usize>,
}

impl XformSampler {
    pub fn new(xforms: &[Xform]) -> Self {
        let plain = AliasTable::new(xforms.iter().map(|xform| xform.weight).collect());
        let mut sampler = Self {
            plain: plain.expect("a checked genome has an xform with a weight"),
            cumulative: cumulative(xforms),
            rows: Vec::new(),
            row_of: vec![0; xforms.len()],
            order: (0..xforms.len()).collect(),
        };
        if xforms.iter().any(|xform| xform.xaos.iter().take(xforms.len()).any(|&factor| factor != 1.0)) {
            let mut known = HashMap::new();
            for (last, row) in xforms.iter().zip(&mut sampler.row_of) {
                let weights =
                    xforms.iter().enumerate().map(|(next, xform)| xform.weight * last.xaos_to(next));
                *row = *known.entry(weights.clone().map(f64::to_bits).collect::<Vec<_>>()).or_insert_with(
                    || {
                        sampler.rows.push(AliasTable::new(weights.collect()));
                        sampler.rows.len() - 1
                    },
                );
            }
            sampler.order.sort_by_key(|&xform| sampler.row_of[xform]);
        }
        sampler
    }

    /// The number of distinct xaos rows; 0 without xaos.
    pub fn groups(&self) -> usize {
        self.rows.len()
    }

    pub fn share_a_row(&self, one: usize, other: usize) -> bool {
        self.row_of[one] == self.row_of[other]
    }

    /// The distribution of the xform after `last`; `None` if its xaos row is all zero.
    pub fn after(&self, last: usize) -> Option<&AliasTable> {
        self.rows.get(self.row_of[last])?.as_ref()
    }
}

fn cumulative(xforms: &[Xform]) -> Vec<u64> {
    let (heaviest, mut total) = (xforms.iter().map(|xform| xform.weight).fold(0.0, f64::max), 0.0);
    let add = |xform: &Xform| {
        total += xform.weight / heaviest;
        total
    };
    let sums: Vec<f64> = xforms.iter().map(add).collect();
    sums.iter().map(|sum| (sum / total * 2f64.powi(32)) as u64).collect()
}

impl AliasTable {
    fn new(mut weights: Vec<f64>) -> Option<Self> {
        let heaviest = (0..weights.len()).max_by(|&a, &b| weights[a].total_cmp(&weights[b]))?;
        let max = weights[heaviest].min(f64::MAX);
        if max <= 0.0 {
            return None;
        }
        weights.iter_mut().for_each(|weight| *weight = (*weight / max).min(1.0));
        let mean = weights.iter().sum::<f64>() / weights.len() as f64;
        let mut slots: Vec<_> = (0..weights.len() as u32).map(|alias| Slot { threshold: 0, alias }).collect();
        let (mut light, mut heavy): (Vec<_>, Vec<_>) = (0..weights.len()).partition(|&i| weights[i] < mean);
        while let Some(slot) = light.pop() {
            // Rounding error can empty `heavy` first.
            let donor = heavy.pop().unwrap_or(heaviest);
            let threshold = (weights[slot] / mean * f64::from(u32::MAX)) as u32;
            slots[slot] = Slot { threshold, alias: donor as u32 };
            weights[donor] -= mean - weights[slot];
            let is_light = weights[donor] < mean * (1.0 - 1e-9) && !heavy.is_empty();
            if is_light { light.push(donor) } else { heavy.push(donor) }
        }
        Some(Self(slots))
    }

    #[inline(always)]
    pub fn sample(&self, bits: u32) -> u32 {
        let spread = u64::from(bits) * u64::from(self.0.len() as u32);
        let (own, fraction) = ((spread >> 32) as u32, spread as u32);
        let slot = self.0[own as usize];
        std::hint::select_unpredictable(fraction < slot.threshold, own, slot.alias)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(256))]
        #[test]
        fn each_xform_gets_its_share(weights in prop::collection::vec(prop_oneof![Just(0.0), 1e-4..100.0], 1..20)) {
            let total: f64 = weights.iter().sum();
            let Some(AliasTable(slots)) = AliasTable::new(weights.clone()) else {
                assert_eq!(total, 0.0);
                return Ok(());
            };
            let mut shares = vec![0.0; slots.len()];
            for (own, slot) in slots.iter().enumerate() {
                let kept = f64::from(slot.threshold) / 2f64.powi(32);
                shares[own] += kept / slots.len() as f64;
                shares[slot.alias as usize] += (1.0 - kept) / slots.len() as f64;
            }
            for (share, weight) in shares.iter().zip(weights) {
                assert!((share - weight / total).abs() < 1e-8 && (weight > 0.0 || *share == 0.0));
            }
        }
    }
}
