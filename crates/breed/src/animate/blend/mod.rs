//! The flame that lies between two keyframes, or on a spline through four.
//!
//! The keys are first given the same shape (`align`), after which every number is a weighted sum.
//! Where flam3 defines the result, this gives the same one, so that people's films look as they did.

mod affine;
mod align;
mod camera;
mod mix;
mod palette;
mod subflames;
mod tone;
mod variations;
mod xform;

use std::borrow::Cow;

use engine::genome::{Animation, Genome, Layer, LayerWeight, Lineage, PaletteInterpolation, Shutter, Xform};
use engine::render::TemporalSample;
use mix::Mix;

/// Makes a transition from this flame blend its palette in Oklab, unless the flame asks for something other than
/// flam3's default. That goes round the hues, and so through colours that neither flame has.
pub fn prefer_oklab(genome: &mut Genome) {
    if genome.animation.palette_interpolation == PaletteInterpolation::default() {
        genome.animation.palette_interpolation = PaletteInterpolation::Oklab;
    }
}

/// No factor leads away from a brightness of 0.
const DIMMEST: f64 = 1e-6;

/// Keys of one shape, ready to be mixed at any point between the middle two.
pub struct Blend {
    keys: Vec<Genome>,
    /// For each further layer, that layer of every key.
    layers: Vec<Vec<Genome>>,
    is_transition: bool,
}

impl Blend {
    /// From two keys for a straight line, or four for a spline. The key that it leaves says how.
    pub fn new(keys: &[&Genome]) -> Self {
        let split: Vec<_> = keys.iter().map(|key| key.split_layers()).collect();
        let layer = |number: usize| {
            // A key that lacks the layer takes another's, with no samples.
            let lent = |key: &Genome| {
                let mut layer = split.iter().find_map(|layers| layers.get(number))?.clone().into_owned();
                (layer.layer_weight.samples, layer.colour_model) = (0.0, key.colour_model);
                Some(layer)
            };
            let own = |layers: &Vec<Cow<Genome>>| layers.get(number).map(|layer| layer.clone().into_owned());
            let keys: Vec<Genome> = split
                .iter()
                .zip(keys)
                .filter_map(|(layers, key)| own(layers).or_else(|| lent(key)))
                .collect();
            align::aligned(&keys.iter().collect::<Vec<_>>())
        };
        let count = split.iter().map(Vec::len).fold(1, usize::max);
        let (mut keys, layers): (_, Vec<_>) = (layer(0), (1..count).map(layer).collect());
        for (index, key) in keys.iter_mut().enumerate() {
            key.layers = layers.iter().map(|keys| keys[index].clone().into_layer()).collect();
        }
        Self { keys, layers, is_transition: false }
    }

    /// Between flames that were not made for each other, so neither one's weights may swamp the
    /// other's, and scale and brightness change by a constant factor.
    pub fn transition(from: &Genome, to: &Genome) -> Self {
        Self { is_transition: true, ..Self::new(&[&with_unit_weight(from), &with_unit_weight(to)]) }
    }

    /// The keys that it leaves and reaches, with their xforms paired.
    pub fn ends(&self) -> [&Genome; 2] {
        let second = self.keys.len() / 2;
        [&self.keys[second - 1], &self.keys[second]]
    }

