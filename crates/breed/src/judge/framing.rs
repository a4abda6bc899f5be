//! Chooses among views of a flame: the whole shape, centred if it is symmetric, and crops.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::quantile;
use super::view::{View, bounds, sample};

/// Which views to choose among.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Framing {
    /// All of the shape but its faint outskirts.
    Whole,
    /// About its middle, whole or close enough to fill the frame.
    Centred,
    /// A part that fills the frame.
    Crop,
    Any,
    /// Whole, and never laid on its side.
    Upright,
    /// Whole and upright, with room around it.
    Subject,
    /// The largest part that leaves none of the frame empty.
    Full,
    /// The view that the flame has already.
    Given,
}

/// How often a flame that may be cropped is shown whole.
const WHOLE: f64 = 0.33;
const GRID: [usize; 2] = [24, 18];

pub fn choose(
    points: &[[f32; 2]],
    current: View,
    framing: Framing,
    is_upright: bool,
    seed: u64,
) -> Option<View> {
    let mut rng = Pcg64Mcg::seed_from_u64(seed);
    let few: Vec<[f32; 2]> = sample(points).collect();
    if few.is_empty() || framing == Framing::Given {
        return None;
    }
    let aspect = current.half[0] / current.half[1];
    if framing == Framing::Full {
        return fullest(points, &few, aspect, is_upright, &mut rng);
    }
    let balanced = balance(&few);
    let snapped = |centre: [f32; 2]| [0, 1].map(|axis| if balanced[axis] { 0.0 } else { centre[axis] });
    let body = bounds(&few, 0.02);
    // Keep a mirror axis vertical; otherwise lay the longer side along the frame's.
    let turned = match balanced {
        _ if is_upright || framing == Framing::Upright => false,
        // A subject that has no up of its own is turned only to stand its mirror axis upright.
        _ if framing == Framing::Subject => balanced == [false, true],
        [false, true] => true,
        [true, false] => false,
        _ => lies_across(body.half, aspect),
    };
    let holding = |centre: [f32; 2], share: f32, margin: f32| {
        let mut reaches: Vec<f32> = few
            .iter()
            .map(|point| {
                let [x, y] = [0, 1].map(|axis| (point[axis] - centre[axis]).abs());
                if turned { x.max(y / aspect) } else { y.max(x / aspect) }
            })
            .collect();
        let half = quantile(&mut reaches, share) * margin;
        View { centre, half: [half * aspect, half], degrees: if turned { 90.0 } else { 0.0 } }
    };

    if framing == Framing::Subject {
        let view = holding(snapped(bounds(&few, 0.004).centre), 0.992, rng.random_range(1.14..1.28));
        return Some(view).filter(|view| view.half[1] > 0.0);
    }
    let mut views = Vec::new();
    let core = snapped(bounds(&few, 0.12).centre);
    // Chance decides between the two styles, since neither is better and a grid wants both.
    let whole = matches!(framing, Framing::Whole | Framing::Upright)
        || framing != Framing::Crop && rng.random_bool(WHOLE);
    if whole {
        views.push((
            holding(snapped(bounds(&few, 0.004).centre), 0.995, 1.1),
            if framing == Framing::Upright { 3.0 } else { 2.2 },
        ));
        views.push((holding(snapped(body.centre), 0.95, 1.12), 1.1));
        views.push((holding(core, 0.85, 1.1), 0.8));
    } else {
        for shares in [0.75..0.92, 0.55..0.75, 0.35..0.55, 0.2..0.35] {
            views.push((holding(core, rng.random_range(shares), 1.0), 1.0));
        }
    }
    if !whole && framing != Framing::Centred && balanced != [true; 2] {
        for _ in 0..4 {
            let point = few[rng.random_range(0..few.len())];
            let centre = snapped([0, 1].map(|axis| 0.6 * point[axis] + 0.4 * core[axis]));
            views.push((holding(centre, rng.random_range(0.25..0.7), 1.0), 1.0));
        }
    }
    views
        .into_iter()
        .filter(|(view, _)| view.half[1] > 0.0)
        .map(|(view, bias)| (view, bias * composition_score(points, view)))
        .max_by(|a, b| a.1.total_cmp(&b.1))
        .map(|(view, _)| view)
}

/// Whether a shape of this half width and height would fit the frame better on its side.
fn lies_across([width, height]: [f32; 2], aspect: f32) -> bool {
    if aspect >= 1.0 { height > 1.15 * width } else { width > 1.15 * height }
}

