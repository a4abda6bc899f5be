//! Sets, finding, removal, looks, choosers and motions, reached as a user does.

use super::*;

#[test]
fn a_flame_is_kept_without_breeding_found_again_and_removed_and_undo_outlives_the_run() {
    let mut rig = Rig::new(&named(3), 3);
    rig.press("vl:another set\rPrints\rlv");
    let ids = rig.app.list.ids.clone();
    assert_eq!(
        rig.app.population.sets(),
        [("Kept".into(), ids[..1].into()), ("Prints".into(), ids[1..].into())]
    );
    assert!(rig.app.population.liked().is_empty() && rig.press("ff").screen().contains("Set: Prints"));
    assert_eq!(rig.press("/ced\r").app.list.ids, ids[2..]);
    assert!(rig.press("/zzz\r").screen().contains("`zzz` is not a known word"));
    assert_eq!(rig.press(":remove\r\x1b\x1b").app.list.ids, ids[..2]);

    let mut later = rig.again();
    assert_eq!(later.app.list.ids, ids[..2]);
    assert_eq!(later.press("UU").app.list.ids, ids);
    assert_eq!(later.app.population.set("prints").unwrap(), ids[1..2]);
}

#[test]
fn the_actions_are_searched_by_typing_and_show_their_keys() {
    let screen = Rig::new(&named(1), 1).press(":render").screen();
    let rows: Vec<Vec<&str>> = screen
        .lines()
        .filter(|line| line.contains("  Render ") || line.contains("▸ "))
        .map(|line| line.split_whitespace().collect())
        .collect();
    assert_eq!(
        rows,
        [vec!["▸", "Render", "a", "PNG", "r"], vec!["Render", "its", "loop", "as", "a", "GIF", "A"]]
    );
}

#[test]
fn near_twins_are_stacked_under_the_best_of_them() {
    let [first, other] =
        [0, 1].map(|index| Genome { name: String::new(), ..engine::format::founders().remove(index) });
    let mut twin = first.clone();
    twin.camera.scale *= 1.02;
    let mut rig = Rig::new(&[twin, first, other], 3);
    let ids = rig.app.list.ids.clone();
    assert_eq!(rig.press("4l5l4f").app.list.ids, ids[1..]);
    assert_eq!(rig.press("L").app.list.ids, [ids[1].clone(), ids[0].clone()]);
}

#[test]
fn a_look_is_pasted_and_fills_the_grid() {
    let mut rig = Rig::founders();
    let [look, before] = rig.flames().try_into().unwrap();
    let has_the_look = |flame: &Genome| {
        flame.tone.background == look.tone.background
            && flame.palette.stops().iter().map(|it| it.rgb).eq(look.palette.stops().iter().map(|it| it.rgb))
    };
    let pasted = rig.press(":copy look\rl:paste\r").flames().remove(1);
    assert!(has_the_look(&pasted) && !has_the_look(&before) && pasted.xforms == before.xforms);
    rig.press(":fill\r").wait_for_breeding();
    assert!(rig.flames().iter().all(|flame| has_the_look(flame) && flame.xforms != look.xforms));
}

#[test]
fn founders_are_limited_from_lists_of_pictures() {
    let mut rig = Rig::founders();
    rig.press(":choose family\rhoneyc\r").wait_for_breeding();
    rig.press(":choose palettes\rember \r").wait_for_breeding();
    assert!(
        rig.flames()
            .iter()
            .all(|flame| flame.lineage.family == "honeycomb" && flame.palette.name.contains("ember"))
    );
    assert!(rig.press(":choose variations\rspherical").screen().contains("░"));
    rig.press("\x1b:any family\r");
    assert_eq!((rig.app.setup.settings.family, rig.app.list.ids.len()), (None, 2));
}

#[test]
fn motions_fill_the_grid_and_are_bred() {
    let mut rig = Rig::new(&engine::format::founders()[..1], 4);
    let original = rig.flames().remove(0);
    for keys in [":motions\r", "5\r"] {
        rig.press(keys).wait_for_breeding();
        let motions: Vec<_> = rig.flames().iter().map(|flame| flame.animation.motion.unwrap()).collect();
        assert!(motions.len() == 4 && (1..4).all(|at| !motions[..at].contains(&motions[at])));
        assert!(
            rig.flames()
                .iter()
                .all(|flame| flame.xforms == original.xforms && flame.camera == original.camera)
        );
        rig.screen();
        assert!(rig.screens.next_tick(&rig.app).is_some(), "they play");
    }
}

#[test]
fn a_gradient_is_edited_and_saved_as_a_palette() {
    let mut rig = Rig::new(&named(1), 1);
    // The stops are at 0, 85, 170 and 255. One is added, moved to 60 and made green, and the next is removed.
    rig.press("m\t\t\t\t\t\t\tja60\rj120\rjjjxw\r");
    let stops = rig.flames().remove(0).palette.stops().to_vec();
    assert_eq!(Vec::from_iter(stops.iter().map(|stop| stop.index)), [0, 60, 170, 255]);
    assert!(stops[1].rgb[1] > 2.0 * stops[1].rgb[0].max(stops[1].rgb[2]));
    let saved = rig.again().app.population.palettes().remove(0);
    assert!(saved.name == "ash" && (saved.table()[60][1] - stops[1].rgb[1]).abs() < 1.0);
}
