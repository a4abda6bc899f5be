//! A compiled xform, which is applied to a run of walkers.

use std::ops::{Range, RangeFrom};
use std::sync::Arc;

use super::affine::CompiledAffine;
use super::colouring::{Channels, Gradient, TrueColour, mix_direct};
use super::points::{InPlace, Points, Source, Values, blocks_in_mut, copy};
use super::subflame::{CompiledSubflame, Supply};
use super::variation::{CompiledVariation, Scratch};
use crate::genome::{Affine, Colouring, Genome, Stage, Xform, ZRule};
use crate::render::stop::Stop;
use crate::simd::{BLOCK, Lane, Mode, no_revectorise, vectorised};
use crate::variation::{Effects, Kind};

/// Keeps a colour that decays towards zero out of the denormal numbers, which are slow.
const COLOUR_EPSILON: f64 = 1e-20;

pub struct CompiledXform<M: Mode> {
    affine: CompiledAffine<M>,
    before: Vec<CompiledVariation<M>>,
    /// The weight of `linear`, which starts the sum and so needs no loop of its own.
    linear: Lane<M>,
    subflames: Vec<CompiledSubflame<M>>,
    main: Vec<CompiledVariation<M>>,
    after: Vec<CompiledVariation<M>>,
    post: Option<CompiledAffine<M>>,
    /// For each column of the colour: the share that is kept, and what is added.
    colour: Vec<[Lane<M>; 2]>,
    /// Whether the colour index wraps round after that.
    cycles: bool,
    /// The share of a variation's colour that is kept, if one sets the colour.
    direct_colour: Option<Lane<M>>,
    true_colour: Option<TrueColour>,
}

/// The input of an xform's variations, and a buffer for a copy of it.
#[derive(Clone)]
pub struct Workspace<M: Mode> {
    pub scratch: Scratch<M>,
    pub inner: Vec<Values<M>>,
    pub copy: Vec<Values<M>>,
    /// The colour indices before any variation has set them.
    pub blended: Values<M>,
    /// The walkers of each subflame that has been used.
    pub supplies: Vec<Option<Supply<M>>>,
    pub stop: Stop,
}

