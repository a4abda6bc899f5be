//! What a walker carries besides its position, and the colour types that need more than a blend.

use std::ops::Range;
use std::sync::Arc;

use super::points::{Points, Source, Values};
use crate::genome::{ColourModel, Colouring, Genome, SubflameColouring, Xform};
use crate::simd::{BLOCK, Lane, Mode, vectorised};
use crate::variation::Effects;

/// Which columns of [`Points::colours`] hold what. The colour model's components come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Channels {
    pub components: usize,
    /// Whether the first component is an index into the palette.
    pub has_index: bool,
    /// The first of the red, green and blue that a point shows, if some xform sets them itself.
    pub rgb: Option<usize>,
    /// 1 for a point that is not plotted, if some variation hides points. As in JWildfire, a point stays
    /// hidden until it next meets such a variation.
    pub hidden: Option<usize>,
}

impl Channels {
    pub fn of(genome: &Genome) -> Self {
        let (components, has_index) =
            (genome.colour_components(), genome.colour_model == ColourModel::Palette);
        let xforms = || genome.xforms.iter().chain(&genome.finals);
        let has_rgb =
            has_index && xforms().any(|xform| xform.colouring.is_true_colour() || shows_inner_palette(xform));
        let hidden = xforms().any(hides).then_some(components + 3 * usize::from(has_rgb));
        Self { components, has_index, rgb: has_rgb.then_some(components), hidden }
    }

    pub fn columns(self) -> usize {
        self.components + 3 * usize::from(self.rgb.is_some()) + usize::from(self.hidden.is_some())
    }

    /// The columns that are plotted.
    pub fn shown(self) -> Range<usize> {
        self.rgb.map_or(0..self.components, |first| first..first + 3)
    }
}

fn hides(xform: &Xform) -> bool {
    xform.has_effect(Effects::HIDES) || xform.used_subflames().any(|subflame| subflame.xforms().any(hides))
}

fn shows_inner_palette(xform: &Xform) -> bool {
    xform.used_subflames().any(|subflame| subflame.colouring == SubflameColouring::Flame)
}

/// Moves the indices that variations have set back towards the `blended` ones, keeping `share` of the change.
pub fn mix_direct<M: Mode>(mode: M, indices: &mut [Lane<M>], blended: &[Lane<M>], share: Lane<M>) {
    vectorised!(mode, {
        for (index, &blended) in indices.iter_mut().zip(blended) {
            let mixed = (*index - blended).mul_add(share, blended);
            // An index that is not finite would never be blended away.
            *index = if mixed.abs() < 1e30 { mixed } else { 0.0.into() };
        }
    });
}

/// A palette for looking up one point at a time.
pub struct Gradient {
    /// Red, green and blue, 0 to 1.
    entries: [[f64; 3]; 256],
    line: [f64; 2],
    smooth: bool,
}

impl Gradient {
    pub fn new(genome: &Genome) -> Self {
        let palette = &genome.palette;
        let entries = palette.table().map(|[rgb @ .., _]| rgb.map(|channel| f64::from(channel) / 255.0));
        Self { entries, line: palette.lookup.line(palette.smooth), smooth: palette.smooth }
    }

    pub fn of_index(&self, index: f64) -> [f64; 3] {
        self.at(self.place(index))
    }

    fn place(&self, index: f64) -> f64 {
        index * self.line[0] + self.line[1]
    }

    fn at(&self, place: f64) -> [f64; 3] {
        let entry = (place as usize).min(255);
        let (from, to) = (self.entries[entry], self.entries[(entry + 1).min(255)]);
        let share = if self.smooth { (place - entry as f64).clamp(0.0, 1.0) } else { 0.0 };
        std::array::from_fn(|channel| from[channel] + (to[channel] - from[channel]) * share)
    }
}

/// Sets the red, green and blue that a point shows, at the end of an xform.
pub struct TrueColour {
    first_column: usize,
    gradient: Arc<Gradient>,
    rule: Rule,
}

enum Rule {
    AtIndex,
    AtDistance { start: f64, rate: f64 },
    Towards { target: [f64; 3], speed: f64 },
}

impl TrueColour {
    /// `None` for an xform that has no colour, or whose subflame sets it.
    pub fn new(xform: &Xform, first_column: usize, gradient: &Arc<Gradient>) -> Option<Self> {
        let colour = *xform.colour.first().filter(|_| !shows_inner_palette(xform))?;
        let speed = xform.colour_speed;
        let rule = match xform.colouring {
            Colouring::Blend | Colouring::Cycle(_) => Rule::AtIndex,
            Colouring::Distance(rate) => Rule::AtDistance { start: colour, rate },
            Colouring::Target(target) => Rule::Towards { target, speed },
            Colouring::PaletteTarget => Rule::Towards { target: gradient.of_index(colour), speed },
        };
        Some(Self { first_column, gradient: gradient.clone(), rule })
    }

    /// `source` selects where in `from` the walkers in these lanes of `to` came from.
    pub fn apply<M: Mode>(
        &self,
        mode: M,
        from: &[Values<M>],
        source: impl Source,
        to: &mut Points<M>,
        lanes: &Range<usize>,
    ) {
        let gradient = &self.gradient;
        for (block, start) in lanes.clone().step_by(BLOCK).enumerate() {
            let mut squares = [0.0; BLOCK];
            if let Rule::AtDistance { .. } = self.rule {
                for (old, new) in from.iter().zip(&to.axes) {
                    let old = source.block(mode, old, block);
                    for (lane, square) in squares.iter_mut().enumerate() {
                        *square += (new[start + lane] - old[lane]).square().to_f64();
                    }
                }
            }
            for (lane, square) in (start..).zip(squares) {
                let rgb = match self.rule {
                    Rule::AtIndex => gradient.of_index(to.colours[0][lane].to_f64()),
                    Rule::AtDistance { start, rate } => {
                        gradient.at(gradient.place(start + rate * square.sqrt()).rem_euclid(256.0))
                    }
                    Rule::Towards { target, speed } => std::array::from_fn(|channel| {
                        let old = to.colours[self.first_column + channel][lane].to_f64();
                        old + (target[channel] - old) * speed
                    }),
                };
                for (column, value) in to.colours[self.first_column..].iter_mut().zip(rgb) {
                    column[lane] = Lane::new(value);
                }
            }
        }
    }
}
