//! Writes RON: defaults left out, and each value on one line if it fits.

use super::VERSION;
use super::values::param_field;
use crate::format::palette::{hex, is_whole};
use crate::format::text::number;
use crate::genome::*;

const WIDTH: usize = 100;

/// The genome in the native format.
pub fn to_ron(genome: &Genome) -> String {
    let blank = Genome::new(Vec::new());
    let mut fields = vec![format!("version: {VERSION}")];
    fields.extend(changed!(genome, blank; name, dimensions, xforms, finals, symmetry, colour_model, palette));
    fields.push(format!("camera: {}", genome.camera.ron()));
    fields.extend(changed!(genome, blank; tone));
    fields.push(format!("sampling: {}", genome.sampling.ron()));
    fields.extend(changed!(genome, blank; animation, lineage, foreign));
    block("Flame(", &fields, ")") + "\n"
}

/// A list, unless there is just one.
pub fn to_ron_list(genomes: &[Genome]) -> String {
    match genomes {
        [genome] => to_ron(genome),
        _ => format!(
            "[\n{}]\n",
            genomes.iter().map(|genome| to_ron(genome).trim_end().to_owned() + ",\n").collect::<String>()
        ),
    }
}

trait Ron {
    fn ron(&self) -> String;
}

/// `field: value` for each of the fields that differs from the default's.
macro_rules! changed {
    ($value:expr, $default:expr; $($field:ident),*) => {
        [$(($value.$field != $default.$field).then(|| format!("{}: {}", stringify!($field), $value.$field.ron()))),*]
            .into_iter()
            .flatten()
    };
}
use changed;

/// Writes a struct's fields: those after `always`, then those that differ from the default.
macro_rules! records {
    ($($type:ident { always: [$($always:ident),*] $(, changed: [$($field:ident),*])? })*) => {$(
        impl Ron for $type {
            fn ron(&self) -> String {
                // Fails to compile if a field is forgotten.
                let Self { $($always: _,)* $($($field: _,)*)? } = self;
                let fields = [$(format!("{}: {}", stringify!($always), self.$always.ron())),*].into_iter();
                $(
                    let default = Self::default();
                    let fields = fields.chain(changed!(self, default; $($field),*));
                )?
                group("(", &fields.collect::<Vec<String>>(), ")")
            }
        }
    )*};
}

records! {
    Xform { always: [], changed: [weight, affine, variations, post, colour, colour_speed, opacity, xaos, animate, motions, foreign] }
    Symmetry { always: [order, mirror] }
    Camera { always: [size, scale], changed: [centre, rotation, turns, pivot, perspective] }
    Turn { always: [axes, degrees] }
    Tone { always: [], changed: [scaling, brightness, gamma, gamma_threshold, vibrancy, highlight_power, background, early_clip] }
    Sampling { always: [quality], changed: [supersample, passes, filter, estimator] }
    Filter { always: [], changed: [shape, radius] }
    Estimator { always: [], changed: [radius, minimum, curve] }
    Animation { always: [], changed: [time, zoom, interpolation, interpolation_type, palette_interpolation, hsv_rgb_palette_blend, shutter] }
    Shutter { always: [], changed: [samples, filter, width, exponent] }
    Motion { always: [frequency, wave], changed: [weight, colour, colour_speed, opacity, affine, post, variations] }
    Lineage { always: [], changed: [parents, operator, family] }
    Foreign { always: [], changed: [attributes, elements, spellings] }
}

/// Types whose `Debug` form is their RON.
macro_rules! as_debug {
    ($($type:ty),*) => {$(
        impl Ron for $type {
            fn ron(&self) -> String {
                format!("{self:?}")
            }
        }
    )*};
}
as_debug!(bool, u32, usize, ColourModel, FilterShape, Scaling, Stage);
as_debug!(i32, Interpolation, InterpolationType, PaletteInterpolation, TemporalFilter, Wave);

impl Ron for f64 {
    fn ron(&self) -> String {
        number(*self)
    }
}

impl Ron for f32 {
    fn ron(&self) -> String {
        (self + 0.0).to_string()
    }
}

impl Ron for String {
    fn ron(&self) -> String {
        let escape = |c: char| match c {
            '"' | '\\' => format!("\\{c}"),
            _ if c.is_control() => c.escape_default().to_string(),
            _ => c.to_string(),
        };
        format!("\"{}\"", self.chars().map(escape).collect::<String>())
    }
}

impl Ron for (String, String) {
    fn ron(&self) -> String {
        format!("({}, {})", self.0.ron(), self.1.ron())
    }
}

impl<T: Ron> Ron for Option<T> {
    fn ron(&self) -> String {
        self.as_ref().map_or("None".into(), T::ron)
    }
}

impl<T: Ron, const N: usize> Ron for [T; N] {
    fn ron(&self) -> String {
        group("(", &self.each_ref().map(T::ron), ")")
    }
}

impl<T: Ron> Ron for Vec<T> {
    fn ron(&self) -> String {
        group("[", &self.iter().map(T::ron).collect::<Vec<_>>(), "]")
    }
}

impl Ron for Affine {
    fn ron(&self) -> String {
        let axes = 0..self.dimensions();
        let row = |row| axes.clone().map(|column| self.at(row, column)).chain([self.offset(row)]).collect();
        axes.clone().map(row).collect::<Vec<Vec<f64>>>().ron()
    }
}

impl Ron for Variation {
    fn ron(&self) -> String {
        let mut fields = vec![format!("weight: {}", self.weight.ron())];
        // Even default ones: they show what there is to edit.
        let params = self.kind.params().iter().zip(&self.params);
        fields.extend(params.map(|(param, value)| format!("{}: {}", param_field(param.name), value.ron())));
        let usual = Self::new(self.kind, 1.0);
        fields.extend(changed!(self, usual; stage, axes, swapped));
        group(&format!("{}(", self.kind.name()), &fields, ")")
    }
}

impl Ron for Palette {
    fn ron(&self) -> String {
        let default = Self::default();
        let mut fields: Vec<String> = changed!(self, default; name, smooth).collect();
        let colours: Vec<[f32; 3]> = self.stops().iter().map(|stop| stop.rgb).collect();
        if is_whole(colours.as_flattened()) && Self::even(&colours).stops() == self.stops() {
            let rows =
                colours.chunks(12).map(|row| row.iter().map(|rgb| hex(rgb)).collect::<Vec<_>>().join(" "));
            fields.push(format!("colours: \"{}\"", rows.collect::<Vec<_>>().join("\n          ")));
        } else {
            let stops = self.stops().iter().map(|stop| {
                let alpha = (stop.alpha != 255.0).then_some(stop.alpha);
                [f32::from(stop.index)].into_iter().chain(stop.rgb).chain(alpha).collect::<Vec<_>>().ron()
            });
            let rows: Vec<String> = stops.collect::<Vec<_>>().chunks(3).map(|row| row.join(", ")).collect();
            fields.push(format!("stops: {}", group("[", &rows, "]")));
        }
        group("(", &fields, ")")
    }
}

fn group(open: &str, items: &[String], close: &str) -> String {
    let length: usize = items.iter().map(|item| item.len() + 2).sum();
    if length <= WIDTH && !items.iter().any(|item| item.contains('\n')) {
        format!("{open}{}{close}", items.join(", "))
    } else {
        block(open, items, close)
    }
}

fn block(open: &str, items: &[String], close: &str) -> String {
    let lines: String = items.iter().map(|item| format!("    {},\n", item.replace('\n', "\n    "))).collect();
    format!("{open}\n{lines}{close}")
}
