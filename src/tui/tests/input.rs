//! Pastes, undone ratings, and a population that changes under the grid.

#[cfg(unix)]
use proptest::prelude::*;

use super::{Rig, named};
#[cfg(unix)]
use crate::tui::terminal::{self, Input};
#[cfg(unix)]
use engine::format::{to_ron, to_xml};

impl Rig {
    /// One burst of bytes from the terminal.
    #[cfg(unix)]
    fn receive(&mut self, text: &str) -> &mut Self {
        for input in terminal::tests::burst(text.as_bytes(), 100) {
            let command = match input {
                Input::Key(key) => self.screens.press(key, &mut self.app),
                Input::Paste(text) => self.screens.paste(&text, &mut self.app),
                _ => None,
            };
            assert!(command.is_none());
        }
        self
    }
}

#[cfg(unix)]
#[test]
fn a_pasted_flame_joins_the_grid_whether_or_not_it_is_bracketed() {
    let (mut rig, flames) = (Rig::new(&named(1), 4), named(3));
    rig.receive(&format!("\x1b[200~{}\x1b[201~", to_xml(&flames[1..2]).replace('\n', "\r")));
    rig.receive(&to_ron(&flames[2]));
    assert_eq!(rig.flames().iter().map(|flame| flame.name()).collect::<Vec<_>>(), ["cedar", "birch", "ash"]);
    assert!(rig.receive("just 5 words of prose\r").screen().contains("The paste did nothing"));
    assert_eq!(rig.ratings(), [0; 3]);
}

#[cfg(unix)]
#[test]
fn no_pasted_text_changes_a_rating() {
    let rig = std::cell::RefCell::new(Rig::new(&named(2), 4));
    let (flames, ids) = (to_xml(&named(1)) + &to_ron(&named(1)[0]), rig.borrow().app.list.ids.clone());
    let bracketed = "(?s)[ -~\r\n\t\x1b\x03é]{0,200}".prop_map(|text| format!("\x1b[200~{text}\x1b[201~"));
    // Without brackets, a few characters cannot be told from keys.
    let cut = (0..flames.len() - 40, 40..2000usize)
        .prop_map(|(start, length)| flames[start..].chars().take(length).collect());
    let bare = prop_oneof![cut, "[ -~\r]{60,200}", "([a-z]{2,9} [1-5] ){8,12}\r"];
    rig.borrow_mut().press("3");
    let screens = prop::sample::select(vec!["", "z", "?", "o", "R"]);
    proptest!(crate::testing::seeded(256), |(screen in screens, text in prop_oneof![bracketed, bare])| {
        let mut rig = rig.borrow_mut();
        rig.press(screen).receive(&text).press("\x1b");
        let population = &rig.app.population;
        assert_eq!([population.rating(&ids[0]), population.rating(&ids[1])], [3, 0]);
        assert_eq!(rig.ratings().iter().sum::<u8>(), 3);
        assert!(rig.app.queue.is_empty() && rig.app.breeding.awaited().is_none());
    });
}

#[test]
fn ratings_are_undone_latest_first() {
    let mut rig = Rig::new(&named(2), 2);
    assert_eq!(rig.press("4l2h1").ratings(), [1, 2]);
    assert_eq!(rig.press("U").ratings(), [4, 2]);
    assert_eq!(rig.press("U").ratings(), [4, 0]);
    assert!(rig.press("UU").screen().contains("nothing to undo"));
    assert_eq!(rig.again().ratings(), [0, 0]);
}

#[test]
fn a_second_grid_keeps_its_own_title_and_breeds_what_it_shows() {
    let mut first = Rig::founders();
    let mut second = first.again();
    let liked = second.press("5").app.list.ids[0].clone();
    first.press("\r").wait_for_breeding();
    assert!(second.press("l1").screen().contains("Generation 1"));
    second.press("\r").wait_for_breeding();
    assert!(second.screen().contains("Generation 3"));
    assert!(second.flames().iter().all(|child| child.lineage.parents == [liked.clone()]));
}

#[test]
fn a_deleted_population_is_reported_and_the_flames_on_show_are_saved_again() {
    let mut rig = Rig::new(&named(3), 3);
    rig.press("l4");
    std::fs::remove_dir_all(rig.folder.path().join("population")).unwrap();
    assert!(rig.press("\r").screen().contains("The population was deleted"));
    let reopened = rig.again();
    assert_eq!((reopened.flames(), reopened.ratings()), (named(3), vec![0, 4, 0]));
}

#[cfg(unix)]
#[test]
fn a_pasted_picture_is_bred_toward_until_esc() {
    let mut rig = Rig::new(&named(1), 2);
    let path = rig.folder.path().join("moss.png");
    let colours = [[20, 90, 30], [150, 200, 60]];
    image::RgbImage::from_fn(64, 48, |x, y| image::Rgb(colours[(x * y / 50 % 2) as usize]))
        .save(&path)
        .unwrap();
    rig.receive(&format!("\x1b[200~{}\x1b[201~", path.display())).wait_for_breeding();
    assert!(rig.screen().contains("like moss"));
    assert!(rig.flames().iter().all(|flame| flame.palette.name == "moss"));
    rig.app.cancel();
    assert!(!rig.screen().contains("like moss"));
}

#[test]
fn a_key_lists_the_flames_that_are_likest_to_the_selected_one() {
    let bred = |family: &str, seed| {
        let settings = breed::evolve::Settings { family: family.parse().ok(), ..Default::default() };
        (seed..).find_map(|seed| breed::evolve::random(&settings, seed).ok()).unwrap().genome
    };
    let flames = [bred("blossom", 0), bred("patchwork", 0), bred("nebula", 0), bred("blossom", 50)];
    let mut rig = Rig::new(&flames, 4);
    assert!(rig.press("L").screen().contains("Likest"));
    assert_eq!(rig.app.list.ids[..2], [flames[0].id(), flames[3].id()]);
}
