//! The flame that lies between two keyframes, or on a spline through four.
//!
//! The keys are first given the same shape (`align`), after which every number is a weighted sum.
//! Where flam3 defines the result, this gives the same one, so that people's films look as they did.

mod affine;
mod align;
mod mix;
mod palette;
mod variations;
mod xform;

use mix::{Mix, nearest_turn};

use crate::genome::{
    Animation, Camera, Estimator, Filter, Genome, InterpolationType, Lineage, Sampling, Shutter, Tone, Turn,
    Xform,
};
use crate::render::TemporalSample;

/// No factor leads away from a brightness of 0.
const DIMMEST: f64 = 1e-6;

/// Keys of one shape, ready to be mixed at any point between the middle two.
pub struct Blend {
    keys: Vec<Genome>,
    is_transition: bool,
}

impl Blend {
    /// From two keys for a straight line, or four for a spline. The key that it leaves says how.
    pub fn new(keys: &[&Genome]) -> Self {
        Self { keys: align::aligned(keys), is_transition: false }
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

    /// The flame `t` of the way along. Colour models cannot be mixed, so between two of them this
    /// is one shape twice, coloured each way, to be cross-faded.
    pub fn at(&self, t: f64) -> Vec<TemporalSample> {
        let [from, to] = self.ends();
        let shares = match self.keys.len() {
            2 => vec![1.0 - t, t],
            _ => catmull_rom(t).to_vec(),
        };
        let mix = Mix { parts: self.keys.iter().zip(shares).collect() };
        let mut genome = mix.genome(&from.animation);
        if self.is_transition {
            let evenly = |value: fn(&Genome) -> f64| value(from).powf(1.0 - t) * value(to).powf(t);
            genome.camera.scale = evenly(|key| key.camera.scale);
            genome.tone.brightness = evenly(|key| key.tone.brightness.max(DIMMEST));
        }
        if self.keys.iter().all(|key| key.colour_model == from.colour_model) {
            return vec![TemporalSample { genome, weight: 1.0 }];
        }
        let t = t.clamp(0.0, 1.0);
        let sides = [(from, 1.0 - t), (to, t)].into_iter().filter(|&(_, weight)| weight > 0.0);
        sides
            .map(|(key, weight)| TemporalSample { genome: coloured_as(key, genome.clone()), weight })
            .collect()
    }
}

fn with_unit_weight(flame: &Genome) -> Genome {
    let total: f64 = flame.xforms.iter().map(|xform| xform.weight).sum();
    let mut flame = flame.clone();
    for xform in &mut flame.xforms {
        xform.weight /= total;
        xform.motions.iter_mut().for_each(|motion| motion.weight /= total);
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

    fn camera(&self, kind: InterpolationType) -> Camera {
        let cameras = self.of(|key| &key.camera);
        let unzoomed = self.positive(|key| key.camera.scale / key.animation.zoom.exp2());
        Camera {
            size: cameras.nearest().size,
            centre: [0, 1].map(|axis| cameras.sum(|camera| camera.centre[axis])),
            scale: unzoomed * self.sum(|key| key.animation.zoom).exp2(),
            rotation: match kind {
                InterpolationType::Old => cameras.sum(|camera| camera.rotation),
                _ => cameras.angle(360.0, cameras.items().map(|camera| camera.rotation)),
            },
            turns: cameras.turns(),
            pivot: cameras.list(0.0, |camera| &camera.pivot),
            perspective: cameras.bounded(|camera| camera.perspective),
        }
    }
}

impl Mix<'_, Camera> {
    /// Like turns are mixed. Otherwise each camera's unwind as the next one's wind up.
    fn turns(&self) -> Vec<Turn> {
        let first = &self.nearest().turns;
        let alike =
            |turns: &[Turn]| turns.iter().map(|turn| turn.axes).eq(first.iter().map(|turn| turn.axes));
        if self.items().all(|camera| alike(&camera.turns)) {
            let degrees = |i: usize| self.angle(360.0, self.items().map(|camera| camera.turns[i].degrees));
            return first.iter().enumerate().map(|(i, &turn)| Turn { degrees: degrees(i), ..turn }).collect();
        }
        let mut turns = Vec::new();
        for &(camera, share) in &self.parts {
            let partly =
                |&turn: &Turn| Turn { degrees: share * nearest_turn(turn.degrees, 0.0, 360.0), ..turn };
            turns.extend(camera.turns.iter().map(partly));
        }
        turns
    }
}

impl Mix<'_, Tone> {
    fn tone(&self) -> Tone {
        Tone {
            brightness: self.positive(|tone| tone.brightness),
            gamma: self.positive(|tone| tone.gamma),
            gamma_threshold: self.bounded(|tone| tone.gamma_threshold),
            vibrancy: self.bounded(|tone| tone.vibrancy),
            highlight_power: self.bounded(|tone| tone.highlight_power),
            background: [0, 1, 2].map(|channel| self.bounded(|tone| tone.background[channel])),
            ..self.nearest().clone()
        }
    }
}

impl Mix<'_, Sampling> {
    fn sampling(&self) -> Sampling {
        Sampling {
            quality: self.bounded(|it| it.quality),
            supersample: self.whole(|it| it.supersample),
            passes: self.whole(|it| it.passes),
            filter: Filter { radius: self.bounded(|it| it.filter.radius), ..self.nearest().filter },
            estimator: Estimator {
                radius: self.bounded(|it| it.estimator.radius),
                minimum: self.bounded(|it| it.estimator.minimum),
                curve: self.bounded(|it| it.estimator.curve),
            },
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
