//! `random`, `mutate`, `cross` and `inspect`.

use assert_cmd::assert::Assert;
use serde_json::Value;
use tempfile::TempDir;

struct Folder(TempDir);

impl Folder {
    /// Holds two unrelated flames, `a.ron` and `b.flam3`.
    fn with_parents() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.run("random --family spiral --seed 1 -o a.ron").success();
        folder.run("random --family grand-julian --seed 1 -o b.flam3").success();
        folder
    }

    fn run(&self, line: &str) -> Assert {
        let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_flamebreed"));
        command.current_dir(self.0.path()).env("FLAMEBREED_CONFIG", "config.toml");
        command.args(line.split(' ')).assert()
    }

    fn printed(&self, line: &str) -> String {
        String::from_utf8(self.run(line).success().get_output().stdout.clone()).unwrap()
    }

    fn inspect(&self, arguments: &str) -> Vec<Value> {
        let text = self.printed(&format!("inspect --json {arguments}"));
        text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    fn refuses(&self, line: &str, code: i32, cause: &str) {
        let said = self.run(line).code(code).get_output().stderr.clone();
        assert!(String::from_utf8_lossy(&said).contains(cause), "{}", String::from_utf8_lossy(&said));
    }
}

#[test]
fn random_gives_the_same_flames_for_a_seed_in_any_form() {
    let folder = Folder::with_parents();
    let printed = folder.printed("random --count 3 --seed 5");
    folder.run("random --count 3 --seed 5 --threads 1 -o three.ron").success();
    assert_eq!(std::fs::read_to_string(folder.0.path().join("three.ron")).unwrap().trim(), printed.trim());
    assert_ne!(folder.printed("random --count 3 --seed 6"), printed);
    assert_eq!(folder.printed("random --count 3 --seed 5 -o each").lines().count(), 3);
    folder.run("random --count 2 --seed 5 -o sheet.png").success();
    assert!(image::image_dimensions(folder.0.path().join("sheet.png")).unwrap().0 >= 640);
}

#[test]
fn children_record_their_parents_and_operator() {
    let folder = Folder::with_parents();
    let [a, b] = ["a.ron", "b.flam3"].map(|file| folder.inspect(file)[0]["id"].clone());
    folder.run("mutate a.ron --op symmetry --count 2 --seed 1 -o mutants.ron").success();
    folder.run("cross a.ron b.flam3 --count 3 --seed 1 -o crosses.ron").success();
    let (mutants, crosses) = (folder.inspect("mutants.ron"), folder.inspect("crosses.ron"));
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
    let folder = Folder::with_parents();
    assert_eq!(folder.inspect("a.ron")[0]["passes"], true);
    std::fs::write(folder.0.path().join("config.toml"), "[thresholds]\nmin_dimension = 2.5\n").unwrap();
    assert_eq!(folder.inspect("a.ron")[0]["reasons"], serde_json::json!(["line"]));
    assert!(folder.printed("inspect a.ron").contains("fails: line"));
    assert_eq!(folder.inspect("a.ron --threshold min_dimension=1")[0]["passes"], true);
}

#[test]
fn what_cannot_be_done_is_explained() {
    let folder = Folder::with_parents();
    folder.refuses("random --variations sperical", 2, "did you mean `spherical`");
    folder.refuses("random --family nope", 2, "grand-julian");
    folder.refuses("random --threshold nope=1", 2, "max_noise");
    folder.refuses("mutate a.ron --op cross-blend", 2, "two parents");
    folder.refuses("cross a.ron b.flam3 --op palette", 2, "one parent");
    folder.refuses("mutate a.ron --lock shape,colours,camera", 1, "no flame could be made");
    folder.refuses("mutate missing.ron", 1, "missing.ron");
    folder.refuses("random -o flames.txt", 2, ".ron");
}