fn fullest(
    points: &[[f32; 2]],
    few: &[[f32; 2]],
    aspect: f32,
    is_upright: bool,
    rng: &mut Pcg64Mcg,
) -> Option<View> {
    let body = bounds(few, 0.01);
    let core = bounds(few, 0.25);
    // A flame with long tails has a body far larger than its dense part.
    let half = [0, 1].map(|axis| body.half[axis].min(3.0 * core.half[axis]));
    let turned = !is_upright && lies_across(half, aspect);
    let largest = if turned { half[0].min(half[1] / aspect) } else { half[1].min(half[0] / aspect) };
    let view = |centre, zoom: f32| View {
        centre,
        half: [aspect, 1.0].map(|side| side * largest * zoom),
        degrees: if turned { 90.0 } else { 0.0 },
    };
    let middle = if half == body.half { body.centre } else { core.centre };
    let mut views: Vec<View> = [0.99, 0.9, 0.8, 0.7, 0.58].map(|zoom| view(middle, zoom)).into();
    for _ in 0..6 {
        let point = few[rng.random_range(0..few.len())];
        views.push(view(
            [0, 1].map(|axis| 0.4 * point[axis] + 0.6 * core.centre[axis]),
            rng.random_range(0.45..0.8),
        ));
    }
    let score = |view: View| {
        let (evenness, seen) = evenness(points, view);
        seen.powf(0.25) * evenness.powi(12)
    };
    let scored = views.into_iter().filter(|view| view.half[1] > 0.0).map(|view| (view, score(view)));
    let (best, _) = scored.max_by(|a, b| a.1.total_cmp(&b.1))?;
    // The grid is too coarse to see a thin empty margin.
    Some(View { half: best.half.map(|side| side * 0.96), ..best })
}

/// The share of the view that points reach, and the share of the points that are in it.
pub fn evenness(points: &[[f32; 2]], view: View) -> (f32, f32) {
    let counts = view.count(points, [12, 9]);
    let (cells, total) = (counts.len() as f32, counts.iter().sum::<u32>() as f32);
    let enough = (0.3 * total / cells).max(1.0);
    let reached: f32 = counts.iter().map(|&count| (count as f32 / enough).min(1.0)).sum();
    (reached / cells, total / points.len().max(1) as f32)
}

/// For each axis, whether the points lie evenly on both sides of zero, near and far.
fn balance(points: &[[f32; 2]]) -> [bool; 2] {
    let mut radii: Vec<f32> = points.iter().map(|[x, y]| (x * x + y * y).sqrt() + 1e-20).collect();
    let middle = quantile(&mut radii.clone(), 0.5);
    let mut sums = [[0.0; 2]; 2];
    for (point, radius) in points.iter().zip(&mut radii) {
        let ring = &mut sums[usize::from(*radius > middle)];
        *ring = [0, 1].map(|axis| ring[axis] + point[axis] / *radius);
    }
    [0, 1].map(|axis| sums.iter().all(|ring| ring[axis].abs() < 0.05 * points.len() as f32))
}

/// High for a view that is well filled, has structure, is weighted to its middle, and wastes few samples.
pub fn composition_score(points: &[[f32; 2]], view: View) -> f32 {
    let [columns, rows] = GRID;
    let counts = view.count(points, GRID);
    let total = counts.iter().sum::<u32>() as f32;
    if total < 100.0 {
        return 0.0;
    }
    // The root of a count has the same noise, a variance of 1/4, at every density.
    let levels: Vec<f32> = counts.iter().map(|&count| (count as f32).sqrt()).collect();
    let sum: f32 = levels.iter().sum();
    // Log density shows a cell with a tenth of the mean count at about half brightness.
    let faint = 0.1 * total / counts.len() as f32;
    let fill =
        counts.iter().map(|&count| count as f32 / (count as f32 + faint)).sum::<f32>() / counts.len() as f32;
    let (mut steps, mut lean) = (0.0, [0.0; 2]);
    for (cell, &level) in levels.iter().enumerate() {
        let (column, row) = (cell % columns, cell / columns);
        lean[0] += level * ((column as f32 + 0.5) / columns as f32 - 0.5);
        lean[1] += level * ((row as f32 + 0.5) / rows as f32 - 0.5);
        if column > 0 && row > 0 {
            for other in [levels[cell - 1], levels[cell - columns]] {
                steps += ((level - other).abs() - 0.7).max(0.0);
            }
        }
    }
    let structure = (steps / sum).min(0.4) + 0.05;
    let lopsided = lean[0].hypot(lean[1]) / sum;
    fill.min(0.75).powf(1.5)
        * structure.powf(0.3)
        * (total / points.len() as f32).powf(0.2)
        * (-3.0 * lopsided).exp()
}
