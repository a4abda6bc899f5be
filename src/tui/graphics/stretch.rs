//! Resizes a picture by bilinear interpolation, which is quicker than the `image` crate's general filter.

use image::RgbImage;
use rayon::prelude::*;

/// For a pixel's centre, the two nearest of `from` pixels, and the second one's share of 256.
fn neighbours(at: u32, from: u32, to: u32) -> ([usize; 2], u32) {
    let place = ((f64::from(at) + 0.5) * f64::from(from) / f64::from(to) - 0.5).max(0.0);
    let first = (place as u32).min(from - 1);
    ([first as usize, (first + 1).min(from - 1) as usize], (place.fract() * 256.0) as u32)
}

/// Neither picture is empty.
pub fn stretched(picture: &RgbImage, width: u32, height: u32) -> RgbImage {
    let columns = Vec::from_iter((0..width).map(|x| neighbours(x, picture.width(), width)));
    let rows = Vec::from_iter(picture.chunks_exact(3 * picture.width() as usize));
    let mut result = RgbImage::new(width, height);
    result.par_chunks_exact_mut(3 * width as usize).enumerate().for_each(|(y, row)| {
        let ([above, below], share) = neighbours(y as u32, picture.height(), height);
        let mix = |(&above, &below)| u32::from(above) * (256 - share) + u32::from(below) * share;
        let mixed = Vec::from_iter(rows[above].iter().zip(rows[below]).map(mix));
        let mixed = mixed.as_chunks::<3>().0;
        for (pixel, &([left, right], share)) in row.as_chunks_mut::<3>().0.iter_mut().zip(&columns) {
            let (left, right) = (mixed[left], mixed[right]);
            *pixel =
                [0, 1, 2].map(|at| ((left[at] * (256 - share) + right[at] * share + (1 << 15)) >> 16) as u8);
        }
    });
    result
}

#[cfg(test)]
mod tests {
    use image::imageops::{Triangle, resize};

    use super::*;

    #[test]
    fn it_agrees_with_the_triangle_filter() {
        let picture =
            RgbImage::from_fn(13, 7, |x, y| image::Rgb([x * y * 9, x * 40, 255 - y].map(|v| v as u8)));
        let (ours, theirs) = (stretched(&picture, 40, 17), resize(&picture, 40, 17, Triangle));
        assert!(ours.iter().zip(theirs.iter()).all(|(a, b)| a.abs_diff(*b) <= 2));
    }
}
