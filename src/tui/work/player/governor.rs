//! Fits the frames to the machine and the terminal, by feedback from what each one cost.
//!
//! The samples take whatever time is left in a frame's budget, so quality follows the load at once. Size
//! and rate change seldom, by steps along a fixed ladder: size first, since a lower rate shows more.

/// The highest rate. Every other is a whole fraction of it.
pub const FRAMES_A_SECOND: f64 = 25.0;

/// Samples a pixel. Below the least, a smaller picture looks better; above the most, none looks better.
const MIN_QUALITY: f64 = 4.0;
const MAX_QUALITY: f64 = 150.0;
const MAX_PIXELS: f64 = 1920.0 * 1080.0;
const FIRST_PIXELS: f64 = 640.0 * 360.0;
/// Size falls to the first of these, then the rate halves, then size falls to the second.
const SMALL_PIXELS: [f64; 2] = [400.0 * 225.0, 200.0 * 112.0];
/// The area of each size, relative to the one before.
const SHRINK: f64 = 0.7;
/// The share of the time that may go to waiting for the terminal.
const MAX_SENDING: f64 = 0.7;
/// A better level is taken only if its predicted load stays below this for so many seconds.
const SPARE_LOAD: f64 = 0.75;
const SPARE_SECONDS: f64 = 3.0;
/// Frames that must show an overload before a worse level is taken.
const OVERLOADED_FRAMES: u32 = 5;

/// One rung of the ladder.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Level {
    pub size: [u32; 2],
    /// The frame lasts this many of the shortest frames.
    pub stride: u32,
}

impl Level {
    pub fn seconds(self) -> f64 {
        f64::from(self.stride) / FRAMES_A_SECOND
    }

    fn pixels(self) -> f64 {
        f64::from(self.size[0]) * f64::from(self.size[1])
    }
}

/// The seconds that one frame took.
#[derive(Clone, Copy)]
pub struct Cost {
    pub quality: f64,
    pub sampling: f64,
    /// Resolving and encoding, which do not depend on the quality.
    pub fixed: f64,
}

/// An exponential moving average, which starts at its first value.
#[derive(Clone, Copy, Default)]
struct Average(Option<f64>);

impl Average {
    fn add(&mut self, value: f64) {
        self.0 = Some(self.0.map_or(value, |old| old + 0.15 * (value - old)));
    }

    fn get(self) -> f64 {
        self.0.unwrap_or(0.0)
    }
}

pub struct Governor {
    /// The best first.
    ladder: Vec<Level>,
    rung: usize,
    /// Seconds for one sample, and for the rest of a frame and for sending it at this level.
    sample: Average,
    fixed: Average,
    sending: Average,
    overloaded_frames: u32,
    spare_seconds: f64,
    /// How long to wait before a better level. It doubles whenever one proves too much.
    patience: f64,
    has_just_risen: bool,
}

impl Governor {
    /// For frames of at most `size`, or of just that size if it `is_fixed`.
    pub fn new(size: [u32; 2], is_fixed: bool) -> Self {
        let mut level = Level { size, stride: 1 };
        let scaled = |area: f64| size.map(|side| ((f64::from(side) * area.sqrt()).round() as u32).max(1));
        let mut area = if is_fixed { 1.0 } else { (MAX_PIXELS / level.pixels()).min(1.0) };
        let mut ladder = Vec::new();
        for (stride, least) in
            [(1, SMALL_PIXELS[0]), (2, SMALL_PIXELS[1]), (3, f64::MAX), (5, f64::MAX), (10, f64::MAX)]
        {
            loop {
                level = Level { size: scaled(area), stride };
                ladder.push(level);
                if is_fixed || level.pixels() * SHRINK < least {
                    break;
                }
                area *= SHRINK;
            }
        }
        let rung = ladder.iter().position(|level| level.pixels() <= FIRST_PIXELS).unwrap_or(0);
        let unknown = Average::default();
        Self {
            ladder,
            rung,
            sample: unknown,
            fixed: unknown,
            sending: unknown,
            overloaded_frames: 0,
            spare_seconds: 0.0,
            patience: SPARE_SECONDS,
            has_just_risen: false,
        }
    }

    pub fn level(&self) -> Level {
        self.ladder[self.rung]
    }

    /// The quality that fits, given `supply` seconds of work a second and a queue that is `fill` full.
    pub fn quality(&self, supply: f64, fill: f64) -> f64 {
        let level = self.level();
        // Spending less while the queue is low is what refills it.
        let budget = supply * level.seconds() * (0.6 + 0.4 * fill);
        let affordable = |sample| (budget - self.fixed.get()) / (sample * level.pixels());
        self.sample.0.map_or(MIN_QUALITY, affordable).clamp(MIN_QUALITY / 2.0, MAX_QUALITY)
    }

