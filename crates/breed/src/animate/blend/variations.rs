//! Mixing the variations of xforms that may have different ones.

use engine::genome::{Stage, Variation, Xform, ZRule};
use engine::variation::Kind;

use super::mix::Mix;

/// One variation, as each key has it, if it does.
type Row<'a> = Vec<Option<&'a Variation>>;

/// A share this near to none or all of a variation counts as that.
const NEGLIGIBLE: f64 = 1e-6;

impl Mix<'_, Xform> {
    pub(super) fn variations(&self) -> Vec<Variation> {
        let mut mixed = Vec::new();
        for row in self.rows() {
            let Some(variation) = self.variation(&row) else { continue };
            let present = self.sum_of(row.iter().map(|cell| f64::from(cell.is_some())));
            match additive(variation.stage) {
                Some(adding) if present < 1.0 - NEGLIGIBLE => {
                    // It replaces the point, so a small weight would shrink the point to nothing.
                    // Fade it in instead: (1 - s) p + s V(p) is p + V(p) s / (1 - s), scaled.
                    let rest = 1.0 - present;
                    let mut scale =
                        Variation { stage: variation.stage, ..Variation::new(Kind::Linear, rest) };
                    if variation.z_rule == ZRule::Untouched {
                        scale.z_rule = ZRule::Untouched;
                    }
                    let added = Variation { stage: adding, weight: variation.weight / rest, ..variation };
                    mixed.extend([added, scale].into_iter().filter(|_| present > NEGLIGIBLE));
                }
                Some(_) => mixed.push(variation),
                // Nothing adds to the running sum a variation of that sum, so it cannot be faded in.
                None if variation.stage == Stage::Running => {
                    mixed.extend(
                        (present >= 0.5)
                            .then(|| Variation { weight: variation.weight / present, ..variation }),
                    );
                }
                None => mixed.extend((variation.weight != 0.0).then_some(variation)),
            }
        }
        mixed
    }

    /// Pairs like with like, keeping each key's order among those that run one by one.
    fn rows(&self) -> Vec<Row<'_>> {
        let mut rows: Vec<Row> = Vec::new();
        for (key, xform) in self.items().enumerate() {
            let mut next_in_order = 0;
            let reads_sum = xform.variations.iter().any(Variation::reads_sum);
            for variation in
                xform.variations.iter().filter(|it| it.weight != 0.0 || additive(it.stage).is_some())
            {
                let ordered = variation.stage != Stage::Main || reads_sum;
                let suits =
                    |row: &Row| row[key].is_none() && row.iter().flatten().all(|it| alike(it, variation));
                let first = if ordered { next_in_order } else { 0 };
                let index = (first..rows.len()).find(|&i| suits(&rows[i])).unwrap_or_else(|| {
                    rows.push(vec![None; self.parts.len()]);
                    rows.len() - 1
                });
                rows[index][key] = Some(variation);
                next_in_order = if ordered { index + 1 } else { next_in_order };
            }
        }
        rows
    }

    /// A key that lacks it has it at weight 0. As in flam3, it borrows the parameters of the key
    /// before it (the first, of the second), or else takes the defaults.
    fn variation(&self, row: &Row) -> Option<Variation> {
        let model = *row.iter().flatten().next()?;
        let lender = |key: usize| row[key].or(row[key.abs_diff(1)]);
        let param = |i: usize| {
            let default = model.kind.params()[i].default;
            self.sum_of((0..row.len()).map(|key| lender(key).map_or(default, |it| it.params[i])))
        };
        Some(Variation {
            weight: self.sum_of(row.iter().map(|cell| cell.map_or(0.0, |variation| variation.weight))),
            params: (0..model.params.len()).map(param).collect(),
            ..*model
        })
    }
}

fn alike(one: &Variation, other: &Variation) -> bool {
    let shape = |it: &Variation| (it.kind, it.stage, it.axes, it.swapped, it.z_rule);
    shape(one) == shape(other)
}

/// For a stage that replaces the point, the stage at the same place that adds to it.
fn additive(stage: Stage) -> Option<Stage> {
    match stage {
        Stage::Pre => Some(Stage::PreAdd),
        Stage::Post => Some(Stage::PostAdd),
        Stage::PreAdd | Stage::Main | Stage::Running | Stage::PostAdd => None,
    }
}
