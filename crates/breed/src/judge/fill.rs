//! Finds a view that fills a frame of another shape, such as a phone's.
//!
//! One small render of the flame and its surroundings gives a map of where it has detail. Some thousands
//! of views are then scored on that map, which is far cheaper than rendering any of them, and holds for
//! any camera, tone or number of dimensions.

use engine::genome::{Camera, Genome};
use engine::render::{RenderOptions, render};
use rayon::prelude::*;

use super::rounded;

/// The map's side in cells, and a cell's side in pixels of the render.
const CELLS: usize = 96;
const CELL: usize = 3;
const QUALITY: f64 = 16.0;
/// The map's side, relative to the longer side of the flame's own view.
const REACH: f64 = 1.3;
/// The mean level and the spread of levels, out of 255, at which a cell counts in full.
const LIT: f32 = 22.0;
const VARIED: f32 = 4.0;
/// A frame is sampled at this many points.
const POINTS: f64 = 256.0;
/// The closest view is this many times closer than the widest.
const MAX_ZOOM: f64 = 7.0;
const ZOOMS: i32 = 14;
/// Centres are tried on a square lattice with this many steps from the middle to each side.
const STEPS: i32 = 12;
/// The turns that are tried, in degrees, with what each costs as a share of the frame.
const TURNS: [(f64, f64); 6] =
    [(0.0, 0.0), (90.0, 0.07), (30.0, 0.14), (-30.0, 0.14), (60.0, 0.14), (-60.0, 0.14)];
/// What a view gives up for each doubling of its magnification, and for leaving the middle by its own
/// length. Both lose some of what made the flame worth choosing.
const ZOOM_COST: f64 = 0.13;
const SHIFT_COST: f64 = 0.3;

/// A frame on the map, in cells from the map's middle.
#[derive(Clone, Copy)]
struct Candidate {
    centre: [f64; 2],
    /// Its longer side.
    length: f64,
    degrees: f64,
    cost: f64,
}

/// Gives the flame this size, and the view that best fills it with detail. A flame in which nothing
/// shows keeps its whole view, and one that `is_upright` is not turned.
pub fn fill_frame(genome: &mut Genome, size: [u32; 2], is_upright: bool) {
    let longer = |size: [u32; 2]| f64::from(size[0].max(size[1]));
    let cell = REACH * longer(genome.camera.size) / genome.camera.scale / CELLS as f64;
    let map = DetailMap::of(genome, cell);
    genome.camera.resize(size);
    let Some(map) = map else { return };

    let shape = size.map(|side| f64::from(side) / longer(size));
    let counts =
        shape.map(|side| (side * (POINTS / shape[0] / shape[1]).sqrt()).round().clamp(2.0, POINTS) as u32);
    let place =
        |index: u32, axis: usize| ((f64::from(index) + 0.5) / f64::from(counts[axis]) - 0.5) * shape[axis];
    let points =
        Vec::from_iter((0..counts[0]).flat_map(|x| (0..counts[1]).map(move |y| [place(x, 0), place(y, 1)])));
    let scored = candidates()
        .into_par_iter()
        .filter(|view| !is_upright || view.degrees == 0.0)
        .map(|view| (map.share(view, &points) - view.cost, view));
    if let Some((_, view)) = scored.max_by(|a, b| a.0.total_cmp(&b.0)) {
        let Camera { centre, scale, rotation, .. } = &mut genome.camera;
        let shift = unturned(view.centre, rotation.to_radians().sin_cos());
        *centre = [0, 1].map(|axis| centre[axis] + rounded(shift[axis] * cell, 4));
        *scale = rounded(longer(size) / (view.length * cell), 4);
        *rotation += view.degrees;
    }
}

fn candidates() -> Vec<Candidate> {
    let widest = CELLS as f64 / REACH;
    let mut views = Vec::new();
    for zoom in (0..=ZOOMS).map(|step| MAX_ZOOM.powf(f64::from(step) / f64::from(ZOOMS))) {
        for steps in (-STEPS..=STEPS).flat_map(|x| (-STEPS..=STEPS).map(move |y| [x, y])) {
            let centre = steps.map(|step| 0.4 * widest * f64::from(step) / f64::from(STEPS));
            let length = widest / zoom;
            // A symmetric flame looks best exactly on an axis.
            let off_axes = 0.02 * steps.iter().filter(|&&step| step != 0).count() as f64;
            let cost = ZOOM_COST * zoom.log2() + SHIFT_COST * centre[0].hypot(centre[1]) / length + off_axes;
            views.extend(TURNS.map(|(degrees, turn)| Candidate {
                centre,
                length,
                degrees,
                cost: cost + turn,
            }));
        }
    }
    views
}