    /// Records how long the terminal took to accept a frame.
    pub fn sent(&mut self, level: Level, seconds: f64) {
        if level == self.level() {
            self.sending.add(seconds);
        }
    }

    /// Records a frame's cost, and changes the level if that is due.
    pub fn rendered(&mut self, level: Level, cost: Cost, supply: f64) {
        if level != self.level() {
            return;
        }
        self.sample.add((cost.sampling / (cost.quality * level.pixels())).max(1e-12));
        self.fixed.add(cost.fixed);
        let work = self.fixed.get() + MIN_QUALITY * level.pixels() * self.sample.get();
        let load = (work / supply).max(self.sending.get() / MAX_SENDING) / level.seconds();

        self.overloaded_frames = if load > 1.0 { self.overloaded_frames + level.stride } else { 0 };
        let better = self.ladder[self.rung.saturating_sub(1)];
        let growth = better.pixels() / level.pixels() * level.seconds() / better.seconds();
        self.spare_seconds =
            if load * growth < SPARE_LOAD { self.spare_seconds + level.seconds() } else { 0.0 };

        if self.overloaded_frames >= OVERLOADED_FRAMES && self.rung + 1 < self.ladder.len() {
            self.patience = if self.has_just_risen { (2.0 * self.patience).min(60.0) } else { self.patience };
            self.step_to(self.rung + 1);
        } else if self.spare_seconds >= self.patience && self.rung > 0 {
            self.step_to(self.rung - 1);
        }
    }

    fn step_to(&mut self, rung: usize) {
        let growth = self.ladder[rung].pixels() / self.level().pixels();
        for average in [&mut self.fixed, &mut self.sending] {
            average.0 = average.0.map(|seconds| seconds * growth);
        }
        self.has_just_risen = rung < self.rung;
        (self.rung, self.overloaded_frames, self.spare_seconds) = (rung, 0, 0.0);
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// Seconds for a sample, to resolve a pixel, and to send a pixel.
    #[derive(Clone, Copy, Debug)]
    struct Machine([f64; 3]);

    impl Machine {
        /// Runs for some frames, and returns the last one's share of the time for work and for sending.
        fn run(self, governor: &mut Governor, supply: f64, frames: usize) -> [f64; 2] {
            let [sample, resolve, send] = self.0;
            let mut loads = [0.0; 2];
            for _ in 0..frames {
                let (level, quality) = (governor.level(), governor.quality(supply, 1.0));
                let pixels = level.pixels();
                let cost = Cost { quality, sampling: quality * pixels * sample, fixed: pixels * resolve };
                governor.sent(level, pixels * send);
                governor.rendered(level, cost, supply);
                loads =
                    [(cost.sampling + cost.fixed) / supply, pixels * send].map(|time| time / level.seconds());
            }
            loads
        }
    }

    proptest! {
        #[test]
        fn any_machine_settles_at_a_level_that_keeps_up(
            sample in 2e-9..1e-7, resolve in 1e-8..5e-7, send in 0.0..5e-6, supply in 0.2..8.0,
        ) {
            let (machine, mut governor) = (Machine([sample, resolve, send]), Governor::new([1600, 900], false));
            machine.run(&mut governor, supply, 1500);
            let settled = governor.level();
            for _ in 0..300 {
                let loads = machine.run(&mut governor, supply, 1);
                prop_assert!(loads.iter().all(|&load| load < 1.001), "{loads:?}");
                prop_assert_eq!(governor.level(), settled);
            }
        }
    }

    #[test]
    fn size_is_given_up_before_rate_and_comes_back() {
        let mut governor = Governor::new([1280, 720], false);
        let quick = Machine([2e-9, 1e-8, 0.0]);
        quick.run(&mut governor, 2.0, 600);
        assert_eq!(governor.level(), Level { size: [1280, 720], stride: 1 });
        Machine([2e-9, 1e-8, 1.5e-7]).run(&mut governor, 2.0, 100);
        assert!(governor.level().size[0] < 640 && governor.level().stride == 1);
        quick.run(&mut governor, 2.0, 1500);
        assert_eq!(governor.level().size, [1280, 720]);
    }

    #[test]
    fn a_fixed_size_gives_up_only_rate() {
        let mut governor = Governor::new([640, 360], true);
        Machine([2e-8, 3e-7, 0.0]).run(&mut governor, 1.0, 100);
        assert_eq!(governor.level(), Level { size: [640, 360], stride: 3 });
    }
}
