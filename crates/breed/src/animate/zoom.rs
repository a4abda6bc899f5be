//! The endless zoom, into the fixed point of an xform that makes a smaller copy of the whole flame.
//!
//! Zooming into that copy gives the flame's shape again, but in other colours and with less light. So the flame is
//! drawn twice, one step of the zoom apart, and the inner copy fades in while the outer fades out. Their shapes
//! coincide throughout, and the last frame is exactly the first.

use engine::genome::limits::MAX_LAYERS;
use engine::genome::{Affine, Genome, Xform};
use engine::variation::Kind;

/// A loop magnifies by about this much, if the xform's own step is smaller.
const MAGNIFICATION: f64 = 2.5;

/// One loop of the zoom undoes this similarity.
pub struct Zoom {
    centre: [f64; 2],
    scale: f64,
    degrees: f64,
}

impl Zoom {
    /// Along the heaviest xform that only shrinks and turns, if its fixed point is in view.
    pub fn of(genome: &Genome) -> Option<Self> {
        let is_in_view = |zoom: &Self| {
            let reach =
                f64::from(genome.camera.size[0].max(genome.camera.size[1])) / genome.camera.scale / 2.0;
            let [x, y] = [0, 1].map(|axis| zoom.centre[axis] - genome.camera.centre[axis]);
            !genome.finals.is_empty() || x.hypot(y) < reach
        };
        let zooms = genome
            .xforms
            .iter()
            .filter_map(|xform| Some((xform.weight, Self::along(xform).filter(is_in_view)?)));
        zooms
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, zoom)| zoom)
            .filter(|_| genome.layers.len() + 2 <= MAX_LAYERS)
    }

    fn along(xform: &Xform) -> Option<Self> {
        let is_plain = xform.variations.iter().all(|variation| variation.kind == Kind::Linear)
            && xform.subflames.is_empty();
        let amount: f64 = xform.variations.iter().map(|variation| variation.weight).sum();
        let mut map = xform.affine.then(&Affine::similarity(0.0, amount, [0.0; 2])).then(&xform.post);
        // A mirror cannot be reached by turning, and twice a mirror is none.
        if map.parts().scale[1] < 0.0 {
            map = map.then(&map);
        }
        let parts = map.parts();
        let [scale, other] = parts.scale;
        let is_similarity = (scale - other).abs() + parts.shear.abs() < 0.01 * scale && map.dimensions() == 2;
        if !(is_plain
            && is_similarity
            && xform.opacity > 0.0
            && xform.weight > 0.0
            && (0.15..0.999).contains(&scale))
        {
            return None;
        }

        // As complex numbers the map is z -> az + b, and its fixed point is b / (1 - a).
        let [real, imaginary, .., x, y] = map.coefs();
        let norm = (1.0 - real).powi(2) + imaginary.powi(2);
        let centre = [(x * (1.0 - real) - y * imaginary) / norm, (y * (1.0 - real) + x * imaginary) / norm];
        let steps = (-MAGNIFICATION.ln() / scale.ln()).round().max(1.0);
        Some(Self {
            centre,
            scale: scale.powf(steps),
            degrees: (steps * parts.rotation + 180.0).rem_euclid(360.0) - 180.0,
        })
    }

    /// The similarity to this power, as a final xform.
    fn power(&self, power: f64) -> Xform {
        let to_origin = Affine::similarity(0.0, 1.0, self.centre.map(|value| -value));
        let affine =
            to_origin.then(&Affine::similarity(power * self.degrees, self.scale.powf(power), self.centre));
        Xform { affine, colour: Vec::new(), colour_speed: 0.0, animate: false, ..Xform::default() }
    }

    pub fn apply(&self, frame: &mut Genome, phase: f64) {
        let share = phase * phase * (3.0 - 2.0 * phase);
        if share > 0.0 && share < 1.0 {
            let mut inner = frame.clone().into_layer();
            inner.finals.insert(0, self.power(1.0 - phase));
            inner.weight.samples *= share;
            frame.finals.insert(0, self.power(-phase));
            frame.layer_weight.samples *= 1.0 - share;
            frame.layers.push(inner);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_goes_into_the_fixed_point_of_a_similarity_and_of_nothing_else() {
        // The fixed point of z -> iz / 2 + (5 + 0i) / 8 is (2 + i) / 4.
        let turn = Xform { affine: Affine::similarity(90.0, 0.5, [0.625, 0.0]), ..Xform::default() };
        let zoom = Zoom::of(&Genome::new(vec![turn.clone()])).unwrap();
        assert_eq!((zoom.centre, zoom.scale, zoom.degrees), ([0.5, 0.25], 0.5, 90.0));
        assert_eq!(zoom.power(1.0).affine, turn.affine);
        let squeeze =
            Xform { affine: Affine::from_coefs([0.5, 0.0, 0.0, 0.3, 0.0, 0.0]), ..Xform::default() };
        assert!(Zoom::of(&Genome::new(vec![squeeze, Xform::default()])).is_none());
    }
}
