//! A palette from a photograph: its main colours, in the order that blends most smoothly.

use image::DynamicImage;
use palette::color_difference::EuclideanDistance;
use palette::{FromColor, Oklab, Srgb};

use crate::format::ReadError;
use crate::genome::Palette;

const COLOURS: usize = 10;
const SAMPLES: u32 = 96;
const ROUNDS: usize = 12;

pub fn read(photograph: &DynamicImage) -> Result<Palette, ReadError> {
    // Single pixels, since averaging neighbours would invent muddy colours.
    let samples = photograph.resize_exact(SAMPLES, SAMPLES, image::imageops::Nearest).into_rgba32f();
    let opaque = samples.pixels().filter(|pixel| pixel[3] >= 0.5);
    let pixels: Vec<Oklab> =
        opaque.map(|pixel| Oklab::from_color(Srgb::new(pixel[0], pixel[1], pixel[2]))).collect();
    if pixels.is_empty() {
        return Err(ReadError::new("the picture is transparent, so it has no colours to take"));
    }
    let rgb =
        |&colour: &Oklab| <[f32; 3]>::from(Srgb::from_color(colour)).map(|channel| (channel * 255.0).round());
    Ok(Palette::even(&smoothest_order(&main_colours(&pixels)).iter().map(rgb).collect::<Vec<_>>()))
}

/// Which of `colours` is nearest, and the square of its distance.
fn nearest(colours: &[Oklab], to: Oklab) -> (usize, f32) {
    let distances = colours.iter().map(|colour| colour.distance_squared(to)).enumerate();
    distances.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
}

/// k-means, with farthest-point initialisation so that a small bright detail gets its own cluster.
fn main_colours(pixels: &[Oklab]) -> Vec<Oklab> {
    let mut centres = vec![pixels[0]];
    while centres.len() < COLOURS {
        let distances = pixels.iter().map(|&pixel| (nearest(&centres, pixel).1, pixel));
        match distances.max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((distance, farthest)) if distance > 1e-4 => centres.push(farthest),
            _ => break,
        }
    }
    for _ in 0..ROUNDS {
        let mut sums = vec![(Oklab::new(0.0, 0.0, 0.0), 0.0); centres.len()];
        for &pixel in pixels {
            let (sum, count) = &mut sums[nearest(&centres, pixel).0];
            (*sum, *count) = (*sum + pixel, *count + 1.0);
        }
        centres =
            sums.into_iter().filter(|&(_, count)| count > 0.0).map(|(sum, count)| sum / count).collect();
    }
    centres
}

/// The shortest nearest-neighbour tour of the colours, darker end first.
fn smoothest_order(colours: &[Oklab]) -> Vec<Oklab> {
    let walks = (0..colours.len()).map(|start| {
        let mut left = colours.to_vec();
        let (mut walk, mut length) = (vec![left.swap_remove(start)], 0.0);
        while !left.is_empty() {
            let (next, distance) = nearest(&left, walk[walk.len() - 1]);
            walk.push(left.swap_remove(next));
            length += distance;
        }
        (length, walk)
    });
    let (_, mut walk) = walks.min_by(|a: &(f32, _), b| a.0.total_cmp(&b.0)).unwrap_or_default();
    if walk.first().map(|colour| colour.l) > walk.last().map(|colour| colour.l) {
        walk.reverse();
    }
    walk
}
