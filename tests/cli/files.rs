//! `convert` and `palettes`, and what every command does with the files that it is given.

use std::path::Path;

use crate::home::{Home, assert_fails, files};

fn flame(attributes: &str, more: &str) -> String {
    let corner = |offset| format!("<xform weight='1' linear='1' coefs='0.5 0 0 0.5 {offset}' {more}/>\n");
    let xforms = ["50 50", "51 50", "50 51"].map(corner).concat();
    format!(
        "<flame size='40 40' quality='20' {attributes}>\n{xforms}<color index='0' rgb='255 0 0'/></flame>\n"
    )
}

#[test]
fn a_flame_comes_back_through_xml_and_through_its_picture() {
    let home = Home::new();
    home.write("a.flam3", flame("center='101 101' scale='15'", ""));
    for step in [
        "convert a.flam3 -o a.ron",
        "convert a.ron -o b.flame",
        "render b.flame -o b.png",
        "convert b.png -o b.ron",
    ] {
        home.run(step);
    }
    assert_eq!(home.read("a.ron"), home.read("b.ron"));
}

#[test]
fn a_folder_gets_safe_distinct_names_and_nothing_in_it_is_replaced() {
    let home = Home::new();
    home.write("in/deep/pack.flame", ["name='../x'", "name='x'", ""].map(|name| flame(name, "")).concat());
    home.write("out/x.ron", "mine");
    home.run("convert in -o out");
    let names: Vec<_> = files(&home.path("out")).into_keys().collect();
    assert_eq!(names, ["pack-2.ron", "x-2.ron", "x-3.ron", "x.ron"].map(Path::new));
    assert_eq!(home.read("out/x.ron"), "mine");
}

#[test]
fn damage_fails_the_command_but_not_the_rest_of_the_batch() {
    let home = Home::new();
    let cut = flame("", "") + &flame("", "")[..60];
    home.write("cut.flame", &cut);
    home.write("empty.flame", "");
    home.write("good.flame", flame("", ""));
    let output = home.command("convert cut.flame empty.flame missing good.flame -o out").output().unwrap();
    for message in ["cut.flame, line 7: <xform> is cut off", "empty.flame: there is no flame", "missing: "] {
        assert_fails(&output, 1, message);
    }
    assert_eq!(files(&home.path("out")).len(), 2);
    home.fails("convert cut.flame -o cut.flame", 1, "left as it is");
    assert_eq!(home.read("cut.flame"), cut);
}

#[test]
fn strict_makes_a_warning_an_error() {
    let home = Home::new();
    home.write("a.flame", flame("", "unheard_of='1'"));
    home.fails("convert a.flame -o a.ron --strict", 1, "unheard_of");
    assert!(!home.path("a.ron").exists());
    home.fails(
        "convert a.flame -o a.ron",
        0,
        "warning: a.flame, line 1: not supported, so drawn without: unheard_of\n",
    );
    home.fails("convert a.flame -o a.txt", 2, "use .ron");
}

#[test]
fn a_flame_with_no_camera_is_framed() {
    let home = Home::new();
    home.write("a.flame", flame("center='nan nan' scale='nan'", ""));
    home.fails("render a.flame -o a.png", 0, "framed automatically");
    let lit =
        image::open(home.path("a.png")).unwrap().into_rgb8().pixels().filter(|pixel| pixel[0] > 50).count();
    assert!(lit > 100, "{lit}");
}

#[test]
fn a_numbered_palette_comes_from_the_named_list_with_its_hue_turned() {
    let home = Home::new();
    home.write("list.xml", "<palettes><palette number='30' name='red' data='00ff0000'/></palettes>");
    home.write("a.flame", flame("palette='30' hue='0.5'", ""));
    let listed = home.command("palettes a.flame").env("flam3_palettes", "list.xml").output().unwrap();
    assert!(String::from_utf8(listed.stdout).unwrap().contains("00ffff 00ffff"));
}

#[test]
fn palettes_are_listed_drawn_and_applied() {
    let home = Home::new();
    assert!(home.run("palettes").lines().count() >= 40);
    home.write("pack.ugr", "sky {\nindex=0 color=16711680 }\ngrass {\nindex=0 color=65280 }");
    assert!(home.run("palettes pack.ugr").ends_with("00ff00  grass\n"));
    home.run("palettes pack.ugr -o sheet.png");
    assert!(
        image::open(home.path("sheet.png")).unwrap().into_rgb8().pixels().any(|pixel| pixel.0 == [0, 0, 255])
    );
    home.write("a.flame", flame("center='101 101' scale='15'", ""));
    home.run("render a.flame -o a.png --palette pack.ugr:grass");
    let picture = image::open(home.path("a.png")).unwrap().into_rgb8();
    assert!(picture.pixels().all(|pixel| pixel[0] == 0) && picture.pixels().any(|pixel| pixel[1] > 100));
    home.fails("render a.flame -o a.png --palette pack.ugr:gras", 1, "did you mean `grass`?");
}
