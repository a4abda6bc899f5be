//! Renders a film's frames to a folder, and encodes them.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering};

use anyhow::{Context, Result, ensure};
use engine::format::write_picture;
use engine::genome::Genome;
use engine::render::{Picture, Progress, RenderError, RenderOptions, TemporalSample, render_blurred};
use image::DynamicImage;
use rayon::prelude::*;

use super::encode::FrameList;
use super::folder::FrameFolder;
use super::{Container, Film, Movement, Pace, Timeline};

/// Frames of up to this many bins are rendered in parallel, which keeps every core busy while each is
/// resolved and saved. Larger ones would take too much memory together.
const SIDE_BY_SIDE_BINS: u64 = 4_000_000;

/// Samples a pixel that are enough for a film, in which the eye averages the grain of several frames.
pub const FILM_QUALITY: f64 = 200.0;

/// A job that renders a range of a film's frames into a folder.
pub struct FrameJob<'a> {
    film: &'a Film,
    frames: Range<u32>,
    options: &'a RenderOptions,
    folder: FrameFolder,
    missing: Vec<u32>,
    /// Shared by the frames being rendered, and so good only for stopping them.
    under_way: Progress,
}

/// Writes a flame's loop as a GIF, an animated PNG or a video. After a stop, the same call resumes.
pub fn write_loop(genome: &Genome, path: &Path, size: [u32; 2], progress: &Progress) -> Result<()> {
    let flame = genome.preview(size, genome.sampling.quality.min(FILM_QUALITY));
    let movement = Movement::suited_to(genome);
    let timeline = Timeline::Ring(movement.turning());
    let film = Film::new(vec![movement.written_into(&flame)], timeline, Pace::default())?;
    let options = RenderOptions::default();
    let container = Container::of(path)?;
    container.check(&film, options.transparent)?;
    let folder = FrameJob::folder_for(path);
    let start = |restart| FrameJob::new(&film, 0..film.frames(), &options, &folder, restart);
    // This runs unattended, so frames left by another loop are deleted without asking.
    let job = start(false).or_else(|_| start(true))?;
    job.render(progress)?;
    job.pack(container, path, progress)?;
    job.tidy();
    Ok(())
}

impl<'a> FrameJob<'a> {
    /// Frames that `folder` already has are kept, unless `restart`.
    pub fn new(
        film: &'a Film,
        frames: Range<u32>,
        options: &'a RenderOptions,
        folder: &Path,
        restart: bool,
    ) -> Result<Self> {
        let folder = FrameFolder::open(folder, film, options.transparent, restart)?;
        let missing = frames.clone().filter(|&frame| !folder.has(frame)).collect();
        Ok(Self { film, frames, options, folder, missing, under_way: Progress::default() })
    }

    /// Where the frames of a one-file film wait.
    pub fn folder_for(file: &Path) -> PathBuf {
        file.with_added_extension("frames")
    }

    /// How many frames there were to render.
    pub fn missing(&self) -> usize {
        self.missing.len()
    }

    /// Renders the missing frames, and returns how many came out blank.
    pub fn render(&self, progress: &Progress) -> Result<u32> {
        let bins = |flame: &Genome| flame.camera.pixels() * u64::from(flame.sampling.supersample).pow(2);
        let small = self.film.flames.iter().all(|flame| bins(flame) <= SIDE_BY_SIDE_BINS);
        let blanks = AtomicU32::new(0);
        for batch in self.missing.chunks(if small { rayon::current_num_threads() } else { 1 }) {
            ensure!(!progress.is_cancelled(), RenderError::Cancelled);
            batch.par_iter().try_for_each(|&frame| -> Result<()> {
                let picture = self.film.picture(frame, self.options, &self.under_way);
                let picture = picture.with_context(|| format!("frame {frame}"))?;
                write_picture(&self.folder.frame(frame), &picture, Some(&self.film.flame(frame)))?;
                blanks.fetch_add(picture.blank().is_some().into(), Ordering::Relaxed);
                progress.add(1.0 / self.missing.len() as f64);
                Ok(())
            })?;
        }
        Ok(blanks.into_inner())
    }

    /// Gives up the frames being rendered. Cancelling the progress only stops between frames.
    pub fn abandon(&self) {
        self.under_way.cancel();
    }

    /// Packs the rendered frames into one file.
    pub fn pack(&self, container: Container, path: &Path, progress: &Progress) -> Result<()> {
        let frames = self.frames.clone().map(|frame| self.folder.frame(frame)).collect();
        let (size, fps, transparent) = (self.film.size(), self.film.fps, self.options.transparent);
        let written = container.write(&FrameList { frames, size, fps, transparent, progress }, path);
        written.context("the frames are kept for another try, but were not packed")
    }

    /// Deletes the frames.
    pub fn tidy(self) {
        self.folder.tidy(self.frames);
    }
}

impl Film {
    /// One frame, with its motion blur.
    pub fn picture(
        &self,
        frame: u32,
        options: &RenderOptions,
        progress: &Progress,
    ) -> Result<Picture, RenderError> {
        let render = |subframes: &[TemporalSample]| render_blurred(subframes, options, progress);
        let subframes = self.subframes(frame);
        let model = subframes[0].genome.colour_model;
        let (first, other): (Vec<_>, Vec<_>) =
            subframes.into_iter().partition(|it| it.genome.colour_model == model);
        if other.is_empty() {
            return render(&first);
        }
        // A histogram has one colour model, so two are cross-faded as pictures.
        let [kept, added] =
            [&first, &other].map(|subframes| subframes.iter().map(|it| it.weight).sum::<f64>());
        Ok(cross_fade(&render(&first)?, &render(&other)?, (added / (kept + added)) as f32))
    }
}

fn cross_fade(from: &Picture, to: &Picture, share: f32) -> Picture {
    let mut mixed = from.image().to_rgba32f();
    mixed.iter_mut().zip(to.image().to_rgba32f().iter()).for_each(|(from, to)| *from += (to - *from) * share);
    let mixed = DynamicImage::from(mixed);
    Picture::from(if from.image().has_alpha() {
        DynamicImage::from(mixed.to_rgba8())
    } else {
        mixed.to_rgb8().into()
    })
}
