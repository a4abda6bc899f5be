//! A flame inside a flame: JWildfire's `subflame_wf`.

use std::sync::Arc;

use serde::Deserialize;

use super::{ColourModel, Genome, Layer};

/// A term of an xform's sum that ignores the xform's input, and gives a point of another flame.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Subflame {
    /// Multiplies the point, after `offset`. JWildfire draws every weight as 1.
    pub weight: f64,
    pub scale: f64,
    /// In degrees, from the first axis towards the second.
    pub angle: f64,
    /// Added to x, y and z after `scale` and `angle`.
    pub offset: [f64; 3],
    /// This much of the inner point's colour index is added to z.
    pub colour_to_z: f64,
    pub colouring: SubflameColouring,
    /// How far a point's colour moves towards the one that `colouring` gives. The xform's `direct_colour`
    /// multiplies it.
    pub colour_speed: f64,
    /// Its `weight` is not used. As a layer does, it has the colour model of the flame around it.
    pub flame: Arc<Layer>,
}

/// What a point takes of the inner point's colour. These are JWildfire's colour modes. In a flame whose
/// colour is not a palette index, all but `Off` act as `Direct`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub enum SubflameColouring {
    Off,
    /// Its colour index, which is then looked up in the outer palette.
    #[default]
    Direct,
    /// Its index, and until the next xform, the colour that it shows in its own palette.
    Flame,
    /// This part of the colour that it shows in its own palette becomes the index.
    Red,
    Green,
    Blue,
    Brightness,
}

impl Default for Subflame {
    fn default() -> Self {
        Self::of(Layer::default())
    }
}

impl Subflame {
    /// `flame` where it is, with its colour indices. [`Genome::into_layer`] gives one.
    pub fn of(flame: impl Into<Arc<Layer>>) -> Self {
        Self {
            weight: 1.0,
            scale: 1.0,
            angle: 0.0,
            offset: [0.0; 3],
            colour_to_z: 0.0,
            colouring: SubflameColouring::Direct,
            colour_speed: 1.0,
            flame: flame.into(),
        }
    }

    /// The inner flame by itself, inside a flame of this colour model.
    pub fn genome(&self, outer: ColourModel) -> Genome {
        let Layer { dimensions, xforms, finals, symmetry, palette, .. } = Layer::clone(&self.flame);
        // Shares belong to the outer xforms, so inner points have none.
        let colour_model = if outer == ColourModel::Shares { ColourModel::Grey } else { outer };
        Genome { dimensions, finals, symmetry, palette, colour_model, ..Genome::new(xforms) }
    }

    /// Whether its points may have a z other than 0.
    pub fn lifts(&self) -> bool {
        self.flame.dimensions > 2 || self.offset[2] != 0.0 || self.colour_to_z != 0.0
    }
}
