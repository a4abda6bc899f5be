//! Blends cameras and post symmetries.

use engine::genome::{Camera, DepthFade, DepthOfField, Genome, InterpolationType, PostSymmetry, Turn};

use super::mix::{Mix, nearest_turn};

impl Mix<'_, Genome> {
    /// Mixed if all the keys have the same copies; otherwise the nearest key's.
    pub fn post_symmetry(&self) -> Option<PostSymmetry> {
        let nearest = self.nearest().post_symmetry?;
        let alike = |key: &Genome| key.post_symmetry.filter(|own| own.copies == nearest.copies);
        let mixed =
            |value: &dyn Fn(PostSymmetry) -> f64| self.sum(|key| value(alike(key).unwrap_or(nearest)));
        Some(PostSymmetry {
            centre: [0, 1].map(|axis| mixed(&|symmetry| symmetry.centre[axis])),
            distance: mixed(&|symmetry| symmetry.distance),
            degrees: mixed(&|symmetry| symmetry.degrees),
            ..nearest
        })
    }

    pub fn camera(&self, kind: InterpolationType) -> Camera {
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
            sees_behind: cameras.nearest().sees_behind,
            depth_of_field: cameras.of(|camera| &camera.depth_of_field).depth_of_field(),
            depth_fade: cameras.of(|camera| &camera.depth_fade).depth_fade(),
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

impl Mix<'_, DepthOfField> {
    /// A key with no blur has no say in the other settings.
    fn depth_of_field(&self) -> DepthOfField {
        let blurred = self.filled(|lens| lens.blur != 0.0);
        // 0 stands for an even blur, which no small value is close to.
        let is_peripheral = blurred.nearest().peripheral != 0.0;
        DepthOfField {
            blur: self.bounded(|lens| lens.blur),
            defocus: blurred.nearest().defocus,
            focus: [0, 1, 2].map(|axis| blurred.sum(|lens| lens.focus[axis])),
            power: blurred.bounded(|lens| lens.power),
            sharp: blurred.bounded(|lens| lens.sharp),
            rim: blurred.bounded(|lens| lens.rim),
            peripheral: blurred
                .filled(|lens| (lens.peripheral != 0.0) == is_peripheral)
                .bounded(|lens| lens.peripheral),
            margin: blurred.bounded(|lens| lens.margin),
        }
    }
}

impl Mix<'_, DepthFade> {
    fn depth_fade(&self) -> DepthFade {
        let fading = self.filled(|fade| fade.rate != 0.0);
        DepthFade {
            rate: self.bounded(|fade| fade.rate),
            start: fading.sum(|fade| fade.start),
            colour: [0, 1, 2].map(|channel| fading.bounded(|fade| fade.colour[channel])),
        }
    }
}
