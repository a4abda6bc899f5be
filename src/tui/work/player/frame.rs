//! Renders and encodes one frame of the player.

use std::sync::Arc;
use std::time::Instant;

use breed::animate::{Clip, Playhead};
use engine::render::{Progress, Progressive, RenderOptions};
use image::RgbImage;
use ratatui::layout::Size;

use super::governor::{Cost, Level};
use crate::tui::graphics::{Graphics, Image, Protocol};

/// Where frames are shown.
#[derive(Clone, Copy, PartialEq)]
pub struct Surface {
    pub graphics: Graphics,
    pub cells: Size,
}

pub struct Frame {
    /// Or why it could not be made.
    pub image: Result<Arc<Image>, String>,
    pub surface: Surface,
    /// The cells that it fills.
    pub cells: Size,
    pub level: Level,
    pub quality: f64,
    pub clip: Arc<Clip>,
}

impl Surface {
    /// The most pixels that are worth rendering.
    pub fn pixels(self) -> [u32; 2] {
        let halved = matches!(self.graphics.protocol, Protocol::Blocks | Protocol::Blocks256);
        // Block characters are fitted to half of the pixels that a still is given.
        self.graphics.pixels(self.cells).map(|side| if halved { side.div_ceil(2) } else { side })
    }

    /// The cells for a picture of this size, and the size at which to render it.
    fn place(self, size: [u32; 2]) -> (Size, [u32; 2]) {
        if self.graphics.protocol != Protocol::Sixel {
            return (self.cells, size);
        }
        // No terminal scales a sixel, and enlarging it here would cost what its small size saves.
        let cell = self.graphics.pixels(Size::new(1, 1));
        let room = self.graphics.pixels(self.cells);
        let shrink = (f64::from(size[0]) / f64::from(room[0].max(1))).min(1.0);
        let side =
            |axis: usize| (f64::from(room[axis]) * shrink / f64::from(cell[axis])).round().max(1.0) as u16;
        let cells = Size::new(side(0), side(1));
        (cells, self.graphics.pixels(cells))
    }
}

/// Returns no cost for a frame that failed.
pub fn render(playhead: &Playhead, surface: Surface, level: Level, quality: f64) -> (Frame, Option<Cost>) {
    let (start, mut sampling) = (Instant::now(), 0.0);
    let (cells, size) = surface.place(level.size);
    let mut encode = || {
        let (mut mixed, mut weight): (Option<RgbImage>, f64) = (None, 0.0);
        for flame in playhead.flames().into_iter().filter(|flame| flame.weight > 0.002) {
            // A faint picture's noise is faint too, so each needs only its share of the samples.
            let quality = (quality * flame.weight).max(0.5);
            // Every frame has the same seed, so that the grain moves with the flame and does not flicker.
            let mut render =
                Progressive::new(&flame.genome.preview(size, quality), &RenderOptions::seeded(0))?;
            let began = Instant::now();
            render.advance(quality, &Progress::default());
            sampling += began.elapsed().as_secs_f64();
            let picture = render.picture().into_image().into_rgb8();
            weight += flame.weight;
            match &mut mixed {
                Some(mixed) => mix(mixed, &picture, flame.weight / weight),
                None => mixed = Some(picture),
            }
        }
        anyhow::Ok(surface.graphics.encode(mixed.unwrap_or_else(|| RgbImage::new(1, 1)), cells)?)
    };
    let image = encode().map(Arc::new).map_err(|error| error.to_string());
    let cost =
        image.is_ok().then(|| Cost { quality, sampling, fixed: start.elapsed().as_secs_f64() - sampling });
    (Frame { image, surface, cells, level, quality, clip: playhead.clip().clone() }, cost)
}

/// Moves each pixel of `base` this share of the way to `other`'s.
fn mix(base: &mut RgbImage, other: &RgbImage, share: f64) {
    let share = (share.clamp(0.0, 1.0) * 256.0) as u16;
    for (base, &other) in base.iter_mut().zip(other.iter()) {
        *base = ((u16::from(*base) * (256 - share) + u16::from(other) * share + 128) >> 8) as u8;
    }
}
