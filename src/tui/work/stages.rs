//! The stages of a progressive image: a rough one at once, then a few better ones.
//!
//! Each stage costs a whole picture sent to the terminal, so there are few, and each takes several
//! times the samples of the one before.

use engine::genome::Genome;
use engine::render::{Picture, Progress, Progressive, RenderError, RenderOptions};

/// How much work a picture is worth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    /// One frame of a playing loop.
    Moving,
    /// Good enough for now: it is not on screen yet, or breeding needs the cores.
    Preview,
    Thumbnail,
    /// In the editor, where a smaller first stage follows each key at once.
    Editing,
    FullScreen,
}

/// Samples a pixel at each stage.
const QUALITIES: [f64; 5] = [10.0, 50.0, 250.0, 750.0, 2000.0];

/// The first stage has at most this many pixels, and is stretched to fit.
const DRAFT_PIXELS: f64 = 200_000.0;
const EDITING_DRAFT_PIXELS: f64 = 320.0 * 240.0;
const MAX_PIXELS: f64 = 5_000_000.0;

/// A small picture gets up to three times the first stage's quality, which reduces flicker in a loop.
const DRAFT_SAMPLES: f64 = 1.2e6;

/// No stage takes more samples, so that even a huge window soon goes idle.
const MAX_SAMPLES: f64 = 1e9;

impl Detail {
    pub fn stages(self) -> usize {
        match self {
            Self::Moving => 1,
            Self::Preview => 2,
            Self::Thumbnail => 3,
            Self::Editing => 4,
            Self::FullScreen => QUALITIES.len(),
        }
    }
}

/// The samples taken so far, which the next stage adds to if it has the same size and is as clean.
#[derive(Default)]
pub struct Samples(Option<(([u32; 2], bool), Progressive)>);

impl Samples {
    /// The picture of `genome` at this stage, in the shape of `pixels` and no larger.
    pub fn render_stage(
        &mut self,
        genome: &Genome,
        pixels: [u32; 2],
        (detail, stage): (Detail, usize),
        transparent: bool,
        progress: &Progress,
    ) -> Result<Picture, RenderError> {
        let area = |size: [u32; 2]| f64::from(size[0]) * f64::from(size[1]);
        let (max_pixels, draft_samples) = match (detail, stage) {
            (Detail::Editing, 0) => (EDITING_DRAFT_PIXELS, EDITING_DRAFT_PIXELS * QUALITIES[0]),
            (_, 0) => (DRAFT_PIXELS, DRAFT_SAMPLES),
            _ => (MAX_PIXELS, DRAFT_SAMPLES),
        };
        let shrink = (max_pixels / area(pixels)).sqrt().min(1.0);
        let size = pixels.map(|side| ((f64::from(side) * shrink).round() as u32).max(1));
        let affordable = (draft_samples / area(size)).min(3.0 * QUALITIES[0]);
        let quality = QUALITIES[stage].max(affordable).min(MAX_SAMPLES / area(size));

        // The denoiser would delay the editor's first picture after a key.
        let clean = detail == Detail::FullScreen || (detail == Detail::Editing && stage > 0);
        let mut options = RenderOptions::seeded(0);
        options.transparent = transparent;
        options.clean = clean;
        let mut render = match self.0.take() {
            Some((begun, render)) if begun == (size, clean) => render,
            _ => Progressive::new(&genome.preview(size, quality), &options)?,
        };
        render.advance(quality, progress);
        if progress.is_cancelled() {
            return Err(RenderError::Cancelled);
        }
        let picture = render.picture();
        self.0 = Some(((size, clean), render));
        Ok(picture)
    }
}
