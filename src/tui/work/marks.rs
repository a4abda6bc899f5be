//! What is drawn into a picture before it is encoded. Text cannot lie over a picture in every terminal.

use image::{RgbImage, RgbaImage};

/// A line with round ends; a dot if they are one place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mark {
    /// From 0 to 1 across and down the picture.
    pub ends: [[f64; 2]; 2],
    pub colour: [u8; 3],
    /// In widths of the thinnest line that shows.
    pub width: f64,
}

impl Mark {
    /// `hairline` is the width in pixels of the thinnest line that shows. A dark edge keeps the mark
    /// visible on a bright flame.
    pub fn draw(&self, picture: &mut RgbImage, hairline: f64) {
        let size = [picture.width(), picture.height()].map(f64::from);
        let [from, to] = self.ends.map(|end| [end[0] * size[0], end[1] * size[1]]);
        let (radius, along) = (self.width * hairline / 2.0, [to[0] - from[0], to[1] - from[1]]);
        let length_squared = (along[0].powi(2) + along[1].powi(2)).max(f64::MIN_POSITIVE);
        let span = |axis: usize| {
            let [low, high] =
                [from[axis].min(to[axis]) - radius - 2.0, from[axis].max(to[axis]) + radius + 2.0];
            low.max(0.0) as u32..high.min(size[axis]) as u32
        };
        for (x, y) in span(1).flat_map(|y| span(0).map(move |x| (x, y))) {
            let offset = [f64::from(x) + 0.5 - from[0], f64::from(y) + 0.5 - from[1]];
            let share = ((offset[0] * along[0] + offset[1] * along[1]) / length_squared).clamp(0.0, 1.0);
            let outside = ((offset[0] - share * along[0]).powi(2) + (offset[1] - share * along[1]).powi(2))
                .sqrt()
                - radius;
            if outside < 1.5 {
                let (edge, ink) = (0.5 * (1.5 - outside).min(1.0), (0.5 - outside).clamp(0.0, 1.0));
                for (level, colour) in picture[(x, y)].0.iter_mut().zip(self.colour) {
                    let under = f64::from(*level) * (1.0 - edge);
                    *level = (under * (1.0 - ink) + f64::from(colour) * ink).round() as u8;
                }
            }
        }
    }
}

/// Shows transparency as picture editors do.
pub fn over_chequers(picture: &RgbaImage) -> RgbImage {
    let side = (picture.width().max(picture.height()) / 24).max(1);
    RgbImage::from_fn(picture.width(), picture.height(), |x, y| {
        let ([red, green, blue, alpha], grey) =
            (picture[(x, y)].0.map(u32::from), [52, 84][((x / side + y / side) % 2) as usize]);
        [red, green, blue].map(|level| ((level * alpha + grey * (255 - alpha)) / 255) as u8).into()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_is_drawn_where_it_lies_and_may_leave_the_picture() {
        let mut picture = RgbImage::new(20, 10);
        Mark { ends: [[0.5, 0.55], [1e9, 0.55]], colour: [200, 0, 0], width: 1.0 }.draw(&mut picture, 1.0);
        assert_eq!([(15, 5), (15, 7), (5, 5)].map(|place| picture[place][0]), [200, 0, 0]);
    }
}
