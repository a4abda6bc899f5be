//! `play`, and the grid's key for it, as a user drives them.

use std::collections::HashSet;

use crate::home::{Home, PROGRAM, files};
use crate::pty::{ITERM, KITTY, PLAIN, Received, SIXEL, Terminal};

fn play(home: &Home, answers: &'static str, arguments: &str) -> Terminal {
    let line = format!("play --seed 1 --threads 2 {arguments}");
    home.terminal(answers, &[PROGRAM].into_iter().chain(line.split_whitespace()).collect::<Vec<_>>())
}

/// How many different pictures have been sent, by the start of their data.
fn pictures(received: &Received, start: &str) -> usize {
    let sent = received.sent();
    let data = sent.split(start).skip(1).filter_map(|rest| Some(rest.split_once(['\x1b', '\x07'])?.0));
    data.collect::<HashSet<_>>().len()
}

fn quit(mut terminal: Terminal) {
    terminal.press("q");
    assert_eq!(terminal.finish(), 0);
}

#[test]
fn files_follow_one_another_round_and_round_and_nothing_is_written() {
    let home = Home::with_trees();
    let terminal = play(&home, PLAIN, "trees.flam3 --seconds 1 --size 64x36");
    for name in ["ash", "birch", "cedar", "ash"] {
        terminal.wait_for(name);
    }
    terminal.wait_for("64x36 · quality");
    assert!(terminal.look(|received| received.screen().contents().contains(['▄', '▌', '▖', '▂'])));
    quit(terminal);
    assert!(!home.path("population").exists());
}

#[test]
fn the_picture_moves_in_every_protocol() {
    let home = Home::with_trees();
    for (answers, start) in [(KITTY, "f=24,o=z"), (SIXEL, "\x1bP9;1q"), (ITERM, "\x1b]1337;File=")] {
        let terminal = play(&home, answers, "trees.flam3 --size 64x36");
        terminal.wait_until("ten different frames", |received| pictures(received, start) >= 10);
        quit(terminal);
    }
}

#[test]
fn ratings_are_saved_and_bred_from_and_a_rejected_flame_is_left() {
    let home = Home::with_trees();
    let terminal = play(&home, PLAIN, "trees.flam3 --seconds 10 --size 64x36 --count 2");
    terminal.wait_for("ash");
    terminal.press("px");
    terminal.wait_for("birch");
    terminal.press("p5");
    terminal.wait_for("from your ratings");
    quit(terminal);

    let favourite = home.exported("");
    assert_eq!(favourite.len(), 1);
    let journal = home.read("population/journal.jsonl");
    assert!(journal.contains(&format!(r#""parents":["{}"]"#, favourite[0])), "{journal}");
    assert!(journal.contains(r#""rating":1"#));
    let grid = home.terminal(PLAIN, &[PROGRAM]);
    grid.press("f");
    grid.wait_for("birch");
}

#[test]
fn the_only_flame_of_a_file_is_left_once_it_is_rejected() {
    let home = Home::with_trees();
    home.write("one.flame", include_str!("../fixtures/forms/base.flame"));
    let terminal = play(&home, PLAIN, "one.flame --seconds 2 --size 64x36");
    let id = flamebreed::open(home.path("one.flame")).unwrap().flames[0].id();
    terminal.wait_for(&id);
    terminal.press("1");
    terminal.wait_for("so others play");
    // A key that does nothing clears the news.
    terminal.press("k");
    terminal.wait_until("another flame", |received| {
        let screen = received.screen().contents();
        screen.contains("····") && !screen.contains(&id)
    });
    quit(terminal);
}

#[test]
fn left_alone_it_plays_children_of_the_favourites_and_stores_none() {
    let home = Home::with_trees();
    let first =
        home.json("next trees.flam3 --count 1 --seed 1")["flames"][0]["id"].as_str().unwrap().to_owned();
    home.run(&format!("next --rate {first}=5 --count 1 --seed 1"));
    let before = files(&home.path("population/genomes"));
    let terminal = play(&home, PLAIN, "--seconds 0.5 --size 64x36 --count 2 --op palette");
    terminal.wait_for("ash");
    // Some founders have a lineage too, but none is without a name and a family.
    terminal.wait_until("a child", |received| {
        let screen = received.screen().contents();
        screen.lines().any(|line| line.contains("· new palette ·") && line.matches(" · ").count() <= 3)
    });
    quit(terminal);
    assert_eq!(files(&home.path("population/genomes")), before);
}

#[test]
fn the_grids_key_starts_with_the_selected_flame_and_esc_comes_back() {
    let home = Home::with_trees();
    let terminal = home.trees(KITTY);
    terminal.press("lw");
    terminal.wait_for("Playing");
    terminal.press("p");
    terminal.wait_for("Paused");
    terminal.wait_for("birch");
    terminal.resize(100, 30);
    terminal.wait_until("a frame for the new size", |received| received.sent().contains("c=100,r=27"));
    terminal.press("-");
    terminal.wait_for("CPU 75%");
    terminal.press("\x1b");
    terminal.wait_for("Generation");
    quit(terminal);
}

#[test]
fn what_cannot_be_played_is_explained() {
    let home = Home::with_trees();
    home.fails("play trees.flam3", 2, "animate --sequence");
    home.fails("play missing.ron", 1, "missing.ron");
    for flag in ["--cpu 0", "--cpu 101", "--seconds 0", "--seconds nan", "--size 9000x10"] {
        home.fails(&format!("play {flag}"), 2, flag.split(' ').next().unwrap());
    }
}
