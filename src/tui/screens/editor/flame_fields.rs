//! The fields of the flame as a whole: its colours, camera and tone.
//!
//! The camera's and the tone's are found by serialising them, so a new field of either is listed with
//! no change here. [`KNOWN`] only orders them and gives them better steps.

use breed::evolve::{Settings, Style, in_style};
use engine::format::builtin_palettes;
use engine::genome::{Curve, Genome, Palette, Symmetry, Turn};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::field::{Field, Scale};

/// The start of a field's JSON pointer, and its scale.
const KNOWN: &[(&str, Scale)] = &[
    ("/centre", Scale::ANY),
    ("/scale", Scale::Ratio),
    ("/rotation", Scale::DEGREES),
    ("/size", Scale::by(10.0)),
    ("/perspective", Scale::by(0.02)),
    ("/depth_of_field/blur", Scale::Linear { step: 0.01, reach: 15.0, bounds: [0.0, f64::MAX] }),
    ("/depth_of_field/rim", Scale::UNIT),
    ("/depth_of_field", Scale::ANY),
    ("/depth_fade/rate", Scale::Linear { step: 0.1, reach: 20.0, bounds: [0.0, f64::MAX] }),
    ("/depth_fade/start", Scale::ANY),
    ("/depth_fade/colour", Scale::UNIT),
    ("/brightness", Scale::Ratio),
    ("/gamma_threshold", Scale::Ratio),
    ("/gamma", Scale::Ratio),
    ("/vibrancy", Scale::UNIT),
    ("/saturation", Scale::Linear { step: 0.05, reach: 20.0, bounds: [-1.0, 1.0] }),
    ("/contrast", Scale::Ratio),
    ("/highlight_power", Scale::by(0.2)),
    ("/white_level", Scale::Ratio),
    ("/background", Scale::UNIT),
    ("/balance", Scale::Ratio),
];

/// The camera's fields that do not concern depth.
const FRAMING: [&str; 4] = ["/centre", "/scale", "/rotation", "/size"];

pub fn flame(genome: &Genome, settings: &Settings) -> Vec<Field> {
    let palettes: Vec<Palette> =
        settings.only_palettes.iter().chain(&settings.palettes).chain(builtin_palettes()).cloned().collect();
    let names = palettes.iter().map(|palette| palette.name.clone()).collect();
    let current = palettes.iter().position(|palette| palette.stops() == genome.palette.stops());
    let own = if genome.palette.name.is_empty() { "its own".into() } else { genome.palette.name.clone() };
    let Symmetry { order, mirror } = genome.symmetry.unwrap_or(Symmetry { order: 1, mirror: false });
    let symmetry = |order, mirror| (order > 1 || mirror).then_some(Symmetry { order, mirror });
    let (styles, settings) = (Style::all(), settings.clone());
    let style = styles.iter().position(|&style| style == Style::of(genome));
    vec![
        Field::new(
            "style",
            style.map_or(f64::NAN, |index| index as f64),
            Scale::Choice {
                names: styles.iter().map(|style| style.name().into()).collect(),
                own: String::new(),
            },
            move |genome, index| {
                if styles[index as usize] != Style::of(genome) {
                    *genome = in_style(genome, styles[index as usize], &settings, 0);
                }
            },
        ),
        Field::new(
            "palette",
            current.map_or(f64::NAN, |index| index as f64),
            Scale::Choice { names, own },
            move |genome, index| {
                genome.palette = palettes[index as usize].clone();
            },
        ),
        Field::new("symmetry", order.into(), Scale::Whole { min: 1.0 }, move |genome, order| {
            genome.symmetry = symmetry(order as u32, mirror);
        }),
        Field::new("mirror", mirror.into(), Scale::switch(), move |genome, on| {
            genome.symmetry = symmetry(order, on != 0.0)
        }),
        Field::new("quality", genome.sampling.quality, Scale::Ratio, |genome, quality| {
            genome.sampling.quality = quality
        }),
    ]
}

pub fn camera(genome: &Genome) -> Vec<Field> {
    reflect(&genome.camera, |genome| &mut genome.camera, is_framing)
}

