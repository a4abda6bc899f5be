use proptest::prelude::*;

use super::vocabulary::VOCABULARY;
use super::*;
use crate::judge::oklch::Colour;
use crate::judge::{Levels, Meaning};

fn any_meaning() -> impl Strategy<Value = Meaning> {
    prop::collection::vec(-40i8..40, 64).prop_map(|levels| Meaning(Levels(levels.try_into().unwrap())))
}

#[test]
fn the_vocabulary_has_five_thousand_words_and_some_hundreds_of_things() {
    assert!(VOCABULARY.words.len() >= 5000 && things().len() >= 300);
    assert!(VOCABULARY.words.iter().filter(|word| word.text.contains(' ')).count() >= 200);
}

#[test]
fn an_unknown_word_is_named_with_the_nearest_known_ones() {
    let phrase = Phrase::new("a blue jelyfish");
    assert!(phrase.complaint().unwrap().starts_with("`jelyfish` is not a known word (nearest: jellyfish"));
    assert!(!phrase.is_empty() && Phrase::new("jelyfish").is_empty());
    for nothing in ["", " , ", "more like the", "not"] {
        assert!(Phrase::new(nothing).is_empty() && Phrase::new(nothing).complaint().is_some(), "{nothing}");
    }
    for known in ["Spider-Webs!", "a peacock's feathers", "mother of pearl", "icy, not too red"] {
        assert_eq!(Phrase::new(known).complaint(), None, "{known}");
    }
}

#[test]
fn words_and_pairs_are_completed() {
    let first = |text| completions(text).next();
    assert_eq!(first("a pale blue jellyf"), Some(("jellyfish", "ish")));
    assert_eq!(first("Stained g"), Some(("stained glass", "lass")));
    assert_eq!([first(""), first("jellyfish"), first("é, zzzz")], [None; 3]);
}

#[test]
fn colour_words_make_the_palette_unless_they_are_unwanted_or_the_ground() {
    let keys = |text| {
        Vec::from_iter(
            Phrase::new(text).palette.iter().flat_map(|it| it.stops()).map(|stop| Colour::of(stop.rgb)),
        )
    };
    let (blue, pale) = (keys("blue fern"), keys("pale blue fern, not red"));
    assert!(
        [&blue, &pale]
            .iter()
            .all(|keys| keys.len() == 4 && keys.iter().all(|key| (215.0..280.0).contains(&key.hue)))
    );
    assert!(blue.iter().zip(&pale).all(|(blue, pale)| pale.lightness > blue.lightness + 0.1));
    assert_eq!(
        [keys("fern, not red").len(), keys("fern on white").len(), keys("red and gold").len()],
        [0, 0, 8]
    );
}

proptest! {
    #![proptest_config(crate::testing::seeded(64))]

    #[test]
    fn joining_words_change_nothing_and_an_unwanted_word_only_lowers(meaning in any_meaning()) {
        let fit = |text| Phrase::new(text).fit(&meaning);
        prop_assert_eq!(fit("more like ice"), fit("Ice"));
        prop_assert!((fit("ice") - VOCABULARY.exactly("ice").unwrap().fit(&meaning)).abs() < 1e-3);
        prop_assert!(fit("ice, not red") <= fit("ice"));
    }

    #[test]
    fn any_text_can_be_read_and_completed(text in "\\PC{0,12}( [a-z,]{1,6}){0,3}", meaning in any_meaning()) {
        prop_assert!(Phrase::new(&text).fit(&meaning).is_finite());
        prop_assert!(completions(&text).all(|(word, rest)| word.ends_with(rest)));
    }
}
