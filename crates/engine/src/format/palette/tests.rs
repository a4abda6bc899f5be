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
    let palettes = read_palettes(folder.path(), &mut Vec::new()).unwrap();
    assert_eq!((palettes.len(), palettes[0].name.as_str()), (1, "dusk"));
    assert_eq!([0, 128, 255].map(|place| at(&palettes[0], place)), [stripes[1], stripes[2], stripes[0]]);
}

#[test]
fn a_table_is_read_by_what_its_columns_hold() {
    let expected = Palette::even(&[[0.0, 51.0, 102.0], [255.0, 204.0, 0.0], [51.0, 0.0, 153.0]]).table();
    for text in [
        "1,0,51,102\n2,255,204,0\n3,51,0,153",
        "0 0 51 102\n0.5 255 204 0\n1 51 0 153",
        "0 51 102 255\n255 204 0 255\n51 0 153 255",
        "0 51 102 0\n255 204 0 1\n51 0 153 2",
        "My colours, saved 2024 12 24\n\n0 51 102\n,,\n255 204 0\n51 0 153",
        "id;B;G;R\n7;102;51;0\n9;0;204;255\n8;153;0;51",
        "name,red,green,blue\nDeep sea,0,51,102\nSun,255,204,0\nPlum,51,0,153",
        "0;0,2;0,4\n1;0,8;0\n0,2;0;0,6",
        "rgb(0, 51, 102), rgb(255, 204, 0), rgb(51, 0, 153)",
        "0 51 102 255 204 0\n51 0 153",
        "0 51 102 #003366\n255 204 0 #ffcc00\n51 0 153 #330099",
        "0\u{a0}51\u{a0}102\n255 204 0\n51 0 153",
        "Sea and sun\n#036 #FC0 #309",
        "; paint.net\nFF003366\nFFFFCC00\nFF330099",
        "003366ffcc00330099",
        "[\"#003366\", \"#ffcc00\", \"#330099\"]",
        "{\"mine\": [[0, 0.2, 0.4], [1, 0.8, 0], [0.2, 0, 0.6]]}",
        "-10 0/51/102 0 255/204/0 L\n0 255/204/0 10 51/0/153 ; high\nN 0/0/0",
        "<palette count='3' format='RGBA'>003366ffffcc00ff330099ff</palette>",
    ] {
        let palettes = parse_palettes(Path::new("a"), text.as_bytes(), &mut Vec::new());
        assert!(palettes.as_ref().is_ok_and(|read| read[0].table() == expected), "{text}\n{palettes:?}");
    }
}

#[test]
fn a_cpt_keeps_hard_edges_and_reads_hsv() {
    let palette = &read("# COLOR_MODEL = HSV\n0 0 1 1 1 0 1 1\n1 240-1-1 2 240-1-1")[0];
    assert_eq!([126, 128].map(|place| at(palette, place)), [[255, 0, 0], [0, 0, 255]]);
}

#[test]
fn a_damaged_file_in_a_folder_costs_a_warning() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in
        [("a.map", "1 2"), ("b.map", "1 2 3"), ("c.txt", "Notes of the last decade, and more")]
    {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let mut warnings = Vec::new();
    assert_eq!(read_palettes(folder.path(), &mut warnings).unwrap().len(), 1);
    assert!(matches!(&warnings[..], [warning] if warning.contains("a.map, line 1")), "{warnings:?}");
}

#[test]
fn an_upright_gradient_in_webp_keeps_its_order() {
    let mut bytes = std::io::Cursor::new(Vec::new());
    let picture = RgbImage::from_fn(400, 511, |_, y| Rgb([255 - (y / 2) as u8, 9, (y / 2) as u8]));
    picture.write_to(&mut bytes, image::ImageFormat::WebP).unwrap();
    let palette = &parse_palettes(Path::new("a"), bytes.get_ref(), &mut Vec::new()).unwrap()[0];
    assert!((0..=255).all(|place| at(palette, place.into()) == [255 - place, 9, place]));
}

fn from_file(bytes: &[u8]) -> Result<Palette, String> {
    let read = parse_palettes(Path::new("a.txt"), bytes, &mut Vec::new());
    read.map(|mut palettes| palettes.remove(0)).map_err(|error| error.to_string())
}

#[test]
fn two_colours_are_found_among_labels_and_notes() {
    for text in [
        "<color index=\"0\" rgb=\"10 20 30\"/>\n<color index=\"255\" rgb=\"40 50 60\"/>",
        "<palette><color index='0' rgb='10 20 30'/><color index='255' rgb='40 50 60'/></palette>",
        "Colour name;R;G;B\n\"Blue; 1 2 3\";10;20;30\n;;;\n200;40,0;50;60",
        "name\tred\tgreen\tblue\n\t10\t20\t30\nSand 100\t40\t50\t60",
        "hex,r,g,b\n#0a141e,10,20,30\n#28323c,40,50,60",
        "Try these 2:\n```text\n10 20 30\n40 50 60\n```\nOr 1 2 3.",
        "10 20 30\n40 50 60\n\nThose are my 2 colours.\nEnjoy!",
        "#0a141e\n#28323c\nEnjoy!",
        r#"{"weights": [[0, 1, 2]], "xforms": [{"a": 1}], "colors": [[10, 20, 30], [40, 50, 60]]}"#,
    ] {
        let palette = from_file(text.as_bytes()).unwrap();
        assert_eq!([at(&palette, 0), at(&palette, 255)], [[10, 20, 30], [40, 50, 60]], "{text}");
    }
}

#[test]
fn a_damaged_row_is_no_title_and_no_note() {
    for (text, line) in [
        ("1O 20 30\n40 50 60\n1 2 3", "line 1"),
        ("10 2O 30\n40 50 60\n1 2 3", "line 1"),
        ("r,g,b\n?,20,30\n40,50,60", "line 2"),
        ("r,g,b\n#N/A,20,30\n40,50,60", "line 2"),
        ("name,r,g,b\n\"Dark\nblue\",10,20,30\nSand,40,50,60", "line 3"),
        ("10 20 30\n40 5O 6O\nEnjoy", "line 2"),
    ] {
        assert!(from_file(text.as_bytes()).unwrap_err().contains(line), "{text}");
    }
}

#[test]
fn a_pictures_profile_is_applied_and_its_transparent_pixels_are_not_seen() {
    use image::ImageEncoder;
    let pixel = |x, y| image::Rgba(if (x * y) % 3 == 0 { [200, 100, 50, 255] } else { [0, 255, 0, 0] });
    let mut bytes = Vec::new();
    let mut encoder = image::codecs::png::PngEncoder::new(&mut bytes);
    encoder.set_icc_profile(moxcms::ColorProfile::new_display_p3().encode().unwrap()).unwrap();
    image::RgbaImage::from_fn(20, 20, pixel).write_with_encoder(encoder).unwrap();
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.png"), &bytes).unwrap();
    let (picture, palette) = read_photograph(&folder.path().join("a.png")).unwrap();
    // From the matrices of Display P3 and sRGB in CSS Color 4.
    let is_orange =
        |rgb: [u8; 3]| rgb.iter().zip([215, 93, 31]).all(|(found, wanted)| found.abs_diff(wanted) <= 1);
    for palette in [palette, from_file(&bytes).unwrap()] {
        assert!((0..256).all(|place| is_orange(at(&palette, place))), "{palette:?}");
    }
    assert!(picture.into_rgb8().pixels().all(|pixel| is_orange(pixel.0) || pixel.0 == [0; 3]));
}
