//! Pairs two flames' xforms by likeness, so that a transition moves each as little as it can.

use engine::genome::{Genome, Xform};

use crate::evolve::dissimilarity;

/// Only this many xforms of each flame are compared. The rest keep their order.
const MAX_COMPARED: usize = 256;

/// The same two flames, with their xforms reordered so that partners share a place. Those with no
/// partner come last.
pub fn paired(from: &Genome, to: &Genome) -> [Genome; 2] {
    let [ours, theirs] = [from, to].map(comparable);
    let mut costs: Vec<(f64, [usize; 2])> = (0..ours.len())
        .flat_map(|a| (0..theirs.len()).map(move |b| [a, b]))
        .map(|[a, b]| (cost(&ours[a], &theirs[b]), [a, b]))
        .collect();
    // Among equals, the nearest in place.
    costs.sort_by(|(x, [a, b]), (y, [c, d])| x.total_cmp(y).then(a.abs_diff(*b).cmp(&c.abs_diff(*d))));
    let mut is_taken = [from, to].map(|flame| vec![false; flame.xforms.len()]);
    let mut pairs = Vec::new();
    for (_, [a, b]) in costs {
        if !is_taken[0][a] && !is_taken[1][b] {
            (is_taken[0][a], is_taken[1][b]) = (true, true);
            pairs.push([a, b]);
        }
    }
    pairs.sort_unstable();
    [(from, 0), (to, 1)].map(|(flame, side)| {
        let alone = (0..flame.xforms.len()).filter(|&index| !is_taken[side][index]);
        reordered(flame, &Vec::from_iter(pairs.iter().map(|pair| pair[side]).chain(alone)))
    })
}

/// With weights that add up to 1, since only their ratios matter.
fn comparable(flame: &Genome) -> Vec<Xform> {
    let total: f64 = flame.xforms.iter().map(|xform| xform.weight).sum();
    let scaled = |xform: &Xform| Xform { weight: xform.weight / total, ..xform.clone() };
    flame.xforms.iter().take(MAX_COMPARED).map(scaled).collect()
}

/// A cross's measure, with small terms that tell apart the xforms that it finds equal.
fn cost(a: &Xform, b: &Xform) -> f64 {
    let distance = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| (a - b).abs()).sum::<f64>().min(2.0);
    let amounts = |xform: &Xform| {
        let variations =
            xform.variations.iter().flat_map(|it| [it.weight].into_iter().chain(it.params.clone()));
        Vec::from_iter([xform.opacity, xform.colour_speed].into_iter().chain(variations))
    };
    dissimilarity(a, b)
        + 0.2 * distance(&a.post.coefs(), &b.post.coefs())
        + 0.05 * (distance(&a.colour, &b.colour) + distance(&amounts(a), &amounts(b)))
        + 0.5 * f64::from(a.animate != b.animate)
}

/// Xaos names xforms by place, so its columns move with them. Any further columns are the symmetry's.
fn reordered(flame: &Genome, order: &[usize]) -> Genome {
    debug_assert_eq!(order.len(), flame.xforms.len());
    let moved = |&index: &usize| {
        let xform = &flame.xforms[index];
        let further = xform.xaos.iter().skip(order.len()).copied();
        let xaos = order.iter().map(|&next| xform.xaos_to(next)).chain(further);
        Xform { xaos: if xform.xaos.is_empty() { Vec::new() } else { xaos.collect() }, ..xform.clone() }
    };
    Genome { xforms: order.iter().map(moved).collect(), ..flame.clone() }
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use engine::format::read_flames;
    use engine::render::{Progress, RenderOptions};

    use super::*;
    use crate::animate::{Film, Pace, Timeline, Turning};

    fn reordered_twins() -> Vec<Genome> {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/fixtures/forms/morph-order.flame");
        read_flames(&path).unwrap().genomes
    }

    #[test]
    fn xaos_follows_its_xforms() {
        let mut flames = reordered_twins();
        // In both, the first flame's first xform never leads to its second.
        (flames[0].xforms[0].xaos, flames[1].xforms[1].xaos) = (vec![1.0, 0.0], vec![1.0, 1.0, 0.0]);
        let [from, to] = paired(&flames[0], &flames[1]);
        assert_eq!((&from.xforms, &from.xforms[0].xaos), (&to.xforms, &vec![1.0, 0.0, 1.0]));
        flames[1].xforms.remove(1);
        let [from, to] = paired(&flames[0], &flames[1]);
        assert_eq!((&from.xforms[..2], from.xforms[2].weight), (&to.xforms[..], 0.5));
    }

    #[test]
    fn a_sequence_keeps_its_light_where_keyframes_keep_their_order() {
        let light = |timeline, frame| {
            let film = Film::new(reordered_twins(), timeline, Pace { fps: 8.0, seconds: Some(1.0) }).unwrap();
            let picture = film.picture(frame, &RenderOptions::default(), &Progress::default()).unwrap();
            picture.into_image().into_rgb8().iter().map(|&level| f64::from(level)).sum::<f64>()
        };
        // Frame 1 is halfway round the first loop, and frame 3 halfway through the transition.
        let ring = Timeline::Ring(Turning::Xforms);
        assert!((light(ring, 3) / light(ring, 1) - 1.0).abs() < 0.05);
        assert!(light(Timeline::Keyframes, 4) < 0.6 * light(Timeline::Keyframes, 0));
    }
}
