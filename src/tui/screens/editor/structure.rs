//! Adding, copying, linking and removing xforms, with their xaos kept right.

use anyhow::ensure;
use engine::genome::{Affine, Genome, Xform};

use super::place::Place;
use super::xform_fields::set_xaos;

/// The only xform that may follow this one, if it is linked to one.
fn link_of(xform: &Xform, count: usize) -> Option<usize> {
    let mut followers = (0..count).filter(|&next| xform.xaos_to(next) > 0.0);
    followers.next().filter(|_| followers.next().is_none() && xform.opacity == 0.0)
}

/// Appends `new`, which each xform then goes to with the factor that `column` gives.
fn append(genome: &mut Genome, place: Place, new: Xform, column: impl Fn(&Xform) -> f64) -> Place {
    let list = place.list_mut(genome);
    let index = list.len();
    list.push(new);
    for xform in list.iter_mut().filter(|_| !place.is_final) {
        // Factors past the old end were those of a symmetry's xforms, which now come one later.
        if index < xform.xaos.len() {
            xform.xaos.insert(index, 1.0);
        }
        set_xaos(xform, index, column(xform));
    }
    Place { index, ..place }
}

/// A linear xform: a half-size copy of the whole flame, or as a final one, no change at all.
pub fn add(genome: &mut Genome, place: Place) -> Place {
    let others = Place { is_final: false, ..place }.list(genome);
    let count = others.len();
    let colour = vec![0.5; others.first().map_or(1, |xform| xform.colour.len())];
    let mut new = Xform { colour, ..Xform::default() };
    if place.is_final {
        (new.colour_speed, new.animate) = (0.0, false);
    } else {
        new.affine = Affine::similarity(0.0, 0.5, [0.25, 0.25]);
        new.weight = others.iter().map(|xform| xform.weight).sum::<f64>() / (2 * count.max(1)) as f64;
        others
            .iter()
            .filter_map(|xform| link_of(xform, count))
            .for_each(|linked| set_xaos(&mut new, linked, 0.0));
    }
    append(genome, place, new, |xform| f64::from(link_of(xform, count).is_none()))
}

pub fn copy(genome: &mut Genome, place: Place) -> Place {
    append(genome, place, place.get(genome).clone(), |xform| xform.xaos_to(place.index))
}

/// Adds an identity xform that takes every point of this one, and is drawn in its place. The shape stays
/// until the new one is changed.
pub fn link(genome: &mut Genome, place: Place) -> anyhow::Result<Place> {
    ensure!(!place.is_final, "Final xforms already run one after another: f adds one.");
    // A symmetry's own xforms would follow every xform, whatever the xaos.
    place.spell_out_symmetry(genome);
    let Xform { weight, colour, opacity, xaos, .. } = place.get(genome).clone();
    let new = Xform { weight, colour, opacity, xaos, colour_speed: 0.0, animate: false, ..Xform::default() };
    let linked = append(genome, place, new, |_| 0.0);
    let source = place.get_mut(genome);
    (source.xaos, source.opacity) = (vec![0.0; linked.index], 0.0);
    Ok(linked)
}

pub fn remove(genome: &mut Genome, place: Place) {
    let list = place.list_mut(genome);
    let count = list.len();
    let removed = list.remove(place.index);
    for xform in list.iter_mut().filter(|_| !place.is_final) {
        // What was linked to it takes over its followers, and shows again.
        if link_of(xform, count) == Some(place.index) {
            (xform.xaos, xform.opacity) = (removed.xaos.clone(), removed.opacity);
        }
        if place.index < xform.xaos.len() {
            xform.xaos.remove(place.index);
        }
    }
}

/// The flame with every point dimmed but those that come straight from this xform.
pub fn picked_out(genome: &Genome, place: Place) -> Genome {
    const DIMMED: f64 = 0.25;
    let mut picked = genome.clone();
    for layer in (0..=genome.layers.len()).filter(|_| !place.is_final) {
        let first = Place { layer, ..Place::default() };
        first.spell_out_symmetry(&mut picked);
        for (index, xform) in first.list_mut(&mut picked).iter_mut().enumerate() {
            xform.opacity = if (Place { index, ..first }) == place { 1.0 } else { xform.opacity * DIMMED };
        }
    }
    picked
}

#[cfg(test)]
mod tests {
    use super::*;

    fn matrix(genome: &Genome) -> Vec<Vec<f64>> {
        genome
            .xforms
            .iter()
            .map(|xform| (0..genome.xforms.len()).map(|next| xform.xaos_to(next)).collect())
            .collect()
    }

    fn two() -> Genome {
        Genome::new(vec![Xform { xaos: vec![2.0, 3.0], ..Xform::default() }, Xform::default()])
    }

    #[test]
    fn a_link_takes_all_of_one_xforms_points_and_survives_an_addition() {
        let mut genome = two();
        link(&mut genome, Place::default()).unwrap();
        assert_eq!(matrix(&genome), [[0.0, 0.0, 1.0], [1.0, 1.0, 0.0], [2.0, 3.0, 0.0]]);
        add(&mut genome, Place::default());
        assert_eq!(
            matrix(&genome),
            [[0.0, 0.0, 1.0, 0.0], [1.0, 1.0, 0.0, 1.0], [2.0, 3.0, 0.0, 1.0], [1.0, 1.0, 0.0, 1.0]]
        );
    }

    #[test]
    fn removing_a_link_restores_the_flame() {
        let mut genome = two();
        let linked = link(&mut genome, Place::default()).unwrap();
        remove(&mut genome, linked);
        assert_eq!((matrix(&genome), genome.xforms[0].opacity), (matrix(&two()), 1.0));
    }

    #[test]
    fn a_copy_has_its_originals_row_and_column() {
        let mut genome = two();
        copy(&mut genome, Place::default());
        assert_eq!(matrix(&genome), [[2.0, 3.0, 2.0], [1.0, 1.0, 1.0], [2.0, 3.0, 2.0]]);
    }
}
