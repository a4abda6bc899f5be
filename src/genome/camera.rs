//! Which part of the flame the picture shows.

/// Space is turned about `pivot` and projected onto its first two axes; that plane is then
/// framed by `centre`, `rotation` and `scale`. As in flam3, y grows down the picture.
#[derive(Clone, Debug, PartialEq, serde::Deserialize)]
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
}

/// A turn of the view, from the first axis towards the second.
#[derive(Clone, Copy, Debug, PartialEq, serde::Deserialize)]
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

    pub fn pixels(&self) -> u64 {
        u64::from(self.size[0]) * u64::from(self.size[1])
    }
}
