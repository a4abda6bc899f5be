//! The eye's training examples, for tools/eye/corpus.rs: founders, their descendants and their failures.

use std::path::Path;

use engine::format::{ReadError, read_flames, to_ron_list};
use engine::genome::Genome;
use engine::render::{RenderOptions, render};
use image::RgbImage;

use super::rng::BreedRng;
use super::taste::NO_TASTE;
use super::{Candidate, Family, Parent, Settings, Strength, Style, mutant, random};
use crate::judge::{self, Reason, Traits};

/// The share of the flames that fail a test which are kept.
const FAILURES: f64 = 0.3;

/// A founder or a descendant of one. `None` if it fails a test and is not kept.
pub fn flame(seed: u64) -> Option<Genome> {
    let usual = Settings::default();
    let mut rng = BreedRng::new(&usual, &NO_TASTE, seed);
    let mut settings = Settings {
        family: rng.chance(0.5).then(|| rng.pick(&Family::all())),
        style: rng.chance(0.2).then(|| rng.pick(&Style::all())),
        strength: rng.pick(&[Strength::Normal, Strength::Bold]),
        uses_eye: false,
        ..Settings::default()
    };
    if rng.chance(FAILURES) {
        for &reason in Reason::ALL {
            settings.thresholds.set(reason, if reason.has_upper_limit() { f64::MAX } else { 0.0 });
        }
    }
    let mut flame = random(&settings, rng.seed()).ok()?;
    for _ in 0..rng.pick(&[0, 0, 0, 0, 1, 1, 2, 3, 5]) {
        let Candidate { genome, traits } = flame.clone();
        let parent = Parent { id: String::new(), genome, traits: Some(traits) };
        flame = mutant(&parent, &settings, rng.seed()).unwrap_or(flame);
    }
    flame.genome.lineage.parents.clear();
    Some(flame.genome)
}

/// The flames of a file.
pub fn read(path: &Path) -> Result<Vec<Genome>, ReadError> {
    Ok(read_flames(path)?.genomes)
}

/// The flames as one RON list.
pub fn to_ron(genomes: &[Genome]) -> String {
    to_ron_list(genomes)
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
