//! The atlas: some thousands of flames, compiled in with what the eye makes of each.
//!
//! Ranking a few hundred blind candidates seldom finds what a wish asks for, so breeding starts from the
//! nearest of these. Some are plain founders, and the search rewards being unlike those. The rest are the
//! finds of long searches. `examples/make-atlas.rs` writes the file.

use std::io::Read;
use std::sync::LazyLock;

use engine::format::{from_ron, to_ron};
use engine::genome::Genome;
use flate2::read::GzDecoder;

use super::leanings::labels;
use crate::judge::{Levels, Meaning, Phrase, Traits};

/// The label of a flame that a recipe made in one step.
const FOUNDER: &str = "founder";

pub struct Entry {
    /// Only those that the eye gives. The meaning is its teacher's.
    pub traits: Traits,
    labels: &'static str,
    /// It is parsed only when it is chosen.
    ron: &'static str,
}

/// Each line has a flame's labels, its embedding, its meaning, its finish and its genome.
pub fn entries() -> &'static [Entry] {
    const SOUND: &str = "the atlas is compiled in, and a test reads it";
    static ENTRIES: LazyLock<Vec<Entry>> = LazyLock::new(|| {
        let mut text = String::new();
        GzDecoder::new(&include_bytes!("atlas.tsv.gz")[..]).read_to_string(&mut text).expect(SOUND);
        text.leak().lines().map(|line| Entry::parse(line).expect(SOUND)).collect()
    });
    &ENTRIES
}

/// A flame's line of the file; `None` if the eye has not looked at it.
pub fn line(genome: &Genome, traits: &Traits) -> Option<String> {
    let mut labels = labels(genome, traits);
    labels.extend((genome.lineage.operator == "random").then_some(FOUNDER));
    let embedding = Levels::from(traits.embedding.clone()?);
    let ron = to_ron(genome).lines().map(str::trim).collect::<Vec<_>>().join(" ");
    Some(format!(
        "{}\t{embedding}\t{}\t{:.2}\t{ron}\n",
        labels.join(" "),
        traits.meaning.as_ref()?.0,
        traits.finish
    ))
}

/// The distance in the eye's space to the nearest founder, from 0 to 1.
pub fn unfamiliarity(traits: &Traits) -> f64 {
    static FOUNDERS: LazyLock<Vec<&Entry>> =
        LazyLock::new(|| entries().iter().filter(|entry| entry.is_founder()).collect());
    traits.isolation(FOUNDERS.iter().map(|entry| &entry.traits))
}

/// What the user should be told before breeding for these words: that some are unknown, or that no flame of the
/// atlas looks like them.
pub fn caution(words: &Phrase) -> Option<String> {
    let mut meanings = entries().iter().filter_map(|entry| entry.traits.meaning.as_ref());
    let hopeless = format!("no known flame looks much like \"{}\", so expect only a hint of it", words.text);
    words.complaint().or_else(|| (!meanings.any(|meaning| words.is_met_by(meaning))).then_some(hopeless))
}

impl Entry {
    fn parse(line: &'static str) -> Option<Self> {
        let [labels, embedding, meaning, finish, ron] =
            Vec::from_iter(line.splitn(5, '\t')).try_into().ok()?;
        let levels = |text: &str| Levels::try_from(text.to_owned()).ok();
        let mut traits = Traits::default();
        traits.embedding = Some(levels(embedding)?.into());
        traits.meaning = Some(Meaning(levels(meaning)?));
        traits.finish = finish.parse().ok()?;
        Some(Self { traits, labels, ron })
    }

    pub fn labels(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.labels.split(' ')
    }

    pub fn is_founder(&self) -> bool {
        self.labels().any(|label| label == FOUNDER)
    }

    pub fn genome(&self) -> Option<Genome> {
        from_ron(self.ron).ok()
    }
}
