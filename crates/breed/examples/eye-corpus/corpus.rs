//! The eye's training examples: founders, their descendants and their failures.

use engine::genome::Genome;
use engine::render::{RenderOptions, render};
use flamebreed_breed::evolve::{Candidate, Family, Parent, Settings, Strength, Style, mutant, random};
use flamebreed_breed::judge::{self, Reason, Traits};
use image::RgbImage;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

/// The share of the flames that fail a test which are kept.
const FAILURES: f64 = 0.3;

/// A founder or a descendant of one. `None` if it fails a test and is not kept.
pub fn flame(seed: u64) -> Option<Genome> {
    let mut rng = rand_pcg::Pcg64Mcg::seed_from_u64(seed);
    let mut settings = Settings {
        family: Family::all().choose(&mut rng).copied().filter(|_| rng.random_bool(0.25)),
        style: Style::all().choose(&mut rng).copied().filter(|_| rng.random_bool(0.2)),
        strength: *[Strength::Normal, Strength::Bold].choose(&mut rng)?,
        uses_eye: false,
        ..Settings::default()
    };
    if rng.random_bool(FAILURES) {
        for &reason in Reason::ALL {
            settings.thresholds.set(reason, if reason.has_upper_limit() { f64::MAX } else { 0.0 });
        }
    }
    let mut flame = random(&settings, rng.random()).ok()?;
    for _ in 0..*[0, 0, 0, 0, 1, 1, 2, 3, 5].choose(&mut rng)? {
        let Candidate { genome, traits } = flame.clone();
        let parent = Parent { id: String::new(), genome, traits: Some(traits) };
        flame = mutant(&parent, &settings, rng.random()).unwrap_or(flame);
    }
    flame.genome.lineage.parents.clear();
    Some(flame.genome)
}

/// One flame, as the eye and its teacher see it.
pub struct Example {
    /// The noisy picture that the eye is given.
    pub probe: RgbImage,
    /// The picture that the teacher is given.
    pub clean: RgbImage,
    /// The name of the flame's family.
    pub family: String,
    /// Without those that the eye gives.
    traits: Traits,
}

impl Example {
    /// `None` if the flame cannot be rendered.
    pub fn of(genome: &Genome, size: [u32; 2], quality: f64) -> Option<Self> {
        let probed = judge::probed(genome, 0)?;
        let clean = render(&genome.preview(size, quality), &RenderOptions::seeded(1)).ok()?;
        Some(Self {
            probe: probed.picture,
            clean: clean.into_image().into_rgb8(),
            family: genome.lineage.family.clone(),
            traits: probed.traits,
        })
    }

    /// The prior from the measured traits alone.
    pub fn interest(&self) -> f64 {
        self.traits.interest()
    }

    /// By the measured traits alone.
    pub fn distance(&self, other: &Self) -> f64 {
        self.traits.distance(&other.traits)
    }
}
