//! A height over the plane, made as Weierstrass's function is: a wave, plus a smaller and turned copy of
//! the whole. It is continuous, so colour that follows it has no seams.

use std::f64::consts::PI;
use std::ops::Range;

use engine::genome::{Affine, Genome, Stage, Variation, Xform};
use engine::variation::Kind;

use super::covers::lattice_tile;
use super::warps::periodic_waves;
use crate::evolve::rng::BreedRng;
use crate::evolve::shorthand::{SetParam, Shorthand, shift, stretch, xform};

/// A lattice tile with a height of about -1 to 1 on the third axis. `smoothness` is the Hurst exponent:
/// 0.5 is craggy and 1 rolls. Waves of this `slope` bend it at every scale.
pub fn terrain(smoothness: f64, slope: Range<f64>, rng: &mut BreedRng) -> Genome {
    let tiles = lattice_tile(rng);
    let kept = (tiles.len() as f64).powf(-smoothness / 2.0);
    // Each wave is added before the tile shrinks, so that at the top there are several across the square.
    let hills = [0, 1].map(|axis| {
        let height = rng.signed(0.3..0.8) * (1.0 - kept) / kept;
        let wave = Variation::new(Kind::Waves2, 1.0).set("freqy", PI).set("scaley", height);
        Variation { axes: [axis, 2], ..wave }
    });
    let (bend, phase) = (periodic_waves(slope, rng), shift(rng.offset(0.3..1.0)));
    let with_height = |tile: Xform| {
        let bent =
            Xform { variations: vec![bend.clone()], ..tile }.affine(phase.clone()).then(&stretch(2, kept));
        hills.iter().fold(bent, |tile, hill| tile.staged(Stage::Pre, hill.clone()))
    };
    Genome { dimensions: 3, ..Genome::new(tiles.into_iter().map(with_height).collect()) }
}

/// A final xform that runs through the palette so many `times` from a height of -1 to 1.
pub fn colour_by_height(times: f64) -> Xform {
    let paint = xform(Kind::DcLinear, 1.0)
        .set("scale", 1.3 / times)
        .set("offset", if times > 1.0 { 8.0 } else { 0.0 });
    paint.affine(Affine::turn(90.0, [2, 0])).then(&Affine::turn(-90.0, [2, 0])).speed(0.0)
}
