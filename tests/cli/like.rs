//! `--like` and `--style`.

use crate::home::Home;

/// Renders a founder of this family to `NAME.jpg`, which carries no genome.
fn photograph(home: &Home, family: &str) {
    home.run(&format!("random --family {family} --seed 1 -o {family}.ron"));
    home.run(&format!("render {family}.ron -o {family}.jpg --size 200x150 --quality 50 --supersample 1"));
}

fn family(home: &Home, id: &str) -> String {
    home.json(&format!("inspect {id}"))["family"].as_str().unwrap().to_owned()
}

#[test]
fn the_likest_find_comes_first_after_each_search() {
    let home = Home::new();
    for wanted in ["wings", "bell"] {
        photograph(&home, wanted);
        home.run(&format!("search --seed 1 --count 300 --like {wanted}.jpg"));
        assert_eq!(family(&home, &home.exported("--found 1")[0]), wanted);
    }
}

#[test]
fn what_is_no_picture_is_refused() {
    let home = Home::new();
    home.write("notes.txt", "a cloud");
    home.write("cut.png", b"\x89PNG\r\n\x1a\n\0\0");
    home.fails("search --count 1 --like notes.txt", 1, "notes.txt: it is not a PNG, JPEG");
    home.fails("next --like cut.png", 1, "cut.png: the picture cannot be read");
    home.fails("random --like missing.jpg", 1, "missing.jpg");
    home.fails("next --like cut.png --no-eye", 2, "--no-eye");
}

#[test]
fn a_style_reaches_every_founder() {
    let home = Home::new();
    assert_eq!(home.run("random --style ink --count 4 --seed 1").matches("style: \"ink\"").count(), 4);
    home.run("next --style pastel --seed 1 --thumbs thumbs");
    for (name, bytes) in crate::home::files(&home.path("thumbs")) {
        let levels = image::load_from_memory(&bytes).unwrap().into_luma8();
        assert!(
            levels.iter().map(|&level| usize::from(level)).sum::<usize>() > 130 * levels.len(),
            "{name:?}"
        );
    }
    home.fails("random --style inky", 2, "ink");
}
