//! One candidate, from a draft to a framed, coloured, exposed and judged flame.

use engine::genome::{ColourModel, Genome, Lineage};

use super::aim::{Aim, is_solid};
use super::colouring::{self, Fit};
use super::grammar::grounds::ground;
use super::names::{Family, Operator, Style};
use super::operators::{self, Aspect, Definition};
use super::parent::Parent;
use super::recipes::has_up;
use super::rng::{BreedRng, Choice};
use super::settings::Settings;
use super::taste::{NO_TASTE, Taste};
use super::{layers, lens, tidy};
use crate::judge::{self, Assessment, Framing, Metering, PointCloud, Probe, Reason, Traits, rounded};

/// With a wish, the share of founders that come from flames near it.
const STARTS: f64 = 0.8;

/// A flame that passed every test.
#[derive(Clone, Debug)]
pub struct Candidate {
    pub genome: Genome,
    pub traits: Traits,
}

/// A flame not yet finished, and what finishing may change.
pub(super) struct Draft {
    pub genome: Genome,
    aim: Aim,
    fit: Fit,
    /// `None` keeps the exposure.
    metering: Option<Metering>,
}

/// A founder from a recipe.
pub fn random(settings: &Settings, seed: u64) -> Result<Candidate, Reason> {
    trial(settings, &NO_TASTE, seed).0
}

/// As [`random`], drawn to a taste, with the choices that the grammar made for it.
pub fn trial(settings: &Settings, taste: &Taste, seed: u64) -> (Result<Candidate, Reason>, Vec<Choice>) {
    let mut rng = BreedRng::new(settings, taste, seed);
    (Draft::founder(&mut rng).finish(&mut rng), rng.choices)
}

/// A mutant, or with a `mate` a cross that is based on `parent`. `Blank` if no operator applies.
pub fn child(
    parent: &Parent,
    mate: Option<&Parent>,
    settings: &Settings,
    taste: &Taste,
    seed: u64,
) -> Result<Candidate, Reason> {
    let mut rng = BreedRng::new(settings, taste, seed);
    Draft::child(parent, mate, &mut rng).ok_or(Reason::Blank)?.finish(&mut rng)
}

/// The same flame, view and exposure in other colours.
pub fn another_palette(genome: &Genome, settings: &Settings, seed: u64) -> Genome {
    let mut rng = BreedRng::new(settings, &NO_TASTE, seed);
    let mut painted = genome.clone();
    colouring::paint_anew(&mut painted, &mut rng);
    tidy::round(&mut painted, Some(genome));
    if genome.check().is_ok() {
        colouring::fit(&mut painted, &PointCloud::of(genome, seed), Fit::Arrange);
    }
    painted
}

/// The same flame and view in this style, with its own hues, whether or not it then passes the tests.
pub fn in_style(genome: &Genome, style: Style, settings: &Settings, seed: u64) -> Genome {
    let mut rng = BreedRng::new(settings, &NO_TASTE, seed);
    let mut styled = genome.clone();
    colouring::restyle(&mut styled, style, true, &mut rng);
    if styled.check().is_ok() {
        let cloud = PointCloud::of(&styled, seed);
        colouring::fit(&mut styled, &cloud, Fit::Spread);
        if style.is_shallow() {
            lens::add_lens(&mut styled, &mut rng);
        }
    }
    if let Some(probe) = Probe::start(&styled, seed) {
        styled.tone = probe.exposure(&styled, style.definition().metering);
    }
    styled
}

impl Draft {
    /// From a recipe, or most often from a flame that is near the wish, if there is one.
    pub fn founder(rng: &mut BreedRng) -> Self {
        let starts = &rng.taste.starts;
        // The nearest come first, and are likelier.
        let start = (!starts.is_empty() && rng.chance(STARTS)).then(|| rng.within(0.0..1.0).powf(1.5));
        let start = start.and_then(|rank| starts.get((rank * starts.len() as f64) as usize));
        start.and_then(|start| Self::from_start(start, rng)).unwrap_or_else(|| Self::from_recipe(rng))
    }

