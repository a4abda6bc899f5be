//! The settings of a search.

use crate::evolve::archive::Niche;
use crate::evolve::{Parent, Settings};

#[derive(Default)]
pub struct SearchSettings {
    pub settings: Settings,
    /// Search around these flames, and not from recipes.
    pub from: Vec<Parent>,
    /// Never breed from finds.
    pub random_only: bool,
    pub seed: u64,
    /// Jobs with different numbers draw different candidates from one seed.
    pub shard: u64,
}

impl SearchSettings {
    /// A key for the restrictions. Each scope has its own finds, so a search never breeds from excluded
    /// flames.
    pub(super) fn scope(&self) -> String {
        let (ours, usual) = (&self.settings, Settings::default());
        let mut words: Vec<_> = ours.variations.iter().map(|kind| kind.name().to_owned()).collect();
        words.sort();
        words.extend((ours.dimensions != usual.dimensions).then(|| format!("{}d", ours.dimensions)));
        words.extend((ours.colour_model != usual.colour_model).then(|| format!("{:?}", ours.colour_model)));
        words.extend(ours.only_palettes.iter().map(|palette| format!("palette:{}", palette.name)));
        words.extend(ours.wish.pictures.iter().map(|target| format!("like:{}", target.palette.name)));
        words.extend(ours.wish.words.iter().map(|phrase| format!("words:{}", phrase.text.to_lowercase())));
        words.extend(ours.style.map(|style| format!("style:{}", style.name())));
        words.extend(ours.framing.map(|framing| format!("framing:{framing:?}")));
        words.extend(ours.shape.map(|[width, height]| format!("shape:{width}x{height}")));
        words.extend((!self.from.is_empty()).then(|| "from".to_owned()));
        words.join(" ")
    }

    /// True if this search could have found the flames of `niche`.
    pub fn covers(&self, niche: &Niche) -> bool {
        niche.scope == self.scope()
            && match (&self.from[..], self.settings.family) {
                ([], family) => family.is_none_or(|family| family.name() == niche.origin),
                (from, _) => from.iter().any(|parent| parent.id == niche.origin),
            }
    }
}
