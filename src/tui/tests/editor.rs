//! The editor, by its keys and the mouse.

use crossterm::event::{MouseButton, MouseEventKind};
use engine::genome::{Genome, Stage};
use engine::variation::Kind;
use insta::assert_snapshot;
use proptest::prelude::*;

use super::{Rig, named};

impl Rig {
    /// Moves the editor's cursor down to the first row that starts like this.
    fn go_to(&mut self, label: &str) -> &mut Self {
        for _ in 0..200 {
            if self
                .screen()
                .lines()
                .any(|line| line.strip_prefix('▸').is_some_and(|row| row.trim_start().starts_with(label)))
            {
                return self;
            }
            self.press("j");
        }
        panic!("there is no {label} in:\n{}", self.screen());
    }

    fn kept(&mut self) -> Genome {
        self.press("\r").app.selected_genome().unwrap().as_ref().clone()
    }
}

fn editing() -> Rig {
    let mut rig = Rig::new(&named(2), 5);
    rig.press("m");
    rig
}

#[test]
fn the_editors_screens() {
    let mut rig = editing();
    assert_snapshot!("editor_xform", rig.press("\tvjulian\r").screen());
    assert_snapshot!("editor_help", rig.press("?").screen());
}

#[test]
fn the_kept_flame_takes_the_originals_rating_name_and_place_as_a_parent() {
    let mut rig = Rig::new(&named(2), 2);
    let original = rig.press("l4NMine\rm").app.list.ids[1].clone();
    let kept = rig.go_to("Tone").go_to("brightness").press("7.5\r").kept();
    assert_eq!((kept.tone.brightness, kept.lineage.parents), (7.5, vec![original.clone()]));
    let (id, population) = (rig.app.list.ids[1].clone(), &rig.app.population);
    assert_eq!((rig.ratings(), population.rating(&original)), (vec![0, 4], 0));
    assert_eq!((population.parents(), population.given_name(&id)), (vec![id], Some("Mine".into())));
}

#[test]
fn keys_move_turn_and_scale_a_triangle_in_fine_and_coarse_steps() {
    let parts = editing().press("\tLL..]K[[+").kept().xforms[0].affine.parts();
    let expected = [0.1, -0.7, 10.0, 0.5 * 1.05f64.powf(0.2)];
    let found = [parts.offset[0], parts.offset[1], parts.rotation, parts.scale[1]];
    assert!(found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-9), "{found:?}");
}

#[test]
fn a_drag_moves_the_triangle_and_is_one_step_to_undo() {
    let mut rig = editing();
    rig.press("\t").screen();
    rig.click(35, 18);
    (36..45).for_each(|column| rig.point(MouseEventKind::Drag(MouseButton::Left), column, 18));
    assert!(!rig.press("u").screen().contains("changed"));
    // 9 of the picture's 49 columns, which are 160 / 60 units wide.
    let offset = rig.press("U").kept().xforms[0].affine.parts().offset;
    assert!((offset[0] - 9.0 / 49.0 * 160.0 / 60.0).abs() < 1e-6 && offset[1] == -0.5, "{offset:?}");
}

#[test]
fn a_variation_is_found_by_part_of_its_name_with_its_parameters() {
    let mut rig = editing();
    let kept = rig.press("\tvuliasc\r").go_to("power").press("=-3\rvpost_spheri\r").kept();
    let [_, found, post] = &kept.xforms[0].variations[..] else { panic!("{kept:?}") };
    assert_eq!((found.kind.name(), found.params[0]), ("juliascope", -3.0));
    assert_eq!((post.kind, post.stage), (Kind::Spherical, Stage::Post));
}

#[test]
fn the_lens_and_the_curve_are_fields_too() {
    let kept = editing().go_to("lens blur").press("ll").go_to("curve midtones").press("l").kept();
    assert_eq!(kept.camera.depth_of_field.blur, 0.02);
    assert!((kept.tone.curves.all.at(0.5) - 0.55).abs() < 1e-6);
}

#[test]
fn a_spread_is_a_generation_that_differs_in_one_field() {
    let mut rig = editing();
    rig.press("\tL").go_to("Tone").go_to("brightness").press("s");
    assert_eq!(
        rig.flames().iter().map(|flame| flame.tone.brightness).collect::<Vec<_>>(),
        [1.0, 2.0, 4.0, 8.0, 16.0]
    );
    assert!(rig.flames().iter().all(|flame| flame.xforms[0].affine.offset(0) == 0.05));
    assert!(rig.screen().contains("Generation 2"));
}

#[test]
fn what_cannot_be_drawn_is_refused_and_changes_are_not_dropped_unasked() {
    let mut rig = editing();
    assert!(rig.press("\tj=-1\r").screen().contains("weight is -1"));
    assert!(rig.press("=lots\r").screen().contains("not a number"));
    assert!(rig.press("l\x1b").screen().contains("Esc again"));
    assert!(rig.press("jq").screen().contains("will be lost"));
    assert_eq!(rig.press("n\x1b\x1b").flames(), named(2));
}

#[test]
fn any_keys_leave_a_flame_that_undo_takes_back_to_the_original() {
    let rig = std::cell::RefCell::new(editing());
    let edit = "([jjjjkhlHJKL,.+\t\ttoafcnixuU\\[\\]-]|[vV][a-e]\r|j=-?[0-9]{1,3}\r)";
    proptest!(crate::testing::seeded(48), |(edits in prop::collection::vec(edit, 1..40))| {
        let mut rig = rig.borrow_mut();
        for keys in &edits {
            // Where there is nothing to type into, the rest would be commands.
            let (start, rest) = keys.split_at(keys.find(['=', 'v', 'V']).map_or(keys.len(), |at| at + 1));
            if rig.press(start).screen().contains("Esc cancel") {
                rig.press(rest);
            }
        }
        let screen = rig.press(&"u".repeat(edits.len())).screen();
        assert!(screen.contains("Editor") && !screen.contains("  changed"), "{screen}");
    });
}
