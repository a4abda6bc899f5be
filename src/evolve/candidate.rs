//! One candidate, from its first sketch to a framed, coloured, exposed and judged flame.

use super::colouring::Fit;
use super::draw::Draw;
use super::operators::{self, Aspect, Definition};
use super::palettes::Scheme;
use super::taste::NO_TASTE;
use super::{Family, Operator, Settings, colouring, tidy};
use crate::genome::{Genome, Lineage};
use crate::judge::{self, Assessment, Framing, Probe, Reason, Survey, Traits, rounded};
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
pub(super) struct Sketch {
    pub genome: Genome,
    camera: Camera,
    fit: Fit,
    /// A parent that someone made darker or lighter has such children.
    gain: f32,
}

#[derive(Clone, Copy)]
enum Camera {
    Keep,
    /// Keep it unless the shape has moved out from under it.
    Review,
    Choose(Framing),
}

/// A founder from a recipe.
pub fn random(settings: &Settings, seed: u64) -> Result<Candidate, Reason> {
    let mut draw = Draw::new(settings, &NO_TASTE, seed);
    Sketch::founder(&mut draw).finish(&mut draw)
}

/// A child of one parent. `Blank` if no operator applies to it.
pub fn mutant(parent: &Parent, settings: &Settings, seed: u64) -> Result<Candidate, Reason> {
    let mut draw = Draw::new(settings, &NO_TASTE, seed);
    Sketch::child(parent, None, &mut draw).ok_or(Reason::Blank)?.finish(&mut draw)
}

/// A child of two parents, which takes most after the first.
pub fn cross([first, second]: [&Parent; 2], settings: &Settings, seed: u64) -> Result<Candidate, Reason> {
    let mut draw = Draw::new(settings, &NO_TASTE, seed);
    Sketch::child(first, Some(second), &mut draw).ok_or(Reason::Blank)?.finish(&mut draw)
}

/// The same flame, view and exposure in other colours.
pub fn another_palette(genome: &Genome, settings: &Settings, seed: u64) -> Genome {
    let mut draw = Draw::new(settings, &NO_TASTE, seed);
    let mut painted = genome.clone();
    colouring::paint(&mut painted, Scheme::random(&mut draw), &mut draw);
    tidy::round(&mut painted, Some(genome));
    if genome.check().is_ok() {
        colouring::fit(&mut painted, &Survey::of(genome, seed), Fit::Arrange);
    }
    painted
}

impl Sketch {
    pub fn founder(draw: &mut Draw) -> Self {
        let family = Family::choose(draw);
        let (mut genome, framing) = family.sketch(draw);
        genome.colour_model = draw.settings.colour_model;
        genome.tone = tidy::tone();
        genome.lineage =
            Lineage { parents: Vec::new(), operator: "random".into(), family: family.name().into() };
        colouring::paint(&mut genome, Scheme::liked(draw, Scheme::random), draw);
        colouring::deal(&mut genome, draw);
        tidy::dress(&mut genome);
        tidy::round(&mut genome, None);
        Self { genome, camera: Camera::Choose(framing), fit: Fit::Arrange, gain: 1.0 }
    }

    /// A mutant, or with a `mate` a cross. `None` if the settings leave nothing to change.
    pub fn child(parent: &Parent, mate: Option<&Parent>, draw: &mut Draw) -> Option<Self> {
        let mut genome = parent.genome.clone();
        genome.lineage.parents = [parent].into_iter().chain(mate).map(|parent| parent.id.clone()).collect();
        genome.lineage.operator.clear();
        let mate = mate.map(|mate| &mate.genome);
        Self::changed(&genome, parent.traits.as_ref(), draw, |genome, draw| {
            operators::apply(genome, mate, draw)
        })
    }