    fn from_start(start: &Parent, rng: &mut BreedRng) -> Option<Self> {
        let mut genome = start.genome.clone();
        // One with an id has been shown already.
        let is_mutated = !start.id.is_empty() || rng.chance(0.4);
        genome.lineage.parents = Vec::from_iter((!start.id.is_empty()).then(|| start.id.clone()));
        genome.lineage.operator.clear();
        let mut draft = Self::changed(&genome, start.traits.as_ref(), rng, |genome, rng| {
            if is_mutated { operators::apply(genome, None, false, rng) } else { Some(Vec::new()) }
        })?;
        if start.id.is_empty() {
            draft.genome.lineage.operator = "atlas".into();
        }
        Some(draft)
    }

    fn from_recipe(rng: &mut BreedRng) -> Self {
        let family = Family::choose(rng);
        let mut genome = family.draft(rng);
        let framing = family.choose_framing(rng);
        let style = family.choose_style(framing, rng);
        genome.colour_model = rng.settings.colour_model;
        genome.lineage =
            Lineage { operator: "random".into(), family: family.name().into(), ..Lineage::default() };
        colouring::restyle(&mut genome, style, false, rng);
        if genome.colour_model != ColourModel::Palette {
            genome
                .xforms
                .iter_mut()
                .filter(|xform| xform.colour_speed == 0.0)
                .for_each(|xform| xform.colour.clear());
        }
        let size = rng.settings.shape.unwrap_or(tidy::SIZE);
        tidy::set_render_settings(&mut genome, size);
        let framing = match framing {
            Framing::Centred | Framing::Crop | Framing::Any if style == Style::PAINT => Framing::Full,
            own => own,
        };
        let is_grounded = [("bare", 2.0, false), ("grounded", 1.0, true)];
        if framing == Framing::Subject
            && rng.settings.variations.is_empty()
            && rng.settings.framing.is_none()
            && rng.choose("backdrop", &is_grounded)
        {
            let ground = ground(&genome, rng);
            genome.layers.extend(ground);
        }
        tidy::round(&mut genome, None);
        Self {
            genome,
            aim: Aim::Choose(framing),
            fit: Fit::Arrange,
            metering: Some(style.definition().metering),
        }
    }

    /// A mutant, or with a `mate` a cross. `None` if the settings leave nothing to change.
    pub fn child(parent: &Parent, mate: Option<&Parent>, rng: &mut BreedRng) -> Option<Self> {
        let mut genome = parent.genome.clone();
        genome.lineage.parents = [parent].into_iter().chain(mate).map(|parent| parent.id.clone()).collect();
        genome.lineage.operator.clear();
        let mate = mate.map(|mate| &mate.genome);
        let is_bred = !parent.genome.lineage.parents.is_empty();
        Self::changed(&genome, parent.traits.as_ref(), rng, |genome, rng| {
            operators::apply(genome, mate, is_bred, rng)
        })
    }

