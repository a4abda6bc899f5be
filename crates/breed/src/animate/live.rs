//! A film without end, which is given each flame while the one before is playing.

use std::sync::Arc;

use engine::genome::{Genome, InterpolationType};
use engine::render::TemporalSample;

use super::blend::{Blend, prefer_oklab};
use super::movement::{self, Movement};
use super::pairing::paired;
use super::spin::{self, Turning};
use crate::judge::{self, Traits};

/// Every flame is given this size, so that their cameras can be blended.
const SIZE: [u32; 2] = [640, 360];
/// The share of the poorer flame's coverage, structure and contrast that a transition must keep.
const MIN_KEPT: f32 = 0.5;
/// A cross-fade's length, in loops.
const FADE: f64 = 0.2;

/// A flame's loop, and the way into it from the flame before.
pub struct Clip {
    pub id: String,
    /// As it was given.
    pub genome: Genome,
    /// With its movement written into it.
    moving: Genome,
    movement: Movement,
    still: Option<Traits>,
    /// `None` if every blend collapses on the way, so that the pictures are cross-faded.
    entrance: Option<Transition>,
}

struct Transition {
    blend: Blend,
    /// For each end whose camera moves, its dimensions.
    cameras: [Option<usize>; 2],
}

impl Transition {
    fn new(from: &Clip, to: &Clip, kind: InterpolationType) -> Self {
        let [mut first, second] = paired(&from.moving, &to.moving);
        first.animation.interpolation_type = kind;
        prefer_oklab(&mut first);
        let cameras =
            [from, to].map(|end| (end.movement == Movement::Camera).then_some(end.moving.dimensions));
        Self { blend: Blend::transition(&first, &second), cameras }
    }

    /// The blend starts and ends at rest, so at each end only that loop's own movement is seen.
    fn at(&self, phase: f64) -> Vec<TemporalSample> {
        let mut samples = self.blend.at(smoothstep(phase));
        for sample in &mut samples {
            spin::spin(&mut sample.genome, self.blend.ends(), [2; 2], Turning::Xforms, phase);
            spin::turn_camera(&mut sample.genome, self.cameras, phase);
        }
        samples
    }

    fn holds(&self, ends: [&Traits; 2]) -> bool {
        let is_kept = |frame: Traits| ends.iter().any(|end| movement::kept(end, &frame) >= MIN_KEPT);
        [0.5, 0.35, 0.65, 0.2, 0.8]
            .into_iter()
            .flat_map(|phase| self.at(phase))
            .all(|sample| judge::traits(&sample.genome).is_some_and(is_kept))
    }
}

fn smoothstep(t: f64) -> f64 {
    t * t * (3.0 - 2.0 * t)
}

impl Clip {
    /// Measures some dozens of small frames, to choose the movement and the transition.
    pub fn new(id: String, genome: Genome, after: Option<&Self>) -> Self {
        let sized = genome.clone().with_size(SIZE[0], SIZE[1]);
        let movement = Movement::suited_to(&sized);
        let (moving, still) = (movement.written_into(&sized), judge::traits(&sized));
        let mut clip = Self { id, genome, moving, movement, still, entrance: None };
        clip.entrance = after.and_then(|before| {
            let ends = [before.still.as_ref()?, clip.still.as_ref()?];
            [InterpolationType::Log, InterpolationType::Linear]
                .into_iter()
                .map(|kind| Transition::new(before, &clip, kind))
                .find(|transition| transition.holds(ends))
        });
        clip
    }

    fn at(&self, phase: f64, weight: f64) -> TemporalSample {
        TemporalSample { genome: spin::looped(&self.moving, self.movement.turning(), phase), weight }
    }
}

/// A place in the film. A copy is cheap, and stays at its place.
#[derive(Clone)]
pub struct Playhead {
    clip: Arc<Clip>,
    /// How far round its loop it is.
    phase: f64,
    /// It was made to follow `clip`.
    next: Option<Arc<Clip>>,
    state: State,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Looping,
    /// Looping, until there is a next clip to fade to.
    Leaving,
    /// In the next clip's transition, for one turn of the phase.
    Blending,
    /// The next clip's loop has been fading in for this many loops.
    Fading(f64),
}

impl Playhead {
    pub fn new(clip: Arc<Clip>) -> Self {
        Self { clip, phase: 0.0, next: None, state: State::Looping }
    }

    /// While this is true, the loop repeats.
    pub fn wants_a_clip(&self) -> bool {
        self.next.is_none()
    }

    pub fn follow_with(&mut self, clip: Arc<Clip>) {
        debug_assert!(self.wants_a_clip());
        self.next = Some(clip);
    }

    /// The clip that the picture is most like.
    pub fn clip(&self) -> &Arc<Clip> {
        let is_past_halfway = match self.state {
            State::Blending => self.phase >= 0.5,
            State::Fading(time) => time >= FADE / 2.0,
            _ => false,
        };
        self.next.as_ref().filter(|_| is_past_halfway).unwrap_or(&self.clip)
    }

