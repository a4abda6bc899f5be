//! The result of a render.

use std::fmt;

use image::DynamicImage;

use super::Tally;
use crate::genome::Genome;

/// A rendered flame, in sRGB.
#[derive(Clone, Debug)]
pub struct Picture {
    image: DynamicImage,
    blank: Option<Blank>,
    quality: f64,
}

/// Why a picture came out empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blank {
    Hidden,
    Diverges,
    OutOfFrame,
    Dark,
    Stopped,
}

impl Picture {
    /// Width and height in pixels.
    pub fn size(&self) -> [u32; 2] {
        [self.image.width(), self.image.height()]
    }

    /// Red, green, blue and alpha bytes for each pixel, row by row from the top.
    pub fn to_rgba8(&self) -> Vec<u8> {
        self.image.to_rgba8().into_raw()
    }

    #[doc(hidden)]
    pub fn image(&self) -> &DynamicImage {
        &self.image
    }

    #[doc(hidden)]
    pub fn into_image(self) -> DynamicImage {
        self.image
    }

    #[doc(hidden)]
    pub fn blank(&self) -> Option<Blank> {
        self.blank
    }

    /// The samples a pixel that it really got.
    #[doc(hidden)]
    pub fn quality(&self) -> f64 {
        self.quality
    }

    pub(super) fn rendered(image: DynamicImage, genome: &Genome, tally: Tally, quality: f64) -> Self {
        let mut pixels = image.as_bytes().chunks_exact(image.color().bytes_per_pixel().into());
        let first = pixels.next();
        let is_flat = pixels.all(|pixel| Some(pixel) == first);
        let is_black = first.is_some_and(|pixel| pixel.iter().all(|&byte| byte == 0));
        let blank = (tally.in_frame == 0 || (is_flat && is_black)).then(|| Blank::of(genome, tally));
        Self { image, blank, quality }
    }
}

impl From<DynamicImage> for Picture {
    fn from(image: DynamicImage) -> Self {
        Self { image, blank: None, quality: 0.0 }
    }
}

impl Blank {
    fn of(genome: &Genome, tally: Tally) -> Self {
        let is_hidden = |layer: &Genome| {
            layer.all_xforms().iter().all(|xform| xform.opacity == 0.0 || xform.weight == 0.0)
        };
        if genome.split_layers().iter().all(|layer| is_hidden(layer)) {
            Self::Hidden
        } else if tally == Tally::default() {
            Self::Stopped
        } else if tally.escaped > tally.in_frame {
            Self::Diverges
        } else if tally.in_frame == 0 {
            Self::OutOfFrame
        } else {
            Self::Dark
        }
    }
}

impl fmt::Display for Blank {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Hidden => "all its xforms are hidden",
            Self::Diverges => "it diverges",
            Self::OutOfFrame => "it is out of frame",
            Self::Dark => "its brightness or its palette is too dark to show",
            Self::Stopped => "it was stopped before its first sample",
        })
    }
}
