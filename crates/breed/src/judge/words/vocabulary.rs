//! The words that the eye knows. `tools/eye/train.py` writes their table.

use std::collections::HashMap;
use std::sync::LazyLock;

use crate::judge::eye::{DIMENSIONS, Levels, Meaning};

/// The endings that are tried in turn for a word that is not known as it stands, with what replaces each.
const ENDINGS: [(&str, &str); 12] = [
    ("s", ""),
    ("es", ""),
    ("ies", "y"),
    ("", "s"),
    ("ing", ""),
    ("ing", "e"),
    ("ed", ""),
    ("ed", "e"),
    ("y", ""),
    ("ish", ""),
    ("like", ""),
    ("er", ""),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// A noun that a flame may be called.
    Thing,
    /// An adjective that a flame may be called.
    Quality,
    /// Another word for something that can be seen.
    Visual,
    /// One of the commonest words of the language.
    Common,
}

#[derive(Debug)]
pub struct Word {
    /// It may be two or three words.
    pub text: &'static str,
    pub(super) kind: Kind,
    /// The typical flame's log odds of fitting it, against the things and the qualities.
    pub(super) bias: f32,
    /// What `levels` are multiplied by.
    step: f32,
    levels: Levels,
    /// The standard deviation of `gain` over bred flames.
    spread: f32,
}

pub struct Vocabulary {
    /// The things come first, and the common words last.
    pub words: Vec<Word>,
    places: HashMap<&'static str, usize>,
    /// The standard deviation of each component of a meaning.
    spreads: Levels,
    /// The mean of the vectors of the words for what can be seen.
    pub mean: [f32; DIMENSIONS],
}

/// The first line has the spreads. Each other has a word, its kind, its bias, its step and its levels.
pub static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(|| {
    const SOUND: &str = "the table is compiled in, and a test reads it";
    let mut lines = include_str!("vocabulary.tsv").lines();
    let spreads = Levels::try_from(lines.next().expect(SOUND).to_owned()).expect(SOUND);
    let words: Vec<Word> = lines.map(|line| Word::parse(line, &spreads).expect(SOUND)).collect();
    let visual: Vec<_> = words.iter().filter(|word| word.kind != Kind::Common).map(Word::vector).collect();
    Vocabulary {
        places: words.iter().enumerate().map(|(place, word)| (word.text, place)).collect(),
        mean: std::array::from_fn(|index| {
            visual.iter().map(|it| it[index]).sum::<f32>() / visual.len() as f32
        }),
        words,
        spreads,
    }
});

/// The nouns that flames are named by.
pub fn things() -> &'static [Word] {
    let words = &VOCABULARY.words;
    &words[..words.partition_point(|word| word.kind == Kind::Thing)]
}

/// The components are uncorrelated, so their variances add.
fn spread(vector: &[f32; DIMENSIONS], spreads: &Levels) -> f32 {
    vector
        .iter()
        .zip(spreads.0)
        .map(|(weight, spread)| (weight * f32::from(spread)).powi(2))
        .sum::<f32>()
        .sqrt()
}

impl Word {
    fn parse(line: &'static str, spreads: &Levels) -> Option<Self> {
        let [text, kind, bias, step, levels] = Vec::from_iter(line.split('\t')).try_into().ok()?;
        let kind = match kind {
            "t" => Kind::Thing,
            "q" => Kind::Quality,
            "o" => Kind::Visual,
            _ => Kind::Common,
        };
        let levels = levels.to_owned().try_into().ok()?;
        let word =
            Self { text, kind, bias: bias.parse().ok()?, step: step.parse().ok()?, levels, spread: 1.0 };
        Some(Self { spread: spread(&word.vector(), spreads), ..word })
    }

    pub(super) fn vector(&self) -> [f32; DIMENSIONS] {
        self.levels.0.map(|level| f32::from(level) * self.step)
    }

    /// How much higher the log odds are for this picture than for the typical flame.
    pub(super) fn gain(&self, meaning: &Meaning) -> f32 {
        self.step * self.levels.dot(&meaning.0)
    }

    /// How well the picture fits, in standard deviations above the typical flame.
    pub fn fit(&self, meaning: &Meaning) -> f32 {
        self.gain(meaning) / self.spread
    }
}

impl Vocabulary {
    pub fn exactly(&self, text: &str) -> Option<&Word> {
        self.places.get(text).map(|&place| &self.words[place])
    }

    /// The word, or else another form of it.
    pub fn find(&self, text: &str) -> Option<&Word> {
        let stem =
            |&(ending, other): &(&str, &str)| self.exactly(&format!("{}{other}", text.strip_suffix(ending)?));
        self.exactly(text).or_else(|| ENDINGS.iter().find_map(stem))
    }

    /// The three words that are spelt most like this. A word for what can be seen wins a near tie.
    pub fn nearest(&self, text: &str) -> Vec<&'static str> {
        let likeness = |word: &Word| {
            let spelling = strsim::normalized_damerau_levenshtein(text, word.text)
                + strsim::jaro_winkler(text, word.text);
            spelling - 0.08 * f64::from(word.kind == Kind::Common)
        };
        let mut ranked: Vec<_> = self.words.iter().map(|word| (likeness(word), word.text)).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        ranked.iter().take(3).map(|&(_, text)| text).collect()
    }

    /// The standard deviation of this vector's dot product with the meanings of bred flames.
    pub fn spread(&self, vector: &[f32; DIMENSIONS]) -> f32 {
        spread(vector, &self.spreads)
    }
}
