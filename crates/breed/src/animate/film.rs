//! A film: which flames are seen at each frame.

use anyhow::{Context, Result, ensure};
use engine::genome::{Genome, Interpolation, Scaling};
use engine::render::TemporalSample;

use super::blend::Blend;
use super::error::{FilmError, FilmWarning};
use super::pairing::paired;
use super::shutter;
use super::spin::{self, Turning};

/// How long a loop lasts unless told, on screen and in a file. So does a transition, and the gap between
/// keyframes with no times.
pub const LOOP_SECONDS: f64 = 6.0;
/// Over four days at 25 frames a second.
const MAX_FRAMES: u32 = 10_000_000;

/// How a film's flames are arranged in time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Timeline {
    /// From flame to flame, by their times.
    Keyframes,
    /// Each flame's loop and then its transition to the next, round to the first. One flame loops.
    Ring(Turning),
}

#[derive(Clone, Copy, Debug)]
pub struct Pace {
    pub fps: f64,
    /// The whole film's length, if not its natural one.
    pub seconds: Option<f64>,
}

/// Every frame is a pure function of this and its number.
#[derive(Debug)]
pub struct Film {
    pub(super) flames: Vec<Genome>,
    /// In a ring of several flames, each with the next, with their xforms paired.
    pub(super) transitions: Vec<[Genome; 2]>,
    pub(super) timeline: Timeline,
    pub(super) fps: f64,
    frames: u32,
    /// How far one frame advances: in the keyframes' time, or in a ring's scenes.
    pub(super) step: f64,
}

impl Default for Pace {
    /// The highest usual rate that a GIF can keep exactly.
    fn default() -> Self {
        Self { fps: 25.0, seconds: None }
    }
}

impl Film {
    /// Every flame takes the first one's size.
    pub fn new(mut flames: Vec<Genome>, timeline: Timeline, pace: Pace) -> Result<Self> {
        let size = flames.first().context("there is no flame to animate")?.size();
        for (index, flame) in flames.iter_mut().enumerate() {
            let place = || format!("flame {}", index + 1);
            flame.check().with_context(place)?;
            check_animation(flame).with_context(place)?;
            flame.camera.resize(size);
        }
        let scene = LOOP_SECONDS * pace.fps;
        let (length, natural_frames) = match timeline {
            Timeline::Keyframes => {
                let length = arrange(&mut flames, scene)?;
                (length, length.floor())
            }
            Timeline::Ring(_) => {
                let scenes = if flames.len() == 1 { 1.0 } else { 2.0 * flames.len() as f64 };
                (scenes, scenes * scene)
            }
        };
        let frames = pace.seconds.map_or(natural_frames, |seconds| seconds * pace.fps).round().max(1.0);
        ensure!(frames <= f64::from(MAX_FRAMES), FilmError::TooLong(MAX_FRAMES));
        let step =
            if timeline == Timeline::Keyframes && pace.seconds.is_none() { 1.0 } else { length / frames };
        let is_sequence = timeline != Timeline::Keyframes && flames.len() > 1;
        let neighbours = flames.iter().zip(flames.iter().cycle().skip(1)).filter(|_| is_sequence);
        let transitions = neighbours.map(|(from, to)| paired(from, to)).collect();
        Ok(Self { flames, transitions, timeline, fps: pace.fps, frames: frames as u32, step })
    }

    pub fn frames(&self) -> u32 {
        self.frames
    }

    pub fn size(&self) -> [u32; 2] {
        self.flames[0].size()
    }

    /// Warnings about results that the user may not expect.
    pub fn warnings(&self) -> Vec<FilmWarning> {
        let alone = self.flames.len() == 1;
        let still =
            alone && self.timeline == Timeline::Ring(Turning::Xforms) && !spin::moves(&self.flames[0]);
        let relative = |flame: &Genome| !matches!(flame.tone.scaling, Scaling::Log | Scaling::Binary);
        let warnings = [
            (alone && self.timeline == Timeline::Keyframes, FilmWarning::OneKeyframe),
            (still, FilmWarning::StillLoop),
            (self.flames.iter().any(relative), FilmWarning::RelativeScaling),
        ];
        warnings.into_iter().filter_map(|(applies, warning)| applies.then_some(warning)).collect()
    }

    /// The flame in the middle of a frame.
    pub fn flame(&self, frame: u32) -> Genome {
        let heaviest = self.at(frame.into()).into_iter().max_by(|a, b| a.weight.total_cmp(&b.weight));
        heaviest.map_or_else(|| self.flames[0].clone(), |subframe| subframe.genome)
    }

