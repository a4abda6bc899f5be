//! `flamebreed animate`.

mod look;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use anyhow::{Result, ensure};
use breed::animate::{
    Container, FILM_QUALITY, Film, FrameJob, Movement, Pace, Timeline, Turning, prefer_oklab,
};
use engine::genome::Genome;
use engine::render::{Progress, RenderOptions};
use look::Look;

use super::config::Config;
use super::input::Reader;
use super::output::{is_folder, print, warn};
use super::population::report_damage;
use super::{Common, WrongUse, progress, signals, values};

const TURNINGS: [(&str, Turning); 3] =
    [("xforms", Turning::Xforms), ("camera", Turning::Camera), ("both", Turning::Both)];

/// The favourites are framed for stills, and would take hours at a still's size.
const FAVOURITES_SIZE: [u32; 2] = [1280, 720];

const EXAMPLES: &str = "\
Examples:
  flamebreed animate --sequence -o favourites.mp4
  flamebreed animate --loop flame.ron --size 480x270 --quality 200 -o loop.gif
  flamebreed animate --loop space.ron --turn camera -o orbit.webm
  flamebreed animate keyframes.flam3 --frames 0..100 -o frames

A run that is stopped carries on when the same command is given again.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, group = clap::ArgGroup::new("ring"))]
pub struct Options {
    /// Flames; without --loop or --sequence they are keyframes, placed by their times
    #[arg(value_name = "FILE", required_unless_present_any = ["sequence", "set"])]
    files: Vec<PathBuf>,
    /// Makes a sequence of the flames of this set
    #[arg(long, value_name = "SET", conflicts_with_all = ["files", "smooth"])]
    set: Option<String>,
    /// A .gif, an animated .png, an .mp4 or .webm (with ffmpeg), or a folder for PNG frames
    #[arg(short, long, value_name = "OUT", required_unless_present = "dry_run")]
    out: Option<PathBuf>,
    /// Turns one flame through a full circle, so that the last frame leads into the first
    #[arg(long = "loop", group = "ring")]
    looped: bool,
    /// Plays each flame's loop and a transition to the next, round to the first; with no FILE, the favourites
    #[arg(long, group = "ring")]
    sequence: bool,
    /// What a loop turns. The camera goes round a solid, or about the middle of a flat flame [default: the
    /// flame's own motion, or else the xforms, which only sway if a bred flame would collapse]
    #[arg(long, value_name = "WHAT", requires = "ring", value_parser = values::named(&TURNINGS))]
    turn: Option<Turning>,
    /// Takes only this flame of each file, counting from 0
    #[arg(long, value_name = "N", requires = "files")]
    index: Option<usize>,
    /// Frames a second
    #[arg(long, value_name = "N", default_value_t = Pace::default().fps, value_parser = values::fps)]
    fps: f64,
    /// The whole film's length [default: 6 for each loop and transition; keyframes' times are frames]
    #[arg(long, value_name = "S", value_parser = values::positive)]
    seconds: Option<f64>,
    /// Only frames A up to but not including B, counting from 0; also A..=B, A.., ..B or A
    #[arg(long, value_name = "A..B", value_parser = values::frames)]
    frames: Option<Range<u32>>,
    /// Keeps the frames of a one-file film in this folder, and uses those already there
    #[arg(long, value_name = "DIR")]
    frame_dir: Option<PathBuf>,
    /// Deletes the frames that exist, instead of carrying on from them
    #[arg(long, conflicts_with = "frames")]
    restart: bool,
    /// Prints the number of frames, and renders nothing
    #[arg(long)]
    dry_run: bool,
    /// Leaves the background out, in frames, .png and .webm
    #[arg(long)]
    transparent: bool,
    #[command(flatten)]
    reader: Reader,

    #[command(flatten)]
    look: Look,
}

pub fn run(options: Options, common: &Common) -> Result<ExitCode> {
    let film = options.film()?;
    film.warnings().into_iter().map(super::advice::film_warning).for_each(warn);
    let asked = options.frames.clone().unwrap_or(0..u32::MAX);
    let frames = asked.start..asked.end.min(film.frames());
    ensure!(
        !frames.is_empty(),
        "--frames starts at {}, but the last frame is {}",
        asked.start,
        film.frames() - 1
    );
    match options.out.as_deref().filter(|_| !options.dry_run) {
        None => print(frames.len())?,
        Some(out) => {
            // Parts that are rendered at other times or on other machines must share their seed.
            let mut settings = RenderOptions::seeded(common.seed.unwrap_or(0));
            settings.transparent = options.transparent;
            options.deliver(&film, frames, &settings, out)?;
            print(out.display())?;
        }
    }
    Ok(ExitCode::SUCCESS)
}

