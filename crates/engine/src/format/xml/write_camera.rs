//! Writes our camera as the 3D camera of another program.

use std::borrow::Cow;

use super::camera::{BLUR, BLUR_CURVE, FOG_GAIN, MIN_DISTANCE, TURNS, turned, unturned};
use super::programs::{Feature, HasDialect};
use super::tag::Tag;
use crate::genome::{Affine, Camera, Defocus, Genome, Turn, Xform};
use crate::variation::Program;

/// The camera as it acts on this flame: one that gives a plane flame no depth has no perspective.
pub fn effective(genome: &Genome) -> Camera {
    let mut camera = genome.camera.clone();
    if genome.layers.iter().all(|layer| layer.dimensions <= 2)
        && genome.dimensions <= 2
        && !camera.lifts_plane()
    {
        camera.perspective = 0.0;
    }
    camera
}

/// The same picture, from a camera that Apophysis and Fractorium can hold: its focus is at its pivot, and
/// that lies on the z axis. With perspective, that takes a final xform that moves the flame there.
pub fn with_pivot_on_the_axis(genome: &Genome, program: Program) -> Cow<'_, Genome> {
    let mut camera = effective(genome);
    let lens = camera.depth_of_field;
    let focus = if lens.blur == 0.0 || lens.defocus == Defocus::Point { 0.0 } else { lens.focus[2] };
    let is_on_axis = focus == 0.0 && camera.pivot_at(0) == 0.0 && camera.pivot_at(1) == 0.0;
    if !program.has(Feature::AxialCamera) || is_on_axis || (camera.turns.is_empty() && !camera.sees_depth()) {
        return Cow::Borrowed(genome);
    }
    let growth = move_pivot(&mut camera, focus).powi(2);
    let offset = [0, 1].map(|axis| -camera.pivot_at(axis));
    camera.centre = [0, 1].map(|axis| camera.centre[axis] + offset[axis]);
    camera.pivot[..2].fill(0.0);
    let mut moved = Genome { camera, ..genome.clone() };
    // The density is measured on the camera's plane, whose units have changed.
    (moved.tone.brightness, moved.tone.contrast) =
        (genome.tone.brightness * growth, genome.tone.contrast / growth);
    if let Some(symmetry) = &mut moved.post_symmetry {
        symmetry.centre = [0, 1].map(|axis| symmetry.centre[axis] + offset[axis]);
    }
    let shift = Affine::similarity(0.0, 1.0, offset);
    for finals in moved.layers.iter_mut().map(|layer| &mut layer.finals).chain([&mut moved.finals]) {
        match finals.last_mut().filter(|last| last.opacity >= 1.0) {
            Some(last) => last.post = last.post.then(&shift),
            None => finals.push(Xform::symmetry(shift.clone(), 1.0)),
        }
    }
    Cow::Owned(moved)
}

/// Moves the pivot along the line of sight by `depth` and keeps the view. Returns the factor by which
/// lengths on the camera's plane grow.
fn move_pivot(camera: &mut Camera, depth: f64) -> f64 {
    let growth = (1.0 - camera.perspective * depth).max(MIN_DISTANCE);
    let step = unturned(&camera.orientation(), [0.0, 0.0, depth]);
    camera.pivot.resize(camera.pivot.len().max(3), 0.0);
    for ((centre, pivot), step) in camera.centre.iter_mut().zip(&camera.pivot).zip(step) {
        *centre = pivot + step + growth * (*centre - pivot);
    }
    camera.pivot.iter_mut().zip(step).for_each(|(at, step)| *at += step);
    camera.perspective /= growth;
    camera.scale /= growth;
    camera.depth_of_field.focus[2] -= depth;
    camera.depth_fade.start -= depth;
    growth
}

