//! One candidate, from a draft to a framed, coloured, exposed and judged flame.

use super::colouring::Fit;
use super::operators::{self, Aspect, Definition};
use super::palettes::Scheme;
use super::rng::BreedRng;
use super::taste::NO_TASTE;
use super::{Family, Operator, Settings, colouring, tidy};
use crate::genome::{Genome, Lineage};
use crate::judge::{self, Assessment, Framing, PointCloud, Probe, Reason, Traits, rounded};
use crate::variation::Kind;

/// A flame that passed every test.
#[derive(Clone, Debug)]
pub struct Candidate {
    pub genome: Genome,
    pub traits: Traits,
}

#[derive(Clone, Debug)]
pub struct Parent {
    pub id: String,
    pub genome: Genome,
    pub traits: Option<Traits>,
}

impl Parent {
    pub fn new(id: String, genome: Genome) -> Self {
        Self { id, traits: judge::traits(&genome), genome }
    }
}

/// A flame not yet finished, and what finishing may change.
pub(super) struct Draft {
    pub genome: Genome,
    camera: Camera,
    fit: Fit,
    /// The exposure gain, inherited from a parent that the user made darker or lighter.
    gain: f32,
}

#[derive(Clone, Copy)]
enum Camera {
    Keep,
    /// Keep the camera unless it now frames the flame badly.
    Review,
    Choose(Framing),
}

/// A founder from a recipe.
pub fn random(settings: &Settings, seed: u64) -> Result<Candidate, Reason> {
    let mut rng = BreedRng::new(settings, &NO_TASTE, seed);
    Draft::founder(&mut rng).finish(&mut rng)
}

/// A child of one parent. `Blank` if no operator applies to it.
pub fn mutant(parent: &Parent, settings: &Settings, seed: u64) -> Result<Candidate, Reason> {
    let mut rng = BreedRng::new(settings, &NO_TASTE, seed);
    Draft::child(parent, None, &mut rng).ok_or(Reason::Blank)?.finish(&mut rng)
}

/// A child of two parents, based on the first.
pub fn cross([first, second]: [&Parent; 2], settings: &Settings, seed: u64) -> Result<Candidate, Reason> {
    let mut rng = BreedRng::new(settings, &NO_TASTE, seed);
    Draft::child(first, Some(second), &mut rng).ok_or(Reason::Blank)?.finish(&mut rng)
}

/// The same flame, view and exposure in other colours.
pub fn another_palette(genome: &Genome, settings: &Settings, seed: u64) -> Genome {
    let mut rng = BreedRng::new(settings, &NO_TASTE, seed);
    let mut painted = genome.clone();
    colouring::paint(&mut painted, Scheme::random(&mut rng), &mut rng);
    tidy::round(&mut painted, Some(genome));
    if genome.check().is_ok() {
        colouring::fit(&mut painted, &PointCloud::of(genome, seed), Fit::Arrange);
    }
    painted
}

impl Draft {
    pub fn founder(rng: &mut BreedRng) -> Self {
        let family = Family::choose(rng);
        let (mut genome, framing) = family.draft(rng);
        genome.colour_model = rng.settings.colour_model;
        genome.tone = tidy::tone();
        genome.lineage =
            Lineage { operator: "random".into(), family: family.name().into(), ..Lineage::default() };
        colouring::paint(&mut genome, Scheme::liked(rng, Scheme::random), rng);
        colouring::assign_colours(&mut genome, rng);
        tidy::set_render_settings(&mut genome);
        tidy::round(&mut genome, None);
        Self { genome, camera: Camera::Choose(framing), fit: Fit::Arrange, gain: 1.0 }
    }

    /// A mutant, or with a `mate` a cross. `None` if the settings leave nothing to change.
    pub fn child(parent: &Parent, mate: Option<&Parent>, rng: &mut BreedRng) -> Option<Self> {
        let mut genome = parent.genome.clone();
        genome.lineage.parents = [parent].into_iter().chain(mate).map(|parent| parent.id.clone()).collect();
        genome.lineage.operator.clear();
        let mate = mate.map(|mate| &mate.genome);
        Self::changed(&genome, parent.traits.as_ref(), rng, |genome, rng| operators::apply(genome, mate, rng))
    }

