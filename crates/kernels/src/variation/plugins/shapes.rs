//! Variations that ignore the point and draw a shape at random.

use std::f64::consts::{FRAC_1_PI, FRAC_PI_2, PI, TAU};

use crate::variation::kind::Placement::PreAdd;
use crate::variation::kind::{EMBER, JWF};
use crate::variation::maths::nonzero;

/// How often `nBlur` draws again for a point inside its polygon.
const MAX_TRIES: usize = 200;

variations! {
    family 7;

    Blur3D "blur3D" [WRITES_Z BLUR SUMS] {EMBER, JWF, JWF.named("pre_blur3D").at(PreAdd)}
    |_, at| Triple::on_sphere(at.random() * TAU, at.centred() * PI) * at.rng.gaussian();

    // JWildfire's sums six uniform variates, where flam3's sums four.
    PreBlurJwf "pre_blur_jwf" [BLUR SUMS] {JWF.named("pre_blur").at(PreAdd).no_z()}
    |_, at| at.direction() * (at.rng.gaussian() + at.centred() + at.centred());

    Circleblur "circleblur" [BLUR SUMS] {EMBER, JWF} |_, at| at.direction() * at.random().sqrt();

    // The same even disc, which programs know by a second name and with another rule for z.
    BlurCircle "blur_circle" [BLUR SUMS] {EMBER.z(), JWF} |_, at| at.direction() * at.random().sqrt();

    Sineblur "sineblur" [BLUR SUMS] {EMBER, JWF} (power = 1.0, [0.3, 12.0]) where (power = power.max(0.0))
    |_, at| at.direction() * sine_radius(at.random(), power);

    Sphereblur "sphereblur" [WRITES_Z BLUR SUMS] {EMBER} (power = 1.0, [0.3, 12.0])
    where (power = power.max(0.0)) |_, at| {
        let height = at.centred() * 2.0;
        (at.direction() * height.complement()).with_z(height)
            * sine_radius(at.random(), power).pow((2.0 / 3.0).into())
    };

    Starblur "starblur" [BLUR SUMS] {EMBER, JWF}
    (power = 5.0, [3.0, 9.0] whole; range = 0.401_622_831_7, [0.2, 0.7]) where (power = nonzero(power))
    |_, at| star(power, range, at);

    Waffle "waffle" [BLUR SUMS] {JWF, EMBER} (
        slices = 6.0, [3.0, 12.0] whole; xthickness = 0.5, [0.1, 0.9]; ythickness = 0.5, [0.1, 0.9];
        rotation = 0.0, [-PI, PI]
    ) |_, at| {
        // Each cell has five parts: a block, two lines and two bars.
        let (part, cell) = (at.pick(5.0.into()), Pair::new(at.pick(slices.floor()), at.pick(slices.floor())));
        let x = waffle_part(part == 0.0, part == 2.0, part == 4.0, xthickness, at.random());
        let y = waffle_part(part == 0.0, part == 1.0, part == 3.0, ythickness, at.random());
        (cell + Pair::new(x, y)).turned(-rotation) / slices
    };

    Spirograph "spirograph" [BLUR SUMS] {JWF, EMBER.named("Spirograph").defaults(&[("d", 1.0)])} (
        a = 3.0, [0.3, 1.0]; b = 2.0, [0.1, 0.5]; d = 0.0, [-0.3, 0.3]; tmin = -1.0, [-30.0, -10.0];
        tmax = 1.0, [10.0, 30.0]; ymin = -1.0, [-0.02, 0.0]; ymax = 1.0, [0.0, 0.02]; c1 = 0.0, [0.1, 0.7];
        c2 = 0.0, [0.1, 0.7]
    ) |_, at| {
        let (time, shift) = (at.random().mul_add(tmax - tmin, tmin), at.random().mul_add(ymax - ymin, ymin));
        Pair::at_angle(time) * (a + b + d) - Pair::at_angle(time * ((a + b) / b)).scaled(c1, c2)
            + Pair::new(shift, shift)
    };

    // A polygon, with a hole and radial stripes.
    NBlur "nBlur" [BLUR] {EMBER, JWF} (
        edges as "numEdges" = 3.0, [3.0, 8.0] whole; stripes as "numStripes" = 0.0, [-4.0, 4.0] whole;
        ratio as "ratioStripes" = 1.0, [0.4, 1.6]; hole as "ratioHole" = 0.0, [0.0, 0.9];
        circle as "circumCircle" = 0.0, [0.0, 1.0] whole; adjust as "adjustToLinear" = 1.0, [0.0, 1.0] whole;
        even as "equalBlur" = 1.0, [0.0, 1.0] whole; exact as "exactCalc" = 0.0, [0.0, 1.0] whole;
        highlight as "highlightEdges" = 1.0, [0.5, 2.0]
    ) where (
        edges = edges.round().max(3.0);
        stripes = stripes.round();
        sector = TAU / edges;
        exact = f64::from(exact >= 0.5 && circle < 0.5);
        hole = hole.clamp(0.0, if exact == 1.0 { 0.95 } else { 1.0 });
        ratio = if stripes < 0.0 { 2.0 - ratio.clamp(0.0, 2.0) } else { ratio.clamp(0.0, 2.0) };
        crowding = (if stripes < 0.0 { 7.5 } else { 13.0 }) / edges.powf(1.3)
            * if circle < 0.5 { highlight.max(0.1) } else { 0.1 };
        across = (edges / 2.0).floor() - f64::from(edges % 4.0 == 0.0);
        size = if adjust < 0.5 { 1.0 } else { 1.0 / (across * sector / 2.0).sin() }
    ) scalar_if (exact == 1.0) |_, at| {
        let polygon = Polygon { edges, stripes, ratio, even: even.is_on() };
        let (direction, radius) = if M::SCALAR && exact.is_on() {
            polygon.by_rejection(hole, at)
        } else {
            let (direction, rim) =
                polygon.ray((at.centred() * crowding).atan() / ((crowding * 0.5).atan() * -2.0) + 0.5, at);
            let (inner, outer) = (hole * rim, Lane::select(circle.is_on(), 1.0, rim));
            let (first, second) =
                (polygon.depth(at) * outer, polygon.depth(at).mul_add(outer - inner, inner));
            (direction, if first < inner { second } else { first })
        };
        direction.swapped().turned(sector * 0.5) * (radius * size)
    };
}

