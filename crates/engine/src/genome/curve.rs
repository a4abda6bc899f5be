//! Colour curves, which remap each channel of the finished picture.

/// Each channel goes through `all`, then through its own curve.
#[derive(Clone, Debug, Default, PartialEq, serde::Deserialize, serde::Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct Curves {
    pub all: Curve,
    pub red: Curve,
    pub green: Curve,
    pub blue: Curve,
}

/// A map of levels, from 0 to 1.
#[derive(Clone, Debug, Default, PartialEq, serde::Deserialize, serde::Serialize)]
pub enum Curve {
    /// Changes nothing.
    #[default]
    Identity,
    /// Fractorium's cubic spline through `[input, output]` knots, which are sorted by input. It is
    /// level beyond the first and the last.
    Spline(Vec<[f64; 2]>),
    /// Apophysis's rational cubic Bézier curve of four `[height, weight]` control points. The input is
    /// its parameter.
    Bezier([[f64; 2]; 4]),
}

impl Curves {
    pub fn from_array([all, red, green, blue]: [Curve; 4]) -> Self {
        Self { all, red, green, blue }
    }

    pub fn each(&self) -> [&Curve; 4] {
        [&self.all, &self.red, &self.green, &self.blue]
    }

    /// What `level` becomes in channel 0, 1 or 2.
    pub fn at(&self, channel: usize, level: f64) -> f64 {
        self.each()[1 + channel].at(self.all.at(level))
    }
}

impl Curve {
    /// The spline through `[input, output]` knots, in any order. Of knots with one input, the first
    /// counts.
    pub fn through(knots: impl IntoIterator<Item = [f64; 2]>) -> Self {
        let mut knots: Vec<_> = knots.into_iter().map(|knot| knot.map(|part| part.clamp(0.0, 1.0))).collect();
        knots.sort_by(|one, other| one[0].total_cmp(&other[0]));
        knots.dedup_by_key(|knot| knot[0]);
        let spans_all = knots.first() == Some(&[0.0; 2]) && knots.last() == Some(&[1.0; 2]);
        let is_diagonal = spans_all && knots.iter().all(|[input, output]| input == output);
        if knots.is_empty() || is_diagonal { Self::Identity } else { Self::Spline(knots) }
    }

    /// A spline that follows `level` at `count` evenly spaced inputs.
    pub fn sampled(count: usize, level: impl Fn(f64) -> f64) -> Self {
        let inputs = (0..count).map(|knot| knot as f64 / (count - 1) as f64);
        Self::through(inputs.map(|input| [input, level(input)]))
    }

    pub fn at(&self, input: f64) -> f64 {
        let output = match self {
            Self::Identity => input,
            Self::Spline(knots) => spline(knots, input),
            Self::Bezier(points) => bezier(points, input),
        };
        output.clamp(0.0, 1.0)
    }
}

/// A cubic on each span, from the second derivatives at its ends. Those come from the neighbouring
/// knots alone, where a natural spline would solve for all at once.
fn spline(knots: &[[f64; 2]], input: f64) -> f64 {
    let next = knots.partition_point(|knot| knot[0] < input);
    if next == 0 || next == knots.len() {
        return knots.get(next.saturating_sub(1)).map_or(input, |knot| knot[1]);
    }
    let slope = |to: usize| (knots[to][1] - knots[to - 1][1]) / (knots[to][0] - knots[to - 1][0]);
    let bend = |at: usize| match at == 0 || at + 1 == knots.len() {
        true => 0.0,
        false => 3.0 * (slope(at + 1) - slope(at)) / (knots[at + 1][0] - knots[at - 1][0]),
    };
    let ([left, low], [right, high]) = (knots[next - 1], knots[next]);
    let t = (input - left) / (right - left);
    let bow = |share: f64, at: usize| (share.powi(3) - share) * bend(at);
    low + (high - low) * t + (bow(1.0 - t, next - 1) + bow(t, next)) * (right - left).powi(2) / 6.0
}

fn bezier(points: &[[f64; 2]; 4], t: f64) -> f64 {
    let u = 1.0 - t;
    let bernstein = [u * u * u, 3.0 * u * u * t, 3.0 * u * t * t, t * t * t];
    let (mut sum, mut total) = (0.0, 0.0);
    for (&[height, weight], basis) in points.iter().zip(bernstein) {
        (sum, total) = (sum + basis * weight * height, total + basis * weight);
    }
    if total > 0.0 { sum / total } else { t }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn three_knots_give_the_natural_spline() {
        // The second derivative at the middle is 3 * (0.4 - 1.6) / 1, which adds 3.6 / 64 at 0.25.
        let curve = Curve::through([[1.0, 1.0], [0.0, 0.0], [0.5, 0.8]]);
        assert!((curve.at(0.25) - 0.45625).abs() < 1e-12);
    }

    #[test]
    fn a_spline_is_level_beyond_its_knots() {
        let curve = Curve::through([[0.2, 0.1], [0.6, 0.9]]);
        assert_eq!([curve.at(0.0), curve.at(1.0)], [0.1, 0.9]);
    }

    #[test]
    fn doubled_end_points_make_a_bezier_curve_smoothstep() {
        let curve = Curve::Bezier([[0.0, 1.0], [0.0, 1.0], [1.0, 1.0], [1.0, 1.0]]);
        assert!((curve.at(0.25) - 0.15625).abs() < 1e-12);
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(64))]
        #[test]
        fn a_spline_passes_through_its_knots(outputs in prop::collection::vec(0.0..1.0f64, 2..9)) {
            let knots = outputs.iter().enumerate().map(|(at, &output)| [(at as f64 / 9.0).powi(2), output]);
            let curve = Curve::through(knots.clone());
            assert!(knots.into_iter().all(|[input, output]| (curve.at(input) - output).abs() < 1e-9));
        }
    }
}
