//! Pastes, late answers and crashes, through a real pseudo-terminal.

use rustix::process::Signal;

use crate::home::{Home, PROGRAM};
use crate::pty::{KITTY, PLAIN, Received, SILENT};

fn is_unrated(home: &Home) -> bool {
    !home.read("population/journal.jsonl").contains("\"rate\"")
}

#[test]
fn pasted_flames_and_dropped_files_are_imported_and_replies_rate_nothing() {
    let home = Home::with_trees();
    let renamed = |name| home.read("trees.flam3").replace("ash", name);
    home.write("my oak.flame", renamed("oak"));
    let mut terminal = home.trees(PLAIN);
    assert!(terminal.look(|seen| seen.screen().bracketed_paste()));
    for (paste, name) in [
        (format!("\x1b[200~{}\x1b[201~", renamed("rowan")), "rowan"),
        (renamed("spruce"), "spruce"),
        (format!("'{}' ", home.path("my oak.flame").display()), "oak"),
    ] {
        terminal.press(&paste);
        terminal.wait_for(&format!(" {name} "));
    }
    terminal.press("\x1b]11;rgb:1212/3434/5555\x1b\\?");
    terminal.wait_for("Keys");
    terminal.press("q");
    assert_eq!(terminal.finish(), 0);
    assert!(is_unrated(&home) && !terminal.look(|seen| seen.screen().bracketed_paste()));
}

#[test]
fn show_takes_late_answers_so_that_the_shell_does_not() {
    let home = Home::with_trees();
    let script = r#""$0" show trees.flam3 --index 0 --width 4; read line; echo "the shell got [$line]""#;
    let terminal = home.terminal(SILENT, &["sh", "-c", script, PROGRAM]);
    terminal.wait_until("the queries", |seen| seen.sent().contains("\x1b[c"));
    std::thread::sleep(std::time::Duration::from_millis(400));
    terminal.press(KITTY);
    terminal.wait_for("ash");
    terminal.press("ls\n");
    terminal.wait_for("the shell got [ls]");
}

#[test]
fn show_asks_the_terminal_when_its_input_is_a_pipe() {
    let home = Home::with_trees();
    let mut terminal =
        home.terminal(KITTY, &["sh", "-c", r#"echo trees.flam3 | xargs "$0" show --width 4"#, PROGRAM]);
    assert_eq!(terminal.finish(), 0);
    assert_eq!(terminal.look(|seen| seen.sent().matches("\x1b_Ga=p").count()), 3);
}

#[test]
fn show_prints_the_grids_fine_blocks() {
    assert!(Home::with_trees().run("show trees.flam3 --width 40").contains(['▘', '▝', '▖', '▗']));
}

#[test]
fn with_no_color_only_the_pictures_have_colours() {
    let home = Home::with_trees();
    let terminal = home.terminal(PLAIN, &["env", "NO_COLOR=1", PROGRAM, "trees.flam3"]);
    let is_coloured = |seen: &Received, row| {
        (0..80)
            .filter_map(|column| seen.screen().cell(row, column))
            .any(|cell| cell.fgcolor() != Default::default())
    };
    terminal.wait_until("a coloured picture", |seen| (1..22).any(|row| is_coloured(seen, row)));
    assert!(!terminal.look(|seen| is_coloured(seen, 0)));
}

#[test]
fn an_abort_leaves_the_terminal_whole_and_its_render_is_given_up() {
    let home = Home::with_trees();
    home.renders_at_quality(1e9);
    for keys in ["r\r", ""] {
        let mut terminal =
            home.terminal(PLAIN, &["sh", "-c", r#"ulimit -c 0; exec "$0" trees.flam3"#, PROGRAM]);
        terminal.wait_for("cedar");
        terminal.press(keys);
        terminal.wait_for("rendering");
        // As a failed allocation does.
        terminal.signal(Signal::ABORT);
        assert_ne!(terminal.finish(), 0);
        terminal.wait_for("was aborted");
    }
    let mut terminal = home.trees(PLAIN);
    terminal.press("R");
    terminal.wait_for("failed");
    terminal.press("q");
    assert_eq!(terminal.finish(), 0);
}

#[test]
fn the_grid_takes_a_strength_and_locks() {
    let home = Home::with_trees();
    let terminal = home.terminal(PLAIN, &[PROGRAM, "trees.flam3", "--strength", "wild", "--lock", "colours"]);
    terminal.wait_for("colours locked  wild");
}
