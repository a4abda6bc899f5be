//! What the grid and `show` do to each kind of terminal.

use std::collections::HashSet;

use rustix::process::Signal;

use crate::home::{Home, PROGRAM};
use crate::pty::{ITERM, KITTY, PLAIN, Received, SILENT, SIXEL};

/// Each terminal with graphics, and how a picture's data begins in it.
const GRAPHICS: [(&str, &str); 3] = [(KITTY, "f=24,o=z"), (SIXEL, "\x1bP9;1q"), (ITERM, "\x1b]1337;File=")];

/// The first chunk of each picture sent whole so far.
fn pictures(seen: &Received, start: &str) -> Vec<String> {
    let data = |rest: &str| Some(rest.split_once(['\x1b', '\x07'])?.0.to_owned());
    seen.sent().split(start).skip(1).filter_map(data).collect()
}

#[test]
fn every_way_out_restores_the_terminal() {
    let home = Home::with_trees();
    for keys in ["q", "\x03", "z?\x03"] {
        let mut terminal = home.trees(PLAIN);
        assert!(terminal.look(|seen| seen.screen().alternate_screen()));
        terminal.press(keys);
        assert_eq!(terminal.finish(), 0, "{keys:?}");
    }
    for signal in [Signal::INT, Signal::TERM, Signal::HUP, Signal::QUIT] {
        let mut terminal = home.trees(PLAIN);
        terminal.signal(signal);
        assert_eq!(terminal.finish(), 0, "{signal:?}");
    }
}

#[test]
fn ctrl_z_gives_the_terminal_to_the_shell_and_fg_takes_it_back() {
    let home = Home::with_trees();
    let script = r#"set -m; "$0" trees.flam3; echo at the prompt; read line; fg"#;
    let mut terminal = home.terminal(PLAIN, &["sh", "-c", script, PROGRAM]);
    terminal.wait_for("cedar");
    terminal.press("\x1a");
    terminal.wait_for("at the prompt");
    terminal.assert_restored();
    terminal.press("\n");
    terminal.wait_for("cedar");
    terminal.press("5");
    terminal.wait_for("★★★★★");
    terminal.press("q");
    assert_eq!(terminal.finish(), 0);
}

#[test]
fn a_silent_terminal_gets_blocks_and_loses_no_key() {
    let home = Home::with_trees();
    let terminal = home.terminal(SILENT, &[PROGRAM, "--seed", "1"]);
    terminal.wait_until("the queries", |seen| seen.sent().contains("\x1b[c"));
    terminal.press("4l2");
    terminal.wait_for("★★★★·");
    terminal.wait_for("★★···");
    terminal.wait_for("▄");
    assert!(terminal.look(|seen| GRAPHICS.iter().all(|(_, start)| pictures(seen, start).is_empty())));
}

#[test]
fn answers_that_come_late_are_used_and_rate_nothing() {
    let home = Home::with_trees();
    let terminal = home.trees(SILENT);
    terminal.press(KITTY);
    terminal.wait_until("a picture", |seen| seen.sent().contains("\x1b_Ga=p"));
    assert!(!terminal.look(|seen| seen.screen().contents().contains('★')));
}

#[test]
fn moving_and_rating_send_no_picture_again() {
    for (answers, start) in GRAPHICS {
        let home = Home::with_trees();
        let mut terminal = home.trees(answers);
        terminal.wait_until("three pictures", |seen| pictures(seen, start).len() >= 3);
        for (keys, stars) in [("l1", "★····"), ("l2", "★★···"), ("hh3", "★★★··"), ("jk4", "★★★★·")]
        {
            terminal.press(keys);
            terminal.wait_for(stars);
        }
        terminal.press("q");
        terminal.finish();
        // Pictures sharpen meanwhile, but the same stage of a flame always has the same bytes.
        let sent = terminal.look(|seen| pictures(seen, start));
        assert_eq!(sent.iter().collect::<HashSet<_>>().len(), sent.len(), "{start:?}");
    }
}

#[test]
fn kitty_is_left_holding_no_picture() {
    let home = Home::with_trees();
    let mut terminal = home.trees(KITTY);
    let numbers = |seen: &Received, start| -> HashSet<String> {
        seen.sent()
            .split(start)
            .skip(1)
            .map(|rest| rest.chars().take_while(char::is_ascii_digit).collect())
            .collect()
    };
    terminal.wait_until("three pictures", |seen| numbers(seen, "a=t,i=").len() >= 3);
    terminal.press("za");
    terminal.wait_until("a loop", |seen| seen.sent().matches("a=t,i=").count() >= 20);
    terminal.signal(Signal::TERM);
    terminal.finish();
    terminal.look(|seen| {
        assert_eq!(numbers(seen, "a=t,i="), numbers(seen, "a=d,d=I,i="));
        assert_eq!(seen.sent().matches("a=t,i=").count(), seen.sent().matches("a=d,d=I,i=").count());
        assert!(numbers(seen, "a=t,i=").len() <= 4, "numbers are used again");
    });
}

#[test]
fn a_window_too_small_says_so_and_recovers() {
    let home = Home::with_trees();
    let terminal = home.trees(SIXEL);
    terminal.resize(30, 8);
    terminal.wait_for("Too little room");
    terminal.resize(120, 40);
    terminal.wait_until("the keys on the last row", |seen| {
        seen.screen().rows(0, 120).last().is_some_and(|row| row.contains("q quit"))
    });
    assert!(!terminal.look(|seen| seen.screen().contents().contains("little")));
}

#[test]
fn show_prints_each_flame_and_returns() {
    let home = Home::with_trees();
    for ((_, start), protocol) in GRAPHICS.into_iter().zip(["kitty", "sixel", "iterm"]) {
        let mut terminal =
            home.terminal(PLAIN, &[PROGRAM, "show", "trees.flam3", "--width", "8", "--graphics", protocol]);
        assert_eq!(terminal.finish(), 0);
        assert_eq!(terminal.look(|seen| pictures(seen, start).len()), 3);
    }
    let mut terminal = home.terminal(SILENT, &[PROGRAM, "show", "trees.flam3", "--width", "16"]);
    assert_eq!(terminal.finish(), 0);
    let screen = terminal.look(|seen| seen.screen().contents());
    let captions: Vec<_> = screen.lines().filter(|line| !line.contains('▄')).collect();
    assert_eq!((captions, screen.lines().count()), (vec!["ash", "birch", "cedar"], 3 * 7));
}

#[test]
fn a_window_with_no_cells_is_survived_by_every_picture_screen() {
    let home = Home::with_trees();
    for (answers, start) in GRAPHICS {
        for command in [&[PROGRAM, "trees.flam3"][..], &[PROGRAM, "play", "trees.flam3"]] {
            let mut terminal = home.terminal(answers, command);
            terminal.wait_until("a picture", |seen| !pictures(seen, start).is_empty());
            let clearings = |seen: &Received| seen.sent().matches("\x1b[2J").count();
            let before = terminal.look(clearings);
            terminal.resize_unseen(0, 0);
            terminal.wait_until("a frame of no cells", |seen| clearings(seen) > before);
            let before = terminal.look(|seen| pictures(seen, start).len());
            terminal.resize(80, 24);
            terminal.wait_until("another picture", |seen| pictures(seen, start).len() > before);
            terminal.press("q");
            assert_eq!(terminal.finish(), 0, "{start:?}");
        }
    }
}
