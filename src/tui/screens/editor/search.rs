//! Finding a variation by part of its name.

use engine::genome::{Genome, Stage, Variation};
use engine::variation::Kind;

use super::place::Place;
use crate::tui::screens::line::TextLine;

/// A variation that joins others starts at this weight.
const JOINING_WEIGHT: f64 = 0.3;

pub struct Search {
    pub place: Place,
    /// The variation of the xform that the one found replaces, if any.
    pub replaces: Option<usize>,
    pub line: TextLine,
    pub cursor: usize,
}

impl Search {
    /// The variations whose names hold the text, those that begin with it first. `pre_` or `post_`
    /// in front of a name runs it at that stage.
    pub fn matches(&self) -> Vec<Variation> {
        let text = self.line.text().trim().to_lowercase();
        let named = |part: &str| {
            let mut kinds: Vec<_> = Kind::ALL
                .iter()
                .filter_map(|&kind| {
                    let name = kind.name().to_lowercase();
                    Some((name.find(part)? > 0, name, kind))
                })
                .collect();
            kinds.sort();
            kinds.into_iter().map(|(.., kind)| Variation::new(kind, 1.0)).collect::<Vec<_>>()
        };
        let mut found = named(&text);
        for (prefix, stage) in [("pre_", Stage::Pre), ("post_", Stage::Post)] {
            let plain = text.strip_prefix(prefix).map(named).into_iter().flatten();
            found.extend(plain.filter(|it| it.stage == Stage::Main).map(|it| Variation { stage, ..it }));
        }
        found
    }

    /// The flame with the variation under the cursor, and that variation's index in the xform.
    pub fn applied(&self, genome: &Genome) -> Option<(Genome, usize)> {
        let (mut found, mut genome) = (self.matches().into_iter().nth(self.cursor)?, genome.clone());
        let variations = &mut self.place.get_mut(&mut genome).variations;
        let index = self.replaces.unwrap_or(variations.len());
        if index < variations.len() {
            found.weight = variations.remove(index).weight;
        } else if index > 0 && !matches!(found.stage, Stage::Pre | Stage::Post) {
            found.weight = JOINING_WEIGHT;
        }
        variations.insert(index, found);
        Some((genome, index))
    }
}