impl<M: Mode> CompiledXform<M> {
    /// `colour` gives the target of each colour component; `None` leaves that component unchanged.
    /// There is a `gradient` if the walkers carry red, green and blue. Each subflame takes one of `slots`.
    pub fn new(
        xform: &Xform,
        genome: &Genome,
        channels: Channels,
        gradient: Option<&Arc<Gradient>>,
        colour: impl Iterator<Item = Option<f64>>,
        slots: &mut RangeFrom<usize>,
        stop: &Stop,
    ) -> Self {
        let dimensions = genome.dimensions;
        let subflames = xform.used_subflames().zip(slots).map(|(subflame, slot)| {
            CompiledSubflame::new(subflame, slot, genome.colour_model, channels, xform.direct_colour, stop)
        });
        debug_assert_eq!(channels.rgb.is_some(), gradient.is_some());
        let used = || xform.variations.iter().filter(|variation| variation.weight != 0.0);
        let compiled =
            |variation| CompiledVariation::new(variation, xform.affine.coefs(), dimensions, channels);
        let staged =
            |stages: [Stage; 2]| used().filter(|v| stages.contains(&v.stage)).map(compiled).collect();
        let before: Vec<_> = staged([Stage::Pre, Stage::PreAdd]);
        let mut can_hoist = before.is_empty();
        let (linear, main): (Vec<_>, Vec<_>) = used()
            .filter(|variation| matches!(variation.stage, Stage::Main | Stage::Running))
            .partition(|variation| {
                can_hoist &= !variation.reads_sum();
                can_hoist
                    && variation.kind == Kind::Linear
                    && (dimensions <= 2 || variation.z_rule != ZRule::Untouched)
            });
        let weight: f64 = linear.iter().map(|variation| variation.weight).sum();
        let speed = xform.colour_speed;
        let colouring =
            if channels.has_index && !xform.colour.is_empty() { xform.colouring } else { Colouring::Blend };
        let pull = |target: Option<f64>| match (target, colouring) {
            (None, _) | (_, Colouring::Distance(_) | Colouring::Target(_)) => [1.0, 0.0],
            (_, Colouring::Cycle(step)) => [1.0, step],
            (Some(target), _) => [1.0 - speed, speed * target + COLOUR_EPSILON],
        };
        let targets = colour.chain(std::iter::repeat(None)).take(channels.columns());
        let mut compiled_xform = Self {
            affine: CompiledAffine::new(&xform.affine, dimensions),
            before,
            linear: weight.into(),
            subflames: subflames.collect(),
            main: main.into_iter().map(compiled).collect(),
            after: staged([Stage::Post, Stage::PostAdd]),
            post: (!xform.post.is_identity() || dimensions == 1)
                .then(|| CompiledAffine::new(&xform.post, dimensions)),
            colour: targets.map(|target| pull(target).map(Lane::new)).collect(),
            cycles: matches!(colouring, Colouring::Cycle(_)),
            direct_colour: (channels.has_index && xform.has_effect(Effects::WRITES_COLOUR))
                .then(|| xform.direct_colour.into()),
            true_colour: channels
                .rgb
                .zip(gradient)
                .and_then(|(first, gradient)| TrueColour::new(xform, first, gradient)),
        };
        // An xform with only `linear` is one affine.
        if dimensions > 1 && linear.len() == used().count() && compiled_xform.subflames.is_empty() {
            let scale = Affine::from_fn(dimensions, |row, column| weight * f64::from(row == column), |_| 0.0);
            compiled_xform.affine =
                CompiledAffine::new(&xform.affine.then(&scale).then(&xform.post), dimensions);
            (compiled_xform.linear, compiled_xform.post) = (1.0.into(), None);
        }
        compiled_xform
    }

    /// Applies the xform to the walkers that `source` selects in `from`, and writes these lanes of `to`.
    pub fn apply(
        &self,
        work: &mut Workspace<M>,
        from: &Points<M>,
        source: impl Source,
        to: &mut Points<M>,
        lanes: &Range<usize>,
    ) {
        debug_assert!(lanes.start.is_multiple_of(BLOCK) && lanes.end.is_multiple_of(BLOCK));
        debug_assert_eq!((from.colours.len(), to.colours.len()), (self.colour.len(), self.colour.len()));
        self.begin(work, from, source, to, lanes);
        self.vary(work, to, lanes);
        if let Some(true_colour) = &self.true_colour {
            true_colour.apply(work.scratch.mode, &from.axes, source, to, lanes);
        }
    }

    /// The variations and the post affine, which are compiled once for every kind of `Source`.
    fn vary(&self, work: &mut Workspace<M>, to: &mut Points<M>, lanes: &Range<usize>) {
        let Workspace { scratch, inner, copy, blended, supplies, stop } = work;
        let is_wanted = |_: &&CompiledVariation<M>| !stop.is_due();
        if self.cycles {
            vectorised!(scratch.mode, {
                to.colours[0][lanes.clone()].iter_mut().for_each(|index| *index = *index - index.floor());
            });
        }
        for subflame in &self.subflames {
            subflame.add(scratch.mode, supplies, &mut scratch.rng, to, lanes);
        }
        if self.direct_colour.is_some() {
            blended[lanes.clone()].copy_from_slice(&to.colours[0][lanes.clone()]);
        }
        for compiled in self.before.iter().take_while(is_wanted) {
            apply_staged(compiled, scratch, inner, &mut to.colours, copy, lanes);
        }
        for compiled in self.main.iter().take_while(is_wanted) {
            match compiled.stage {
                Stage::Main => compiled.add(scratch, inner, &mut to.axes, &mut to.colours, lanes),
                _ => apply_staged(compiled, scratch, &mut to.axes, &mut to.colours, copy, lanes),
            }
        }
        for compiled in self.after.iter().take_while(is_wanted) {
            match compiled.reads_inner {
                true => compiled.add(scratch, inner, &mut to.axes, &mut to.colours, lanes),
                false => apply_staged(compiled, scratch, &mut to.axes, &mut to.colours, copy, lanes),
            }
        }
        if let Some(share) = self.direct_colour {
            mix_direct(scratch.mode, &mut to.colours[0][lanes.clone()], &blended[lanes.clone()], share);
        }
        if let Some(post) = &self.post {
            post.apply(scratch.mode, &mut to.axes, lanes);
        }
    }