    /// A candidate taken one step further. It is still a child of the flames that were rated.
    pub fn refined(candidate: &Candidate, draw: &mut Draw) -> Option<Self> {
        Self::changed(&candidate.genome, Some(&candidate.traits), draw, |genome, draw| {
            operators::apply(genome, None, draw)
        })
    }

    fn changed(
        original: &Genome,
        looks: Option<&Traits>,
        draw: &mut Draw,
        change: impl FnOnce(&mut Genome, &mut Draw) -> Option<Vec<&'static Definition>>,
    ) -> Option<Self> {
        original.check().ok()?;
        let mut genome = original.clone();
        draw.dimensions = genome.dimensions.max(2);
        let applied = change(&mut genome, draw)?;
        genome.name.clear();
        genome.drop_foreign();
        let mut steps: Vec<&str> = original.lineage.operator.split_terminator('+').collect();
        for step in &applied {
            if !steps.contains(&step.name) {
                steps.push(step.name);
            }
        }
        genome.lineage.operator = steps.join("+");
        tidy::dress(&mut genome);
        tidy::round(&mut genome, Some(original));

        let changed = |aspect| applied.iter().any(|step| step.changes == aspect);
        let locks = draw.settings.locks;
        let camera = if applied.iter().any(|step| step.name == Operator::REFRAME.name()) {
            Camera::Choose(draw.pick(&[Framing::Whole, Framing::Centred, Framing::Crop, Framing::Crop]))
        } else if locks.camera || !changed(Aspect::Shape) {
            Camera::Keep
        } else if genome.symmetry != original.symmetry || lenses(&genome) != lenses(original) {
            Camera::Choose(Framing::Centred)
        } else {
            Camera::Review
        };
        let fit = match changed(Aspect::Colours) {
            true if applied.iter().any(|step| step.name == Operator::PALETTE.name()) => Fit::Arrange,
            false if locks.colours => Fit::Keep,
            _ => Fit::Spread,
        };
        Some(Self { genome, camera, fit, gain: looks.map_or(1.0, Traits::exposure_gain) })
    }

    /// Frames, colours and exposes it, stopping at the first stage of tests that it fails.
    pub fn finish(self, draw: &mut Draw) -> Result<Candidate, Reason> {
        let Self { mut genome, camera, fit, gain } = self;
        let (thresholds, seed) = (&draw.settings.thresholds, draw.seed());
        let mut assessment = Assessment::default();
        'tests: {
            let Some(mut survey) = assessment.test_system(&genome, thresholds, seed) else { break 'tests };
            if genome.dimensions > 2 && matches!(camera, Camera::Choose(_)) {
                // Turning about the middle keeps the flame in view as the camera orbits.
                genome.camera.pivot = survey.middle().iter().map(|&value| rounded(value, 3)).collect();
                genome.camera.perspective = rounded(0.22 / survey.radius(), 2).min(1.0);
                survey = Survey::of(&genome, seed);
            }
            camera.point(&mut genome, &survey, seed);
            let Some(shape) = assessment.test_shape(&survey, &genome.camera, thresholds) else {
                break 'tests;
            };
            colouring::fit(&mut genome, &survey, fit);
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
fn lenses(genome: &Genome) -> Vec<Kind> {
    genome.finals.iter().flat_map(|lens| &lens.variations).map(|variation| variation.kind).collect()
}

impl Camera {
    fn point(self, genome: &mut Genome, survey: &Survey, seed: u64) {
        // A solid reads as one only when it is seen whole.
        let solid = (genome.dimensions > 2).then_some(Framing::Upright);
        match self {
            Self::Keep => {}
            Self::Choose(framing) => survey.frame(&mut genome.camera, solid.unwrap_or(framing), seed),
            Self::Review => {
                let mut fresh = genome.camera.clone();
                survey.frame(&mut fresh, solid.unwrap_or(Framing::Centred), seed);
                if survey.composition(&genome.camera) < 0.65 * survey.composition(&fresh) {
                    genome.camera = fresh;
                }
            }
        }
    }
}
