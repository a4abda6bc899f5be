use image::{Rgb, RgbImage};

use super::*;

fn read(text: &str) -> Vec<Palette> {
    parse(Path::new("file.any"), text).unwrap()
}

fn at(palette: &Palette, place: usize) -> [u8; 3] {
    [0, 1, 2].map(|channel| palette.table()[place][channel].round() as u8)
}

fn gimp(segment: &str) -> Palette {
    read(&format!("GIMP Gradient\nName: One\n1\n{segment}\n")).remove(0)
}

#[test]
fn a_ugr_holds_many_gradients_that_wrap_around() {
    let palettes = read(
        "first {\ngradient:\n title=\"A } b\" smooth=no\n index=100 color=255 index=300 color=16711680\n\
         opacity:\n index=0 opacity=255\n}\nsecond {\ngradient:\n index=-1\n color=65280\n}",
    );
    assert_eq!(Vec::from_iter(palettes.iter().map(|palette| palette.name.as_str())), ["A } b", "second"]);
    assert_eq!([64, 192, 0].map(|place| at(&palettes[0], place)), [[255, 0, 0], [0, 0, 255], [128, 0, 128]]);
    assert_eq!(at(&palettes[1], 7), [0, 255, 0]);
}

#[test]
fn a_map_has_any_number_of_rows_and_comments() {
    let palette = &read("0 0 0 black, 1 2 3\n256 10 20;\n")[0];
    assert_eq!((palette.name.as_str(), at(palette, 0), at(palette, 255)), ("file", [0; 3], [255, 10, 20]));
    let long = &read(&(0..356).map(|row| format!("{} 0 0\n", row / 2)).collect::<String>())[0];
    assert_eq!(at(long, 255), [177, 0, 0]);
}

#[test]
fn a_gpl_needs_neither_columns_nor_names() {
    for header in ["", "Name: Two\nColumns: 2\n#\n"] {
        let palette = &read(&format!("GIMP Palette\n{header}  1   2   3\tBlue 3\n4 5 6\n"))[0];
        assert_eq!([at(palette, 0), at(palette, 255)], [[1, 2, 3], [4, 5, 6]]);
    }
}

#[test]
fn a_ggr_blends_by_its_curve() {
    // At a fifth of the way: 0.2, its square, (1 - cos 36°) / 2, and the two arcs of a circle.
    for (middle, curve, grey) in
        [(0.5, 0, 51), (0.5f32.sqrt(), 1, 10), (0.5, 2, 24), (0.5, 3, 153), (0.5, 4, 5)]
    {
        assert_eq!(
            at(&gimp(&format!("0 {middle} 1 0 0 0 1 1 1 1 1 {curve} 0")), 51),
            [grey; 3],
            "curve {curve}"
        );
    }
}

#[test]
fn a_ggr_segment_between_equal_hues_goes_all_the_way_round() {
    assert_eq!(at(&gimp("0 0.5 1 1 0 0 1 1 0 0 1 0 1 0 0"), 85), [0, 255, 0]);
    assert_eq!(at(&gimp("0 0.5 1 1 0 0 1 1 0 0 1 0 2 0 0"), 85), [0, 0, 255]);
}

#[test]
fn flam3s_list_has_numbers_and_names() {
    let list =
        flam3::read("<palettes><palette number='7' name='sea' data='00010203 00040506\n'/></palettes>")
            .unwrap();
    let palette = list[0].palette().unwrap();
    assert_eq!((list[0].number, palette.name.as_str(), at(&palette, 255)), (Some(7), "sea", [4, 5, 6]));
}

#[test]
fn damage_is_named_with_its_line() {
    for (text, message) in [
        ("1 2 3\n1 2\n", "line 2: expected red, green and blue"),
        ("a {\nindex=0 color=red }", "line 2: expected index=N color=N"),
        ("a {\nindex=0 color=1", "line 1: this gradient is cut off"),
        ("GIMP Gradient\n2\n0 0.5 1 0 0 0 1 1 1 1 1 0 0", "line 2: it has 1 of its 2 segments"),
    ] {
        let error = parse(Path::new("a"), text).unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
}

#[test]
fn a_photograph_gives_its_colours_from_dark_to_light() {
    let stripes = [[250, 240, 200], [10, 10, 40], [200, 60, 30]];
    let folder = tempfile::tempdir().unwrap();
    RgbImage::from_fn(30, 30, |x, _| Rgb(stripes[x as usize / 10]))
        .save(folder.path().join("dusk.png"))
        .unwrap();
    std::fs::write(folder.path().join("notes.txt"), "not a palette").unwrap();
    let palettes = read_palettes(folder.path()).unwrap();
    assert_eq!((palettes.len(), palettes[0].name.as_str()), (1, "dusk"));
    assert_eq!([0, 128, 255].map(|place| at(&palettes[0], place)), [stripes[1], stripes[2], stripes[0]]);
}
