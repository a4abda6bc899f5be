//! The xform that lies between those of the keyframes.

use std::mem::discriminant;

use engine::genome::{Colouring, InterpolationType, Motion, Xform};

use super::mix::Mix;

impl Mix<'_, Xform> {
    pub fn xform(&self, kind: InterpolationType) -> Xform {
        let motions = |&(xform, share): &(&Xform, f64)| -> Vec<Motion> {
            xform.motions.iter().map(|motion| scaled(motion.clone(), share)).collect()
        };
        Xform {
            weight: self.sum(|xform| xform.weight).max(0.0),
            affine: self.of(|xform| &xform.affine).affine(kind),
            variations: self.variations(),
            subflames: self.subflames(),
            post: self.of(|xform| &xform.post).affine(kind),
            colour: self.list(0.0, |xform| &xform.colour).iter().map(|part| part.clamp(0.0, 1.0)).collect(),
            colour_speed: self.fraction(|xform| xform.colour_speed),
            colouring: self.of(|xform| &xform.colouring).colouring(),
            direct_colour: self.fraction(|xform| xform.direct_colour),
            opacity: self.fraction(|xform| xform.opacity),
            xaos: self.list(1.0, |xform| &xform.xaos).iter().map(|factor| factor.max(0.0)).collect(),
            motions: self.parts.iter().flat_map(motions).collect(),
            ..self.nearest().clone()
        }
    }
}

impl Mix<'_, Colouring> {
    /// Colourings of different types cannot be mixed, so the nearest key's is taken.
    fn colouring(&self) -> Colouring {
        let nearest = *self.nearest();
        let amount = |part: usize| {
            self.bounded(|colouring| match *colouring {
                Colouring::Cycle(amount) | Colouring::Distance(amount) => amount,
                Colouring::Target(rgb) => rgb[part],
                Colouring::Blend | Colouring::PaletteTarget => 0.0,
            })
        };
        match nearest {
            _ if self.items().any(|other| discriminant(other) != discriminant(&nearest)) => nearest,
            Colouring::Cycle(_) => Colouring::Cycle(amount(0)),
            Colouring::Distance(_) => Colouring::Distance(amount(0)),
            Colouring::Target(_) => Colouring::Target([0, 1, 2].map(amount)),
            Colouring::Blend | Colouring::PaletteTarget => nearest,
        }
    }
}

fn scaled(mut motion: Motion, share: f64) -> Motion {
    let Motion { weight, colour, colour_speed, opacity, affine, post, variations, .. } = &mut motion;
    let variations = variations.iter_mut().flat_map(|it| it.params.iter_mut().chain([&mut it.weight]));
    for amount in
        [weight, colour, colour_speed, opacity].into_iter().chain(affine).chain(post).chain(variations)
    {
        *amount *= share;
    }
    motion
}