    /// The temporal samples of a frame.
    pub fn subframes(&self, frame: u32) -> Vec<TemporalSample> {
        let mut subframes =
            shutter::temporal_samples(&self.flame(frame), |offset| self.at(f64::from(frame) + offset));
        if self.timeline == Timeline::Keyframes {
            shutter::tone_as_flam3(&mut subframes);
        }
        subframes
    }

    pub(super) fn at(&self, frame: f64) -> Vec<TemporalSample> {
        let position = frame * self.step;
        match (self.timeline, &self.flames[..]) {
            (Timeline::Keyframes, [only]) => whole(only.clone()),
            (Timeline::Keyframes, keys) => between_keys(keys, keys[0].animation.time + position),
            (Timeline::Ring(turning), [only]) => whole(spin::looped(only, turning, position)),
            (Timeline::Ring(turning), _) => round_ring(&self.transitions, turning, position),
        }
    }
}

/// The temporal samples of a still that is blurred over `degrees` of its loop.
pub fn blurred_still(genome: &Genome, degrees: f64) -> Vec<TemporalSample> {
    let mut genome = genome.clone();
    genome.animation.shutter.open(degrees);
    shutter::temporal_samples(&genome, |degrees| whole(spin::loop_frame(&genome, degrees / 360.0)))
}

fn whole(genome: Genome) -> Vec<TemporalSample> {
    vec![TemporalSample { genome, weight: 1.0 }]
}

fn check_animation(flame: &Genome) -> Result<()> {
    let animation = &flame.animation;
    let settings = [
        ("time", animation.time),
        ("zoom", animation.zoom.exp2().ln()),
        ("hsv_rgb_palette_blend", animation.hsv_rgb_palette_blend),
        ("temporal_filter_width", animation.shutter.width),
        ("temporal_filter_exp", animation.shutter.exponent),
    ];
    for (setting, value) in settings {
        ensure!(value.is_finite(), "{setting} is not a finite number");
    }
    Ok(())
}

/// Puts keyframes in order of time, `gap` apart if they have no times, and returns their span.
fn arrange(keys: &mut [Genome], gap: f64) -> Result<f64> {
    let time = |key: &Genome| key.animation.time;
    if keys.iter().all(|key| time(key) == time(&keys[0])) {
        keys.iter_mut().enumerate().for_each(|(index, key)| key.animation.time = index as f64 * gap);
    }
    keys.sort_by(|a, b| time(a).total_cmp(&time(b)));
    for pair in keys.windows(2) {
        ensure!(time(&pair[0]) < time(&pair[1]), FilmError::SameTime(time(&pair[0])));
    }
    Ok(time(&keys[keys.len() - 1]) - time(&keys[0]))
}

fn between_keys(keys: &[Genome], time: f64) -> Vec<TemporalSample> {
    let next = keys.partition_point(|key| key.animation.time <= time).clamp(1, keys.len() - 1);
    let [from, to] = [&keys[next - 1].animation, &keys[next].animation];
    // The shutter interval extends past the first and last keyframes, where the blend is extrapolated.
    let t = ((time - from.time) / (to.time - from.time)).clamp(-1.0, 2.0);
    let smooth = from.interpolation == Interpolation::Smooth && next >= 2 && next + 1 < keys.len();
    let reach = if smooth { 2 } else { 1 };
    let mut subframes = Blend::new(&keys[next - reach..next + reach].iter().collect::<Vec<_>>()).at(t);
    subframes.iter_mut().for_each(|subframe| spin::add_waves(&mut subframe.genome, t));
    subframes
}

fn round_ring(transitions: &[[Genome; 2]], turning: Turning, position: f64) -> Vec<TemporalSample> {
    let scene = position.floor().rem_euclid(2.0 * transitions.len() as f64) as usize;
    let phase = position - position.floor();
    let [from, to] = &transitions[scene / 2 % transitions.len()];
    if scene.is_multiple_of(2) {
        return whole(spin::looped(from, turning, phase));
    }
    let blend = Blend::transition(from, to);
    // The blend starts and ends at rest, so at each end only the loop's own turning is seen.
    let mut subframes = blend.at(phase * phase * (3.0 - 2.0 * phase));
    for subframe in &mut subframes {
        spin::spin(&mut subframe.genome, blend.ends(), [from.dimensions, to.dimensions], turning, phase);
    }
    subframes
}