#[inline(always)]
pub fn sine_radius<M: Mode>(uniform: Lane<M>, power: Lane<M>) -> Lane<M> {
    uniform.pow(power).mul_add(2.0, -1.0).acos() * FRAC_1_PI
}

/// A point of a star with tips at radius 1 and notches at `notch`.
#[inline(always)]
pub fn star<M: Mode>(tips: Lane<M>, notch: Lane<M>, at: &mut Context<M>) -> Pair<M> {
    let place = at.random() * tips;
    let (tip, along) = (place.trunc(), place.signed_fract() * 2.0);
    let Pair { x, y } = star_rim(tips, notch, along.fract());
    let rim = Pair::new(x, y.negated_if(along >= 1.0));
    rim.turned(tip.mul_add(TAU / tips, -FRAC_PI_2)) * at.random().sqrt()
}

/// The point at this share of the way from a star's tip on the x axis to the notch below it.
#[inline(always)]
pub fn star_rim<M: Mode>(tips: Lane<M>, notch: Lane<M>, share: Lane<M>) -> Pair<M> {
    let edge = Pair::real(1.0) - Pair::at_angle(PI / tips) * notch;
    Pair::new((1.0 - share * edge.x.abs()).abs(), share * edge.y)
}

/// A place across a cell: before the line at `split`, on it, after it, or else anywhere.
#[inline(always)]
fn waffle_part<M: Mode>(before: bool, on: bool, after: bool, split: Lane<M>, uniform: Lane<M>) -> Lane<M> {
    let (start, end) = (Lane::select(on || after, split, 0.0), Lane::select(before || on, split, 1.0));
    uniform.mul_add(end - start, start)
}

struct Polygon<M: Mode> {
    edges: Lane<M>,
    /// For each edge. Below zero, stripes and gaps change places.
    stripes: Lane<M>,
    /// The width of a stripe, as a share of its width when the gaps are as wide.
    ratio: Lane<M>,
    /// Whether the density is even, rather than highest at the centre.
    even: bool,
}

impl<M: Mode> Polygon<M> {
    #[inline(always)]
    fn depth(&self, at: &mut Context<M>) -> Lane<M> {
        let uniform = at.random();
        if self.even { uniform.sqrt() } else { uniform }
    }

    /// The direction at this share of the way along a random edge, moved onto a stripe, and the
    /// distance to the edge there.
    #[inline(always)]
    fn ray(&self, share: Lane<M>, at: &mut Context<M>) -> (Pair<M>, Lane<M>) {
        let bands = self.stripes.abs() * 2.0;
        let band = (share * bands).round();
        let offset = share.mul_add(bands, -band);
        let step = Lane::select(band.is_odd() == (self.stripes > 0.0), offset.sign(), 0.0);
        let offset = offset - step * 0.5;
        let half = self.ratio * 0.5;
        let folded = if offset.abs() > half {
            (offset.abs() - half) * half / (0.5 - half) * offset.sign()
        } else {
            offset
        };
        let offset = if self.ratio >= 1.0 { offset * self.ratio } else { folded };
        let share = if self.stripes == 0.0 { share } else { (band + step + offset) / bands };
        let sector = TAU / self.edges;
        (
            Pair::at_angle((at.pick(self.edges) + share) * sector),
            (sector * 0.5).cos() / ((share - 0.5) * sector).cos(),
        )
    }

    fn by_rejection(&self, hole: Lane<M>, at: &mut Context<M>) -> (Pair<M>, Lane<M>) {
        let mut draw = || {
            let ((direction, rim), radius) = (self.ray(at.random(), at), self.depth(at));
            (radius >= hole * rim && radius <= rim).then_some((direction, radius))
        };
        (0..MAX_TRIES).find_map(|_| draw()).unwrap_or((Pair::zero(), 0.0.into()))
    }
}
