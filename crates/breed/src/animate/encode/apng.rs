//! Animated PNG: every pixel kept, transparency too.

use std::path::Path;

use anyhow::Result;

use super::{FrameList, write_file};

pub fn write(list: &FrameList, path: &Path) -> Result<()> {
    write_file(path, |file| {
        let mut encoder = png::Encoder::new(file, list.size[0], list.size[1]);
        encoder.set_color(if list.transparent { png::ColorType::Rgba } else { png::ColorType::Rgb });
        encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
        // No number of plays is for ever.
        encoder.set_animated(list.frames.len() as u32, 0)?;
        let [seconds, frames] = delay(list.fps);
        encoder.set_frame_delay(seconds, frames)?;
        let mut writer = encoder.write_header()?;
        list.play(|_, pixels| Ok(writer.write_image_data(pixels)?))?;
        Ok(writer.finish()?)
    })
}

/// So many seconds for so many frames, as finely as 16 bits allow.
fn delay(fps: f64) -> [u16; 2] {
    let seconds = (f64::from(u16::MAX) / fps).floor().min(1000.0);
    [seconds as u16, (seconds * fps).round() as u16]
}

#[cfg(test)]
mod tests {
    #[test]
    fn usual_rates_are_exact() {
        assert_eq!([0.5, 29.97, 120.0].map(super::delay), [[1000, 500], [1000, 29970], [546, 65520]]);
    }
}
