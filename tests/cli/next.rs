//! `next` and `export`, as a script uses them.

use serde_json::json;

use crate::home::{Home, files, ids};

#[test]
fn a_script_can_rate_breed_and_export() {
    let home = Home::new();
    home.fails("export -o none.ron", 1, "no favourites yet");
    let first = home.json("next --seed 1");
    let flames = ids(&first);
    assert_eq!((&first["generation"], flames.len()), (&json!(1), 12));

    let rate = format!("--rate {}=4 --rate {}=5 --rate {}=1", flames[0], &flames[1][..8], flames[2]);
    let second = home.json(&format!("next --seed 1 --count 3 --thumbs thumbs {rate}"));
    assert_eq!(second["generation"], 2);
    for (child, id) in second["flames"].as_array().unwrap().iter().zip(ids(&second)) {
        let parents = child["parents"].as_array().unwrap();
        assert!(
            !parents.is_empty() && parents.iter().all(|parent| *parent == flames[0] || *parent == flames[1])
        );
        assert_ne!(child["operator"], "");
        assert_eq!(image::image_dimensions(home.path(format!("thumbs/{id}.png"))).unwrap(), (320, 240));
    }
    assert_eq!(home.exported(""), [&*flames[1], &*flames[0]]);
    assert_eq!(home.exported(&flames[2]), [&*flames[2]]);
    home.run("export -o both.flam3");
    // A flame with layers is written in JWildfire's form.
    let xml = home.read("both.flam3");
    assert_eq!(xml.matches("<flame ").count() + xml.matches("<jwf-flame ").count(), 2);
}

#[test]
fn a_seed_repeats_a_session_on_any_threads() {
    let [one, other] = [1, 3].map(|threads| {
        let (home, next) = (Home::new(), format!("next --seed 5 --count 2 --threads {threads}"));
        let first = ids(&home.json(&next));
        home.json(&format!("{next} --rate {}=5 --rate {}=3", first[0], first[1]))
    });
    assert_eq!(one, other);
}

#[test]
fn files_lead_a_first_generation_and_breed_in_a_later_one() {
    let home = Home::new();
    let own = ids(&home.json("next --seed 1 --count 1 --dir elsewhere")).concat();
    home.run(&format!("export {own} -o own.ron --dir elsewhere"));
    let first = home.json("next own.ron --seed 1 --count 2");
    assert_eq!((&first["flames"][0]["id"], &first["flames"][1]["parents"]), (&json!(own), &json!([own])));

    assert_eq!(home.json("next --fresh --seed 1 --count 1")["flames"][0]["parents"], json!([]));
    assert_eq!(home.json("next own.ron --seed 1 --count 1")["flames"][0]["parents"], json!([own]));
}

#[test]
fn a_mistake_changes_nothing() {
    let home = Home::with_stored_population();
    let (before, known) = (files(&home.path("population")), home.exported("").remove(0));
    home.fails(&format!("next --rate {known}=1 --rate 0000000=5"), 1, "no flame 0000000");
    home.fails(&format!("next --rate {known}=6"), 2, "from 1 to 5");
    home.fails(&format!("next --rate {known}=1 missing.ron"), 1, "missing.ron");
    assert!(files(&home.path("population")) == before);
}

#[test]
fn dimensions_and_the_users_palettes_reach_the_flames() {
    let home = Home::new();
    home.write("population/palettes/sunset.map", "20 0 80\n255 120 0\n255 240 200\n0 200 255\n");
    home.write("more/lagoon.map", "0 30 80\n0 220 180\n255 240 200\n255 0 90\n");
    home.run("next --seed 1 --count 48 --dimensions 3 --palettes more");
    let genomes =
        files(&home.path("population/genomes")).into_values().map(|ron| String::from_utf8(ron).unwrap());
    let genomes: Vec<_> = genomes.collect();
    assert!(genomes.iter().all(|ron| ron.contains("dimensions: 3")));
    assert!(["sunset", "lagoon"].iter().all(|name| genomes.iter().any(|ron| ron.contains(name))));
}
