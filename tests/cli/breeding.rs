//! `random`, `mutate`, `cross` and `inspect`.

use serde_json::Value;

use crate::home::Home;

/// Holds two unrelated flames, `a.ron` and `b.flam3`.
fn home_with_parents() -> Home {
    let home = Home::new();
    home.run("random --family spiral --seed 1 -o a.ron");
    home.run("random --family grand-julian --seed 1 -o b.flam3");
    home
}

fn inspect(home: &Home, arguments: &str) -> Vec<Value> {
    let text = home.run(&format!("inspect --json {arguments}"));
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn random_gives_the_same_flames_for_a_seed_in_any_form() {
    let home = home_with_parents();
    let printed = home.run("random --count 3 --seed 5");
    home.run("random --count 3 --seed 5 --threads 1 -o three.ron");
    assert_eq!(home.read("three.ron").trim(), printed.trim());
    assert_ne!(home.run("random --count 3 --seed 6"), printed);
    assert_eq!(home.run("random --count 3 --seed 5 -o each").lines().count(), 3);
    home.run("random --count 2 --seed 5 -o sheet.png");
    assert!(image::image_dimensions(home.path("sheet.png")).unwrap().0 >= 640);
}

#[test]
fn children_record_their_parents_and_operator() {
    let home = home_with_parents();
    let [a, b] = ["a.ron", "b.flam3"].map(|file| inspect(&home, file)[0]["id"].clone());
    home.run("mutate a.ron --op symmetry --count 2 --seed 1 -o mutants.ron");
    home.run("cross a.ron b.flam3 --count 3 --seed 1 -o crosses.ron");
    let (mutants, crosses) = (inspect(&home, "mutants.ron"), inspect(&home, "crosses.ron"));
    assert_eq!((mutants.len(), crosses.len()), (2, 3));
    for child in mutants {
        assert_eq!((&child["parents"][0], &child["operator"]), (&a, &"symmetry-add".into()));
    }
    for child in crosses {
        let parents = child["parents"].as_array().unwrap();
        assert!(parents.contains(&a) && parents.contains(&b));
        assert!(child["operator"].as_str().unwrap().starts_with("cross-"));
    }
}

#[test]
fn inspect_takes_thresholds_from_the_config_file_and_then_the_flags() {
    let home = home_with_parents();
    assert_eq!(inspect(&home, "a.ron")[0]["passes"], true);
    home.write("config.toml", "[thresholds]\nmin_dimension = 2.5\n");
    assert_eq!(inspect(&home, "a.ron")[0]["reasons"], serde_json::json!(["line"]));
    assert!(home.run("inspect a.ron").contains("fails: line"));
    assert_eq!(inspect(&home, "a.ron --threshold min_dimension=1")[0]["passes"], true);
}

#[test]
fn what_cannot_be_done_is_explained() {
    let home = home_with_parents();
    home.fails("random --variations sperical", 2, "did you mean `spherical`");
    home.fails("random --family nope", 2, "grand-julian");
    home.fails("random --threshold nope=1", 2, "max_noise");
    home.fails("mutate a.ron --op cross-blend", 2, "two parents");
    home.fails("cross a.ron b.flam3 --op palette", 2, "one parent");
    home.fails("mutate a.ron --lock shape,colours,camera", 1, "no flame could be made");
    home.fails("mutate missing.ron", 1, "missing.ron");
    home.fails("random -o flames.txt", 2, ".ron");
}