impl Options {
    fn film(&self) -> Result<Film> {
        let mut flames = if self.files.is_empty() { self.favourites()? } else { self.given()? };
        if self.looped && flames.len() > 1 {
            warn(format!(
                "looping the first of {} flames; --index picks another, --sequence joins them",
                flames.len()
            ));
            flames.truncate(1);
        }
        let is_ring = self.looped || self.sequence || self.set.is_some();
        for flame in &mut flames {
            if is_ring {
                prefer_oklab(flame);
            }
            // --turn overrides the flame's own motion.
            flame.animation.motion.take_if(|_| self.turn.is_some());
            self.look.apply(flame);
        }
        if is_ring && self.turn.is_none() {
            // A flame that a person made may have been made for the full turn, as the Electric Sheep are.
            let is_ours =
                |flame: &&mut Genome| !flame.lineage.family.is_empty() || flame.animation.motion.is_some();
            for flame in flames.iter_mut().filter(is_ours) {
                *flame = Movement::of_xforms(flame).written_into(flame);
            }
        }
        let timeline =
            if is_ring { Timeline::Ring(self.turn.unwrap_or_default()) } else { Timeline::Keyframes };
        Film::new(flames, timeline, Pace { fps: self.fps, seconds: self.seconds })
    }

    fn given(&self) -> Result<Vec<Genome>> {
        let batch = self.reader.read_index(&self.files, self.index);
        ensure!(!batch.failed, "no film was made, since not every flame could be read");
        Ok(batch.genomes())
    }

    fn favourites(&self) -> Result<Vec<Genome>> {
        let mut population = self.reader.population.open(&Config::load()?)?;
        let [width, height] = FAVOURITES_SIZE;
        let for_film =
            |id: &String| Ok(population.genome(id)?.with_size(width, height).with_quality(FILM_QUALITY));
        let ids = self.set.as_ref().map_or_else(|| Ok(population.favourites()), |set| population.set(set))?;
        let flames = ids.iter().map(for_film).collect::<Result<Vec<_>>>();
        report_damage(&mut population);
        let flames = flames?;
        ensure!(!flames.is_empty(), "there are no favourites yet: rate some flames 4 or 5, or name files");
        Ok(flames)
    }

    fn deliver(&self, film: &Film, frames: Range<u32>, settings: &RenderOptions, out: &Path) -> Result<()> {
        let (container, folder) = if is_folder(out) {
            let advice = format!("--frame-dir is for a one-file film, but {} is a folder", out.display());
            ensure!(self.frame_dir.is_none(), WrongUse::new(advice));
            (None, out.to_owned())
        } else {
            let container = Container::of(out).map_err(|advice| WrongUse::new(advice.to_string()))?;
            container.check(film, self.transparent)?;
            (Some(container), self.frame_dir.clone().unwrap_or_else(|| FrameJob::folder_for(out)))
        };
        let job = FrameJob::new(film, frames.clone(), settings, &folder, self.restart)?;
        if job.missing() < frames.len() {
            eprintln!("{} of the {} frames exist already", frames.len() - job.missing(), frames.len());
        }
        let stop = signals::stop_flag()?;
        let blanks = watched(&format!("Rendering {} frames", job.missing()), &job, &stop, FrameJob::render)?;
        if blanks > 0 {
            warn(format!("{blanks} of the frames are blank: the flame diverges there, or is out of frame"));
        }
        if let Some(container) = container {
            watched("Packing", &job, &stop, |job, it| job.pack(container, out, it))?;
            if self.frame_dir.is_none() {
                job.tidy();
            }
        }
        Ok(())
    }
}

/// Does `work` under a progress bar, unless the user stops it.
fn watched<'a, T>(
    label: &str,
    job: &FrameJob<'a>,
    stop: &AtomicBool,
    work: impl FnOnce(&FrameJob<'a>, &Progress) -> Result<T>,
) -> Result<T> {
    let progress = Progress::default();
    let poll = || {
        if stop.load(Relaxed) {
            progress.cancel();
            job.abandon();
        }
        progress.fraction()
    };
    let result = progress::watch(label, poll, || work(job, &progress));
    ensure!(
        result.is_ok() || !stop.load(Relaxed),
        "stopped; the same command (without --restart) carries on from here"
    );
    result
}
