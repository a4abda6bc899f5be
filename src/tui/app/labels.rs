//! What flames are called on screen.

use breed::animate::MOTION;
use breed::evolve::groups::Group;
use engine::genome::Genome;

use super::{App, Source};

/// What an operator does, as it shows in the picture. The longest match of an operator's name counts.
const CHANGES: &[(&str, &str)] = &[
    ("affine", "a part moved"),
    ("affine-drift", "parts shifted"),
    ("affine-flip", "a part flipped"),
    ("camera", "new view"),
    ("colour", "colours moved"),
    ("colour-accent", "new accents"),
    ("colour-hue", "new hues"),
    ("cross", "a cross"),
    ("cross-blend", "two blended"),
    ("cross-colours", "other's colours"),
    ("cross-union", "two joined"),
    ("cross-final", "other's warp"),
    ("cross-layer", "one over the other"),
    ("cross-nest", "built from the other"),
    ("cross-paint", "painted with the other"),
    ("cross-style", "other's style"),
    ("final", "warp changed"),
    ("final-add", "warped"),
    ("final-remove", "unwarped"),
    ("link", "a part bent"),
    ("link-remove", "a part unbent"),
    ("model", "new colouring"),
    ("palette", "new palette"),
    ("parameter", "pattern tuned"),
    ("part", "a shape added"),
    ("part-base", "gaps filled"),
    ("part-blur", "edges blurred"),
    ("part-ground", "new ground"),
    ("part-motif", "new motif"),
    ("part-pattern", "pattern inside"),
    ("part-tilt", "tilted"),
    ("redraw", "drawn again"),
    ("style", "new style"),
    ("symmetry", "new symmetry"),
    ("symmetry-remove", "no symmetry"),
    ("variation", "curves changed"),
    ("variation-add", "curves added"),
    ("variation-remove", "simpler curves"),
    ("variation-swap", "new curves"),
    ("weight", "light shifted"),
    ("xaos", "parts rewired"),
    ("xform", "one part more"),
    ("xform-remove", "one part fewer"),
];

/// How a flame differs from its parents, in plain words; nothing for one without parents.
pub fn change(genome: &Genome) -> Option<String> {
    let lineage = &genome.lineage;
    if let Some(motion) = genome.animation.motion.filter(|_| lineage.operator == MOTION) {
        let parts = [
            (motion.endless, "endless zoom"),
            (motion.turn, "turns"),
            (motion.sway != 0.0, "sways"),
            (motion.swell != 0.0, "swells"),
            (motion.colours != 0, "colours flow"),
            (motion.orbit != 0, "orbit"),
            (motion.zoom != 0.0, "zoom"),
        ];
        return Some(
            Vec::from_iter(parts.into_iter().filter_map(|(is_on, words)| is_on.then_some(words))).join(" + "),
        );
    }
    (!lineage.parents.is_empty() && !lineage.operator.is_empty()).then(|| in_words(&lineage.operator))
}

fn in_words(operators: &str) -> String {
    let mut phrases = Vec::new();
    for operator in operators.split('+') {
        let covers = |name: &str| {
            operator.strip_prefix(name).is_some_and(|rest| rest.is_empty() || rest.starts_with('-'))
        };
        let known = CHANGES.iter().filter(|(name, _)| covers(name)).max_by_key(|(name, _)| name.len());
        let phrase = known.map_or(operator, |(_, phrase)| phrase);
        if !phrases.contains(&phrase) {
            phrases.push(phrase);
        }
    }
    phrases.join(", ")
}

impl App {
    /// What to call a flame.
    pub fn name(&self, id: &str) -> String {
        self.genome(id).map_or_else(|_| id.to_owned(), |genome| self.population.name(id, &genome))
    }

    /// A few words for a tile: the name that a person gave it, or else what changed.
    pub fn label(&self, id: &str, genome: &Genome) -> String {
        let named = !genome.name.is_empty() || self.population.given_name(id).is_some();
        let name = || self.population.name(id, genome);
        match (&self.list.source, self.list.group_of(id)) {
            (_, Some(Group { name, ids, new })) if new.is_empty() => format!("{name}, {} in all", ids.len()),
            (_, Some(Group { name, ids, new })) => format!("{name}, {} new, {} in all", new.len(), ids.len()),
            (Source::Samples(marked), _) if marked.iter().any(|own| own == id) => format!("✓ {}", name()),
            _ if let Some(twins) = self.list.stacks.get(id) => {
                format!("{}, {} alike", name(), twins.len() + 1)
            }
            (Source::Generation, _) if genome.lineage.operator == MOTION => {
                change(genome).unwrap_or_else(name)
            }
            (Source::Group(group), _) if group.new.contains(id) => format!("new: {}", name()),
            (Source::Generation | Source::Family(_), _) if !named => change(genome).unwrap_or_else(name),
            _ => name(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_operator_has_plain_words() {
        assert_eq!(
            in_words("symmetry-add+xaos+variation-amount"),
            "new symmetry, parts rewired, curves changed"
        );
        assert_eq!(in_words("centre x = -0.5"), "centre x = -0.5");
        for operator in breed::evolve::Operator::all() {
            assert_ne!(in_words(operator.name()), operator.name());
        }
    }
}
