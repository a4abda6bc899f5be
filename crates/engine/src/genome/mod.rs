//! A flame as plain data: the iterated function system, the camera and the tone mapping.

mod affine;
mod camera;
mod checks;
mod colour;
mod curve;
mod depth;
mod foreign;
mod hsv;
mod layer;
mod lens;
pub mod limits;
mod lookup;
mod motion;
mod post_symmetry;
mod sampling;
mod subflame;
mod symmetry;
mod tone;
mod variation;
mod xform;
mod xform_limits;

use std::borrow::Cow;

pub use affine::{Affine, Parts};
pub use camera::{Camera, Turn};
pub use colour::{ColourModel, Palette, Stop};
pub use curve::{Curve, Curves};
pub use depth::DepthFlow;
pub use foreign::Foreign;
pub use hsv::{from_hsv, to_hsv};
pub use layer::{Layer, LayerWeight};
pub use lens::{Defocus, DepthFade, DepthOfField};
pub use lookup::Lookup;
pub use motion::{
    Animation, Interpolation, InterpolationType, Loop, Motion, PaletteInterpolation, Shutter, TemporalFilter,
    Wave,
};
pub use post_symmetry::{Copies, PostSymmetry};
pub use sampling::{Estimator, Filter, FilterShape, Jitter, Sampling};
pub use subflame::{Subflame, SubflameColouring};
pub use symmetry::Symmetry;
pub use tone::{Gradient, Scaling, Tone};
pub use variation::{Stage, Variation, ZRule};
pub use xform::{Colouring, Xform};

/// One fractal flame: its functions, colours, camera and render settings.
#[derive(Clone, Debug, PartialEq)]
pub struct Genome {
    #[doc(hidden)]
    pub name: String,
    /// How many axes a point has, 1 to 8.
    #[doc(hidden)]
    pub dimensions: usize,
    #[doc(hidden)]
    pub xforms: Vec<Xform>,
    /// Applied in order to each point before it is plotted; they do not feed back.
    #[doc(hidden)]
    pub finals: Vec<Xform>,
    #[doc(hidden)]
    pub symmetry: Option<Symmetry>,
    #[doc(hidden)]
    pub colour_model: ColourModel,
    #[doc(hidden)]
    pub palette: Palette,
    /// How much the system above adds to the picture, as the first layer.
    #[doc(hidden)]
    pub layer_weight: LayerWeight,
    /// The layers after the first.
    #[doc(hidden)]
    pub layers: Vec<Layer>,
    #[doc(hidden)]
    pub post_symmetry: Option<PostSymmetry>,
    #[doc(hidden)]
    pub camera: Camera,
    #[doc(hidden)]
    pub tone: Tone,
    #[doc(hidden)]
    pub sampling: Sampling,
    #[doc(hidden)]
    pub animation: Animation,
    #[doc(hidden)]
    pub lineage: Lineage,
    #[doc(hidden)]
    pub foreign: Foreign,
}

/// Where a flame came from. Empty for one that a person made.
#[derive(Clone, Debug, Default, PartialEq, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Lineage {
    /// The parents' ids.
    pub parents: Vec<String>,
    pub operator: String,
    /// The recipe of the founder that it mainly descends from.
    pub family: String,
    /// Its style of finish, which its children inherit.
    pub style: String,
}

impl Genome {
    /// A plane flame of these xforms, with flam3's default for everything else.
    #[doc(hidden)]
    pub fn new(xforms: Vec<Xform>) -> Self {
        Self {
            name: String::new(),
            dimensions: 2,
            xforms,
            finals: Vec::new(),
            symmetry: None,
            colour_model: ColourModel::Palette,
            palette: Palette::default(),
            layer_weight: LayerWeight::default(),
            layers: Vec::new(),
            post_symmetry: None,
            camera: Camera::default(),
            tone: Tone::default(),
            sampling: Sampling::default(),
            animation: Animation::default(),
            lineage: Lineage::default(),
            foreign: Foreign::default(),
        }
    }

    /// The name that its author gave it, which may be empty.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The picture's width and height in pixels.
    pub fn size(&self) -> [u32; 2] {
        self.camera.size
    }

    /// The same view at another size. If the shape differs, the whole of the old view stays in.
    #[must_use]
    pub fn with_size(mut self, width: u32, height: u32) -> Self {
        self.camera.resize([width, height]);
        self
    }

    /// The same flame with this many samples a pixel.
    #[must_use]
    pub fn with_quality(mut self, quality: f64) -> Self {
        self.sampling.quality = quality;
        self
    }

    /// The same view for a thumbnail or a probe: one bin a pixel, one pass, and density
    /// estimation shrunk with the picture so that it blurs the same share of it.
    #[must_use]
    #[doc(hidden)]
    pub fn preview(&self, [width, height]: [u32; 2], quality: f64) -> Self {
        let mut small = self.clone().with_size(width, height).with_quality(quality);
        let shrink = (small.camera.scale / self.camera.scale).min(1.0);
        // The lift grows as the samples for each bin get fewer.
        let bins = f64::from(self.sampling.supersample).powi(2);
        small.tone.lift *= (quality * bins / self.sampling.quality).min(1.0);
        let sampling = &mut small.sampling;
        sampling.supersample = 1;
        sampling.passes = 1;
        sampling.filter.radius = sampling.filter.radius.min(0.5);
        sampling.estimator.radius *= shrink;
        sampling.estimator.minimum *= shrink;
        small
    }

    /// The xforms that the chaos game picks from: the flame's own, then its symmetry's.
    #[doc(hidden)]
    pub fn all_xforms(&self) -> Cow<'_, [Xform]> {
        let Some(symmetry) = self.symmetry else {
            return Cow::Borrowed(&self.xforms);
        };
        let weight = self.xforms.iter().map(|xform| xform.weight).sum();
        let extra = symmetry.balanced_xforms(weight);
        Cow::Owned(self.xforms.iter().cloned().chain(extra).collect())
    }

    /// Each layer as a flame with no others, the first one first.
    #[doc(hidden)]
    pub fn split_layers(&self) -> Vec<Cow<'_, Self>> {
        if self.layers.is_empty() {
            return vec![Cow::Borrowed(self)];
        }
        let first = Self { layers: Vec::new(), ..self.clone() };
        let further = self.layers.iter().cloned().map(|layer| {
            let Layer { weight: layer_weight, dimensions, xforms, finals, symmetry, palette, foreign } =
                layer;
            Self { layer_weight, dimensions, xforms, finals, symmetry, palette, foreign, ..first.clone() }
        });
        [first.clone()].into_iter().chain(further).map(Cow::Owned).collect()
    }

    /// Its own system, as a layer for another flame.
    #[doc(hidden)]
    pub fn into_layer(self) -> Layer {
        let Self { layer_weight: weight, dimensions, xforms, finals, symmetry, palette, foreign, .. } = self;
        Layer { weight, dimensions, xforms, finals, symmetry, palette, foreign }
    }

    /// The sum of the layers' shares of the samples.
    #[doc(hidden)]
    pub fn total_layer_samples(&self) -> f64 {
        self.layer_weight.samples + self.layers.iter().map(|layer| layer.weight.samples).sum::<f64>()
    }

    /// How many numbers a point's colour has.
    #[doc(hidden)]
    pub fn colour_components(&self) -> usize {
        match self.colour_model {
            ColourModel::Grey => 0,
            ColourModel::Palette => 1,
            ColourModel::HueSaturation => 2,
            ColourModel::Rgb => 3,
            ColourModel::Shares => self.xforms.len(),
        }
    }
}
