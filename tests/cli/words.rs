//! `--words`, and `/` in the grid.

use crate::home::Home;

fn family(home: &Home, id: &str) -> String {
    home.json(&format!("inspect {id}"))["family"].as_str().unwrap().to_owned()
}

#[test]
fn the_best_fit_comes_first_after_each_search_and_in_a_list() {
    let home = Home::new();
    for (words, wanted) in [("jellyfish", "bell"), ("butterfly", "wings")] {
        home.run(&format!("search --seed 1 --count 40 --words {words}"));
        assert_eq!(family(&home, &home.exported("--found 1")[0]), wanted);
    }
    assert_eq!(family(&home, &home.run("list --found 1 --words jellyfish")[..12]), "bell");
    for family in ["fern", "bell", "honeycomb"] {
        home.run(&format!("next --fresh --seed 1 --count 2 --family {family}"));
    }
    for (words, wanted) in [("jellyfish", "bell"), ("hexagons", "honeycomb"), ("fern", "fern")] {
        assert_eq!(family(&home, &home.run(&format!("list --all --words {words}"))[..12]), wanted);
    }
}

#[test]
fn an_unknown_word_is_never_ignored_in_silence() {
    let home = Home::new();
    home.fails("next --words jelyfish", 2, "nearest: jellyfish");
    home.fails("next --words ice --no-eye", 2, "--no-eye");
    assert!(!home.path("population").exists());
    let output = home.command("random --seed 1 --words ice,jelyfish").output().unwrap();
    assert!(output.status.success() && String::from_utf8(output.stderr).unwrap().contains("`jelyfish`"));
}

#[cfg(unix)]
#[test]
fn the_grid_completes_words_breeds_toward_them_and_drops_them() {
    let home = Home::with_trees();
    let mut terminal = home.trees(crate::pty::PLAIN);
    terminal.press("/");
    terminal.wait_for("Ask for:");
    terminal.press("jellyf");
    terminal.wait_for("Tab jellyfish");
    terminal.press("\t\r");
    terminal.wait_for("Generation 2  “jellyfish”");
    terminal.press("\x1b");
    terminal.wait_for("no longer follow the words");
    terminal.press("q");
    assert_eq!(terminal.finish(), 0);
    assert!(home.run("list --all").contains(" Jellyfish\n"));
}

#[cfg(unix)]
#[test]
fn the_finds_are_mapped_in_named_groups_which_open() {
    let home = Home::with_trees();
    let summary = home.json("search --seed 1 --count 60");
    assert!(summary["still_discovering"] == true && summary["discoveries"].as_u64() > Some(12));
    home.run("export --found 20 -o finds.html");
    assert_eq!(std::fs::read_to_string(home.path("finds.html")).unwrap().matches("<header>").count(), 12);
    let mut terminal = home.trees(crate::pty::PLAIN);
    terminal.press("s");
    terminal.wait_for(&format!("Finds: {} in 12 groups", summary["archive"]));
    terminal.press("\r");
    terminal.wait_for("Enter breed");
    terminal.press("5");
    terminal.wait_for("★★★★★");
    terminal.press("q");
    assert_eq!(terminal.finish(), 0);
    assert_eq!(home.exported(""), home.exported("--found 1"));
}
