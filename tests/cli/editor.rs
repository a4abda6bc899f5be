//! The editor, names and copying, through a real pseudo-terminal.

use base64::prelude::{BASE64_STANDARD, Engine};
use rustix::process::Signal;

use crate::home::{Home, PROGRAM};
use crate::pty::{KITTY, PLAIN, Terminal};

#[test]
fn a_file_is_edited_into_new_files_and_stays_as_it_was() {
    let home = Home::with_trees();
    let before = home.read("trees.flam3");
    let mut terminal = home.terminal(KITTY, &[PROGRAM, "edit", "trees.flam3", "--index", "1"]);
    terminal.wait_for("Editor  birch");
    terminal.press("\tv");
    terminal.wait_for("Variation:");
    terminal.press("swirl\r");
    terminal.wait_for("linear swirl");
    terminal.wait_until("a picture", |seen| seen.sent().contains("\x1b_Ga=p"));
    terminal.press("\r");
    assert_eq!(terminal.finish(), 0);
    terminal.wait_for("flames/birch.ron");
    assert!(home.read("flames/birch.ron").contains("swirl(weight: 0.3)"));
    assert_eq!(home.read("trees.flam3"), before);
}

#[test]
fn a_mistake_in_the_text_editor_gives_its_line_and_the_text_is_kept() {
    let home = Home::with_trees();
    // It reads from the terminal, as an editor does, and applies what it reads.
    home.write(
        "editor.sh",
        r#"echo 'which edit?'; read -r edit; sed "$edit" "$1" > new.ron; cat new.ron > "$1""#,
    );
    let mut terminal = home.terminal(PLAIN, &["env", "VISUAL=sh editor.sh", PROGRAM, "trees.flam3"]);
    terminal.wait_for("cedar");
    for (keys, edit, outcome) in
        [("5mE", "s/name: \"ash\"/nome: \"elder\"/\n", "line 3"), ("E", "s/nome/name/\n", "changed")]
    {
        let asked = terminal.look(|seen| seen.sent().matches("which edit?").count());
        terminal.press(keys);
        terminal.wait_until("the text editor", |seen| seen.sent().matches("which edit?").count() > asked);
        terminal.assert_restored();
        terminal.press(edit);
        terminal.wait_for(outcome);
    }
    terminal.press("\r");
    terminal.wait_for("elder");
    terminal.wait_for("★★★★★");
    terminal.press("q");
    assert_eq!(terminal.finish(), 0);

    let [id] = &home.exported("")[..] else { panic!("the edited flame is not the one favourite") };
    home.terminal(PLAIN, &[PROGRAM, "edit", &id[..6]]).wait_for("Editor  elder");
}

#[test]
fn a_name_typed_quickly_keeps_its_backspaces() {
    let home = Home::with_trees();
    let terminal = home.trees(PLAIN);
    terminal.press("N");
    terminal.wait_for("Name:");
    terminal.press("l'été_xx\x7f\x7f/2\r");
    terminal.wait_for("It is called l'été_/2.");
}

#[test]
fn a_named_flame_is_copied_under_its_name() {
    let home = Home::with_trees();
    let terminal = home.trees(PLAIN);
    terminal.press("N");
    terminal.wait_for("Name:");
    terminal.press("Frêne? 5 q\r");
    terminal.wait_for("It is called Frêne? 5 q.");
    terminal.press("Y");
    terminal.wait_for("to the clipboard");
    let sent = terminal.look(|seen| seen.sent());
    let (data, _) = sent.split_once("\x1b]52;c;").unwrap().1.split_once('\x07').unwrap();
    home.write("copied.flame", BASE64_STANDARD.decode(data).unwrap());
    assert_eq!(flamebreed::open(home.path("copied.flame")).unwrap().flames[0].name(), "Frêne? 5 q");
}

/// The editor on the flame birch, with `VISUAL` set to this.
fn edit(home: &Home, visual: &str) -> Terminal {
    let visual = format!("VISUAL={visual}");
    let terminal = home.terminal(PLAIN, &["env", &visual, PROGRAM, "edit", "trees.flam3", "--index", "1"]);
    terminal.wait_for("  birch");
    terminal
}

fn zoom(terminal: &Terminal) {
    terminal.press("+");
    terminal.wait_for("changed");
}

fn assert_exports_the_zoom(mut terminal: Terminal, home: &Home) {
    terminal.press("\r");
    assert_eq!(terminal.finish(), 0);
    assert!(home.read("flames/birch.ron").contains("scale: 115.5"));
}

#[test]
fn an_edit_outlives_every_way_out() {
    for signal in [None, Some(Signal::TERM), Some(Signal::HUP), Some(Signal::KILL)] {
        let home = Home::with_trees();
        let mut terminal = edit(&home, "");
        zoom(&terminal);
        if signal == Some(Signal::KILL) {
            let is_draft = |entry: std::fs::DirEntry| entry.path().extension().is_some_and(|it| it == "ron");
            let drafts = || home.path("population/drafts").read_dir().into_iter().flatten().flatten();
            terminal.poll_until("a draft", || drafts().any(is_draft));
        } else {
            signal.map_or_else(|| terminal.press("\x03"), |signal| terminal.signal(signal));
            assert_eq!(terminal.finish(), 0);
            terminal.wait_for("in a draft");
        }
        drop(terminal);

        let terminal = edit(&home, "");
        terminal.wait_for("You left these changes");
        terminal.press("\r");
        terminal.wait_for("Editor");
        assert_exports_the_zoom(terminal, &home);
        edit(&home, "").wait_for("Editor");
    }
}

#[test]
fn text_that_could_not_be_read_is_in_the_draft() {
    let home = Home::with_trees();
    let mut terminal = edit(&home, r#"sed -i 's/name: "birch"/nome: "elder"/'"#);
    terminal.press("E");
    terminal.wait_for("opens your text again");
    terminal.press("\x03");
    terminal.finish();

    let mut terminal = edit(&home, "sed -i s/nome/name/");
    for (keys, outcome) in [("\r", "opens your text again"), ("E", "changed"), ("\r", "elder.ron")] {
        terminal.press(keys);
        terminal.wait_for(outcome);
    }
    assert_eq!(terminal.finish(), 0);
}

#[test]
fn enter_keeps_the_panels_edits_after_the_text_editor_fails() {
    for (visual, message) in [
        ("false", "nothing was changed"),
        (r#"sh -c 'echo junk > "$0"; false'"#, "ended with"),
        ("no-such-editor", "Cannot run"),
        ("'unclosed", "Cannot read EDITOR"),
    ] {
        let home = Home::with_trees();
        let terminal = edit(&home, visual);
        zoom(&terminal);
        terminal.press("E");
        terminal.wait_for(message);
        assert_exports_the_zoom(terminal, &home);
    }
}

#[test]
fn a_failed_export_is_tried_again_and_is_not_left_unasked() {
    let home = Home::with_trees();
    home.write("flames", "a file in the folder's way");
    let terminal = edit(&home, "");
    zoom(&terminal);
    for (keys, outcome) in [("\r", "Cannot create"), ("\x1b", "Esc again"), ("\r", "Cannot create")] {
        terminal.press(keys);
        terminal.wait_for(outcome);
    }
    std::fs::remove_file(home.path("flames")).unwrap();
    assert_exports_the_zoom(terminal, &home);
}
