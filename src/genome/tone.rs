//! Tone mapping settings: how density becomes brightness.

#[derive(Clone, Debug, PartialEq, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Tone {
    pub scaling: Scaling,
    pub brightness: f64,
    pub gamma: f64,
    /// Below this density gamma fades into a straight line, which keeps stray samples dark.
    pub gamma_threshold: f64,
    /// 1 applies gamma to the density, which keeps colours saturated; 0 to each channel.
    pub vibrancy: f64,
    /// From 0 up, clipped colours keep their hue and pale by this power. -1 clips each channel.
    pub highlight_power: f64,
    /// sRGB, 0 to 1.
    pub background: [f64; 3],
    /// Tone map each bin before the spatial filter, which smooths the edges of bright shapes.
    pub early_clip: bool,
}

/// The curve from a bin's count to its brightness. All but `Log` are relative to the densest
/// bin, which is full white at brightness 4.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Deserialize)]
pub enum Scaling {
    /// flam3's: the log of samples for each unit of area.
    #[default]
    Log,
    RelativeLog,
    Linear,
    Root(f64),
    /// Lit or not.
    Binary,
}

impl Default for Tone {
    fn default() -> Self {
        Self {
            scaling: Scaling::Log,
            brightness: 4.0,
            gamma: 4.0,
            gamma_threshold: 0.01,
            vibrancy: 1.0,
            highlight_power: -1.0,
            background: [0.0; 3],
            early_clip: false,
        }
    }
}
