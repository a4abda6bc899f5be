//! The xform that lies between those of the keyframes.

use super::mix::Mix;
use crate::genome::{InterpolationType, Motion, Xform};

impl Mix<'_, Xform> {
    pub fn xform(&self, kind: InterpolationType) -> Xform {
        let motions = |&(xform, share): &(&Xform, f64)| -> Vec<Motion> {
            xform.motions.iter().map(|motion| scaled(motion.clone(), share)).collect()
        };
        Xform {
            weight: self.sum(|xform| xform.weight).max(0.0),
            affine: self.of(|xform| &xform.affine).affine(kind),
            variations: self.variations(),
            post: self.of(|xform| &xform.post).affine(kind),
            colour: self.list(0.0, |xform| &xform.colour).iter().map(|part| part.clamp(0.0, 1.0)).collect(),
            colour_speed: self.fraction(|xform| xform.colour_speed),
            opacity: self.fraction(|xform| xform.opacity),
            xaos: self.list(1.0, |xform| &xform.xaos).iter().map(|factor| factor.max(0.0)).collect(),
            motions: self.parts.iter().flat_map(motions).collect(),
            ..self.nearest().clone()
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
