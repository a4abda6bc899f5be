//! The queue of renders.

use breed::store::Render;

use super::{Rig, named};

#[test]
fn running_and_waiting_renders_are_cancelled_for_good() {
    let mut rig = Rig::new(&named(2), 2);
    rig.app.setup.finish = Box::new(|genome| genome.with_size(16, 12).with_quality(1e9));
    assert!(rig.press("r\rlr\rR").screen().contains("waiting"));
    rig.press("jxx").wait_for_renders();
    assert!(rig.screen().contains("No render is queued"));
    assert!(rig.again().app.queue.is_empty());
    assert_eq!(std::fs::read_dir(rig.folder.path().join("out")).unwrap().count(), 0);
}

#[test]
fn the_dialogue_previews_the_shape_and_the_next_run_repeats_the_choice() {
    let mut rig = Rig::new(&named(2), 2);
    assert!(rig.press("r9x0\r").screen().contains("height in size is 0"));
    rig.press("20x50\rt");
    while !rig.screen().contains("About ") {
        rig.inbox.recv().unwrap();
    }
    let lines: Vec<_> = rig.screen().lines().take(22).map(String::from).collect();
    insta::assert_snapshot!("render", lines.join("\n"));
    rig.press("\r").wait_for_renders();
    rig.again().press("lr\r").wait_for_renders();
    for file in ["out/ash.png", "out/birch.png"] {
        let picture = image::open(rig.folder.path().join(file)).unwrap();
        assert_eq!((picture.width(), picture.height(), picture.color().has_alpha()), (20, 50, true));
    }
}

#[test]
fn a_failed_render_is_listed_and_is_tried_again_only_when_asked() {
    let mut rig = Rig::new(&named(1), 1);
    let finish = std::mem::replace(&mut rig.app.setup.finish, Box::new(|genome| genome.with_quality(1e12)));
    let render = Render { id: rig.app.list.ids[0].clone(), ..Render::default() };
    rig.app.queue_render(render, None).unwrap();
    rig.wait_for_renders();
    assert!(rig.screen().contains("The render failed"));
    assert!(rig.again().app.queue.is_empty());
    assert!(rig.press("R").screen().contains("failed"));

    rig.app.setup.finish = finish;
    rig.press("\r").wait_for_renders();
    assert!(rig.folder.path().join("out/ash.png").exists() && rig.app.population.failed_renders().is_empty());
}