    /// Mutates a candidate again. Its recorded parents stay the flames that were rated.
    pub fn refined(candidate: &Candidate, rng: &mut BreedRng) -> Option<Self> {
        Self::changed(&candidate.genome, Some(&candidate.traits), rng, |genome, rng| {
            operators::apply(genome, None, rng)
        })
    }

    fn changed(
        original: &Genome,
        traits: Option<&Traits>,
        rng: &mut BreedRng,
        change: impl FnOnce(&mut Genome, &mut BreedRng) -> Option<Vec<&'static Definition>>,
    ) -> Option<Self> {
        original.check().ok()?;
        let mut genome = original.clone();
        rng.dimensions = genome.dimensions.max(2);
        let applied = change(&mut genome, rng)?;
        genome.name.clear();
        genome.drop_foreign();
        let mut steps: Vec<&str> = original.lineage.operator.split_terminator('+').collect();
        for step in &applied {
            if !steps.contains(&step.name) {
                steps.push(step.name);
            }
        }
        genome.lineage.operator = steps.join("+");
        tidy::set_render_settings(&mut genome);
        tidy::round(&mut genome, Some(original));

        let changed = |aspect| applied.iter().any(|step| step.changes == aspect);
        let locks = rng.settings.locks;
        let camera = if applied.iter().any(|step| step.name == Operator::REFRAME.name()) {
            Camera::Choose(rng.pick(&[Framing::Whole, Framing::Centred, Framing::Crop, Framing::Crop]))
        } else if locks.camera || !changed(Aspect::Shape) {
            Camera::Keep
        } else if genome.symmetry != original.symmetry || final_kinds(&genome) != final_kinds(original) {
            Camera::Choose(Framing::Centred)
        } else {
            Camera::Review
        };
        let fit = match changed(Aspect::Colours) {
            true if applied.iter().any(|step| step.name == Operator::PALETTE.name()) => Fit::Arrange,
            false if locks.colours => Fit::Keep,
            _ => Fit::Spread,
        };
        Some(Self { genome, camera, fit, gain: traits.map_or(1.0, Traits::exposure_gain) })
    }

    /// Frames, colours and exposes it, stopping at the first stage of tests that it fails.
    pub fn finish(self, rng: &mut BreedRng) -> Result<Candidate, Reason> {
        let Self { mut genome, camera, fit, gain } = self;
        let (thresholds, seed) = (&rng.settings.thresholds, rng.seed());
        let mut assessment = Assessment::default();
        'tests: {
            let Some(mut cloud) = assessment.test_system(&genome, thresholds, seed) else { break 'tests };
            if genome.dimensions > 2 && matches!(camera, Camera::Choose(_)) {
                // Turning about the middle keeps the flame in view as the camera orbits.
                genome.camera.pivot = cloud.middle().iter().map(|&value| rounded(value, 3)).collect();
                genome.camera.perspective = rounded(0.22 / cloud.radius(), 2).min(1.0);
                cloud = PointCloud::of(&genome, seed);
            }
            camera.point(&mut genome, &cloud, seed);
            let Some(shape) = assessment.test_shape(&cloud, &genome.camera, thresholds) else {
                break 'tests;
            };
            colouring::fit(&mut genome, &cloud, fit);
            let traits = Probe::start(&genome, seed).map(|probe| {
                genome.tone = probe.exposure(&genome, gain);
                probe.traits(&genome, shape)
            });
            assessment.test_picture(traits, thresholds);
        }
        assessment.verdict().map(|traits| Candidate { genome, traits })
    }
}

/// The variations of the final xforms.
fn final_kinds(genome: &Genome) -> Vec<Kind> {
    genome
        .finals
        .iter()
        .flat_map(|final_xform| &final_xform.variations)
        .map(|variation| variation.kind)
        .collect()
}

impl Camera {
    fn point(self, genome: &mut Genome, cloud: &PointCloud, seed: u64) {
        // A 3D flame looks solid only when all of it is in view.
        let solid = (genome.dimensions > 2).then_some(Framing::Upright);
        match self {
            Self::Keep => {}
            Self::Choose(framing) => cloud.frame(&mut genome.camera, solid.unwrap_or(framing), seed),
            Self::Review => {
                let mut fresh = genome.camera.clone();
                cloud.frame(&mut fresh, solid.unwrap_or(Framing::Centred), seed);
                if cloud.composition(&genome.camera) < 0.65 * cloud.composition(&fresh) {
                    genome.camera = fresh;
                }
            }
        }
    }
}
