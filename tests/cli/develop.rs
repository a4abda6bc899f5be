//! Histogram files, and `flamebreed develop`.

use std::fs;

use serde_json::Value;

use crate::home::Home;
use crate::render::{FLAME, difference, home_with_flame, picture};

/// Reads a histogram as the docs say to.
fn read(home: &Home, name: &str) -> (Value, Vec<f32>) {
    let bytes = fs::read(home.path(name)).unwrap();
    let [magic, header, numbers] = bytes.splitn(3, |&byte| byte == b'\n').collect::<Vec<_>>()[..] else {
        panic!()
    };
    assert_eq!(magic, b"flamebreed histogram 1");
    (
        serde_json::from_slice(header).unwrap(),
        numbers.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect(),
    )
}

#[test]
fn developing_gives_what_rendering_would_have() {
    let home = home_with_flame();
    home.run("render flame.ron -o a.hist --seed 1");
    for look in ["", "--gamma 1.5 --vibrancy 0.3 --filter mitchell --estimator-radius 1", "--scaling root:3"]
    {
        home.run(&format!("develop a.hist -o developed.png {look}"));
        home.run(&format!("render flame.ron -o rendered.png --seed 1 {look}"));
        assert!(
            difference(&picture(&home, "developed.png"), &picture(&home, "rendered.png")) < 0.05,
            "{look}"
        );
    }
    home.run("develop a.hist -o grey.png --colour-model grey");
    assert!(picture(&home, "grey.png").to_rgb8().pixels().all(|pixel| pixel.0 == [pixel[0]; 3]));
}

#[test]
fn two_halves_match_a_whole_within_its_noise() {
    let home = home_with_flame();
    for seed in 1..=2 {
        home.run(&format!("render flame.ron -o {seed}.hist --quality 200 --seed {seed}"));
        home.run(&format!("render flame.ron -o {seed}.png --quality 400 --seed 1{seed}"));
    }
    home.run("develop 1.hist 2.hist -o both.hist");
    home.run("develop both.hist -o both.png");
    home.run("develop 1.hist -o half.png");
    let from_whole = |name| difference(&picture(&home, name), &picture(&home, "1.png"));
    assert!(
        from_whole("both.png") < 1.15 * from_whole("2.png")
            && from_whole("both.png") < from_whole("half.png")
    );
    home.fails("develop both.hist 2.hist -o again.png", 1, "same seed as both.hist (2)");
}

#[test]
fn shares_take_their_colours_later() {
    let home = home_with_flame();
    home.run("render flame.ron -o shares.hist --colour-model shares");
    home.run("develop shares.hist -o a.png --colours ff0000,0000ff");
    let pixels = picture(&home, "a.png").to_rgb8();
    assert_eq!([0, 1, 2].map(|channel| pixels.pixels().any(|pixel| pixel[channel] > 0)), [true, false, true]);
    home.run("render flame.ron -o mixed.hist");
    home.fails("develop mixed.hist -o a.png --colours ff0000", 1, "--colour-model shares");
}

#[test]
fn voxels_hold_every_sample_and_develop_flat() {
    let home = Home::new();
    let tilted = "[[0.5, 0, 0.3, 0.6], [0, 0.5, 0, 0], [0.4, 0, 0.3, 0.1]]";
    home.write(
        "solid.ron",
        FLAME
            .replace("[[0.5, 0, 0.6], [0, 0.5, 0]]", tilted)
            .replace("name:", "dimensions: 3, name:")
            .replace("weight: 3", "weight: 1"),
    );
    home.run("render solid.ron -o solid.hist --voxels 8 --seed 1");
    let (header, numbers) = read(&home, "solid.hist");
    let shape: [usize; 4] = serde_json::from_value(header["shape"].clone()).unwrap();
    assert!(shape[0] == 8 && shape[3] == 4 && numbers.len() == shape.iter().product::<usize>());
    assert_eq!(numbers.iter().step_by(4).map(|&count| count as u64).sum::<u64>(), header["in_frame"]);
    assert!(
        numbers.chunks(numbers.len() / 8).filter(|layer| layer.iter().any(|&count| count > 0.0)).count() > 2
    );
    home.run("develop solid.hist -o developed.png");
    home.run("render solid.ron -o rendered.png --seed 1");
    assert!(difference(&picture(&home, "developed.png"), &picture(&home, "rendered.png")) < 1.0);
}