/// The yaw, the bank and the pitch, in radians. Turns in any other order are replaced by Euler angles: a
/// yaw, a pitch, and a roll that joins the camera's rotation.
fn angles(camera: &mut Camera, planes: &[[usize; 2]]) -> [f64; 3] {
    camera.turns.retain(|turn| turn.axes.iter().all(|&axis| axis < 3));
    let mut order = planes.iter();
    if !camera.turns.iter().all(|turn| order.any(|&axes| axes == turn.axes)) {
        let whole = camera.orientation();
        let (across, down) = (whole.at(2, 0), whole.at(2, 1));
        let [spin, pitch] =
            [across.atan2(down), across.hypot(down).atan2(whole.at(2, 2))].map(f64::to_degrees);
        camera.turns = vec![Turn { axes: TURNS[0], degrees: spin }, Turn { axes: TURNS[2], degrees: pitch }];
        let [cos, sin, _] = turned(&whole, unturned(&camera.orientation(), [1.0, 0.0, 0.0]));
        let roll = sin.atan2(cos).to_degrees();
        let unroll = Affine::turn(-roll, [0, 1]);
        let off_centre = [camera.centre[0] - camera.pivot_at(0), camera.centre[1] - camera.pivot_at(1), 0.0];
        camera.centre = [0, 1].map(|axis| camera.pivot_at(axis) + turned(&unroll, off_centre)[axis]);
        camera.depth_of_field.focus = turned(&unroll, camera.depth_of_field.focus);
        camera.rotation += roll;
    }
    let radians = |axes| {
        camera.turns.iter().find(|turn| turn.axes == axes).map_or(0.0, |turn| turn.degrees.to_radians())
    };
    [0.0 - radians(TURNS[0]), radians(TURNS[1]), radians(TURNS[2])]
}

/// Writes the attributes that Apophysis and Fractorium share, where they do something, and leaves in
/// `camera` the centre, rotation and scale that go with them.
pub fn axial(tag: &mut Tag, camera: &mut Camera, perspective: &str, has_blur_curve: bool) {
    let [yaw, _, pitch] = angles(camera, &[TURNS[0], TURNS[2]]);
    let lens = camera.depth_of_field;
    let blur = if lens.defocus == Defocus::Point { 0.0 } else { lens.blur / BLUR };
    tag.numbers_if_any("cam_yaw", &[yaw])
        .numbers_if_any("cam_pitch", &[pitch])
        .numbers_if_any(perspective, &[camera.perspective])
        .numbers_if_any("cam_zpos", &[camera.pivot_at(2)])
        .numbers_if_any("cam_dof", &[blur]);
    if blur != 0.0 && lens.peripheral != 0.0 && has_blur_curve {
        tag.numbers("blur_curve", &[BLUR_CURVE / lens.peripheral]);
    }
}

/// As [`axial`], for JWildfire. Returns how many of our units on the camera's plane make one of its own.
pub fn jwildfire(tag: &mut Tag, camera: &mut Camera) -> f64 {
    let angles = angles(camera, &TURNS);
    if angles == [0.0; 3] && !camera.sees_depth() {
        return 1.0;
    }
    let origin =
        |camera: &Camera| turned(&camera.orientation(), [0, 1, 2].map(|axis| -camera.pivot_at(axis)));
    // The origin's depth also scales JWildfire's picture, by a factor that must stay positive.
    let depth = origin(camera)[2];
    let growth = if 1.0 + depth < 0.05 { move_pivot(camera, depth) } else { 1.0 };
    let roll = Affine::turn(camera.rotation, [0, 1]);
    let position = turned(&roll, origin(camera));
    let distance = 1.0 + position[2];
    let (lens, fade) = (camera.depth_of_field, camera.depth_fade);
    let is_rolled_about_origin =
        angles != [0.0; 3] || position != [0.0; 3] || [camera.perspective, lens.blur, fade.rate] != [0.0; 3];
    if is_rolled_about_origin {
        let off_centre = [camera.centre[0] - camera.pivot_at(0), camera.centre[1] - camera.pivot_at(1), 0.0];
        camera.centre = [0, 1].map(|axis| turned(&roll, off_centre)[axis] / distance);
    }
    camera.scale *= distance;
    tag.each(["cam_yaw", "cam_roll", "cam_pitch"], angles)
        .each(["cam_pos_x", "cam_pos_y", "cam_pos_z"], position)
        .each(["cam_persp", "cam_dof"], [camera.perspective * distance, lens.blur / BLUR]);
    if lens.blur != 0.0 {
        tag.each(["cam_dof_scale", "cam_dof_fade", "cam_zpos"], [1.0, 1.0 - lens.rim, lens.focus[2]]);
    }
    if lens.blur != 0.0 && lens.defocus == Defocus::Point {
        let exponent = (2.0 / lens.power).clamp(-1e9, 1e9);
        tag.each(["new_dof", "cam_dof_area", "cam_dof_exponent"], [1.0, lens.sharp, exponent])
            .each(["cam_xfocus", "cam_yfocus", "cam_zfocus"], turned(&roll, lens.focus));
    }
    if fade.rate != 0.0 {
        tag.each(["cam_zdimish", "cam_zdimdist"], [fade.rate, fade.start])
            .numbers("cam_zdimcolor", &fade.colour.map(|part| (part / FOG_GAIN).min(1.0)));
    }
    distance / growth
}