    /// The flame `t` of the way along. Colour models cannot be mixed, nor can post symmetries with other
    /// copies, so between two of them this is one shape twice, drawn each way, to be cross-faded.
    pub fn at(&self, t: f64) -> Vec<TemporalSample> {
        let [from, to] = self.ends();
        let shares = match self.keys.len() {
            2 => vec![1.0 - t, t],
            _ => catmull_rom(t).to_vec(),
        };
        let mixed = |keys: &[Genome]| {
            Mix { parts: keys.iter().zip(shares.clone()).collect() }.genome(&from.animation)
        };
        let (mut genome, layers) = (mixed(&self.keys), self.layers.iter().map(|keys| mixed(keys)));
        if self.is_transition {
            let evenly = |value: fn(&Genome) -> f64| value(from).powf(1.0 - t) * value(to).powf(t);
            genome.camera.scale = evenly(|key| key.camera.scale);
            genome.tone.brightness = evenly(|key| key.tone.brightness.max(DIMMEST));
        }
        let form = |key: &Genome| (key.colour_model, key.post_symmetry.map(|symmetry| symmetry.copies));
        if self.keys.iter().all(|key| form(key) == form(from)) {
            genome.layers = layers.map(Genome::into_layer).collect();
            return vec![TemporalSample { genome, weight: 1.0 }];
        }
        let (t, second) = (t.clamp(0.0, 1.0), self.keys.len() / 2);
        let recolour = self.keys.iter().any(|key| key.colour_model != from.colour_model);
        let side = |(index, weight): (usize, f64)| {
            let coloured =
                |keys: &[Genome], mixed| if recolour { coloured_as(&keys[index], mixed) } else { mixed };
            let layers = self.layers.iter().zip(layers.clone()).map(|(keys, mixed)| coloured(keys, mixed));
            let genome = Genome {
                layers: layers.map(Genome::into_layer).collect(),
                post_symmetry: self.keys[index].post_symmetry,
                ..coloured(&self.keys, genome.clone())
            };
            TemporalSample { genome, weight }
        };
        [(second - 1, 1.0 - t), (second, t)]
            .into_iter()
            .filter(|&(_, weight)| weight > 0.0)
            .map(side)
            .collect()
    }
}

fn with_unit_weight(flame: &Genome) -> Genome {
    let mut flame = flame.clone();
    for xforms in flame.layers.iter_mut().map(|Layer { xforms, .. }| xforms).chain([&mut flame.xforms]) {
        let total: f64 = xforms.iter().map(|xform| xform.weight).sum();
        for xform in xforms {
            xform.weight /= total;
            xform.motions.iter_mut().for_each(|motion| motion.weight /= total);
        }
    }
    flame
}

fn catmull_rom(t: f64) -> [f64; 4] {
    let u = 1.0 - t;
    let inner = |t: f64| 1.0 + t * t * (1.5 * t - 2.5);
    [-0.5 * t * u * u, inner(t), inner(u), -0.5 * u * t * t]
}

fn coloured_as(key: &Genome, mut genome: Genome) -> Genome {
    genome.colour_model = key.colour_model;
    genome.palette = key.palette.clone();
    let xforms = genome.xforms.iter_mut().chain(&mut genome.finals);
    for (xform, own) in xforms.zip(key.xforms.iter().chain(&key.finals)) {
        (xform.colour, xform.colour_speed) = (own.colour.clone(), own.colour_speed);
    }
    genome
}

impl Mix<'_, Genome> {
    fn genome(&self, how: &Animation) -> Genome {
        let nearest = self.nearest();
        let xforms = |list: fn(&Genome) -> &[Xform]| {
            let mixed = |i| self.of(|key| &list(key)[i]).xform(how.interpolation_type);
            (0..list(nearest).len()).map(mixed).collect()
        };
        Genome {
            name: nearest.name.clone(),
            xforms: xforms(|key| &key.xforms),
            finals: xforms(|key| &key.finals),
            palette: self.of(|key| &key.palette).palette(how),
            layer_weight: LayerWeight {
                samples: self.bounded(|key| key.layer_weight.samples),
                colour: self.bounded(|key| key.layer_weight.colour),
            },
            post_symmetry: self.post_symmetry(),
            camera: self.camera(how.interpolation_type),
            tone: self.of(|key| &key.tone).tone(),
            sampling: self.of(|key| &key.sampling).sampling(),
            animation: Animation {
                zoom: self.sum(|key| key.animation.zoom),
                shutter: self.of(|key| &key.animation.shutter).shutter(),
                ..how.clone()
            },
            lineage: Lineage::default(),
            ..nearest.clone()
        }
    }
}

impl Mix<'_, Shutter> {
    fn shutter(&self) -> Shutter {
        Shutter {
            samples: self.whole(|it| it.samples),
            filter: self.nearest().filter,
            width: self.bounded(|it| it.width),
            exponent: self.bounded(|it| it.exponent),
        }
    }
}
