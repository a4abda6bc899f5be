//! Which part of the flame the picture shows.

use super::affine::Affine;
use super::lens::{DepthFade, DepthOfField};

/// Space is turned about `pivot` and projected onto its first two axes; that plane is then
/// framed by `centre`, `rotation` and `scale`. As in flam3, y grows down the picture.
///
/// The camera always has a third axis. A plane flame lies at 0 on it, and so can be tilted.
#[derive(Clone, Debug, PartialEq, serde::Deserialize, serde::Serialize)]
#[serde(default = "Camera::unframed", deny_unknown_fields)]
pub struct Camera {
    pub size: [u32; 2],
    pub centre: [f64; 2],
    /// Pixels to a unit.
    pub scale: f64,
    /// Degrees by which the flame is turned about `centre`, from x towards y.
    pub rotation: f64,
    /// Applied in order.
    pub turns: Vec<Turn>,
    /// The point that `turns` and `perspective` work about; axes left out are 0.
    pub pivot: Vec<f64>,
    /// One over the distance from the eye to the pivot, along the third axis; 0 is none.
    pub perspective: f64,
    /// Whether points behind the eye are drawn, mirrored through it, or dropped.
    pub sees_behind: bool,
    pub depth_of_field: DepthOfField,
    pub depth_fade: DepthFade,
}

/// A turn of the view, from the first axis towards the second.
#[derive(Clone, Copy, Debug, PartialEq, serde::Deserialize, serde::Serialize)]
#[serde(deny_unknown_fields)]
pub struct Turn {
    pub axes: [usize; 2],
    pub degrees: f64,
}

impl Default for Camera {
    fn default() -> Self {
        Self {
            size: [100, 100],
            centre: [0.0; 2],
            scale: 50.0,
            rotation: 0.0,
            turns: Vec::new(),
            pivot: Vec::new(),
            perspective: 0.0,
            sees_behind: false,
            depth_of_field: DepthOfField::default(),
            depth_fade: DepthFade::default(),
        }
    }
}

impl Camera {
    /// For a file that does not say where to look. Having no scale marks it for framing.
    pub fn unframed() -> Self {
        Self { size: [1280, 720], scale: f64::NAN, ..Self::default() }
    }

    pub fn is_framed(&self) -> bool {
        self.centre.iter().chain([&self.scale]).all(|value| value.is_finite())
    }

    /// Changes the size and keeps the whole view in it.
    pub fn resize(&mut self, size: [u32; 2]) {
        let growth = |axis: usize| f64::from(size[axis]) / f64::from(self.size[axis]);
        self.scale *= growth(0).min(growth(1));
        self.size = size;
    }

    /// Whether it gives even a plane flame a depth. Perspective alone does not.
    pub fn lifts_plane(&self) -> bool {
        self.turns.iter().any(|turn| turn.axes.iter().any(|&axis| axis >= 2))
            || self.depth_of_field.blur != 0.0
            || self.depth_fade.rate != 0.0
    }

    /// Whether a point's third axis can change the picture.
    pub fn sees_depth(&self) -> bool {
        self.perspective != 0.0 || self.lifts_plane()
    }

    pub fn pivot_at(&self, axis: usize) -> f64 {
        self.pivot.get(axis).copied().unwrap_or(0.0)
    }

    /// The turns as one map, about the origin.
    pub fn orientation(&self) -> Affine {
        let turns = self.turns.iter().map(|turn| Affine::turn(turn.degrees, turn.axes));
        turns.fold(Affine::default(), |so_far, turn| so_far.then(&turn))
    }

    pub fn pixels(&self) -> u64 {
        u64::from(self.size[0]) * u64::from(self.size[1])
    }
}
