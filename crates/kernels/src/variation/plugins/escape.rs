//! Variations that draw points from the edge of an escape-time fractal.

use crate::simd::CounterRng;
use crate::variation::kind::JWF;

/// Bounds the work for one point, whatever a file asks for.
const MAX_ITERATIONS: f64 = 2000.0;
/// How often a start is drawn for an orbit or a walk.
const MAX_STARTS: usize = 250;

variations! {
    family 18;

    // A random walk in the band around the Mandelbrot set, which starts anew when it leaves the band. A point
    // that finds no new start in a few tries is thrown far away.
    Mandelbrot "mandelbrot" [WRITES_Z BLUR SCALAR] {JWF} (
        iter = 100.0, [50.0, 150.0] whole; xmin = -1.6, [-2.0, -1.4]; xmax = 1.6, [0.6, 1.6];
        ymin = -1.2, [-1.3, -1.1]; ymax = 1.2, [1.1, 1.3]; invert = 0.0, [0.0, 1.0] whole;
        skin = 0.012, [0.005, 0.1]; cx = 0.0, [-0.01, 0.01]; cy = 0.0, [-0.01, 0.01];
        max_points = -1.0, [-1.0, 0.0] whole; seed = 1234.0, [1.0, 9999.0] whole;
        rnd_z_range = 0.0, [0.0, 0.2]
    ) where (
        iter = iter.round().clamp(0.0, MAX_ITERATIONS);
        least = if skin < 1.0 { 0.1 * iter * (1.0 - skin) } else { 0.0 }
    ) |_, at| {
        let [x, y, z, started] = at.memory;
        let (mut point, inside) = (Triple::new(x, y, z), at.random() < invert);
        let mut walks = started.is_on() && point.xy.r2() > 0.0;
        // The first point of a run has no walk to go on with, and so gets more tries.
        let found = (0..if started.is_on() { 8 } else { MAX_STARTS }).find_map(|_| {
            if walks {
                point.xy = point.xy + Pair::new(at.centred(), at.centred()) * (skin + 0.001);
            } else {
                let mut listed = CounterRng::new(seed.to_f64() as u64, at.pick(max_points).to_f64() as usize);
                let rng = if max_points > 0.0 { &mut listed } else { &mut at.rng };
                point = in_box(rng, [xmin, xmax, ymin, ymax]).with_z(rng.uniform() * rnd_z_range);
            }
            let (count, last) = escape(point.xy, point.xy, 2, iter);
            walks = count < iter && count >= least && skin != 1.0;
            (if inside { count >= iter } else { count < iter && count >= least }).then_some(last)
        });
        let next = if walks { point } else { Pair::zero().with_z(point.z) };
        at.memory = [next.xy.x, next.xy.y, next.z, 1.0.into()];
        let far = at.centred() * 1e5;
        found.map_or(Pair::new(far, far), |last| point.xy + last.scaled(cx, cy)).with_z(point.z / at.weight)
    };

    // Points of a box, raised and coloured by their escape time from a Julia set, or else their orbits.
    FractJuliaWf "fract_julia_wf" [WRITES_Z WRITES_COLOUR HIDES SCALAR] {JWF} (
        max_iter = 100.0, [40.0, 120.0] whole; xmin = -1.0, [-1.6, -1.0]; xmax = 1.0, [1.0, 1.6];
        ymin = -1.2, [-1.3, -1.1]; ymax = 1.2, [1.1, 1.3]; buddhabrot_mode = 0.0, [0.0, 1.0] whole;
        power = 2.0, [2.0, 4.0] whole; xseed = 0.35, [0.25, 0.45]; yseed = 0.09, [0.05, 0.35];
        direct_color = 1.0, [0.0, 1.0] whole; scalez = 1.0, [0.0, 1.0]; clip_iter_min = 4.0, [3.0, 8.0] whole;
        clip_iter_max = -5.0, [-10.0, -1.0] whole; max_clip_iter = 3.0, [3.0, 6.0] whole;
        buddhabrot_min_iter = 7.0, [3.0, 10.0] whole; scale = 3.8, [0.7, 2.0]; offsetx = 0.0, [-0.2, 0.2];
        offsety = 0.0, [-0.2, 0.2]; offsetz = 0.0, [-0.1, 0.1]; z_fill = 0.0, [0.0, 1.0];
        z_logscale = 0.0, [0.0, 1.0] whole; color_only = 0.0, [0.0, 1.0] whole
    ) where (
        max_iter = max_iter.round().clamp(1.0, MAX_ITERATIONS);
        power = power.round().clamp(2.0, 32.0);
        tries = max_clip_iter.round().clamp(1.0, MAX_STARTS as f64);
        skipped = buddhabrot_min_iter.round().clamp(0.0, max_iter)
    ) |p, at| {
        let julia = Julia { seed: Pair::new(xseed, yseed), power: power.to_f64() as u32, max_iter };
        let (bounds, offset) = ([xmin, xmax, ymin, ymax], Pair::new(offsetx, offsety));
        let found = if buddhabrot_mode > 0.0 {
            julia.next_of_orbit(bounds, skipped, at).map(|(point, share)| {
                at.colour = (at.colour + share).max(0.0).min(1.0);
                Triple::from(point + offset)
            })
        } else {
            let draw = |_| {
                let point = if color_only > 0.0 { p } else { in_box(&mut at.rng, bounds) };
                let time = julia.time(point);
                let is_clipped =
                    (clip_iter_max < 0.0 && time >= max_iter + clip_iter_max) || time <= clip_iter_min;
                (!is_clipped).then_some((point, time))
            };
            (0..tries.to_f64() as u32).find_map(draw).map(|(point, time)| {
                let colour = at.colour + time / max_iter;
                if direct_color.is_on() {
                    at.colour = (if colour > 1.0 { colour - 1.0 } else { colour }).max(0.0).min(1.0);
                }
                let share = (time - Lane::select(at.random() < z_fill, at.random(), 0.0)) / max_iter;
                let height =
                    if z_logscale.is_on() { share.ln_1p() * std::f64::consts::LOG10_E } else { share };
                (if color_only > 0.0 { Pair::zero() } else { point + offset })
                    .with_z(height.mul_add(scalez * 0.1, offsetz))
            })
        };
        at.hidden = found.is_none();
        found.unwrap_or(Pair::zero().into()) * scale
    };
}

