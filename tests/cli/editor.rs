//! The editor, names and copying, through a real pseudo-terminal.

use base64::prelude::{BASE64_STANDARD, Engine};

use crate::home::{Home, PROGRAM};
use crate::pty::{KITTY, PLAIN};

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
