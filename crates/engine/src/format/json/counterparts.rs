//! Maps the variations of tkoz's renderer to ours. They measure angles from the x axis where flam3's use
//! the y axis, leave out constant factors, and name some parameters differently.

use std::collections::BTreeMap;
use std::f64::consts::{FRAC_2_PI, FRAC_PI_2, PI};

use serde_json::Value;

use crate::genome::Variation;
use crate::variation::Kind;

/// Those with our name, formula and parameters.
const SAME: &str = "linear sinusoidal spherical noise blur swirl horseshoe exponential cosine pdj cylinder julian \
    juliascope pie ngon curl tangent cross exp sin cos tan cot sinh cosh tanh coth split stripes wedge wedge_julia \
    wedge_sph flower parabola cell cpow escher foci";
/// The same, given the point with x and y exchanged.
const SWAPPED: &str = "polar handkerchief heart spiral hyperbolic diamond ex power";
/// The same, if the weight inside the formula is the weight.
const WEIGHTED: &str = "arch rays blade twintrian whorl";

#[derive(serde::Deserialize)]
pub struct Written {
    name: String,
    weight: f64,
    #[serde(flatten)]
    rest: BTreeMap<String, Value>,
}

impl Written {
    pub fn counterpart(&self, dimensions: usize) -> Option<Variation> {
        let mut variation = self.in_the_plane()?;
        if let (Some(x), Some(y), true) = (self.get("axis_x"), self.get("axis_y"), dimensions > 2) {
            variation.axes = variation.axes.map(|axis| [x, y][axis] as usize);
        }
        Some(variation)
    }

    /// As attributes, under a name that no other program will take for its own formula.
    pub fn kept(&self) -> impl Iterator<Item = (String, String)> {
        let stem = format!("tkoz_{}", self.name);
        let weight = (stem.clone(), self.weight.to_string());
        [weight]
            .into_iter()
            .chain(self.rest.iter().map(move |(key, value)| (format!("{stem}_{key}"), value.to_string())))
    }

    fn in_the_plane(&self) -> Option<Variation> {
        let name = self.name.as_str();
        let among = |names: &str| names.split(' ').any(|known| known == name);
        let has = |key, value| self.get(key) == Some(value);
        let swapped = |variation| Variation { swapped: true, ..variation };
        let turned_over = |variation| Variation { axes: [1, 0], ..variation };
        let same = |factor| self.build(Kind::named(name)?, factor, &[]);
        let pair = ["params.0", "params.1"];
        match name {
            _ if among(SAME) || (among(WEIGHTED) && has("flam3_weight", self.weight)) => same(1.0),
            _ if among(SWAPPED) => same(1.0).map(swapped),
            "disc" => same(PI).map(swapped),
            "blob" => same(1.0).map(turned_over),
            "fan" => self.build(Kind::Fan2, 1.0, &[]).map(turned_over),
            "sec" | "csc" | "sech" | "csch" => same(0.5),
            "butterfly" => same((3.0 * PI).sqrt() / 4.0),
            "edisc" => same(11.570_346_32),
            "elliptic" => same(FRAC_PI_2),
            "boarders" if has("prob", 0.75) => same(1.0),
            // That renderer's Gaussian has a variance of 1, and flam3's a third.
            "gaussian_blur" | "pre_blur" => self.build(Kind::GaussianBlur, 3f64.sqrt(), &[]),
            "square_noise" => self.build(Kind::Square, 1.0, &[]),
            "fisheye" if has("addval", 1.0) => self.build(Kind::Eyefish, 0.5, &[]),
            "bubble" if has("addval", 4.0) => same(0.25),
            "secant" if has("flam3_weight", self.weight) => self.build(Kind::Secant2, 1.0, &[]),
            "julia" => {
                Some(Variation { params: vec![2.0, 2.0], ..Variation::new(Kind::Julian, self.weight) })
            }
            "rings" => self.build(Kind::Rings2, 1.0, &["value"]),
            "waves" => self.build(Kind::Waves2, 1.0, &["xscale", "yscale", "xfreq", "yfreq"]),
            "popcorn" => self.build(Kind::Popcorn2, 1.0, &[]),
            "oscope" => self.build(Kind::Oscilloscope, 1.0, &[]),
            "supershape" => self.build(Kind::SuperShape, 1.0, &[]),
            "conic" => self.build(Kind::Conic, 1.0, &["eccen"]),
            "curve" => self.build(Kind::Curve, 1.0, &["xamp", "yamp", "xlen", "ylen"]),
            "auger" => self.build(Kind::Auger, 1.0, &["sym", "flam3_weight"]),
            "mobius" => {
                self.build(Kind::Mobius, 1.0, &["a.0", "a.1", "b.0", "b.1", "c.0", "c.1", "d.0", "d.1"])
            }
            "rectangles" | "splits" | "modulus" => self.build(Kind::named(name)?, 1.0, &pair),
            "bent" if has("scales_pos.0", 1.0) && has("scales_pos.1", 1.0) => {
                self.build(Kind::Bent2, 1.0, &["scales_neg.0", "scales_neg.1"])
            }
            "perspective" => {
                let params = vec![self.get("angle")? * FRAC_2_PI, self.get("distance")?];
                Some(Variation { params, ..Variation::new(Kind::Perspective, self.weight) })
            }
            _ => None,
        }
    }

    /// `keys` are the file's names for the first parameters; the rest have ours.
    fn build(&self, kind: Kind, factor: f64, keys: &[&str]) -> Option<Variation> {
        let params = kind
            .params()
            .iter()
            .enumerate()
            .map(|(index, param)| self.get(keys.get(index).unwrap_or(&param.name)));
        Some(Variation {
            params: params.collect::<Option<_>>()?,
            ..Variation::new(kind, self.weight * factor)
        })
    }

    /// `key.1` is the second number of a list.
    fn get(&self, key: &str) -> Option<f64> {
        match key.split_once('.') {
            Some((key, index)) => self.rest.get(key)?.get(index.parse::<usize>().ok()?)?.as_f64(),
            None => self.rest.get(key)?.as_f64(),
        }
    }
}
