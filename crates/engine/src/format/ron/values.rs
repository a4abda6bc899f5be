//! The values that are written differently from how they are held.

use std::fmt;

use serde::de::{EnumAccess, Error, MapAccess, VariantAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::read::unknown;
use crate::format::text::excerpt;
use crate::genome::limits::MAX_DIMENSIONS;
use crate::genome::{Affine, Lookup, Motion, Palette, Stop, Variation, Wave};
use crate::variation::Kind;

/// One row for each axis: its part of the matrix, then its offset.
impl<'de> Deserialize<'de> for Affine {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let rows = Vec::<Vec<f64>>::deserialize(deserializer)?;
        let n = rows.len();
        if !(1..=MAX_DIMENSIONS).contains(&n) || rows.iter().any(|row| row.len() != n + 1) {
            return Err(Error::custom(format!(
                "an affine is n rows of n + 1 numbers, n up to {MAX_DIMENSIONS}, as in [[1, 0, 0], [0, 1, 0]]"
            )));
        }
        Ok(Self::from_fn(n, |row, column| rows[row][column], |row| rows[row][n]))
    }
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "Palette")]
struct WrittenPalette {
    name: String,
    smooth: bool,
    lookup: Lookup,
    /// Hex colours, evenly spread.
    colours: String,
    /// Place, red, green, blue and perhaps alpha.
    stops: Vec<Vec<f32>>,
}

impl<'de> Deserialize<'de> for Palette {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let written = WrittenPalette::deserialize(deserializer)?;
        let colours: Result<Vec<_>, _> = written.colours.split_whitespace().map(colour).collect();
        let stops: Result<Vec<_>, _> = written.stops.iter().map(|numbers| stop(numbers)).collect();
        let mut palette = match (colours.map_err(Error::custom)?, stops.map_err(Error::custom)?) {
            (colours, stops) if colours.is_empty() && stops.is_empty() => Self::default(),
            (colours, stops) if stops.is_empty() => Self::even(&colours),
            (colours, stops) if colours.is_empty() => Self::new(stops),
            _ => return Err(Error::custom("a palette has `colours` or `stops`, not both")),
        };
        (palette.name, palette.smooth, palette.lookup) = (written.name, written.smooth, written.lookup);
        Ok(palette)
    }
}

fn colour(word: &str) -> Result<[f32; 3], String> {
    let digits = word.trim_start_matches('#').trim_end_matches(',');
    match u32::from_str_radix(digits, 16).map(u32::to_be_bytes) {
        Ok([_, rgb @ ..]) if digits.len() == 6 => Ok(rgb.map(f32::from)),
        _ => Err(format!("`{}` is not a colour; write six hex digits, as in ff8800", excerpt(word))),
    }
}

fn stop(numbers: &[f32]) -> Result<Stop, &'static str> {
    match *numbers {
        [place, red, green, blue, ref alpha @ ..]
            if alpha.len() < 2
                && place == f32::from(place as u8)
                && numbers.iter().all(|n| n.is_finite()) =>
        {
            Ok(Stop {
                index: place as u8,
                rgb: [red, green, blue],
                alpha: alpha.first().copied().unwrap_or(255.0),
            })
        }
        _ => Err("a stop is [place, red, green, blue] and perhaps alpha, each from 0 to 255"),
    }
}

/// `julian(weight: 0.5, power: 3)`: an enum whose variants and fields come from the variations' table.
impl<'de> Deserialize<'de> for Variation {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_enum("Variation", &[], Named(|kind| Variation::new(kind, 1.0)))
    }
}

/// A motion's variations, in which whatever is left out is 0.
fn amounts<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Variation>, D::Error> {
    struct Amount(Variation);
    impl<'de> Deserialize<'de> for Amount {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            deserializer.deserialize_enum("Variation", &[], Named(Motion::still)).map(Self)
        }
    }
    Ok(Vec::deserialize(deserializer)?.into_iter().map(|Amount(variation)| variation).collect())
}

#[derive(Deserialize)]
#[serde(remote = "Motion", default = "Motion::default", deny_unknown_fields)]
struct WrittenMotion {
    frequency: i32,
    wave: Wave,
    weight: f64,
    colour: f64,
    colour_speed: f64,
    opacity: f64,
    affine: [f64; 6],
    post: [f64; 6],
    #[serde(deserialize_with = "amounts")]
    variations: Vec<Variation>,
}

impl<'de> Deserialize<'de> for Motion {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        WrittenMotion::deserialize(deserializer)
    }
}

/// Holds what gives a variation before any of its fields.
struct Named(fn(Kind) -> Variation);

impl<'de> Visitor<'de> for Named {
    type Value = Variation;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a variation, such as linear(weight: 1)")
    }

    fn visit_enum<A: EnumAccess<'de>>(self, data: A) -> Result<Variation, A::Error> {
        let (Identifier(name), fields) = data.variant()?;
        let Some(kind) = Kind::named(&name) else {
            let known: Vec<&str> = Kind::ALL.iter().map(|kind| kind.name()).collect();
            return Err(Error::custom(unknown("variation", &name, &known)));
        };
        fields.struct_variant(&[], Fields(self.0(kind)))
    }
}

struct Fields(Variation);

impl<'de> Visitor<'de> for Fields {
    type Value = Variation;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a variation's weight and parameters")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<Variation, A::Error> {
        let Self(mut variation) = self;
        let params = variation.kind.params();
        while let Some(Identifier(name)) = fields.next_key()? {
            match name.as_str() {
                "weight" => variation.weight = fields.next_value()?,
                "stage" => variation.stage = fields.next_value()?,
                "axes" => variation.axes = fields.next_value()?,
                "swapped" => variation.swapped = fields.next_value()?,
                "z_rule" => variation.z_rule = fields.next_value()?,
                _ => match params.iter().position(|param| param_field(param.name) == name) {
                    Some(index) => variation.params[index] = fields.next_value()?,
                    None => {
                        let own = params.iter().map(|param| param_field(param.name));
                        let known: Vec<&str> =
                            own.chain(["weight", "stage", "axes", "swapped", "z_rule"]).collect();
                        let what = format!("{} parameter", variation.kind.name());
                        return Err(Error::custom(unknown(&what, &name, &known)));
                    }
                },
            }
        }
        Ok(variation)
    }
}

/// `auger` has a parameter called `weight`, besides its weight.
pub(super) fn param_field(name: &'static str) -> &'static str {
    if name == "weight" { "strength" } else { name }
}

struct Identifier(String);

impl<'de> Deserialize<'de> for Identifier {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_identifier(Identifier(String::new()))
    }
}

impl Visitor<'_> for Identifier {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a name")
    }

    fn visit_str<E>(self, name: &str) -> Result<Self, E> {
        Ok(Self(name.to_owned()))
    }
}
