//! Encodes rendered frames into one file, a frame at a time, so that memory does not grow with length.

mod apng;
mod ffmpeg;
mod gif;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use engine::render::{Progress, RenderError};
use image::DynamicImage;

use super::Film;

/// A kind of file that holds a whole film.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Container {
    Gif,
    Apng,
    Video(ffmpeg::Codec),
}

/// Frames on disk, and how to play them.
pub struct FrameList<'a> {
    pub frames: Vec<PathBuf>,
    pub size: [u32; 2],
    pub fps: f64,
    pub transparent: bool,
    pub progress: &'a Progress,
}

impl Container {
    /// By its extension.
    pub fn of(path: &Path) -> Result<Self> {
        Ok(match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
            "gif" => Self::Gif,
            "png" | "apng" => Self::Apng,
            "mp4" => Self::Video(ffmpeg::Codec::H264),
            "webm" => Self::Video(ffmpeg::Codec::Vp9),
            _ => bail!(
                "cannot tell what {} should be: a film is .gif, .png, .apng, .mp4 or .webm, \
                 or a folder of frames, with no extension",
                path.display()
            ),
        })
    }

    /// Checks that the film can be encoded, before any frame is rendered.
    pub fn check(self, film: &Film, transparent: bool) -> Result<()> {
        let has_alpha = matches!(self, Self::Apng | Self::Video(ffmpeg::Codec::Vp9));
        ensure!(has_alpha || !transparent, "a transparent film must be .png, .webm or a folder of frames");
        match self {
            Self::Gif => gif::check(film.size(), film.fps).map(drop),
            Self::Apng => Ok(()),
            Self::Video(codec) => ffmpeg::check(codec, film.size()),
        }
    }

    pub(super) fn write(self, list: &FrameList, path: &Path) -> Result<()> {
        match self {
            Self::Gif => gif::write(list, path),
            Self::Apng => apng::write(list, path),
            Self::Video(codec) => ffmpeg::write(codec, list, path),
        }
    }
}

impl FrameList<'_> {
    fn picture(&self, frame: &Path) -> Result<DynamicImage> {
        let advice = || format!("cannot use {}; delete it to have it rendered again", frame.display());
        let picture = image::open(frame).with_context(advice)?;
        ensure!([picture.width(), picture.height()] == self.size, "{}: it has another size", advice());
        Ok(picture)
    }

    /// Gives `pack` each frame's RGB bytes, or RGBA if the film is transparent.
    fn play(&self, mut pack: impl FnMut(usize, &[u8]) -> Result<()>) -> Result<()> {
        for (index, frame) in self.frames.iter().enumerate() {
            let picture = self.picture(frame)?;
            let bytes = if self.transparent {
                picture.into_rgba8().into_raw()
            } else {
                picture.into_rgb8().into_raw()
            };
            pack(index, &bytes)?;
            self.progress.add(1.0 / self.frames.len() as f64);
            ensure!(!self.progress.is_cancelled(), RenderError::Cancelled);
        }
        Ok(())
    }
}

/// Writes a file whole or not at all.
fn write_file(path: &Path, fill: impl FnOnce(&mut dyn std::io::Write) -> Result<()>) -> Result<()> {
    Ok(engine::format::write_with(path, |file| {
        fill(file).map_err(|error| std::io::Error::other(format!("{error:#}")))
    })?)
}
