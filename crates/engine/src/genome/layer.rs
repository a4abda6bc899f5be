//! Layers: systems that share a camera, a tone and a histogram.

use super::{Foreign, Palette, Symmetry, Xform};

/// A further system of a flame. Its fields mean what the flame's own of the same names do.
#[derive(Clone, Debug, PartialEq, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Layer {
    pub weight: LayerWeight,
    pub dimensions: usize,
    pub xforms: Vec<Xform>,
    pub finals: Vec<Xform>,
    pub symmetry: Option<Symmetry>,
    pub palette: Palette,
    pub foreign: Foreign,
}

/// How much a layer adds to the histogram.
#[derive(Clone, Copy, Debug, PartialEq, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct LayerWeight {
    /// Its share of the samples, relative to the other layers'.
    pub samples: f64,
    /// Multiplies its colours but not its density, so at 0 it is drawn in black.
    pub colour: f64,
}

impl Layer {
    pub(super) fn drop_foreign(&mut self) {
        self.foreign = Foreign::default();
        self.xforms.iter_mut().chain(&mut self.finals).for_each(Xform::drop_foreign);
    }
}

impl Default for Layer {
    fn default() -> Self {
        Self {
            weight: LayerWeight::default(),
            dimensions: 2,
            xforms: Vec::new(),
            finals: Vec::new(),
            symmetry: None,
            palette: Palette::default(),
            foreign: Foreign::default(),
        }
    }
}

impl Default for LayerWeight {
    fn default() -> Self {
        Self { samples: 1.0, colour: 1.0 }
    }
}
