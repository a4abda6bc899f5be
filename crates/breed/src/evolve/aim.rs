//! Where a candidate's camera points.

use engine::genome::{Camera, Genome};
use engine::variation::Kind;

use super::layers;
use super::names::{Family, Operator};
use super::operators::{Aspect, Definition};
use super::parts::covers::is_tiling;
use super::rng::BreedRng;
use super::settings::Composition;
use crate::judge::{Framing, PointCloud, Traits, rounded};

/// A flame that reaches less of its frame than this was probably chosen for its empty space too.
const SPARSE: f32 = 0.72;

#[derive(Clone, Copy)]
pub enum Aim {
    Keep,
    /// Keeps the camera unless it now frames the flame badly, and then chooses so.
    Review(Framing),
    /// Takes the view in which the flame reaches about this share of the frame, as its parent did.
    Match {
        evenness: f32,
        is_whole: bool,
    },
    Choose(Framing),
}

/// Whether the flame has more than two dimensions and is seen from a side.
pub fn is_solid(genome: &Genome) -> bool {
    // A lens that tilts a flat flame has its pivot in the plane.
    genome.dimensions > 2
        && !genome.camera.turns.is_empty()
        && genome.camera.pivot.len() != 2
        && !is_tiling(genome)
}

/// The variations of the final xforms.
fn final_kinds(genome: &Genome) -> Vec<Kind> {
    genome.finals.iter().flat_map(|last| &last.variations).map(|variation| variation.kind).collect()
}

impl Aim {
    /// For a child that these operators made. It keeps its parent's composition, unless they are meant to change it.
    pub fn of_child(
        child: &Genome,
        parent: &Genome,
        traits: Option<&Traits>,
        applied: &[&Definition],
        rng: &mut BreedRng,
    ) -> Self {
        let used = |operator: Operator| applied.iter().any(|step| step.name == operator.name());
        let family = child.lineage.family.parse().ok().map(Family::framing);
        let is_reshaped = rng.settings.shape.is_some_and(|size| size != parent.size());
        let keeps_view =
            rng.settings.locks.camera || applied.iter().all(|step| step.changes != Aspect::Shape);
        if used(Operator::LAYER)
            || keeps_view && !used(Operator::REFRAME) && !is_reshaped && rng.settings.framing.is_none()
        {
            return Self::Keep;
        }

        // See how the parent fills its frame.
        let has_ground = parent.layers.iter().any(layers::is_placed);
        let evenness = traits.filter(|_| !has_ground).map(|traits| traits.evenness);
        let is_field = evenness.is_some_and(|_| traits.is_some_and(Traits::is_field));
        let is_whole = has_ground || traits.is_some_and(Traits::is_subject);
        let own = match family {
            Some(Framing::Given) => Framing::Given,
            _ if is_field => Framing::Full,
            _ if is_whole => Framing::Subject,
            Some(Framing::Upright) => Framing::Upright,
            _ => Framing::Centred,
        };
        match rng.settings.framing {
            Some(Composition::Subject) if !is_whole => Self::Choose(Framing::Subject),
            Some(Composition::Fill) if !is_field => Self::Choose(Framing::Full),
            _ if used(Operator::REFRAME) && own != Framing::Full && rng.settings.framing.is_none() => {
                Self::Choose(rng.pick(&[Framing::Whole, Framing::Centred, Framing::Crop, Framing::Crop]))
            }
            _ if used(Operator::REFRAME) || used(Operator::REDRAW) || is_reshaped => Self::Choose(own),
            _ if keeps_view => Self::Keep,
            _ if has_ground => Self::Review(Framing::Subject),
            _ if let Some(evenness) = evenness.filter(|&share| share < SPARSE && own != Framing::Given) => {
                Self::Match { evenness, is_whole }
            }
            _ if child.symmetry != parent.symmetry || final_kinds(child) != final_kinds(parent) => {
                Self::Choose(own)
            }
            _ => Self::Review(own),
        }
    }

    /// Returns false if a lone subject was wanted, and the flame has no outline.
    pub fn point(self, genome: &mut Genome, cloud: &PointCloud, is_upright: bool, seed: u64) -> bool {
        // A 3D flame looks solid only when all of it is in view.
        let is_solid = is_solid(genome);
        let camera = &mut genome.camera;
        let framed = |camera: &Camera, framing: Framing| {
            let mut fresh = camera.clone();
            let framing = if is_solid && !matches!(framing, Framing::Subject | Framing::Full) {
                Framing::Upright
            } else {
                framing
            };
            cloud.frame(&mut fresh, framing, is_upright, seed);
            fresh
        };
        match self {
            Self::Keep | Self::Choose(Framing::Given) | Self::Review(Framing::Given) => {}
            Self::Choose(framing) => *camera = framed(camera, framing),
            Self::Review(Framing::Full) if cloud.evenness(camera) >= 0.97 => {}
            Self::Review(Framing::Full) => *camera = framed(camera, Framing::Full),
            Self::Review(Framing::Subject) if !cloud.is_whole(camera) => {
                *camera = framed(camera, Framing::Subject)
            }
            Self::Review(framing) => {
                let fresh = framed(camera, framing);
                if cloud.composition(camera) < 0.65 * cloud.composition(&fresh) {
                    *camera = fresh;
                }
            }
            Self::Match { evenness, is_whole } => {
                let whole = framed(camera, Framing::Subject);
                let zoomed = |camera: &Camera, zoom: f64| Camera {
                    scale: rounded(camera.scale * zoom, 3),
                    ..camera.clone()
                };
                let views = [
                    camera.clone(),
                    zoomed(camera, 0.8),
                    zoomed(&whole, 0.8),
                    zoomed(&whole, 1.3),
                    zoomed(&whole, 1.7),
                    whole,
                ];
                let cost = |(rank, view): &(usize, Camera)| {
                    let is_cut = is_whole && !cloud.is_whole(view);
                    (cloud.evenness(view) - evenness).abs()
                        + 0.2 * f32::from(is_cut)
                        + 0.04 * f32::from(*rank > 0)
                };
                if let Some((_, view)) =
                    views.into_iter().enumerate().min_by(|a, b| cost(a).total_cmp(&cost(b)))
                {
                    *camera = view;
                }
            }
        }
        !matches!(self, Self::Choose(Framing::Subject)) || cloud.is_whole(camera)
    }
}