fn in_box<M: Mode>(rng: &mut CounterRng, [left, right, top, bottom]: [Lane<M>; 4]) -> Pair<M> {
    Pair::new(rng.uniform::<M>().mul_add(right - left, left), rng.uniform::<M>().mul_add(bottom - top, top))
}

fn step<M: Mode>(point: Pair<M>, seed: Pair<M>, power: u32) -> Pair<M> {
    (1..power).fold(point, |product, _| product * point) + seed
}

/// How many steps the orbit takes to leave the disc of radius 2, up to `most`, and where it is then.
fn escape<M: Mode>(mut point: Pair<M>, seed: Pair<M>, power: u32, most: Lane<M>) -> (Lane<M>, Pair<M>) {
    let mut count = Lane::new(0.0);
    while count < most && point.r2() < 4.0 {
        (count, point) = (count + 1.0, step(point, seed, power));
    }
    (count, point)
}

struct Julia<M: Mode> {
    seed: Pair<M>,
    power: u32,
    max_iter: Lane<M>,
}

impl<M: Mode> Julia<M> {
    /// JWildfire's count, which is 2 more than the number of steps.
    fn time(&self, point: Pair<M>) -> Lane<M> {
        (escape(point, self.seed, self.power, self.max_iter).0 + 2.0).min(self.max_iter + 1.0)
    }

    /// The next point of an orbit that escapes, and how far along the orbit it is.
    fn next_of_orbit(
        &self,
        bounds: [Lane<M>; 4],
        skipped: Lane<M>,
        at: &mut Context<M>,
    ) -> Option<(Pair<M>, Lane<M>)> {
        let [x, y, mut count, mut length] = at.memory;
        let mut point = Pair::new(x, y);
        if count >= length {
            let timed =
                (0..MAX_STARTS).map(|_| in_box(&mut at.rng, bounds)).map(|start| (start, self.time(start)));
            (point, length) = timed.into_iter().find(|&(_, time)| time > skipped && time <= self.max_iter)?;
            point = (0..skipped.to_f64() as u32).fold(point, |point, _| step(point, self.seed, self.power));
            count = skipped;
        }
        point = step(point, self.seed, self.power);
        at.memory = [point.x, point.y, count + 1.0, length];
        Some((point, (count + 1.0) / length))
    }
}
