//! A rectangle of the flame's plane, and points counted in a grid over it.

use engine::genome::Camera;

use super::{quantile, rounded};

#[derive(Clone, Copy, Debug)]
pub struct View {
    pub centre: [f32; 2],
    /// Half the width and half the height.
    pub half: [f32; 2],
    pub degrees: f32,
}

impl View {
    pub fn of(camera: &Camera) -> Self {
        Self {
            centre: camera.centre.map(|value| value as f32),
            half: camera.size.map(|side| (f64::from(side) / camera.scale / 2.0) as f32),
            degrees: camera.rotation as f32,
        }
    }

    pub fn apply(self, camera: &mut Camera) {
        let scale = f64::from(camera.size[1]) / f64::from(self.half[1]) / 2.0;
        if scale.is_finite() && self.centre.iter().all(|value| value.is_finite()) {
            // A step of the centre's last digit is under a hundredth of the height.
            let steps = 10f64.powf((100.0 / f64::from(self.half[1])).log10().ceil());
            camera.centre = self.centre.map(|value| rounded((f64::from(value) * steps).round() / steps, 9));
            camera.scale = rounded(scale, 3);
            camera.rotation = self.degrees.round().into();
        }
    }

    /// Each point's cell, row by row, in a grid of this size over the view. Those outside it get
    /// the cell after the last.
    pub fn cells(self, points: &[[f32; 2]], [columns, rows]: [usize; 2]) -> Vec<u32> {
        /// Adding this leaves the nearest whole number in the low bits. Unlike `as`, it vectorises.
        const WHOLE: f32 = 12_582_912.0;
        let (sin, cos) = self.degrees.to_radians().sin_cos();
        let (width, height) = (columns as f32, rows as f32);
        let gain = [width / self.half[0] / 2.0, height / self.half[1] / 2.0];
        let cell = |&[x, y]: &[f32; 2]| {
            let (x, y) = (x - self.centre[0], y - self.centre[1]);
            let column = (x * cos - y * sin) * gain[0] + (width - 1.0) / 2.0 + WHOLE - WHOLE;
            let row = (x * sin + y * cos) * gain[1] + (height - 1.0) / 2.0 + WHOLE - WHOLE;
            let inside = (column >= 0.0) & (column < width) & (row >= 0.0) & (row < height);
            let cell = if inside { row * width + column } else { width * height };
            (cell + WHOLE).to_bits() & 0xffff
        };
        points.iter().map(cell).collect()
    }

    pub fn count(self, points: &[[f32; 2]], size: [usize; 2]) -> Vec<u32> {
        let mut counts = vec![0u32; size[0] * size[1] + 1];
        for cell in self.cells(points, size) {
            counts[cell as usize] = counts[cell as usize].wrapping_add(1);
        }
        counts.pop();
        counts
    }
}

/// The axis-aligned bounding box that leaves out this fraction of the points on each side.
pub fn bounds(points: &[[f32; 2]], left_out: f32) -> View {
    let [x, y] = [0, 1].map(|axis| {
        let mut values: Vec<f32> = sample(points).map(|point| point[axis]).collect();
        [quantile(&mut values, left_out), quantile(&mut values, 1.0 - left_out)]
    });
    View {
        centre: [x, y].map(|[low, high]| (low + high) / 2.0),
        half: [x, y].map(|[low, high]| (high - low) / 2.0),
        degrees: 0.0,
    }
}

/// Enough of the points to find quantiles. They are strided, because neighbours share an xform.
pub fn sample(points: &[[f32; 2]]) -> impl Iterator<Item = [f32; 2]> {
    const ENOUGH: usize = 768;
    points.iter().copied().step_by((points.len() / ENOUGH) | 1)
}
