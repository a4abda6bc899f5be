//! What a user asks for in words.
//!
//! A phrase is the mean word plus each of its words' differences from that. So it knows what is named and
//! not how the things are related: "ice on fire" is "fire on ice".

use engine::format::plain;
use engine::genome::Palette;

use super::colours;
use super::vocabulary::{Kind, VOCABULARY, Word};
use crate::judge::eye::{DIMENSIONS, Meaning};

/// Words that only join the others.
const JOINING: &str = "a an the of on in at as by to for from with into over under against and or that which is are \
    it its i me my want show make made please some something more very really like look looks looking picture image too";
/// What follows these is unwanted, up to the next comma or "but".
const NEGATING: [&str; 5] = ["not", "no", "non", "without", "less"];
/// The weight of a word that the palette already sees to.
const COLOUR_WEIGHT: f32 = 0.5;
/// A picture is said to look like a word if its log odds for that word pass this.
const RECOGNISABLE: f32 = 1.5;
/// No longer text is read, which bounds the time spent on spelling.
const MAX_CHARS: usize = 300;

#[derive(Clone, Debug)]
pub struct Phrase {
    /// Safe to print.
    pub text: String,
    /// Made from its colour words, and named by its text.
    pub palette: Option<Palette>,
    wanted: Vec<&'static Word>,
    unwanted: Vec<&'static Word>,
    unknown: Vec<String>,
    /// Scaled so that the fits of bred flames have a standard deviation of 1.
    vector: [f32; DIMENSIONS],
}

fn tokens(text: &str) -> Vec<String> {
    let spaced = text.to_lowercase().replace([',', ';', '.'], " , ").replace("'s ", " ");
    let parts = spaced.split(|letter: char| !letter.is_alphanumeric() && letter != ',');
    parts.filter(|part| !part.is_empty()).map(String::from).collect()
}

impl Phrase {
    pub fn new(text: &str) -> Self {
        let text = plain(text).split_whitespace().collect::<Vec<_>>().join(" ");
        let text: String = text.chars().take(MAX_CHARS).collect();
        let tokens = tokens(&text);
        let mut phrase = Self {
            text,
            palette: None,
            wanted: Vec::new(),
            unwanted: Vec::new(),
            unknown: Vec::new(),
            vector: [0.0; DIMENSIONS],
        };
        let mut colours = Vec::new();
        let mut is_negated = false;
        // After "on", a colour is the background's.
        let mut is_ground = false;
        let mut at = 0;
        while let Some(token) = tokens.get(at).map(String::as_str) {
            // The longest run of tokens that is one word of the vocabulary.
            let pair = |length| Some((length, VOCABULARY.find(&tokens.get(at..at + length)?.join(" "))?));
            let (length, word) = match pair(3).or_else(|| pair(2)) {
                Some((length, word)) => (length, Some(word)),
                None => (1, VOCABULARY.find(token)),
            };
            let before = at.checked_sub(1).map_or("", |before| &tokens[before]);
            at += length;
            match word {
                _ if token == "," || token == "but" => (is_negated, is_ground) = (false, false),
                _ if NEGATING.contains(&token) => is_negated = true,
                _ if JOINING.split(' ').any(|joining| joining == token) && length == 1 => {
                    is_ground |= token == "on" || token == "against";
                }
                None => phrase.unknown.push(token.into()),
                Some(word) if is_negated => phrase.unwanted.push(word),
                Some(word) => {
                    let colour = colours::colour(before, word.text).filter(|_| !is_ground);
                    phrase.add(word, if colour.is_some() { COLOUR_WEIGHT } else { 1.0 });
                    colours.extend(colour);
                }
            }
        }
        phrase.palette = (!colours.is_empty()).then(|| colours::palette(&colours, &phrase.text));
        let spread = VOCABULARY.spread(&phrase.vector).max(1e-6);
        phrase.vector = phrase.vector.map(|weight| weight / spread);
        phrase
    }

    fn add(&mut self, word: &'static Word, weight: f32) {
        if self.wanted.is_empty() {
            self.vector = VOCABULARY.mean;
        }
        for ((sum, own), mean) in self.vector.iter_mut().zip(word.vector()).zip(VOCABULARY.mean) {
            *sum += weight * (own - mean);
        }
        self.wanted.push(word);
    }

    /// True if none of its words can steer anything.
    pub fn is_empty(&self) -> bool {
        self.wanted.is_empty() && self.unwanted.is_empty()
    }

    /// Names each unknown word, with the nearest known ones.
    pub fn unknown_words(&self) -> Option<String> {
        let named = |word: &String| {
            format!("`{word}` is not a known word (nearest: {})", VOCABULARY.nearest(word).join(", "))
        };
        (!self.unknown.is_empty()).then(|| self.unknown.iter().map(named).collect::<Vec<_>>().join("; "))
    }

    /// What the user should be told of the text, if anything.
    pub fn complaint(&self) -> Option<String> {
        self.unknown_words()
            .or_else(|| self.is_empty().then(|| "name a thing, a material, a colour or a mood".into()))
    }

    /// In standard deviations above the typical flame. Nothing is gained by being the opposite of what is unwanted.
    pub fn fit(&self, meaning: &Meaning) -> f32 {
        let wanted: f32 =
            self.vector.iter().zip(meaning.0.0).map(|(weight, level)| weight * f32::from(level)).sum();
        wanted - self.unwanted.iter().map(|word| 1.5 * (word.fit(meaning) + 0.5).max(0.0)).sum::<f32>()
    }

    /// Whether a person might see in this picture any of what was asked for.
    pub fn is_met_by(&self, meaning: &Meaning) -> bool {
        let is_seen = |word: &&Word| word.bias + word.gain(meaning) > RECOGNISABLE;
        self.wanted.is_empty() || self.wanted.iter().any(is_seen)
    }
}

/// The words that the end of `text` may be the start of, the likeliest first, each with the letters that it adds.
pub fn completions(text: &str) -> impl Iterator<Item = (&'static str, &'static str)> {
    let text = text.to_lowercase();
    let starts = text.rmatch_indices([' ', ',']).map(|(at, _)| at + 1).chain([0]);
    // A pair is tried before its last word alone.
    let mut ends: Vec<String> = starts.take(2).map(|start| text[start..].to_owned()).collect();
    ends.reverse();
    ends.into_iter().filter(|end| end.len() > 1 && !end.starts_with(' ')).flat_map(|end| {
        // A word that is whole already goes on only into a pair.
        let is_whole = VOCABULARY.exactly(&end).is_some_and(|word| word.kind != Kind::Common);
        let words =
            VOCABULARY.words.iter().filter_map(move |word| Some((word.text, word.text.strip_prefix(&end)?)));
        words.filter(move |(_, rest)| !rest.is_empty() && (!is_whole || rest.starts_with(' ')))
    })
}
