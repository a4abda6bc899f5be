//! What a point's depth does to it, besides perspective: depth of field and depth fade.
//!
//! Both work in camera space: measured from the camera's pivot, after its turns. Depth is the third
//! axis there, and grows towards the eye.

/// Depth of field: each sample moves in a random direction, by up to `blur` times its defocus.
#[derive(Clone, Copy, Debug, PartialEq, serde::Deserialize, serde::Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct DepthOfField {
    /// The radius of the circle of confusion at a defocus of 1. 0 keeps everything sharp.
    pub blur: f64,
    pub defocus: Defocus,
    /// The point in focus. Only [`Defocus::Point`] reads its first two axes.
    pub focus: [f64; 3],
    /// For [`Defocus::Point`]: the power of the distance.
    pub power: f64,
    /// For [`Defocus::Point`]: the defocus below which the blur fades out.
    pub sharp: f64,
    /// The share of samples that move by the whole radius, which draws rings. 0 to 1.
    pub rim: f64,
    /// If not 0, the blur is multiplied by this and by the squared distance from the line of sight, in
    /// half widths and half heights of the picture.
    pub peripheral: f64,
    /// For `peripheral`, the picture counts as this many pixels larger on each side.
    pub margin: f64,
}

/// How far out of focus a point is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize, serde::Serialize)]
pub enum Defocus {
    /// Its distance from the focal plane.
    #[default]
    Plane,
    /// The same behind the focal plane, and 0 in front of it.
    Behind,
    /// A power of its distance from the focus.
    Point,
}

/// Fog: a point at `distance` behind `start` keeps `exp(-rate * distance^2)` of its colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Deserialize, serde::Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct DepthFade {
    /// 0 switches it off.
    pub rate: f64,
    /// The depth at which it begins.
    pub start: f64,
    /// What colours fade to: sRGB, with white at 1.
    pub colour: [f64; 3],
}

impl Default for DepthOfField {
    fn default() -> Self {
        Self {
            blur: 0.0,
            defocus: Defocus::Plane,
            focus: [0.0; 3],
            power: 1.0,
            sharp: 0.0,
            rim: 0.0,
            peripheral: 0.0,
            margin: 0.0,
        }
    }
}
