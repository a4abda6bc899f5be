//! A flame to show each family, style, palette and variation that founders can be asked to have. Each is named
//! for what it shows.

use engine::genome::{Affine, Camera, Genome, Palette, Variation, Xform};
use engine::variation::Kind;

use super::atlas;
use super::candidate::{in_style, random};
use super::names::{Family, Style};
use super::settings::Settings;
use super::shorthand::{Shorthand, xform};

fn named(name: &str, genome: Genome) -> Genome {
    Genome { name: name.into(), ..genome }
}

/// The best of the family in the atlas, or else any that passes.
pub fn of_family(family: Family) -> Option<Genome> {
    let entries = atlas::entries()
        .iter()
        .filter(|entry| entry.is_founder() && entry.labels().any(|it| it == family.name()));
    let best =
        entries.max_by(|a, b| a.traits.finish.total_cmp(&b.traits.finish)).and_then(atlas::Entry::genome);
    let settings = Settings { family: Some(family), ..Settings::default() };
    let any = || (0..20).find_map(|seed| random(&settings, seed).ok()).map(|candidate| candidate.genome);
    best.filter(|genome| genome.lineage.family == family.name())
        .or_else(any)
        .map(|genome| named(family.name(), genome))
}

pub fn of_style(style: Style, flame: &Genome) -> Genome {
    named(style.name(), in_style(flame, style, &Settings::default(), 0))
}

pub fn of_palette(palette: &Palette, flame: &Genome) -> Genome {
    named(&palette.name, Genome { palette: palette.clone(), ..flame.clone() })
}

/// A Sierpinski carpet, seen through the variation.
pub fn of_variation(kind: Kind) -> Genome {
    let cell = |index: u8| {
        let offset = [index % 3, index / 3].map(|step| f64::from(step) - 1.0);
        Xform {
            affine: Affine::similarity(0.0, 1.0 / 3.0, offset),
            colour: vec![f64::from(index) / 8.0],
            ..Xform::default()
        }
    };
    let mut genome = Genome::new((0..9).filter(|&index| index != 4).map(cell).collect());
    genome.finals.push(Xform { variations: vec![Variation::new(kind, 1.0)], ..xform(kind, 1.0).fixed() });
    genome.camera = Camera { size: [400, 300], scale: 85.0, ..Camera::default() };
    genome.tone.brightness = 8.0;
    named(kind.name(), genome)
}
