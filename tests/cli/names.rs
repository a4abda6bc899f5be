//! Names, ids in place of files, views and the gallery.

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::json;

use crate::home::{Home, ids};

/// The population that format 1 wrote, and the id of its best favourite.
fn stored() -> (Home, String) {
    let home = Home::with_stored_population();
    let id = ids(&home.json("list")).remove(0);
    (home, id)
}

fn ron_of(home: &Home, source: &str) -> String {
    home.run(&format!("convert {source} -o -"))
}

#[test]
fn the_list_has_the_favourites_all_flames_or_the_finds() {
    let (home, id) = stored();
    assert_eq!(ids(&home.json("list")), home.exported(""));
    assert_eq!(ids(&home.json("list --found 2")), home.exported("--found 2"));
    assert_eq!([ids(&home.json("list --found")).len(), ids(&home.json("list --all")).len()], [3, 4]);
    let best = &home.json("list --all")["flames"][0];
    assert!(home.run("list").starts_with(&format!(
        "{id}  {}  {}\n",
        best["rating"],
        best["name"].as_str().unwrap()
    )));
    assert_eq!(Home::new().json("list"), json!({ "flames": [] }));
}

#[test]
fn a_name_keeps_the_id_and_goes_into_exports_renders_and_merges() {
    let (home, id) = stored();
    assert_eq!(home.run(&format!("name {} Tin kite", &id[..4])), format!("{id}  Tin kite\n"));
    assert_eq!(home.exported(&id), ["Tin-kite"]);
    assert!(home.run("export -o - ").contains("name: \"Tin kite\""));
    let picture = home.run(&format!("render {} -o out --size 32x24 --quality 2", &id[..4]));
    assert!(picture.ends_with("Tin-kite.png\n") && ron_of(&home, &picture).contains("name: \"Tin kite\""));
    home.run("merge population --dir other");
    let merged = &home.json("list --dir other")["flames"][0];
    assert_eq!((&merged["id"], &merged["name"]), (&json!(id), &json!("Tin kite")));
    assert_eq!(home.json(&format!("inspect {id} --dir other"))["id"], json!(id));
    assert!(home.run(&format!("mutate {id} --seed 1")).contains(&format!("parents: [\"{id}\"]")));
}

#[test]
fn a_file_comes_before_an_id() {
    let (home, id) = stored();
    home.write(&id[..4], include_str!("../fixtures/forms/base.flame"));
    assert!(ron_of(&home, &id[..4]).contains("Tin kite") && !ron_of(&home, &id).contains("Tin kite"));
    home.fails("render 0000 -o a.png", 1, "no flame of the population has that id");
    home.fails("name 0000 nobody", 1, "has no flame 0000");
}

#[test]
fn zoom_and_rotate_move_the_picture_as_they_say() {
    let home = Home::new();
    let dot = "<flame size='41 41' scale='10'><xform weight='1' linear='1' coefs='0 0 0 0 0.5 0'/></flame>";
    home.write("dot.flame", dot);
    let brightest = |flags: &str| {
        home.run(&format!(
            "render dot.flame -o a.png --quality 2 --filter-radius 0 --estimator-radius 0 {flags}"
        ));
        let picture = image::open(home.path("a.png")).unwrap().into_luma8();
        picture.enumerate_pixels().max_by_key(|(.., level)| level[0]).map(|(x, y, _)| [x, y]).unwrap()
    };
    assert_eq!(
        ["", "--zoom 3", "--rotate 90", "--rotate -90 --zoom 2"].map(brightest),
        [[25, 20], [35, 20], [20, 25], [20, 10]]
    );
    home.run("render dot.flame -o a.png --size Phone --quality 0.01 --estimator-radius 0");
    assert_eq!(image::image_dimensions(home.path("a.png")).unwrap(), (1080, 2340));
    home.fails("render dot.flame -o a.png --size huge", 2, "1080p, 1440p, 4k, phone, square, a4");
}

#[test]
fn fill_lights_more_of_a_tall_frame() {
    let (home, id) = stored();
    let lit = |flag: &str| {
        home.run(&format!("render {id} -o a.png --size 46x100 --quality 50 --seed 1 {flag}"));
        image::open(home.path("a.png")).unwrap().into_luma8().iter().filter(|&&level| level > 12).count()
    };
    let (whole, filled) = (lit(""), lit("--fill"));
    assert!(filled > whole && filled > 46 * 100 * 3 / 4, "{whole} {filled}");
}

#[test]
fn a_gallery_holds_pictures_and_genomes_and_its_names_stay_text() {
    let (home, id) = stored();
    home.run(&format!("name {id} \"><script>alert(1)</script>&amp;"));
    home.run(&format!("export {id} -o gallery.html"));
    let page = home.read("gallery.html");
    assert!(
        !page.contains("<script")
            && page.contains("&quot;&gt;&lt;script&gt;alert(1)&lt;/script&gt;&amp;amp;</h2>")
    );
    let decoded = |rest: &str| BASE64_STANDARD.decode(rest.split('"').next().unwrap()).unwrap();
    let [jpeg, ron, xml] = Vec::from_iter(page.split(";base64,").skip(1).map(decoded)).try_into().unwrap();
    assert!(image::load_from_memory(&jpeg).unwrap().into_luma8().iter().any(|&level| level > 100));
    home.write("a.ron", ron);
    home.write("a.flam3", xml);
    assert_eq!([ron_of(&home, "a.ron"), ron_of(&home, "a.flam3")], [0; 2].map(|_| ron_of(&home, &id)));
}
