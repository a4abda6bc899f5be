//! What to search for.

use crate::evolve::{Parent, Settings};
use crate::store::Line;

#[derive(Default)]
pub struct Brief {
    pub settings: Settings,
    /// Search around these flames, and not from recipes.
    pub from: Vec<Parent>,
    /// Never breed from finds.
    pub random_only: bool,
    pub seed: u64,
    /// Jobs with different numbers draw different candidates from one seed.
    pub shard: u64,
}

impl Brief {
    /// Narrowed searches keep their finds apart, so as to breed from nothing that was ruled out.
    pub(super) fn scope(&self) -> String {
        let (ours, usual) = (&self.settings, Settings::default());
        let mut words: Vec<_> = ours.variations.iter().map(|kind| kind.name().to_owned()).collect();
        words.sort();
        words.extend((ours.dimensions != usual.dimensions).then(|| format!("{}d", ours.dimensions)));
        words.extend((ours.colour_model != usual.colour_model).then(|| format!("{:?}", ours.colour_model)));
        words.extend(ours.only_palettes.iter().map(|palette| format!("palette:{}", palette.name)));
        words.extend((!self.from.is_empty()).then(|| "from".to_owned()));
        words.join(" ")
    }

    /// Whether this search could have found flames of a line.
    pub fn covers(&self, line: &Line) -> bool {
        line.scope == self.scope()
            && match (&self.from[..], self.settings.family) {
                ([], family) => family.is_none_or(|family| family.name() == line.origin),
                (from, _) => from.iter().any(|parent| parent.id == line.origin),
            }
    }
}
