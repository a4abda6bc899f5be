//! Draws the parts of a stored flame that an earlier version could only keep.
//!
//! Such a flame is written back as the XML that it came from, and read again. It remembers its stored
//! form, and is saved in that form until it is changed, so its id stays.

use std::collections::HashSet;

use super::parsed::{Finding, Parsed};
use super::{ReadError, ron, xml};
use crate::genome::{ColourModel, Foreign, Genome, Lookup, Stage};
use crate::variation::Effects;

/// Reads a single flame that has its camera.
pub fn from_ron(text: &str) -> Result<Genome, ReadError> {
    ron::from_ron(text).map(upgraded)
}

/// Reads one flame, a list of them, or several files joined end to end.
pub fn read_ron(text: &str, flames: &mut Parsed) {
    ron::read(text, flames);
    for finding in &mut flames.findings {
        if let Finding::Flame { genome, .. } = finding
            && let Some(upgraded) = upgrade(genome)
        {
            **genome = upgraded;
        }
    }
}

fn upgraded(stored: Genome) -> Genome {
    upgrade(&stored).unwrap_or(stored)
}

/// `None` if nothing that the flame keeps would change its picture.
fn upgrade(stored: &Genome) -> Option<Genome> {
    let keeps_parts = kept(stored).any(|foreign| *foreign != Foreign::default());
    if !keeps_parts || !is_as_first_read(stored) || stored.check().is_err() {
        return None;
    }
    let mut drawn = read_again(stored.clone())?;
    let still_kept: HashSet<String> =
        kept(&drawn).flat_map(|foreign| &foreign.attributes).map(|(name, _)| letters(name)).collect();
    let mut without = stored.clone();
    let xforms = without.xforms.iter_mut().chain(&mut without.finals).map(|xform| &mut xform.foreign);
    for foreign in xforms.chain([&mut without.foreign]) {
        foreign.attributes.retain(|(name, _)| still_kept.contains(&letters(name)));
        foreign.spellings.retain(|(_, spelling)| spelling.is_empty());
    }
    let draws_more = !drawn.layers.is_empty()
        || (without != *stored
            && (xml::unsupported(stored) != xml::unsupported(&drawn) || read_again(without)? != drawn));
    draws_more.then(|| {
        drawn.remember_stored(stored.clone());
        drawn
    })
}

/// Whether the flame has only what the first reader of XML gave. Today's reader marks other programs'
/// flames with their palette lookup, and has turned their settings into ours, which must not be done twice.
fn is_as_first_read(genome: &Genome) -> bool {
    let mut variations = genome.xforms.iter().chain(&genome.finals).flat_map(|xform| &xform.variations);
    (genome.dimensions, genome.colour_model, genome.palette.lookup)
        == (2, ColourModel::Palette, Lookup::default())
        && !genome.sampling.filter.radial
        && !genome.camera.sees_depth()
        && genome.layers.is_empty()
        && genome.xforms.iter().chain(&genome.finals).all(|xform| xform.subflames.is_empty())
        && variations.all(|it| it.kind.is_flam3() && it.axes == [0, 1] && !it.swapped)
}

fn read_again(mut genome: Genome) -> Option<Genome> {
    // The first reader made every prefixed variation replace the point, where the programs add their blurs.
    for variation in
        genome.xforms.iter_mut().chain(&mut genome.finals).flat_map(|xform| &mut xform.variations)
    {
        match variation.stage {
            Stage::Pre if variation.kind.effects().has(Effects::SUMS) => variation.stage = Stage::PreAdd,
            Stage::Post if variation.kind.effects().has(Effects::SUMS) => variation.stage = Stage::PostAdd,
            _ => {}
        }
    }
    let mut parsed = Parsed::default();
    xml::read(&xml::as_kept(&genome), &mut parsed);
    let Finding::Flame { genome: mut read, .. } = parsed.findings.pop()? else { return None };
    // XML has no place for these, which a person may have set in RON.
    (read.tone.scaling, read.tone.early_clip) = (genome.tone.scaling, genome.tone.early_clip);
    read.check().is_ok().then_some(*read)
}

fn kept(genome: &Genome) -> impl Iterator<Item = &Foreign> {
    genome.xforms.iter().chain(&genome.finals).map(|xform| &xform.foreign).chain([&genome.foreign])
}

/// Writing XML changes the other characters of a name.
fn letters(name: &str) -> String {
    name.chars().filter(char::is_ascii_alphanumeric).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::{Flames, genome_id, to_ron, to_ron_list};

    /// The second is what the first version made of the first.
    const XML: &str = include_str!("../../../../tests/fixtures/kept-1.flame");
    const RON: &str = include_str!("../../../../tests/fixtures/kept-1.ron");
    const IDS: [&str; 4] = ["eff4eccbc44c", "05267ca7dbf3", "1779a5ce84d9", "7682368a4b7f"];

    fn opened(text: &str) -> Vec<Genome> {
        Flames::parse(text.as_bytes()).genomes
    }

    #[test]
    fn stored_flames_keep_their_ids_and_their_text() {
        assert_eq!(opened(RON).iter().map(genome_id).collect::<Vec<_>>(), IDS);
        assert_eq!(to_ron_list(&opened(RON)), RON);
    }

    #[test]
    fn kept_parts_are_drawn_as_in_a_file_that_is_read_today() {
        for (stored, fresh) in opened(RON).into_iter().zip(opened(XML)).take(2) {
            let system = |mut genome: Genome| {
                genome.drop_foreign();
                genome.xforms.iter_mut().for_each(|xform| xform.variations.sort_by_key(|it| it.kind));
                (
                    genome.dimensions,
                    genome.xforms,
                    genome.layers,
                    genome.camera,
                    genome.tone,
                    genome.post_symmetry,
                )
            };
            assert_eq!(xml::unsupported(&stored), xml::unsupported(&fresh));
            assert_eq!(system(stored), system(fresh));
        }
    }

    #[test]
    fn a_flame_with_nothing_more_to_draw_is_left_as_it_is() {
        for stored in &opened(RON)[2..] {
            assert_eq!(*stored, ron::from_ron(&to_ron(stored)).unwrap());
        }
    }

    #[test]
    fn a_changed_flame_is_saved_as_it_is_drawn_and_not_upgraded_twice() {
        for genome in opened(RON).into_iter().chain(opened(XML)) {
            let changed = genome.with_quality(7.0);
            assert_eq!(from_ron(&to_ron(&changed)).unwrap(), changed);
        }
    }
}
