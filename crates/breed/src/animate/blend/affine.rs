//! Mixing affines.

use std::f64::consts::TAU;

use engine::genome::{Affine, InterpolationType};

use super::Mix;

/// Below this log of its length, an axis grows linearly: it would stay near zero for too long.
const SHORTEST_LOG: f64 = -10.0;

impl Mix<'_, Affine> {
    pub(super) fn affine(&self, kind: InterpolationType) -> Affine {
        let nearest = self.nearest();
        if self.items().all(|affine| affine == nearest) {
            return nearest.clone();
        }
        let plane = (kind == InterpolationType::Log).then(|| [0, 1].map(|column| self.turned_axis(column)));
        Affine::from_fn(
            self.items().map(Affine::dimensions).fold(2, usize::max),
            |row, column| match plane {
                Some(plane) if row.max(column) < 2 => plane[column][row],
                _ => self.sum(|affine| affine.at(row, column)),
            },
            |row| self.sum(|affine| affine.offset(row)),
        )
    }

    /// The image of one axis of the plane, mixed by angle and length.
    fn turned_axis(&self, column: usize) -> [f64; 2] {
        let length = |affine: &Affine| affine.at(0, column).hypot(affine.at(1, column));
        let direction = |affine: &Affine| {
            // An axis of no length points where the other does.
            let column = if length(affine) == 0.0 { 1 - column } else { column };
            affine.at(1, column).atan2(affine.at(0, column))
        };
        let (sin, cos) = self.angle(TAU, self.items().map(direction)).sin_cos();
        let length = if self.items().any(|affine| length(affine).ln() < SHORTEST_LOG) {
            self.sum(length)
        } else {
            self.sum(|affine| length(affine).ln()).exp()
        };
        [length * cos, length * sin]
    }
}
