//! Tells pasted text from typed keys, where the terminal does not bracket its pastes.
//!
//! A paste arrives faster than anyone types. So do keys that a slow line has held up, and those must
//! still work. Keys are therefore held until a pause, and a burst of them counts as a paste if it
//! reads like text rather than like a few commands.
//!
//! No guess is made where the terminal brackets its pastes, or in a text field. But what follows the end of
//! a paste or a field without a pause may be more of the same text, so that is still judged.

use std::time::{Duration, Instant};

use crossterm::event::{KeyCode, KeyModifiers};

use super::{Input, Reply};

/// The bytes of a paste that are kept.
pub const MAX_PASTE: usize = 64 << 20;

/// Keys closer together than this are one burst. Key repeat is slower.
const KEY_GAP: Duration = Duration::from_millis(12);
/// A paste has ended after a pause of this length.
const PASTE_GAP: Duration = Duration::from_millis(250);
/// Keys that do not read like text are held no longer than this.
const MAX_HOLD: Duration = Duration::from_millis(100);

/// Flames and paths have these, and no screen binds them.
const MARKUP: &str = "<>(){}/\\\"'`:;_#@~|&%$!";
const MOVES: &str = "hjklHJKL\t";
const RATINGS: &str = "012345x ";

#[derive(Default)]
pub struct PasteGuard {
    pub brackets_pastes: bool,
    pub is_in_text_field: bool,
    burst: Burst,
}

#[derive(Default)]
struct Burst {
    /// Its inputs so far, until it proves to be a paste.
    held: Vec<Input>,
    text: String,
    began: Option<Instant>,
    pasting: bool,
}

impl PasteGuard {
    /// Returns what need not wait for the end of the burst.
    pub fn feed(&mut self, inputs: impl IntoIterator<Item = Input>) -> Vec<Input> {
        let burst = &mut self.burst;
        let mut passed = Vec::new();
        for input in inputs {
            self.brackets_pastes |= input == Input::Reply(Reply::BracketedPaste);
            let guesses = burst.began.is_some() || !(self.brackets_pastes || self.is_in_text_field);
            match (&input, letter(&input)) {
                (_, Some(letter)) if guesses => {
                    burst.text.extend((burst.text.len() < MAX_PASTE).then_some(letter));
                    burst.began.get_or_insert_with(Instant::now);
                    burst.held.push(input);
                }
                (Input::Paste(text), _) if text.is_empty() && !burst.text.is_empty() => burst.pasting = true,
                (Input::Key(_) | Input::Mouse(_) | Input::Paste(_), _) if !burst.text.is_empty() => {
                    burst.held.push(input)
                }
                (_, letter) => {
                    if matches!(input, Input::Paste(_)) || (letter == Some('\n') && !self.brackets_pastes) {
                        burst.began = Some(Instant::now());
                    }
                    passed.push(input);
                }
            }
        }
        burst.pasting = burst.pasting || reads_like_text(&burst.text);
        if burst.pasting {
            burst.held.clear();
        } else if burst.began.is_some_and(|began| began.elapsed() > MAX_HOLD) {
            passed.extend(self.flush());
        }
        passed
    }

    /// How long a pause ends the burst, if one has begun.
    pub fn patience(&self) -> Option<Duration> {
        let suspect = self.burst.pasting || self.burst.text.contains(is_markup);
        self.burst.began.map(|_| if suspect { PASTE_GAP } else { KEY_GAP })
    }

    /// The burst has ended.
    pub fn flush(&mut self) -> Vec<Input> {
        let Burst { held, text, pasting, .. } = std::mem::take(&mut self.burst);
        if pasting { vec![Input::Paste(text)] } else { held }
    }
}

/// The character that gives this key.
fn letter(input: &Input) -> Option<char> {
    let Input::Key(key) = input else { return None };
    match key.code {
        KeyCode::Char(letter) if key.modifiers == KeyModifiers::CONTROL => {
            Some(char::from(letter as u8 & 0x1f))
        }
        KeyCode::Char(letter) => Some(letter),
        KeyCode::Enter => Some('\n'),
        KeyCode::Tab => Some('\t'),
        _ => None,
    }
}

fn is_markup(letter: char) -> bool {
    MARKUP.contains(letter) || !letter.is_ascii()
}

fn reads_like_text(text: &str) -> bool {
    let letters: Vec<char> = text.chars().collect();
    let varied = |run: &[char]| run.iter().any(|&letter| letter != run[0]);
    // Nobody rates one flame three ways at once.
    let number =
        |run: &[char]| varied(run) && run.iter().all(|&it| RATINGS.contains(it) || it.is_ascii_digit());
    let word = |run: &[char]| {
        run.iter().all(char::is_ascii_alphabetic)
            && run.iter().any(|&letter| "aeiou".contains(letter))
            && run.chunk_by(PartialEq::eq).count() >= 4
    };
    // A held key counts once.
    let runs = || letters.chunk_by(PartialEq::eq).map(|run| run[0]);
    let commands = runs().filter(|&letter| !MOVES.contains(letter) && !RATINGS.contains(letter)).count();
    (letters.len() > 1 && text.contains(is_markup))
        || letters.windows(3).any(number)
        || letters.windows(5).any(word)
        || commands > 6
        || runs().filter(|&letter| letter == '\n').count() > 2
        || letters.iter().filter(|&&letter| RATINGS.contains(letter)).count() > 24
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_that_a_slow_line_held_up_are_still_keys() {
        for keys in [
            " l3lx\n",
            "5l4l3l5l4l3j1h2h3\n",
            "z++bp.\n",
            "llllllllllllllllllllllllllllllllll5",
            "5ll4EE",
            "r\n",
        ] {
            assert!(!reads_like_text(keys), "{keys:?}");
        }
    }

    #[test]
    fn prose_numbers_paths_and_markup_are_text() {
        for text in ["hello 5", "I rate it a 4 or so", "1 2 3", "0.1234", "a/b", "<x", "5\n4\n3\n", "炎 5"] {
            assert!(reads_like_text(text), "{text:?}");
        }
    }
}
