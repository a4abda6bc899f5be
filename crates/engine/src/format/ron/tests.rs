//! RON as people edit it.

use super::*;
use crate::format::Flames;
use crate::variation::Kind;

const SHORT: &str = "(xforms: [(variations: [julian(power: 3)])], camera: (scale: 10))";

fn error(text: &str) -> String {
    Flames::parse(text.as_bytes()).errors[0].to_string()
}

#[test]
fn whatever_is_left_out_has_its_default() {
    let genome = from_ron(SHORT).unwrap();
    let variation = &genome.xforms[0].variations[0];
    assert_eq!((variation.kind, variation.weight, &variation.params), (Kind::Julian, 1.0, &vec![3.0, 1.0]));
    assert_eq!((genome.camera.size, genome.sampling.quality), ([1280, 720], 500.0));
    assert_eq!(Flames::parse(b"Flame(xforms: [()])").unframed, [0]);
}

#[test]
fn a_byte_order_mark_carriage_returns_and_comments_change_nothing() {
    let genome = from_ron(SHORT).unwrap();
    let edited = format!("\u{feff}// Flame( <flame>\n{}/* ) */", to_ron(&genome)).replace('\n', "\r\n");
    assert_eq!(from_ron(&edited).unwrap(), genome);
    assert_eq!(Flames::parse(edited.as_bytes()).genomes, [genome]);
}

#[test]
fn a_mistake_is_named_with_its_line_and_a_suggestion() {
    for (body, message) in [
        (
            "xforms: [(variations: [sperical()])]",
            "line 2: unknown variation `sperical`; did you mean `spherical`?",
        ),
        (
            "xforms: [(variations: [julian(powr: 2)])]",
            "line 2: unknown julian parameter `powr`; did you mean `power`?",
        ),
        ("xforms: [(color: [1])]", "line 2: unknown field `color`; did you mean `colour`?"),
        ("xforms: [(affine: [[1, 0], [0, 1]])]", "line 2: an affine is n rows of n + 1 numbers"),
        ("xforms: [()], palette: (colours: \"red\")", "line 2: `red` is not a colour"),
        ("version: 99, novelty: 1", "line 2: it is in version 99 of the format"),
        ("xforms: [(weight: -1)]", "line 1: xform 1: weight is -1"),
    ] {
        let error = error(&format!("Flame(\n{body})"));
        assert!(error.starts_with(message), "{error}");
    }
}

#[test]
fn a_mistake_in_a_list_costs_only_its_flame() {
    let good = to_ron(&from_ron(SHORT).unwrap());
    for bad in ["Flame(xforms: [(", "Flame(xforms: [()])), name: \"\")", "Flame(xforms: 3)"] {
        let flames = Flames::parse(format!("[{good},\n{bad},\n{good}]").as_bytes());
        assert_eq!((flames.genomes.len(), flames.errors.len()), (2, 1), "{bad}");
    }
}

#[test]
fn the_manual_shows_a_sound_flame_and_the_true_defaults() {
    let manual = include_str!("../../../../../docs/genomes.md");
    let blocks: Vec<&str> =
        manual.split("```ron").skip(1).filter_map(|block| block.split("```").next()).collect();
    assert_eq!(Flames::parse(blocks[0].as_bytes()).genomes[0].xforms.len(), 3);
    let spelt_out = SHORT.replacen('(', &format!("({}", blocks[1..].concat()), 1);
    assert_eq!(from_ron(&spelt_out), from_ron(SHORT));
}

/// Populations name their files by a hash of this text, so it may never change.
#[test]
fn the_stored_form_stays_as_it_is() {
    let stored = include_str!("../../../../../tests/fixtures/version-1.ron").replace('\r', "");
    let genome = from_ron(&stored).unwrap();
    assert_eq!(to_ron(&genome), stored);
    // The start of what `sha256sum` prints for the file.
    assert_eq!(genome_id(&genome), "64e300546d99");
}
