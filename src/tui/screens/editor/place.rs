//! Which xform of a flame is meant, and which part of the flame the panel has open.

use engine::genome::{Affine, Genome, Xform};

/// An xform's address.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Place {
    /// 0 is the flame's own system.
    pub layer: usize,
    pub is_final: bool,
    pub index: usize,
}

impl Place {
    /// The xforms among which it is.
    pub fn list(self, genome: &Genome) -> &[Xform] {
        let layer = self.layer.checked_sub(1).map(|further| &genome.layers[further]);
        let [xforms, finals] =
            layer.map_or([&genome.xforms, &genome.finals], |layer| [&layer.xforms, &layer.finals]);
        if self.is_final { finals } else { xforms }
    }

    pub fn list_mut(self, genome: &mut Genome) -> &mut Vec<Xform> {
        let layer = self.layer.checked_sub(1).map(|further| &mut genome.layers[further]);
        let [xforms, finals] = layer
            .map_or([&mut genome.xforms, &mut genome.finals], |layer| [&mut layer.xforms, &mut layer.finals]);
        if self.is_final { finals } else { xforms }
    }

    pub fn get(self, genome: &Genome) -> &Xform {
        &self.list(genome)[self.index]
    }

    pub fn get_mut(self, genome: &mut Genome) -> &mut Xform {
        &mut self.list_mut(genome)[self.index]
    }

    pub fn affine(self, genome: &Genome, post: bool) -> &Affine {
        let xform = self.get(genome);
        if post { &xform.post } else { &xform.affine }
    }

    pub fn affine_mut(self, genome: &mut Genome, post: bool) -> &mut Affine {
        let xform = self.get_mut(genome);
        if post { &mut xform.post } else { &mut xform.affine }
    }

    pub fn dimensions(self, genome: &Genome) -> usize {
        self.layer.checked_sub(1).map_or(genome.dimensions, |further| genome.layers[further].dimensions)
    }

    /// Turns its layer's symmetry into xforms, which can then be given an opacity or a xaos.
    pub fn spell_out_symmetry(self, genome: &mut Genome) {
        let (symmetry, xforms) = match self.layer.checked_sub(1).map(|further| &mut genome.layers[further]) {
            Some(layer) => (layer.symmetry.take(), &mut layer.xforms),
            None => (genome.symmetry.take(), &mut genome.xforms),
        };
        let weight = xforms.iter().map(|xform| xform.weight).sum();
        xforms.extend(symmetry.into_iter().flat_map(|symmetry| symmetry.balanced_xforms(weight)));
    }
}

/// A heading of the panel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Section {
    Flame,
    Xform(Place),
    Camera,
    Depth,
    Tone,
    Gradient,
}

impl Section {
    pub fn all(genome: &Genome) -> Vec<Self> {
        let lists = (0..=genome.layers.len())
            .flat_map(|layer| [false, true].map(|is_final| Place { layer, is_final, index: 0 }));
        let xforms = lists.flat_map(|first| {
            (0..first.list(genome).len()).map(move |index| Self::Xform(Place { index, ..first }))
        });
        [Self::Flame]
            .into_iter()
            .chain(xforms)
            .chain([Self::Camera, Self::Depth, Self::Tone, Self::Gradient])
            .collect()
    }

    pub fn place(self) -> Option<Place> {
        if let Self::Xform(place) = self { Some(place) } else { None }
    }

    pub fn name(self) -> String {
        let Self::Xform(Place { layer, is_final, index }) = self else { return format!("{self:?}") };
        let layer = if layer == 0 { String::new() } else { format!("Layer {}: ", layer + 1) };
        format!("{layer}{} {}", if is_final { "Final" } else { "Xform" }, index + 1)
    }
}