    /// Mutates a candidate again. Its recorded parents stay the flames that were rated.
    pub fn refined(candidate: &Candidate, rng: &mut BreedRng) -> Option<Self> {
        Self::changed(&candidate.genome, Some(&candidate.traits), rng, |genome, rng| {
            operators::apply(genome, None, true, rng)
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
        // A third axis that the camera does not look along is a height, which turns would spoil.
        rng.dimensions = if is_solid(&genome) { genome.dimensions } else { 2 };
        rng.family = genome.lineage.family.parse().map_or("", Family::name);
        let mut applied = change(&mut genome, rng)?;
        let Settings { wish, only_palettes, locks, operator, .. } = rng.settings;
        // Chosen palettes and colour words hold for every child, unless the user has said what may change. A
        // picture's colours hold only for founders.
        let is_founder = genome.lineage.parents.is_empty();
        let is_named = !only_palettes.is_empty() || wish.named_colours().is_some();
        let names: Vec<_> = rng.settings.given_palettes().into_iter().map(|palette| &palette.name).collect();
        if !names.is_empty() && (is_founder || is_named && !locks.colours && operator.is_none()) {
            if genome.palette.name.is_empty() || !names.contains(&&genome.palette.name) {
                applied.extend(operators::repaint(&mut genome, rng));
            }
            let others = genome.layers.iter_mut().filter(|layer| !names.contains(&&layer.palette.name));
            others.for_each(|layer| layer.palette = genome.palette.clone());
        }
        genome.name.clear();
        genome.drop_foreign();
        let mut steps: Vec<&str> = original.lineage.operator.split_terminator('+').collect();
        for step in &applied {
            if !steps.contains(&step.name) {
                steps.push(step.name);
            }
        }
        genome.lineage.operator = steps.join("+");
        tidy::set_render_settings(
            &mut genome,
            rng.settings.shape.unwrap_or(tidy::full_size(original.size())),
        );
        tidy::round(&mut genome, Some(original));

        let changed = |aspect| applied.iter().any(|step| step.changes == aspect);
        let used = |operator: Operator| applied.iter().any(|step| step.name == operator.name());
        let aim = Aim::of_child(&genome, original, traits, &applied, rng);
        let fit = match changed(Aspect::Colours) {
            // Each parent has its own part of the palette.
            _ if applied.is_empty() || applied.iter().any(|step| Operator(step.name).shows_both()) => {
                Fit::Keep
            }
            true if used(Operator::PALETTE) || used(Operator::STYLE) => Fit::Arrange,
            false if locks.colours => Fit::Keep,
            _ => Fit::Spread,
        };
        let style = Style::of(&genome);
        let metering = style.definition().metering;
        // A parent that the user made darker or lighter has such children.
        let is_inherited = metering.is_light && style == Style::of(original);
        let gain = traits.filter(|_| is_inherited).map_or(1.0, Traits::exposure_gain);
        // An artist's exposure is part of the piece, and holds for as long as the view does.
        let is_artists = genome.lineage.family.is_empty() && genome.lineage.style.is_empty();
        let keeps_exposure = is_artists && style != Style::GLOW && !matches!(aim, Aim::Choose(_));
        Some(Self { genome, aim, fit, metering: (!keeps_exposure).then_some(metering.times(gain)) })
    }

    /// Frames, colours and exposes it, stopping at the first stage of tests that it fails.
    pub fn finish(self, rng: &mut BreedRng) -> Result<Candidate, Reason> {
        let Self { mut genome, aim, fit, metering } = self;
        let is_shallow = genome.lineage.style == Style::FOCUS.name();
        let is_new_view = matches!(aim, Aim::Choose(framing) if framing != Framing::Given);
        if is_shallow && is_new_view {
            lens::remove_lens(&mut genome);
        }
        let thresholds = &rng.settings.thresholds;
        let seed = rng.seed();
        let mut assessment = Assessment::default();
        let mut picture = None;
        // The flame is framed and coloured by itself, and what lies behind it then follows the camera.
        let is_upright = has_up(&genome);
        let grounds = layers::detach(&mut genome);
        'tests: {
            let Some(mut cloud) = assessment.test_system(&genome, thresholds, seed) else { break 'tests };
            if is_solid(&genome) && is_new_view {
                // Turning about the middle keeps the flame in view as the camera orbits.
                genome.camera.pivot = cloud.middle().iter().map(|&value| rounded(value, 3)).collect();
                genome.camera.perspective = rounded(0.22 / cloud.radius(), 2).min(1.0);
                cloud = PointCloud::of(&genome, seed);
            }
            if !aim.point(&mut genome, &cloud, is_upright, seed) {
                return Err(Reason::Blank);
            }
            let Some(shape) = assessment.test_shape(&cloud, &genome.camera, thresholds) else {
                break 'tests;
            };
            colouring::fit(&mut genome, &cloud, fit);
            if is_shallow {
                lens::add_lens(&mut genome, rng);
            }
            grounds.into_iter().for_each(|layer| layers::attach(&mut genome, layer));
            let traits = Probe::start(&genome, seed).map(|probe| {
                let probe = probe.extended(judge::QUICK_EXTENSION);
                if let Some(metering) = metering {
                    genome.tone = probe.exposure(&genome, metering);
                }
                let probed = probe.finish(&genome, shape);
                picture =
                    Some(probed.picture).filter(|_| rng.settings.uses_eye || !rng.settings.wish.is_empty());
                probed.traits
            });
            assessment.test_picture(traits, thresholds);
        }
        let traits = picture.iter().fold(assessment.verdict()?, Traits::seen_in);
        // No test of its own names this fault: the frame is empty where it should not be, or the other way round.
        if rng.settings.framing.is_some_and(|wanted| !wanted.holds(&traits, genome.size())) {
            return Err(Reason::Blank);
        }
        Ok(Candidate { genome, traits })
    }
}
