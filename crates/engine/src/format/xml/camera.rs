//! Reads the 3D cameras of other programs into our turns, pivot, perspective and lens.

use super::unread::Unread;
use crate::format::ReadError;
use crate::genome::limits::MAX_FACTOR;
use crate::genome::{Affine, Camera, Defocus, DepthFade, DepthOfField, Turn};

/// The planes of the yaw, the bank and the pitch, in the order that they are applied.
pub const TURNS: [[usize; 2]; 3] = [[0, 1], [2, 0], [1, 2]];
/// The radius of the blur for a `cam_dof` of 1.
pub const BLUR: f64 = 0.1;
/// `peripheral` is this divided by Fractorium's `blur_curve`, and the reverse.
pub const BLUR_CURVE: f64 = 25.0;
/// JWildfire plots its palette at 200/256, but its fog's colour in full.
pub const FOG_GAIN: f64 = 256.0 / 200.0;
/// The least distance from the eye to the pivot that is divided by.
pub const MIN_DISTANCE: f64 = 1e-3;

/// The camera of Apophysis, which Fractorium shares. It turns about a point on the z axis.
pub fn read_axial(flame: &mut Unread, camera: &mut Camera) -> Result<(), ReadError> {
    let [yaw, pitch, height, blur, curve, distance] =
        flame.each(["cam_yaw", "cam_pitch", "cam_zpos", "cam_dof", "blur_curve", "cam_dist"], 0.0)?;
    camera.perspective = perspective(flame)?.unwrap_or(if distance == 0.0 { 0.0 } else { 1.0 / distance });
    camera.sees_behind = camera.perspective != 0.0;
    camera.turns = turns([yaw, 0.0, pitch]);
    if blur != 0.0 {
        let peripheral = if curve == 0.0 { 0.0 } else { BLUR_CURVE / curve.abs() };
        camera.depth_of_field =
            DepthOfField { blur: BLUR * blur.abs(), peripheral, ..DepthOfField::default() };
    }
    if camera.sees_depth() {
        set_pivot(camera, [0.0, 0.0, height]);
    }
    Ok(())
}

/// JWildfire's camera turns about the origin, rolls, and is then moved. Returns how many of our units on
/// the camera's plane make one of its own.
pub fn read_jwildfire(flame: &mut Unread, camera: &mut Camera) -> Result<f64, ReadError> {
    camera.turns = turns(flame.each(["cam_yaw", "cam_roll", "cam_pitch"], 0.0)?);
    camera.perspective = perspective(flame)?.unwrap_or(0.0);
    camera.depth_of_field = depth_of_field(flame)?;
    let [rate, start] = flame.each(["cam_zdimish", "cam_zdimdist"], 0.0)?;
    let colour = flame.colour("cam_zdimcolor")?.map(|part| part * FOG_GAIN);
    if rate > 0.0 {
        camera.depth_fade = DepthFade { rate, start, colour };
    }
    let mut position = flame.each(["cam_pos_x", "cam_pos_y", "cam_pos_z"], 0.0)?;
    if camera.turns.is_empty() && !camera.sees_depth() && position == [0.0; 3] && rate == 0.0 {
        return Ok(1.0);
    }
    // It divides by `1 + cam_pos_z - perspective * depth`. That is our divisor times a constant, once
    // depths are measured from a place in front of the eye.
    let mut distance = 1.0 + position[2];
    if distance < MIN_DISTANCE && camera.perspective != 0.0 {
        let depth = position[2] / camera.perspective;
        (distance, position[2]) = (1.0, position[2] - depth);
        camera.depth_of_field.focus[2] -= depth;
        camera.depth_fade.start -= depth;
    }
    let distance = distance.max(MIN_DISTANCE);
    // Our rotation comes last, so the roll is taken out of all that it has turned.
    let unroll = Affine::turn(-camera.rotation, [0, 1]);
    let pivot = unturned(&camera.orientation(), turned(&unroll, position)).map(|at| 0.0 - at);
    let centre = turned(&unroll, [camera.centre[0], camera.centre[1], 0.0]);
    camera.centre = [0, 1].map(|axis| pivot[axis] + distance * centre[axis]);
    camera.depth_of_field.focus = turned(&unroll, camera.depth_of_field.focus);
    camera.perspective /= distance;
    camera.scale /= distance;
    set_pivot(camera, pivot);
    Ok(distance)
}

fn perspective(flame: &mut Unread) -> Result<Option<f64>, ReadError> {
    flame.take_any(&["cam_persp", "cam_perspective"]).map(|value| value.number()).transpose()
}

/// From the yaw, the bank and the pitch, in radians.
fn turns([yaw, bank, pitch]: [f64; 3]) -> Vec<Turn> {
    let all = TURNS.into_iter().zip([-yaw, bank, pitch]);
    all.filter(|(_, radians)| *radians != 0.0)
        .map(|(axes, radians)| Turn { axes, degrees: radians.to_degrees() })
        .collect()
}

fn set_pivot(camera: &mut Camera, pivot: [f64; 3]) {
    if pivot != [0.0; 3] {
        camera.pivot = pivot.into();
    }
    // Perspective shrinks a plane flame that lies behind the pivot, but only a camera with a tilt sees that.
    if pivot[2] != 0.0 && camera.perspective != 0.0 && !camera.lifts_plane() {
        camera.turns.push(Turn { axes: TURNS[2], degrees: 0.0 });
    }
}

fn depth_of_field(flame: &mut Unread) -> Result<DepthOfField, ReadError> {
    let [blur, plane, is_new] = flame.each(["cam_dof", "cam_zpos", "new_dof"], 0.0)?;
    let [scale, fade] = flame.each(["cam_dof_scale", "cam_dof_fade"], 1.0)?;
    let focus = flame.each(["cam_xfocus", "cam_yfocus", "cam_zfocus"], 0.0)?;
    let (area, exponent) = (flame.number("cam_dof_area", 0.5)?, flame.number("cam_dof_exponent", 2.0)?);
    let lens = DepthOfField {
        blur: BLUR * (blur * scale).abs(),
        rim: 1.0 - fade.clamp(0.0, 1.0),
        ..DepthOfField::default()
    };
    Ok(if lens.blur == 0.0 {
        DepthOfField::default()
    } else if is_new == 1.0 {
        let power = (2.0 / exponent).clamp(-MAX_FACTOR, MAX_FACTOR);
        DepthOfField { defocus: Defocus::Point, focus, power, sharp: area.max(0.0), ..lens }
    } else {
        DepthOfField { defocus: Defocus::Behind, focus: [0.0, 0.0, plane], ..lens }
    })
}

/// The point after a rotation about the origin.
pub fn turned(rotation: &Affine, point: [f64; 3]) -> [f64; 3] {
    [0, 1, 2].map(|row| (0..3).map(|column| rotation.at(row, column) * point[column]).sum::<f64>() + 0.0)
}

/// The point before that rotation.
pub fn unturned(rotation: &Affine, point: [f64; 3]) -> [f64; 3] {
    [0, 1, 2].map(|column| (0..3).map(|row| rotation.at(row, column) * point[row]).sum::<f64>() + 0.0)
}
