//! The camera's lens: depth of field, then perspective.
//!
//! A sample is scattered over its circle of confusion, as a thin lens would image it. See Potmesil and
//! Chakravarty, "A Lens and Aperture Camera Model for Synthetic Image Generation" (1981).

use std::f64::consts::TAU;

use rand::Rng;
use rand_pcg::Pcg64Mcg;

use crate::genome::{Camera, Defocus, DepthOfField};
use crate::simd::{CounterRng, Lane, Mode, Pair, vectorised};

/// Around a focus point, the blur fades in over this last share of `sharp`.
const FADE_IN: f64 = 1.0 / 2.25;

#[derive(Clone, Copy)]
pub struct Lens<M: Mode> {
    /// Where the line of sight meets the camera's plane.
    pivot: Pair<M>,
    perspective: Lane<M>,
    /// A point at this distance from the eye, or less, is dropped.
    nearest: Lane<M>,
    depth_of_field: DepthOfField,
    /// The blur's factor is `[0] + [1] x^2 + [2] y^2`, with x and y measured from the pivot.
    blur: [Lane<M>; 3],
}

impl<M: Mode> Lens<M> {
    pub fn new(camera: &Camera) -> Self {
        let DepthOfField { blur, peripheral, margin, .. } = camera.depth_of_field;
        let [across, down] =
            camera.size.map(|side| (2.0 * camera.scale / (f64::from(side) + 2.0 * margin)).powi(2));
        let blur = match peripheral != 0.0 && camera.is_framed() {
            true => [0.0, blur * peripheral * across, blur * peripheral * down],
            false => [blur, 0.0, 0.0],
        };
        Self {
            pivot: Pair::new(camera.pivot_at(0), camera.pivot_at(1)),
            perspective: camera.perspective.into(),
            nearest: if camera.sees_behind { f64::NEG_INFINITY } else { 0.0 }.into(),
            depth_of_field: camera.depth_of_field,
            blur: blur.map(Lane::new),
        }
    }

    pub fn apply(&self, mode: M, rng: &mut Pcg64Mcg, [xs, ys]: [&mut [Lane<M>]; 2], depths: &[Lane<M>]) {
        let DepthOfField { blur, defocus, focus, power, sharp, .. } = self.depth_of_field;
        if blur != 0.0 {
            let (plane, seed) = ([&mut *xs, &mut *ys], rng.next_u64());
            let (focus, focal_depth) = (Pair::<M>::new(focus[0], focus[1]), Lane::<M>::new(focus[2]));
            if defocus == Defocus::Point {
                let fade = (sharp * FADE_IN).max(1e-20);
                let [half_power, start, rate] = [power / 2.0, sharp - fade, 1.0 / fade].map(Lane::<M>::new);
                self.scatter(
                    mode,
                    seed,
                    plane,
                    depths,
                    #[inline(always)]
                    move |place, depth| {
                        let defocus = ((place - focus).r2() + (depth - focal_depth).square()).pow(half_power);
                        defocus * smootherstep(((defocus - start) * rate).max(0.0).min(1.0))
                    },
                );
            } else {
                // The direction is random, so a negative radius blurs as its opposite does.
                let least = Lane::<M>::new(if defocus == Defocus::Behind { 0.0 } else { f64::NEG_INFINITY });
                self.scatter(
                    mode,
                    seed,
                    plane,
                    depths,
                    #[inline(always)]
                    move |_, depth| (focal_depth - depth).max(least),
                );
            }
        }
        if self.perspective != 0.0 {
            self.foreshorten(mode, [xs, ys], depths);
        }
    }

    fn scatter(
        &self,
        mode: M,
        seed: u64,
        plane: [&mut [Lane<M>]; 2],
        depths: &[Lane<M>],
        defocus: impl Fn(Pair<M>, Lane<M>) -> Lane<M>,
    ) {
        vectorised!(mode, {
            let (Self { pivot, blur, .. }, [xs, ys]) = (*self, plane);
            // One variate gives both whether a sample is on the rim and, if not, how far out it is.
            let stretch = Lane::<M>::new(1.0 / (1.0 - self.depth_of_field.rim).max(1e-9));
            for (lane, ((x, y), &depth)) in xs.iter_mut().zip(ys).zip(depths).enumerate() {
                let mut random = CounterRng::new(seed, lane);
                let place = Pair::new(*x, *y) - pivot;
                let factor = place.x.square().mul_add(blur[1], place.y.square().mul_add(blur[2], blur[0]));
                let radius = (random.uniform::<M>() * stretch).min(1.0) * factor * defocus(place, depth);
                let step = Pair::at_angle(random.uniform::<M>() * TAU) * radius;
                (*x, *y) = (*x + step.x, *y + step.y);
            }
        });
    }

    fn foreshorten(&self, mode: M, plane: [&mut [Lane<M>]; 2], depths: &[Lane<M>]) {
        vectorised!(mode, {
            let (Self { pivot, perspective, nearest, .. }, [xs, ys]) = (*self, plane);
            for ((x, y), depth) in xs.iter_mut().zip(ys).zip(depths) {
                let distance = depth.mul_add(-perspective, 1.0);
                // NaN falls in no bin.
                let growth = if distance > nearest { 1.0 / distance } else { f64::NAN.into() };
                (*x, *y) = ((*x - pivot.x).mul_add(growth, pivot.x), (*y - pivot.y).mul_add(growth, pivot.y));
            }
        });
    }
}

/// Perlin's quintic step, for `t` from 0 to 1.
#[inline(always)]
fn smootherstep<M: Mode>(t: Lane<M>) -> Lane<M> {
    t * t * t * t.mul_add(t.mul_add(6.0, -15.0), 10.0)
}