    /// The colour, the affine and `linear`.
    #[inline(always)]
    fn begin(
        &self,
        work: &mut Workspace<M>,
        from: &Points<M>,
        source: impl Source,
        to: &mut Points<M>,
        lanes: &Range<usize>,
    ) {
        let mode = work.scratch.mode;
        vectorised!(mode, {
            let (linear, source) = (self.linear, source);
            if let ([xs, ys], [colours], Some(plane), [inner_x, inner_y], [sum_x, sum_y]) =
                (&*from.axes, &*from.colours, self.affine.plane(), &mut *work.inner, &mut *to.axes)
            {
                let (xs, ys, colours) = (&**xs, &ys[..xs.len()], &colours[..xs.len()]);
                let (inner_x, inner_y) = (blocks_in_mut(inner_x, lanes), blocks_in_mut(inner_y, lanes));
                let (sum_x, sum_y) = (blocks_in_mut(sum_x, lanes), blocks_in_mut(sum_y, lanes));
                let (new_colours, [kept, added]) = (blocks_in_mut(&mut to.colours[0], lanes), self.colour[0]);
                for block in 0..new_colours.len() {
                    no_revectorise();
                    let [x, y] = plane.of_block(source.block(mode, xs, block), source.block(mode, ys, block));
                    new_colours[block] = source.block(mode, colours, block).mul_add(kept, added).0;
                    (sum_x[block], sum_y[block]) = ((x * linear).0, (y * linear).0);
                    (inner_x[block], inner_y[block]) = (x.0, y.0);
                }
                return;
            }
            for ((from, to), &[kept, added]) in from.colours.iter().zip(&mut to.colours).zip(&self.colour) {
                scale_gathered(mode, from, source, [kept, added], blocks_in_mut(to, lanes));
            }
            for (from, inner) in from.axes.iter().zip(&mut work.inner) {
                scale_gathered(mode, from, source, [1.0.into(), 0.0.into()], blocks_in_mut(inner, lanes));
            }
            self.affine.apply(mode, &mut work.inner, lanes);
            for (inner, sum) in work.inner.iter().zip(&mut to.axes) {
                scale_gathered(
                    mode,
                    inner,
                    InPlace(lanes.start),
                    [linear, 0.0.into()],
                    blocks_in_mut(sum, lanes),
                );
            }
        });
    }
}

#[inline(always)]
fn scale_gathered<M: Mode>(
    mode: M,
    from: &[Lane<M>],
    source: impl Source,
    [factor, term]: [Lane<M>; 2],
    to: &mut [[Lane<M>; BLOCK]],
) {
    for (block, to) in to.iter_mut().enumerate() {
        no_revectorise();
        *to = source.block(mode, from, block).mul_add(factor, term).0;
    }
}

/// Runs a variation that replaces `points`, or adds to them.
fn apply_staged<M: Mode>(
    compiled: &CompiledVariation<M>,
    scratch: &mut Scratch<M>,
    points: &mut [Values<M>],
    colours: &mut [Values<M>],
    spare: &mut [Values<M>],
    lanes: &Range<usize>,
) {
    copy(points, spare, lanes);
    if compiled.stage.replaces() {
        let written = points.iter_mut().enumerate().filter(|(axis, _)| compiled.writes(*axis));
        written.for_each(|(_, column)| column[lanes.clone()].fill(0.0.into()));
    }
    compiled.add(scratch, spare, points, colours, lanes);
}
