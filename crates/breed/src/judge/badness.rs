//! The badness score: named tests, each scaled so that 1 is its threshold. The worst one counts.

use engine::genome::{Camera, Genome};
use engine::render::lyapunov;
use serde::{Deserialize, Serialize};

use super::cloud::Shape;
use super::{PointCloud, Traits};

/// Defines each test once: its reason, and its threshold with the default.
macro_rules! tests {
    ($($reason:ident $name:literal: $threshold:ident = $default:literal, $about:literal;)*) => {
        /// A way in which a flame is bad, in the order of testing.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Reason {
            $(#[doc = $about] $reason,)*
        }

        impl Reason {
            pub const ALL: &[Self] = &[$(Self::$reason),*];

            pub fn name(self) -> &'static str {
                match self { $(Self::$reason => $name,)* }
            }

            /// What its test measures.
            pub fn about(self) -> &'static str {
                match self { $(Self::$reason => $about,)* }
            }

            pub fn threshold_name(self) -> &'static str {
                match self { $(Self::$reason => stringify!($threshold),)* }
            }
        }

        /// Where each test starts to reject. Names that start with `max` are upper limits.
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        #[serde(default, deny_unknown_fields)]
        pub struct Thresholds {
            $(#[doc = $about] pub $threshold: f64,)*
        }

        impl Default for Thresholds {
            fn default() -> Self {
                Self { $($threshold: $default,)* }
            }
        }

        impl Thresholds {
            pub fn of(&self, reason: Reason) -> f64 {
                match reason { $(Reason::$reason => self.$threshold,)* }
            }

            pub fn set(&mut self, reason: Reason, value: f64) {
                match reason { $(Reason::$reason => self.$threshold = value,)* }
            }
        }
    };
}

tests! {
    Expanding "expanding": max_stretch = 1.3, "how much a step stretches, on average: e to the Lyapunov exponent";
    Diverging "diverging": max_escaped = 0.02, "the share of steps that leave all bounds";
    Point "point": min_extent = 0.0001, "the shape's size, relative to its distance from the origin";
    Line "line": min_dimension = 1.15, "the box-counting dimension of what is in view";
    Blank "blank": min_coverage = 0.05, "the share of the picture that is lit";
    WashedOut "washed-out": max_glare = 0.4, "the share of the picture that is nearly white or clipped";
    Flat "flat": min_contrast = 0.035, "the spread of lightness";
    Fog "fog": max_smoothness = 0.56, "the share of the light that lies in featureless areas";
    Noise "noise": max_noise = 0.72, "sampling noise, relative to lightness";
    Drab "drab": min_colour = 0.0, "the mean chroma of what is lit";
    Drifting "drifting": max_drift = 0.12, "the share of points that lie elsewhere 1,500 steps later";
}

impl Reason {
    /// Whether it is found before any picture is made.
    pub fn is_cheap(self) -> bool {
        self < Self::Blank
    }

    /// Whether a flame fails by measuring more than the threshold, not less.
    pub fn has_upper_limit(self) -> bool {
        self.threshold_name().starts_with("max")
    }
}

/// One test's result.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Finding {
    pub reason: Reason,
    pub measured: f64,
    /// Above 1, the test fails.
    pub badness: f64,
}

/// The tests run so far. They stop after the first stage that fails.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Assessment {
    /// The worst of the findings.
    pub badness: f64,
    /// The tests that failed, in the order of testing.
    pub reasons: Vec<Reason>,
    pub findings: Vec<Finding>,
    /// `None` if a cheap test rejected the flame.
    pub traits: Option<Traits>,
}

/// Keeps a measurement of 0 against a lower limit finite, for JSON.
const WORST: f64 = 100.0;

impl Assessment {
    pub fn passes(&self) -> bool {
        self.reasons.is_empty()
    }

    /// The traits of a flame that passed, or its first fault.
    pub fn verdict(self) -> Result<Traits, Reason> {
        match self.reasons.first() {
            Some(&reason) => Err(reason),
            None => self.traits.ok_or(Reason::Blank),
        }
    }

    /// Runs the tests that need no camera. Returns the point cloud if they pass.
    pub fn test_system(&mut self, genome: &Genome, thresholds: &Thresholds, seed: u64) -> Option<PointCloud> {
        if genome.check().is_err() {
            self.fail(Reason::Blank);
            return None;
        }
        if thresholds.max_stretch.is_finite() {
            self.test(Reason::Expanding, lyapunov(genome, seed).exp(), thresholds).then_some(())?;
        }
        let cloud = PointCloud::of(genome, seed);
        let sound = self.test(Reason::Diverging, cloud.escaped(), thresholds)
            && self.test(Reason::Point, cloud.extent(), thresholds);
        sound.then_some(cloud)
    }

    /// Gives the shape that the camera sees, if it is more than a line.
    pub fn test_shape(
        &mut self,
        cloud: &PointCloud,
        camera: &Camera,
        thresholds: &Thresholds,
    ) -> Option<Shape> {
        let shape = cloud.shape(camera);
        self.test(Reason::Line, shape.dimension, thresholds).then_some(shape)
    }

    /// Without `traits` there was no picture at all.
    pub fn test_picture(&mut self, traits: Option<Traits>, thresholds: &Thresholds) {
        let Some(traits) = traits else { return self.fail(Reason::Blank) };
        for (reason, measured) in [
            (Reason::Blank, traits.coverage),
            (Reason::WashedOut, traits.glare),
            (Reason::Flat, traits.contrast),
            (Reason::Fog, traits.smoothness),
            (Reason::Noise, traits.noise),
            (Reason::Drab, traits.colour),
        ] {
            self.test(reason, measured.into(), thresholds);
        }
        self.traits = Some(traits);
    }

    /// This costs half as much as all other tests together, so it is run only on selected flames.
    pub fn test_drift(&mut self, genome: &Genome, thresholds: &Thresholds, seed: u64) -> bool {
        self.test(Reason::Drifting, super::drift::drift(genome, seed), thresholds)
    }

    fn test(&mut self, reason: Reason, measured: f64, thresholds: &Thresholds) -> bool {
        let threshold = thresholds.of(reason);
        let (over, under) =
            if reason.has_upper_limit() { (measured, threshold) } else { (threshold, measured) };
        // `min` also turns a measurement that is not a number into the worst.
        let badness = if over <= 0.0 { 0.0 } else { (over / under).min(WORST) };
        self.record(Finding { reason, measured, badness });
        badness <= 1.0
    }

    fn fail(&mut self, reason: Reason) {
        self.record(Finding { reason, measured: 0.0, badness: WORST });
    }

    fn record(&mut self, finding: Finding) {
        self.badness = self.badness.max(finding.badness);
        self.findings.push(finding);
        if finding.badness > 1.0 {
            self.reasons.push(finding.reason);
        }
    }
}
