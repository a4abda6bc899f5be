//! A genome's xforms and camera, compiled for one precision and instruction set.

use std::sync::Arc;

use super::colouring::{Channels, Gradient};
use super::sampler::XformSampler;
use super::view::Projection;
use super::xform::CompiledXform;
use crate::genome::{Affine, ColourModel, DepthFlow, Genome, Xform, ZRule};
use crate::render::stop::Stop;
use crate::render::{BinGrid, Precision};
use crate::simd::{InstructionSet, Mode, WithMode};

pub struct System<M: Mode> {
    pub(super) dimensions: usize,
    /// A new walker starts at a random place on this many axes, and at 0 on the others.
    pub(super) random_axes: usize,
    /// What each component of a new walker's colour is, or `None` to draw them at random.
    pub(super) first_colour: Option<f64>,
    pub(super) channels: Channels,
    pub(super) xforms: Vec<CompiledXform<M>>,
    pub(super) sampler: XformSampler,
    /// Each with the chance that it is applied.
    pub(super) finals: Vec<(CompiledXform<M>, f64)>,
    pub(super) projection: Option<Projection<M>>,
    /// The approximate mixing time of position and colour, in iterations.
    pub(super) mixing_time: f64,
    /// How many steps flam3 leaves unplotted.
    pub(super) fuse: usize,
    pub stop: Stop,
}

impl<M: Mode> System<M> {
    /// As [`Self::new`], but in the plane if z cannot change a picture that has no depth slices.
    pub fn for_grid(genome: &Genome, grid: &BinGrid, stop: &Stop) -> Self {
        let is_face_on = genome.dimensions == 3 && grid.slices == 1 && !genome.camera.sees_depth();
        if is_face_on && starts_in_plane(genome) && !DepthFlow::of(&genome.xforms, &genome.finals).felt {
            return Self::new(&flattened(genome), stop);
        }
        Self::new(genome, stop)
    }

    /// Whether some points are not plotted although they have not diverged.
    pub fn hides(&self) -> bool {
        self.channels.hidden.is_some()
    }

    /// The genome must have passed its check.
    pub fn new(genome: &Genome, stop: &Stop) -> Self {
        debug_assert_eq!(genome.check_system(), Ok(()));
        let (xforms, channels) = (genome.all_xforms(), Channels::of(genome));
        let (colours, gradient) =
            (channels.components, channels.rgb.map(|_| Arc::new(Gradient::new(genome))));
        let has_shares = genome.colour_model == ColourModel::Shares;
        let mut slots = 0..;
        let mut compile = |xform: &Xform, index: Option<usize>| {
            let target = |component: usize| match has_shares {
                true => index.filter(|_| !xform.colour.is_empty()).map(|own| f64::from(own == component)),
                false => xform.colour.get(component).copied(),
            };
            CompiledXform::new(
                xform,
                genome,
                channels,
                gradient.as_ref(),
                (0..colours).map(target),
                &mut slots,
                stop,
            )
        };
        let finals = genome.finals.iter().filter(|xform| xform.opacity > 0.0);
        Self {
            dimensions: genome.dimensions,
            random_axes: if starts_in_plane(genome) { genome.dimensions.min(2) } else { genome.dimensions },
            first_colour: has_shares.then(|| 1.0 / colours as f64),
            channels,
            xforms: xforms.iter().enumerate().map(|(index, xform)| compile(xform, Some(index))).collect(),
            sampler: XformSampler::new(&xforms),
            finals: finals.map(|xform| (compile(xform, None), xform.opacity)).collect(),
            projection: Projection::new(genome),
            mixing_time: mixing_time(&xforms),
            fuse: if genome.tone.early_clip { 100 } else { 15 },
            stop: stop.clone(),
        }
    }
}

fn flattened(genome: &Genome) -> Genome {
    let mut flat = Genome { dimensions: 2, ..genome.clone() };
    for xform in flat.xforms.iter_mut().chain(&mut flat.finals) {
        [xform.affine, xform.post] = [&xform.affine, &xform.post].map(|it| Affine::from_coefs(it.coefs()));
        xform.variations.retain(|variation| variation.weight != 0.0);
        // Only those of a natural form, which ignore their axes, can have others here.
        xform.variations.iter_mut().filter(|it| it.axes.contains(&2)).for_each(|it| it.axes = [0, 1]);
    }
    flat
}

/// A variation that only carries z along never forgets where it began, and the programs that have such
/// variations begin at z = 0.
fn starts_in_plane(genome: &Genome) -> bool {
    genome.xforms.iter().flat_map(|xform| &xform.variations).any(|it| it.z_rule != ZRule::Natural)
}

/// Estimates the mixing time. A dominant xform or low colour speeds make it long.
fn mixing_time(xforms: &[Xform]) -> f64 {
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

/// True if the spacing of `f32`, at the flame's largest coordinates, exceeds a sixteenth of a bin.
fn outgrows_single(genome: &Genome) -> bool {
    // Mutation leaves huge offsets on rare xforms, whose few points show no quantisation.
    let rare =
        genome.xforms.iter().map(|xform| xform.weight).sum::<f64>() / genome.xforms.len() as f64 / 50.0;
    let common = genome.xforms.iter().filter(|xform| xform.weight >= rare);
    let affines = common.chain(&genome.finals).flat_map(|xform| [&xform.affine, &xform.post]);
    let offsets = affines.flat_map(|affine| (0..affine.dimensions()).map(|axis| affine.offset(axis)));
    let largest = offsets.chain(genome.camera.centre).map(f64::abs).fold(1.0, f64::max);
    let bins_a_unit = genome.camera.scale * f64::from(genome.sampling.supersample);
    largest * f64::from(f32::EPSILON) * bins_a_unit > 1.0 / 16.0
}
