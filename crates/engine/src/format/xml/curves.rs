//! Colour curves in XML: Apophysis's `curves`, and Fractorium's attribute for each channel.

use super::tag::Tag;
use super::unread::Unread;
use crate::format::ReadError;
use crate::genome::{Curve, Curves};

const SPLINES: [&str; 4] = ["overall_curve", "red_curve", "green_curve", "blue_curve"];
/// The inputs that a Bézier curve's control points have most say in. As heights, they make a straight line.
const THIRDS: [f64; 4] = [0.0, 1.0 / 3.0, 2.0 / 3.0, 1.0];
/// Fractorium needs this many knots.
const MIN_KNOTS: usize = 4;
/// The knots of a spline that stands in for another curve.
const SAMPLED_KNOTS: usize = 17;

pub fn read(flame: &mut Unread, has_splines: bool) -> Result<Curves, ReadError> {
    let mut curves: [Curve; 4] = Default::default();
    if let Some(value) = flame.take("curves") {
        // Each curve is four points, and each point an x, a y and a weight.
        let numbers = value.list()?;
        let all: Vec<[[f64; 3]; 4]> = numbers.as_chunks().0.as_chunks().0.to_vec();
        let has_splines = has_splines || flame.peek(&SPLINES).is_some();
        // Apophysis draws its default points as an S-curve, unless all four curves have them.
        let is_edited = all.iter().any(|points| points.map(|[_, y, _]| y) != [0.0, 0.0, 1.0, 1.0]);
        for (curve, points) in curves.iter_mut().zip(all).filter(|_| has_splines || is_edited) {
            *curve = if has_splines { spline(points.map(|[x, y, _]| [x, y]).into()) } else { bezier(points) };
        }
    }
    for (curve, name) in curves.iter_mut().zip(SPLINES) {
        if let Some(value) = flame.take(name) {
            *curve = spline(value.list()?.as_chunks().0.to_vec());
        }
    }
    Ok(Curves::from_array(curves))
}

fn spline(mut knots: Vec<[f64; 2]>) -> Curve {
    knots.sort_by(|one, other| one[0].total_cmp(&other[0]));
    // Fractorium moves Apophysis's doubled end points inwards, along the diagonal.
    for (first, end, inwards) in [(0, 0.0, 0.25), (2, 1.0, 0.75)] {
        if knots.get(first..first + 2) == Some(&[[end; 2]; 2]) {
            knots[first + 1] = [inwards; 2];
        }
    }
    Curve::through(knots)
}

fn bezier(points: [[f64; 3]; 4]) -> Curve {
    let is_straight = points
        .iter()
        .zip(THIRDS)
        .all(|(&[_, y, weight], third)| (y - third).abs() < 1e-5 && weight == points[0][2]);
    if is_straight {
        Curve::Identity
    } else {
        Curve::Bezier(points.map(|[_, y, weight]| [y, weight.max(0.0)]))
    }
}

pub fn write_beziers(tag: &mut Tag, curves: &Curves) {
    if *curves != Curves::default() {
        let points =
            curves.each().into_iter().flat_map(|curve| THIRDS.into_iter().zip(control_points(curve)));
        tag.numbers("curves", &points.flat_map(|(x, [y, weight])| [x, y, weight]).collect::<Vec<_>>());
    }
}

pub fn write_splines(tag: &mut Tag, curves: &Curves) {
    for (name, curve) in SPLINES.into_iter().zip(curves.each()).filter(|_| *curves != Curves::default()) {
        let sampled = |count: usize| {
            let inputs = (0..count).map(|knot| knot as f64 / (count - 1) as f64);
            inputs.map(|input| [input, curve.at(input)]).collect()
        };
        let knots = match curve {
            Curve::Identity => sampled(MIN_KNOTS + 1),
            Curve::Spline(knots) if knots.len() >= MIN_KNOTS => knots.clone(),
            _ => sampled(SAMPLED_KNOTS),
        };
        tag.numbers(name, knots.as_flattened());
    }
}

/// Those of the curve itself, or of the cubic that meets it at 0, 1/3, 2/3 and 1.
fn control_points(curve: &Curve) -> [[f64; 2]; 4] {
    if let Curve::Bezier(points) = curve {
        return *points;
    }
    let [a, b, c, d] = THIRDS.map(|input| curve.at(input));
    let inner = |a: f64, b: f64, c: f64, d: f64| (18.0 * b + 2.0 * d - 5.0 * a - 9.0 * c) / 6.0;
    [a, inner(a, b, c, d), inner(d, c, b, a), d].map(|height| [height, 1.0])
}

/// Whether Apophysis's form of each curve is within two levels of 255.
pub fn fit_beziers(curves: &Curves) -> bool {
    curves.each().into_iter().all(|curve| {
        let written = Curve::Bezier(control_points(curve));
        (0..=32)
            .map(|step| f64::from(step) / 32.0)
            .all(|at| (written.at(at) - curve.at(at)).abs() < 2.0 / 255.0)
    })
}
