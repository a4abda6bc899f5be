//! Direct colour: variations that set the palette index from the position, or read it.

use std::f64::consts::PI;

use super::noise::simplex;
use crate::variation::kind::Placement::{Post, Pre};
use crate::variation::kind::{EMBER, JWF};
use crate::variation::maths::nonzero;

variations! {
    family 2;

    DcLinear "dc_linear" [WRITES_COLOUR READS_SUM] {
        EMBER.z(),
        JWF.defaults(&[("angle", 0.3), ("scale", 0.8)]),
    } (offset = 0.0, [-1.0, 1.0]; angle = 0.0, [-PI, PI]; scale = 1.0, [0.5, 3.0]) where (rate = rate(scale))
    |p, at| {
        let along = (at.sum + p * at.weight).dot(Pair::at_angle(angle)) + offset;
        at.colour = (along.mul_add(rate, 1.0) * 0.5).abs().fract();
        p
    };

    DcBubble "dc_bubble" [WRITES_Z WRITES_COLOUR READS_SUM] {EMBER.lacks(&["invert"]), JWF} (
        centerx = 0.0, [-0.5, 0.5]; centery = 0.0, [-0.5, 0.5]; scale = 1.0, [0.3, 2.0];
        invert = 1.0, [0.0, 1.0] whole
    ) where (rate = rate(scale)) |p, at| {
        let divisor = p.r2().mul_add(0.25, 1.0);
        let moved = p / divisor;
        at.colour = ((at.sum + moved * at.weight + Pair::new(centerx, centery)).r2() * rate).abs().fract();
        moved.with_z(Lane::<M>::select(invert.is_on(), divisor / at.weight, 1.0 / divisor).mul_add(2.0, -1.0))
    };

    // A blur that is coloured by noise, and drawn again where the noise is outside the selected band.
    DcPerlin "dc_perlin" [WRITES_COLOUR BLUR SCALAR] {EMBER, JWF} (
        shape = 0.0, [0.0, 2.0] whole; map = 0.0, [0.0, 5.0] whole; select_centre = 0.0, [-0.4, 0.4];
        select_range = 1.0, [0.15, 1.0]; centre = 0.25, [0.3, 0.7]; range = 0.25, [0.2, 0.6];
        edge = 0.0, [0.0, 0.4]; scale = 1.0, [1.0, 6.0]; octaves = 2.0, [1.0, 4.0] whole;
        amps = 2.0, [1.5, 2.5]; freqs = 2.0, [1.6, 2.6]; z = 0.0, [-5.0, 5.0];
        select_bailout = 10.0, [2.0, 10.0] whole
    ) where (
        shape = shape.round();
        map = map.round();
        amps = nonzero(amps);
        octaves = octaves.round().clamp(1.0, 5.0);
        tries = select_bailout.round().clamp(2.0, 1000.0) + 1.0;
        low = (select_centre - select_range).min(0.75);
        high = (select_centre + select_range).clamp(-0.75, 3.0)
    ) |_, at| {
        let mut point = Pair::zero();
        let mut noise = Lane::new(0.0);
        for _ in 0..tries.to_f64() as u32 {
            let reach;
            (point, reach) = perlin_shape(shape, edge, at);
            let rim = Lane::<M>::select(reach > 1.0 - edge, (reach - 1.0 + edge) * 0.5 / edge, 0.0);
            noise = octaves_of_noise(
                (perlin_map(map, point) + Pair::zero().with_z(z)) * scale,
                octaves,
                amps,
                freqs,
            );
            let level = noise.mul_add(rim.square().mul_add(20.0, 1.0), rim * noise.sign() * 2.0);
            if level >= low && level <= high {
                break;
            }
        }
        at.colour = range.mul_add(noise, centre).fract();
        point
    };

    DcZtransl "dc_ztransl" [WRITES_Z READS_COLOUR] {
        EMBER,
        JWF,
        JWF.named("pre_dcztransl").at(Pre),
        JWF.named("post_dcztransl").at(Post),
    } (
        x0 = 0.0, [0.0, 0.4]; x1 = 1.0, [0.6, 1.0]; factor = 1.0, [-1.0, 1.0];
        overwrite = 1.0, [0.0, 1.0] whole; clamp = 0.0, [0.0, 1.0] whole
    ) where (start = x0.min(x1); slope = factor / nonzero((x1 - x0).abs())) |p, at| {
        let height = (at.colour - start) * slope;
        let height = if clamp.is_on() { height.max(0.0).min(1.0) } else { height };
        p.with_z(if overwrite.is_on() { height } else { height * at.z })
    };

    ColorscaleWf "colorscale_wf" [WRITES_Z READS_COLOUR READS_SUM] {JWF} (
        scale_x = 0.0, [0.0, 1.0]; scale_y = 0.0, [0.0, 1.0]; scale_z = 0.5, [0.1, 1.0];
        offset_z = 0.0, [-0.3, 0.3]; reset_z = 0.0, [0.0, 1.0] whole; sides = 0.0, [0.0, 1.0] whole
    ) |p, at| {
        let (height, share) = (at.colour.mul_add(scale_z, offset_z / at.weight), at.random());
        at.sum_z = Lane::select(reset_z > 0.0, 0.0, at.sum_z);
        p.scaled(scale_x, scale_y).with_z(if reset_z <= 0.0 && sides > 0.0 { height * share } else { height })
    };
}

pub fn rate(scale: f64) -> f64 {
    1.0 / if scale == 0.0 { 1e-5 } else { scale }
}

/// A point of a square, a disc or a blur, and how far out it is.
fn perlin_shape<M: Mode>(shape: Lane<M>, edge: Lane<M>, at: &mut Context<M>) -> (Pair<M>, Lane<M>) {
    if shape <= 0.0 {
        let point = Pair::new(at.centred(), at.centred()) * (1.0 + edge);
        return (point, point.x.abs().max(point.y.abs()));
    }
    let reach = (1.0 + edge) * if shape == 1.0 { at.random().sqrt() } else { at.random() };
    (at.direction() * (reach * 0.5), reach)
}

/// Where the noise is read: in the plane, through one of three inversions, or on one of two domes.
fn perlin_map<M: Mode>(map: Lane<M>, point: Pair<M>) -> Triple<M> {
    let dome = (0.25 - point.r2()).abs().sqrt();
    match map.to_f64() as i32 {
        ..=0 => point.into(),
        1 => point.inverted().into(),
        2 => (point / (point.r2() + 0.5)).into(),
        3 => (point / (point.r2() + 0.25)).into(),
        4 => point.with_z(dome),
        _ => point.with_z(dome * 2.0),
    }
}

fn octaves_of_noise<M: Mode>(
    mut point: Triple<M>,
    octaves: Lane<M>,
    fade: Lane<M>,
    zoom: Lane<M>,
) -> Lane<M> {
    let (mut sum, mut amplitude) = (Lane::new(0.0), Lane::new(1.0));
    for _ in 0..octaves.to_f64() as u32 {
        sum += amplitude * simplex(point);
        (point, amplitude) = (point * zoom, amplitude / fade);
    }
    sum
}