/// Undoes a camera's rotation, which turns the flame from x towards y.
fn unturned([x, y]: [f64; 2], (sin, cos): (f64, f64)) -> [f64; 2] {
    [x * cos + y * sin, y * cos - x * sin]
}

/// For each cell, row by row, how far it holds detail, from 0 to 1.
struct DetailMap(Vec<f32>);

impl DetailMap {
    /// `cell` is a cell's side in the flame's units. `None` if nothing shows.
    fn of(genome: &Genome, cell: f64) -> Option<Self> {
        const SIDE: usize = CELLS * CELL;
        let mut overview = genome.preview([SIDE as u32; 2], QUALITY);
        overview.camera.scale = CELL as f64 / cell;
        (overview.tone.background, overview.tone.background_gradient) = ([0.0; 3], None);
        let picture = render(&overview, &RenderOptions::seeded(0)).ok()?.into_image().into_rgb8();
        let levels =
            Vec::from_iter(picture.pixels().map(|pixel| f32::from(pixel[0].max(pixel[1]).max(pixel[2]))));
        let detail = |index: usize| {
            let corner = index / CELLS * CELL * SIDE + index % CELLS * CELL;
            let cell = || (0..CELL * CELL).map(|at| levels[corner + at / CELL * SIDE + at % CELL]);
            let mean = cell().sum::<f32>() / (CELL * CELL) as f32;
            let spread =
                (cell().map(|level| (level - mean).powi(2)).sum::<f32>() / (CELL * CELL) as f32).sqrt();
            (mean / LIT).min(spread / VARIED).min(1.0).powi(2)
        };
        let map = Vec::from_iter((0..CELLS * CELLS).map(detail));
        map.iter().any(|&detail| detail > 0.5).then_some(Self(map))
    }

    /// The share of a view that holds detail. `points` cover a frame whose longer side is 1.
    fn share(&self, view: Candidate, points: &[[f64; 2]]) -> f64 {
        let turn = view.degrees.to_radians().sin_cos();
        let detail = |&point: &[f64; 2]| {
            let offset = unturned(point, turn);
            let [x, y] =
                [0, 1].map(|axis| view.centre[axis] + offset[axis] * view.length + CELLS as f64 / 2.0);
            let is_inside = [x, y].iter().all(|at| (0.0..CELLS as f64).contains(at));
            if is_inside { self.0[y as usize * CELLS + x as usize] } else { 0.0 }
        };
        f64::from(points.iter().map(detail).sum::<f32>()) / points.len() as f64
    }
}

#[cfg(test)]
mod tests {
    use engine::genome::{Affine, Xform};

    use super::*;

    fn lit_share(genome: &Genome) -> f64 {
        let picture = render(genome, &RenderOptions::seeded(1)).unwrap().into_image().into_luma8();
        picture.iter().filter(|&&level| level > 10).count() as f64 / picture.len() as f64
    }

    /// Four maps of half size fill a rectangle, with a texture if their weights differ. This one lies off the middle of its view.
    #[test]
    fn a_frame_is_moved_and_turned_to_lie_within_a_rectangle() {
        let quarter = |[x, y]: [f64; 2]| Xform {
            affine: Affine::from_coefs([0.5, 0.0, 0.0, 0.5, x, y]),
            ..Xform::default()
        };
        let corners = [[-0.2, 0.0], [0.35, 0.0], [-0.2, 0.25], [0.35, 0.25]];
        for rotation in [0.0, 30.0, 180.0] {
            let mut genome = Genome::new(corners.map(quarter).into()).with_quality(30.0);
            genome.camera.rotation = rotation;
            genome.xforms[1].weight = 2.0;
            genome.tone.brightness = 1.0;
            assert!(lit_share(&genome.clone().with_size(46, 100)) < 0.2);
            fill_frame(&mut genome, [46, 100], false);
            assert!(genome.size() == [46, 100] && lit_share(&genome) > 0.8, "{:?}", genome.camera);
        }
    }

    #[test]
    fn a_flame_that_shows_nothing_keeps_its_view() {
        let mut genome = Genome::new(vec![Xform { opacity: 0.0, ..Xform::default() }]);
        let expected = genome.clone().with_size(46, 100);
        fill_frame(&mut genome, [46, 100], false);
        assert_eq!(genome, expected);
    }
}
