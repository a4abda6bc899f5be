//! Conversions between sRGB, from 0 to 255, and HSV with the hue in turns.

use palette::{FromColor, Hsv, Srgb};

pub fn to_hsv(rgb: [f32; 3]) -> [f32; 3] {
    let hsv = Hsv::from_color(Srgb::from(rgb.map(|channel| channel / 255.0)));
    [hsv.hue.into_positive_degrees() / 360.0, hsv.saturation, hsv.value]
}

pub fn from_hsv([hue, saturation, value]: [f32; 3]) -> [f32; 3] {
    <[f32; 3]>::from(Srgb::from_color(Hsv::new(hue * 360.0, saturation, value)))
        .map(|channel| channel * 255.0)
}
