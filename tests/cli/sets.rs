//! Sets, names in place of ids, removal, undo and palettes of the user's.

use crate::home::{Home, files, ids};

/// A population with one generation of three flames.
fn three() -> (Home, [String; 3]) {
    let home = Home::new();
    let flames = ids(&home.json("next --seed 1 --count 3"));
    (home, flames.try_into().unwrap())
}

#[test]
fn a_set_is_listed_exported_rendered_and_filmed() {
    let (home, [a, b, c]) = three();
    home.run(&format!("name {b} Scarab"));
    home.run(&format!("set add Prints {c} scarab {a}"));
    home.run(&format!("set remove prints {a}"));
    assert_eq!(home.run("set list"), "   2  Prints\n");
    let listed = home.json("list --set prints");
    assert_eq!(ids(&listed), [c.clone(), b]);
    assert!(
        listed["flames"][0]["date"].as_str().unwrap().ends_with('Z') && listed["flames"][0]["family"] != ""
    );
    assert_eq!((home.exported("--set prints"), home.exported("")), (vec![c, "Scarab".into()], vec![]));
    home.run("render --set prints -o pictures --size 32x24 --quality 2");
    assert!(home.path("pictures/Scarab.png").exists() && files(&home.path("pictures")).len() == 2);
    assert_eq!(home.run("animate --set prints --fps 1 --dry-run"), "24\n");
    home.fails("list --set print", 1, "no set print; it has Prints");
    home.fails("set add prints nobody", 1, "no flame nobody");
}

#[test]
fn a_name_works_as_an_id_unless_it_is_shared() {
    let (home, [a, b, _]) = three();
    home.run(&format!("name {a} Scarab"));
    home.run("render Scarab -o scarab.png --size 32x24 --quality 2");
    home.run("next --count 1 --rate scarab=5");
    assert_eq!(ids(&home.json("list")), std::slice::from_ref(&a));
    let shown = home.json("list --all")["flames"][1].clone();
    let inspected = home.command("inspect --json").arg(shown["name"].as_str().unwrap()).output().unwrap();
    assert!(String::from_utf8(inspected.stdout).unwrap().contains(shown["id"].as_str().unwrap()));
    home.run(&format!("name {b} Scarab"));
    home.fails("render Scarab -o again.png", 1, &a);
    home.fails("export Scarab -o again.ron", 1, &b);
}

#[test]
fn undo_reaches_ratings_names_sets_and_removals_but_not_what_was_merged() {
    let (home, [a, b, _]) = three();
    let state =
        |dir: &str| ["list --all", "set list"].map(|command| home.run(&format!("{command} --dir {dir}")));
    home.run(&format!("next --count 1 --rate {b}=4"));
    let mut states = Vec::new();
    for command in
        [format!("name {a} Moth"), format!("set add s {a}"), format!("set add t {b}"), format!("remove {b}")]
    {
        states.push(state("population"));
        home.run(&command);
    }
    assert_eq!(home.run("set list"), "   1  s\n");
    home.run("merge population --dir other");
    assert_eq!(state("other"), state("population"));
    home.fails("undo --dir other", 1, "nothing to undo");
    while let Some(before) = states.pop() {
        home.run("undo");
        assert_eq!(state("population"), before);
    }
    assert_eq!(home.run("undo"), format!("{b} is unrated again\n"));
    home.run("merge population --dir other");
    assert_eq!(state("other"), state("population"));
}

#[test]
fn prune_says_what_it_will_delete_and_spares_what_is_needed() {
    let (home, [parent, kept, passed_over]) = three();
    home.run(&format!("set add s {kept}"));
    let child = ids(&home.json(&format!("next --seed 1 --count 1 --rate {parent}=5"))).remove(0);
    home.run(&format!("next --fresh --count 1 --rate {child}=4"));
    let latest: Vec<_> = (0..3).flat_map(|_| ids(&home.json("next --fresh --count 1"))).collect();
    home.run(&format!("remove {parent} {}", latest[2]));
    let stored = || files(&home.path("population/genomes")).len();
    let (before, said) = (stored(), home.run("prune"));
    assert!(
        said.contains(&format!("{passed_over}  passed over"))
            && said.contains(&format!("{}  removed", latest[2]))
    );
    assert_eq!((said.lines().count(), stored()), (3, before));
    home.run("prune --yes");
    assert_eq!((stored(), home.run("prune").as_str()), (before - 3, ""));
    home.run(&format!("export {parent} {kept} {child} {} -o needed.ron", latest[0]));
    home.run("next --count 1");
}

#[test]
fn a_palette_is_typed_or_a_flames_and_holds_however_wild_the_children() {
    let (home, [a, b, _]) = three();
    let blues = "--palette #102060,#3060ff --palette #004080,#a0d0ff";
    home.run(&format!("next --seed 1 --strength wild --thumbs thumbs {blues} --rate {a}=5 --rate {b}=4"));
    for (name, bytes) in files(&home.path("thumbs")) {
        let picture = image::load_from_memory(&bytes).unwrap().into_rgb8();
        let warm = picture.pixels().filter(|pixel| i32::from(pixel[0]) > i32::from(pixel[2]) + 40).count();
        assert!(warm < picture.len() / 300, "{name:?}");
    }
    home.run(&format!("name {a} Scarab"));
    assert!(home.run("random --seed 1 --palette scarab").contains("name: \"Scarab\""));
    home.fails("random --palette #10206,#fff", 1, "`#10206` is no colour");
}

#[test]
fn a_motion_survives_xml_and_an_endless_zoom_has_no_seam() {
    let home = Home::new();
    home.write(
        "zoom.ron",
        "Flame(version: 1, camera: (size: (64, 48), scale: 30), sampling: (quality: 200), xforms: [
            (weight: 9, affine: [[0.7, -0.4, 0], [0.4, 0.7, 0]], colour: [1], colour_speed: 0.1),
            (affine: [[0.2, 0, 1], [0, 0.2, 0]]),
        ], animation: (motion: (endless: true)))",
    );
    home.run("convert zoom.ron -o zoom.flam3");
    assert!(home.run("convert zoom.flam3 -o -").contains("endless: true"));
    home.run("animate --loop zoom.ron --fps 4 --blur 0 -o frames");
    let frames: Vec<_> =
        files(&home.path("frames")).values().flat_map(|bytes| image::load_from_memory(bytes)).collect();
    let gap = |a: usize, b: usize| -> u32 {
        frames[a].as_bytes().iter().zip(frames[b].as_bytes()).map(|(a, b)| u32::from(a.abs_diff(*b))).sum()
    };
    assert!(frames.len() == 24 && 2 * gap(23, 0) < 3 * gap(0, 1));
    // The loop undoes the xform four times, so the picture comes back after every six frames.
    assert!(3 * gap(0, 6) < gap(0, 3));
}
