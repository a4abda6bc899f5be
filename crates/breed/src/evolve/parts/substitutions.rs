//! Substitution tiles: polygons that divide exactly into smaller copies of themselves. See Grünbaum and
//! Shephard, "Tilings and Patterns" (1987), chapter 10, and Radin (1994) for the pinwheel.

use engine::genome::{Affine, Genome};

use super::covers::tile;
use super::finals::twin;
use crate::evolve::rng::BreedRng;

type Point = [f64; 2];
/// Three corners of a polygon, which fix where a copy of it lies.
type Corners = [Point; 3];

const ROOT_3: f64 = 1.732_050_807_568_877_2;
const HIGH: f64 = ROOT_3 / 2.0;

struct Substitution {
    whole: Corners,
    pieces: &'static [Corners],
    /// A half turn about this point gives a second polygon that fills out the first.
    middle: Point,
}

/// Triangles are given by their right angle, then the ends of the long and the short side.
#[rustfmt::skip]
const SUBSTITUTIONS: &[Substitution] = &[
    // The pinwheel.
    Substitution { whole: [[2.0, 0.0], [0.0, 0.0], [2.0, 1.0]], middle: [1.0, 0.5], pieces: &[
        [[1.6, 0.8], [2.0, 0.0], [2.0, 1.0]], [[0.8, 0.4], [0.0, 0.0], [1.0, 0.0]], [[1.8, 0.4], [1.0, 0.0], [2.0, 0.0]],
        [[0.8, 0.4], [1.6, 0.8], [1.0, 0.0]], [[1.8, 0.4], [1.0, 0.0], [1.6, 0.8]],
    ] },
    // The 3-4-5 triangle, cut along its altitude.
    Substitution { whole: [[0.0, 0.0], [2.0, 0.0], [0.0, 1.5]], middle: [1.0, 0.75], pieces: &[
        [[0.72, 0.96], [2.0, 0.0], [0.0, 0.0]], [[0.72, 0.96], [0.0, 0.0], [0.0, 1.5]],
    ] },
    // Half an equilateral triangle, in three.
    Substitution { whole: [[0.0, 0.0], [ROOT_3, 0.0], [0.0, 1.0]], middle: [HIGH, 0.5], pieces: &[
        [[0.0, 0.0], [0.0, 1.0], [1.0 / ROOT_3, 0.0]], [[HIGH, 0.5], [0.0, 1.0], [1.0 / ROOT_3, 0.0]],
        [[HIGH, 0.5], [ROOT_3, 0.0], [1.0 / ROOT_3, 0.0]],
    ] },
    // Half a square, in three.
    Substitution { whole: [[0.0, 0.0], [2.0, 0.0], [0.0, 2.0]], middle: [1.0, 1.0], pieces: &[
        [[1.0, 1.0], [0.0, 0.0], [0.0, 2.0]], [[1.0, 0.0], [1.0, 1.0], [0.0, 0.0]], [[1.0, 0.0], [2.0, 0.0], [1.0, 1.0]],
    ] },
    // The chair.
    Substitution { whole: [[0.0, 0.0], [2.0, 0.0], [0.0, 2.0]], middle: [1.5, 1.0], pieces: &[
        [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]], [[0.5, 0.5], [1.5, 0.5], [0.5, 1.5]],
        [[2.0, 0.0], [2.0, 1.0], [1.0, 0.0]], [[0.0, 2.0], [0.0, 1.0], [1.0, 2.0]],
    ] },
    // Half a hexagon.
    Substitution { whole: [[-1.0, 0.0], [1.0, 0.0], [0.5, HIGH]], middle: [0.0, 0.0], pieces: &[
        [[-0.5, 0.0], [0.5, 0.0], [0.25, HIGH / 2.0]], [[1.0, 0.0], [0.5, HIGH], [0.25, HIGH / 2.0]],
        [[0.5, HIGH], [-0.5, HIGH], [-0.25, HIGH / 2.0]], [[-0.5, HIGH], [-1.0, 0.0], [-0.5, 0.0]],
    ] },
];

/// The map from the unit axes to these corners.
fn frame([origin, first, second]: Corners) -> [f64; 6] {
    let [x, y] = origin;
    [first[0] - x, first[1] - y, second[0] - x, second[1] - y, x, y]
}

fn between(from: Corners, to: Corners) -> Affine {
    let [a, b, c, d, x, y] = frame(from);
    let inverse = [d, -b, -c, a, c * y - d * x, b * x - a * y].map(|entry| entry / (a * d - b * c));
    Affine::from_coefs(inverse).then(&Affine::from_coefs(frame(to)))
}

/// A pair of polygons about the origin. Each piece is shrunk to `fill` of its size, which leaves joints.
pub fn substitution(fill: f64, rng: &mut BreedRng) -> Genome {
    let index = rng.any(0..SUBSTITUTIONS.len()).unwrap_or(0);
    let Substitution { whole, pieces, middle } = SUBSTITUTIONS[index];
    let centred = |corners: Corners| corners.map(|[x, y]| [x - middle[0], y - middle[1]]);
    let inside = [0, 1].map(|axis| centred(whole).iter().map(|corner| corner[axis]).sum::<f64>() / 3.0);
    let shrunk = Affine::similarity(0.0, fill, inside.map(|place| place * (1.0 - fill)));
    let mut maps: Vec<Affine> = pieces.iter().map(|&piece| between(centred(whole), centred(piece))).collect();
    // Dividing a large piece again gives more pieces to colour.
    let own = maps.clone();
    while maps.len() < 4 {
        let divided = maps.remove(0);
        maps.extend(own.iter().map(|map| map.then(&divided)));
    }
    let mut genome = Genome::new(maps.iter().map(|map| tile(&shrunk.then(map))).collect());
    genome.finals.push(twin(&Affine::turn(180.0, [0, 1]), rng));
    genome
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_pieces_are_similar_to_the_whole_and_add_up_to_it() {
        for Substitution { whole, pieces, .. } in SUBSTITUTIONS {
            let parts: Vec<_> = pieces.iter().map(|&piece| between(*whole, piece).parts()).collect();
            assert!(parts.iter().all(|p| p.shear.abs() + (p.scale[0] - p.scale[1].abs()).abs() < 1e-9));
            assert!((parts.iter().map(|p| p.scale[0].powi(2)).sum::<f64>() - 1.0).abs() < 1e-9);
        }
    }
}