    /// Whether it is on its way from one clip to the next.
    pub fn is_between_clips(&self) -> bool {
        matches!(self.state, State::Blending | State::Fading(_))
    }

    /// Leaves this loop as soon as there is a next clip. Returns false if it is between clips.
    pub fn leave(&mut self) -> bool {
        let is_looping = !self.is_between_clips();
        if is_looping {
            self.state = State::Leaving;
        }
        is_looping
    }

    /// Moves on by this share of a loop.
    pub fn advance(&mut self, loops: f64) {
        let has_wrapped = self.phase + loops >= 1.0;
        self.phase = (self.phase + loops).fract();
        let Some(next) = self.next.clone() else { return };
        match self.state {
            State::Looping if has_wrapped && next.entrance.is_some() => self.state = State::Blending,
            State::Looping if has_wrapped => self.state = State::Fading(0.0),
            State::Leaving => self.state = State::Fading(0.0),
            State::Blending if has_wrapped => *self = Self { phase: self.phase, ..Self::new(next) },
            State::Fading(time) if time + loops >= FADE => {
                *self = Self { phase: (time + loops).fract(), ..Self::new(next) }
            }
            State::Fading(time) => self.state = State::Fading(time + loops),
            State::Looping | State::Blending => {}
        }
    }

    /// The flames whose pictures, mixed by their weights, are the frame.
    pub fn flames(&self) -> Vec<TemporalSample> {
        let entrance = self.next.as_ref().and_then(|next| next.entrance.as_ref());
        match (self.state, &self.next, entrance) {
            (State::Blending, _, Some(transition)) => transition.at(self.phase),
            (State::Fading(time), Some(next), _) => {
                let share = smoothstep(time / FADE);
                vec![self.clip.at(self.phase, 1.0 - share), next.at(time, share)]
            }
            _ => vec![self.clip.at(self.phase, 1.0)],
        }
    }
}

#[cfg(test)]
mod tests {
    use engine::genome::{Affine, Xform};

    use super::*;

    fn clip(id: &str, scale: f64, after: Option<&Clip>) -> Arc<Clip> {
        let corner = |offset| Xform { affine: Affine::similarity(0.0, scale, offset), ..Xform::default() };
        let mut genome = Genome::new([[0.0, -0.5], [0.5, 0.4], [-0.5, 0.4]].map(corner).into());
        judge::frame(&mut genome, 1);
        genome.camera.scale *= 0.6;
        Arc::new(Clip::new(id.into(), genome, after))
    }

    #[test]
    fn a_loop_repeats_until_it_has_a_successor_and_then_flows_into_it_with_no_jump() {
        let first = clip("a", 0.55, None);
        let mut playhead = Playhead::new(first.clone());
        let (mut ids, mut before) = (String::new(), playhead.flames());
        for step in 1..=400 {
            if step == 150 {
                playhead.follow_with(clip("b", 0.6, Some(&first)));
            }
            playhead.advance(0.01 + 1e-9);
            let now = playhead.flames();
            assert_eq!(now.len(), 1, "similar flames blend, and do not fade");
            // A turn of 3.6 degrees moves no coefficient by more than 0.04.
            for xform in &now[0].genome.xforms {
                let is_near = |old: &Xform| {
                    old.affine.coefs().iter().zip(xform.affine.coefs()).all(|(a, b)| (a - b).abs() < 0.06)
                };
                assert!(before[0].genome.xforms.iter().any(is_near), "a jump at step {step}");
            }
            ids += if step % 40 == 0 { &playhead.clip().id } else { "" };
            before = now;
        }
        assert_eq!(ids, "aaaaaabbbb");
        assert!(playhead.wants_a_clip());
    }

    #[test]
    fn red_becomes_cyan_through_no_green() {
        let painted = |id: &str, colour, after| {
            let palette = engine::genome::Palette::even(&[colour]);
            Clip::new(id.into(), Genome { palette, ..clip(id, 0.55, None).genome.clone() }, after)
        };
        let red = painted("a", [250.0, 60.0, 40.0], None);
        let entrance = painted("b", [40.0, 220.0, 210.0], Some(&red)).entrance.unwrap();
        for step in 1..10 {
            let [red, green, blue, _] = entrance.at(f64::from(step) / 10.0)[0].genome.palette.table()[0];
            assert!(green < red.max(blue) + 20.0, "{red} {green} {blue}");
        }
    }

    #[test]
    fn leaving_fades_from_wherever_the_loop_is() {
        let first = clip("a", 0.55, None);
        let mut playhead = Playhead::new(first.clone());
        playhead.advance(0.3);
        assert!(playhead.leave());
        playhead.follow_with(clip("b", 0.6, Some(&first)));
        playhead.advance(0.01);
        playhead.advance(FADE / 2.0);
        let weights: Vec<f64> = playhead.flames().iter().map(|flame| flame.weight).collect();
        assert_eq!(weights, [0.5, 0.5]);
        playhead.advance(FADE / 2.0);
        assert_eq!((playhead.flames().len(), playhead.clip().id.as_str()), (1, "b"));
    }
}