#[test]
fn histograms_that_do_not_belong_or_are_not_whole_are_refused() {
    let home = home_with_flame();
    home.write("other.ron", FLAME.replace("power: 3", "power: 4"));
    home.run("render flame.ron -o a.hist --quality 1 --seed 1");
    for (made_by, message) in [
        ("other.ron --seed 2", "different flame"),
        ("flame.ron --seed 2 --size 32x24", "another size"),
        ("flame.ron --seed 2 --supersample 2", "another supersample"),
        ("flame.ron --seed 1", "same seed"),
    ] {
        home.run(&format!("render {made_by} --quality 1 -o b.hist"));
        home.fails("develop a.hist b.hist -o a.png", 1, message);
    }
    let whole = fs::read(home.path("a.hist")).unwrap();
    for length in [0, 10, 23, 200, whole.len() / 2, whole.len() - 1] {
        home.write("b.hist", &whole[..length]);
        home.fails("develop b.hist -o a.png", 1, "cut off");
    }
    home.write("b.hist", [&whole[..whole.len() - 4], &f32::NAN.to_le_bytes()].concat());
    home.fails("develop b.hist -o a.png", 1, "damaged");
    home.write("b.hist", "flamebreed histogram 3\n");
    home.fails("develop b.hist -o a.png", 1, "newer");
    home.fails("develop flame.ron -o a.png", 1, "not a histogram");
    assert!(!home.path("a.png").exists());
}

#[test]
fn a_histogram_of_format_1_opens_whole() {
    let home = Home::new();
    home.write("stored.hist", include_bytes!("../fixtures/version-1.hist"));
    home.run("develop stored.hist -o again.hist --estimator-radius 0");
    let ((stored, counts), (again, counts_again)) = (read(&home, "stored.hist"), read(&home, "again.hist"));
    assert!(counts == counts_again && counts.iter().any(|&count| count > 10.0));
    assert!(["samples", "seeds", "shape"].iter().all(|field| stored[field] == again[field]));
}

#[test]
fn clean_and_plain_histograms_add_up() {
    let home = Home::new();
    // A faint corner of an uneven gasket, which is worth guiding samples to.
    let xforms = [(3, "0 0"), (1, "0.5 0"), (1, "0 0.5")].map(|(weight, offset)| {
        format!("<xform weight='{weight}' color='{}' linear='1' coefs='0.5 0 0 0.5 {offset}'/>", weight % 3)
    });
    let view = "corner.flame";
    let settings =
        "size='64 48' center='0.125 0.86' scale='256' brightness='0.7' gamma='3' estimator_radius='0'";
    home.write(view, format!("<flame {settings}>{}<color index='0' rgb='255 200 90'/><color index='255' rgb='90 200 255'/></flame>", xforms.concat()));
    home.run(&format!("render {view} -o clean.hist --clean --quality 3000 --seed 1"));
    home.run(&format!("render {view} -o plain.hist --quality 3000 --seed 2"));
    home.run(&format!("render {view} -o whole.png --quality 100000 --seed 3"));
    assert!(fs::read(home.path("clean.hist")).unwrap().starts_with(b"flamebreed histogram 2\n"));
    home.run("develop plain.hist clean.hist -o both.hist");
    let errors = ["plain", "both"].map(|name| {
        home.run(&format!("develop {name}.hist -o {name}.png"));
        difference(&picture(&home, &format!("{name}.png")), &picture(&home, "whole.png"))
    });
    assert!(errors[1] < errors[0], "{errors:?}");
}
