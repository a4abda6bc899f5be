//! A genome's xforms and camera, ready to run in one precision and instruction set.

use super::choice::Choice;
use super::step::Step;
use super::view::Projection;
use crate::genome::{ColourModel, Genome, Xform};
use crate::render::Precision;
use crate::simd::{InstructionSet, Mode, WithMode};

pub struct System<M: Mode> {
    pub(super) dimensions: usize,
    /// What each component of a new walker's colour is, or `None` to draw them at random.
    pub(super) first_colour: Option<f64>,
    pub(super) colours: usize,
    pub(super) steps: Vec<Step<M>>,
    pub(super) choice: Choice,
    /// Each with the chance that it is applied.
    pub(super) finals: Vec<(Step<M>, f64)>,
    pub(super) projection: Option<Projection<M>>,
    /// About how many steps it takes a walker to forget where it was, and its colour.
    pub(super) memory: f64,
    /// How many steps flam3 leaves unplotted.
    pub(super) fuse: usize,
}

impl<M: Mode> System<M> {
    /// The genome must have passed its check.
    pub fn new(genome: &Genome) -> Self {
        let (xforms, colours) = (genome.all_xforms(), genome.colour_components());
        let has_shares = genome.colour_model == ColourModel::Shares;
        let step = |xform: &Xform, index: Option<usize>| {
            let target = |component: usize| match has_shares {
                true => index.filter(|_| !xform.colour.is_empty()).map(|own| f64::from(own == component)),
                false => xform.colour.get(component).copied(),
            };
            Step::new(xform, genome.dimensions, (0..colours).map(target))
        };
        let finals = genome.finals.iter().filter(|xform| xform.opacity > 0.0);
        Self {
            dimensions: genome.dimensions,
            first_colour: has_shares.then(|| 1.0 / colours as f64),
            colours,
            steps: xforms.iter().enumerate().map(|(index, xform)| step(xform, Some(index))).collect(),
            choice: Choice::new(&xforms),
            finals: finals.map(|xform| (step(xform, None), xform.opacity)).collect(),
            projection: Projection::new(genome),
            memory: memory(&xforms),
            fuse: if genome.tone.early_clip { 100 } else { 15 },
        }
    }
}

/// A heavy xform that barely shrinks, or colours that barely move, make a long memory.
fn memory(xforms: &[Xform]) -> f64 {
    let total: f64 = xforms.iter().map(|xform| xform.weight).sum();
    let share = |xform: &Xform| xform.weight / total;
    let colour_speed: f64 = xforms.iter().map(|xform| share(xform) * xform.colour_speed.abs()).sum();
    let others = 1.0 - xforms.iter().map(share).fold(0.0, f64::max);
    1.0 / colour_speed.min(others).max(1e-6)
}

/// Does `work` in the best instruction set, and in the precision that the genome needs.
pub fn in_precision<W: WithMode>(genome: &Genome, precision: Precision, work: W) -> W::Output {
    let double = match precision {
        Precision::Auto => outgrows_single(genome),
        Precision::Single => false,
        Precision::Double => true,
    };
    let set = InstructionSet::current();
    if double { set.double(work) } else { set.single(work) }
}

/// Whether a step of `f32`, at the largest numbers in play, is more than a sixteenth of a bin.
fn outgrows_single(genome: &Genome) -> bool {
    // Mutation leaves wild offsets on rare xforms, whose few points show no steps.
    let rare =
        genome.xforms.iter().map(|xform| xform.weight).sum::<f64>() / genome.xforms.len() as f64 / 50.0;
    let common = genome.xforms.iter().filter(|xform| xform.weight >= rare);
    let affines = common.chain(&genome.finals).flat_map(|xform| [&xform.affine, &xform.post]);
    let offsets = affines.flat_map(|affine| (0..affine.dimensions()).map(|axis| affine.offset(axis)));
    let largest = offsets.chain(genome.camera.centre).map(f64::abs).fold(1.0, f64::max);
    let bins_a_unit = genome.camera.scale * f64::from(genome.sampling.supersample);
    largest * f64::from(f32::EPSILON) * bins_a_unit > 1.0 / 16.0
}
