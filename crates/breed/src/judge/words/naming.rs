//! Names for flames, from what they look like. They use only the words listed for that in `tools/eye/words.txt`.

use super::vocabulary::{Kind, VOCABULARY, Word};
use crate::judge::eye::Meaning;

/// The share of a word's bias that counts. With all of it, half of all flames would be called spirals.
const BIAS: f32 = 0.35;

fn ranked(kind: Kind, meaning: &Meaning) -> Vec<&'static Word> {
    let words = VOCABULARY.words.iter().filter(|word| word.kind == kind);
    let mut scored: Vec<_> = words.map(|word| (word.gain(meaning) + BIAS * word.bias, word)).collect();
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    scored.into_iter().map(|(_, word)| word).collect()
}

/// Every thing, the one that the picture looks most like first.
pub fn ranked_things(meaning: &Meaning) -> Vec<&'static Word> {
    ranked(Kind::Thing, meaning)
}

/// Such as "Frosty Fern". `choice` picks among the best few adjectives, so that like flames get different names.
pub fn name(meaning: &Meaning, thing: &Word, choice: usize) -> String {
    let is_fresh = |quality: &&Word| quality.text[..3] != thing.text[..3];
    let quality = ranked(Kind::Quality, meaning).into_iter().filter(is_fresh).nth(choice % 6);
    let capitalised = |word: &Word| word.text[..1].to_uppercase() + &word.text[1..];
    quality.into_iter().chain([thing]).map(capitalised).collect::<Vec<_>>().join(" ")
}