pub fn depth(genome: &Genome) -> Vec<Field> {
    let turn = |(label, axes): (&str, [usize; 2])| {
        let degrees =
            genome.camera.turns.iter().rfind(|turn| turn.axes == axes).map_or(0.0, |turn| turn.degrees);
        Field::new(label, degrees, Scale::DEGREES, move |genome, degrees| {
            match genome.camera.turns.iter_mut().rfind(|turn| turn.axes == axes) {
                Some(turn) => turn.degrees = degrees,
                None => genome.camera.turns.push(Turn { axes, degrees }),
            }
        })
    };
    let rest = reflect(
        &genome.camera,
        |genome| &mut genome.camera,
        |pointer| !is_framing(pointer) && !pointer.starts_with("/turns"),
    );
    [("pitch", [1, 2]), ("yaw", [0, 2])].map(turn).into_iter().chain(rest).collect()
}

pub fn tone(genome: &Genome) -> Vec<Field> {
    // Three levels of the curve are easier to steer than its knots.
    const LEVELS: [(&str, f64); 3] = [("shadows", 0.25), ("midtones", 0.5), ("highlights", 0.75)];
    let level = |(name, input): (&str, f64)| {
        Field::new(
            format!("curve {name}"),
            genome.tone.curves.all.at(input),
            Scale::UNIT,
            move |genome, output| {
                let curve = &mut genome.tone.curves.all;
                *curve = Curve::through(
                    [0.0, 0.25, 0.5, 0.75, 1.0]
                        .map(|at| [at, if at == input { output } else { curve.at(at) }]),
                );
            },
        )
    };
    let mut fields =
        reflect(&genome.tone, |genome| &mut genome.tone, |pointer| !pointer.starts_with("/curves/all"));
    fields.extend(LEVELS.map(level));
    fields
}

fn is_framing(pointer: &str) -> bool {
    FRAMING.iter().any(|start| pointer.starts_with(start))
}

/// A field for each number and switch in `part` whose pointer is `wanted`.
fn reflect<T: Serialize + DeserializeOwned + 'static>(
    part: &T,
    within: fn(&mut Genome) -> &mut T,
    wanted: fn(&str) -> bool,
) -> Vec<Field> {
    let mut leaves = Vec::new();
    collect(&serde_json::to_value(part).unwrap_or_default(), String::new(), String::new(), &mut leaves);
    leaves.retain(|leaf| wanted(&leaf.pointer));
    let known = |leaf: &Leaf| KNOWN.iter().position(|(start, _)| leaf.pointer.starts_with(start));
    leaves.sort_by_key(|leaf| known(leaf).unwrap_or(KNOWN.len()));
    let field = |leaf: Leaf| {
        let (value, scale) = match leaf.value {
            Value::Bool(on) => (on.into(), Scale::switch()),
            ref number => (
                number.as_f64().unwrap_or_default(),
                known(&leaf).map_or(Scale::ANY, |index| KNOWN[index].1.clone()),
            ),
        };
        Field::new(leaf.label, value, scale, move |genome, value| {
            let mut tree = serde_json::to_value(&*within(genome)).unwrap_or_default();
            match tree.pointer_mut(&leaf.pointer) {
                Some(old) if old.is_boolean() => *old = (value != 0.0).into(),
                Some(old) if old.is_u64() => *old = (value.round() as u32).into(),
                Some(old) => *old = value.into(),
                None => {}
            }
            if let Ok(changed) = serde_json::from_value(tree) {
                *within(genome) = changed;
            }
        })
    };
    leaves.into_iter().map(field).collect()
}

struct Leaf {
    /// RFC 6901.
    pointer: String,
    label: String,
    value: Value,
}

fn collect(value: &Value, pointer: String, label: String, leaves: &mut Vec<Leaf>) {
    let mut descend = |key: &str, word: &str, value| {
        let word = word.replace("depth_of_field", "lens").replace("depth_fade", "fog").replace('_', " ");
        collect(value, format!("{pointer}/{key}"), format!("{label} {word}").trim().to_lowercase(), leaves);
    };
    match value {
        Value::Object(fields) => fields.iter().for_each(|(key, value)| descend(key, key, value)),
        Value::Array(items) => {
            let has = |words: &[&str]| words.iter().any(|word| pointer.contains(word));
            let names: &[&str] = match () {
                () if !items.iter().all(Value::is_number) => &[],
                () if has(&["colour", "background", "balance"]) => &["red", "green", "blue"],
                () if has(&["size"]) => &["width", "height"],
                () => &["x", "y", "z"],
            };
            for (index, item) in items.iter().enumerate() {
                descend(
                    &index.to_string(),
                    names.get(index).copied().unwrap_or(&(index + 1).to_string()),
                    item,
                );
            }
        }
        Value::Bool(_) | Value::Number(_) => leaves.push(Leaf { pointer, label, value: value.clone() }),
        Value::Null | Value::String(_) => {}
    }
}
