//! The fields of one xform. Those of its variations come from their definitions.

use engine::genome::{Affine, Genome, Parts, Stage, Variation, Xform};

use super::field::{Field, Scale};
use super::place::Place;

type Setter = Box<dyn Fn(&mut Xform, f64)>;

/// With `post`, the affine listed is the one after the variations.
pub fn fields(genome: &Genome, place: Place, post: bool) -> Vec<Field> {
    let xform = place.get(genome);
    let own = |label: String, value, scale, set: Setter| {
        Field::new(label, value, scale, move |genome, value| set(place.get_mut(genome), value))
    };
    let mut fields = Vec::new();
    if !place.is_final {
        fields.push(own(
            "weight".into(),
            xform.weight,
            Scale::Ratio,
            Box::new(|xform, value| xform.weight = value),
        ));
    }
    for (index, variation) in xform.variations.iter().enumerate() {
        let first = fields.len();
        let set = move |xform: &mut Xform, value| xform.variations[index].weight = value;
        fields.push(own(variation_name(variation), variation.weight, Scale::ANY, Box::new(set)));
        for (at, (param, &value)) in variation.kind.params().iter().zip(&variation.params).enumerate() {
            let scale =
                if param.whole { Scale::Whole { min: f64::MIN } } else { Scale::by(round_step(param.range)) };
            let set = move |xform: &mut Xform, value| xform.variations[index].params[at] = value;
            fields.push(own(format!("  {}", param.name.replace('_', " ")), value, scale, Box::new(set)));
        }
        fields[first..].iter_mut().for_each(|field| field.variation = Some(index));
    }
    fields.extend(affine_fields(genome, place, post));
    for (index, &value) in xform.colour.iter().enumerate() {
        let label = if xform.colour.len() == 1 { "colour".into() } else { format!("colour {}", index + 1) };
        fields.push(own(
            label,
            value,
            Scale::UNIT,
            Box::new(move |xform, value| xform.colour[index] = value),
        ));
    }
    fields.extend([
        own(
            "colour speed".into(),
            xform.colour_speed,
            Scale::UNIT,
            Box::new(|xform, value| xform.colour_speed = value),
        ),
        own("opacity".into(), xform.opacity, Scale::UNIT, Box::new(|xform, value| xform.opacity = value)),
        own(
            "turns in a loop".into(),
            xform.animate.into(),
            Scale::switch(),
            Box::new(|xform, on| xform.animate = on != 0.0),
        ),
    ]);
    for next in (0..place.list(genome).len()).filter(|_| !place.is_final) {
        let scale = Scale::Linear { step: 0.1, reach: 20.0, bounds: [0.0, f64::MAX] };
        let set = move |xform: &mut Xform, value| set_xaos(xform, next, value);
        fields.push(own(format!("xaos to {}", next + 1), xform.xaos_to(next), scale, Box::new(set)));
    }
    fields
}

pub fn variation_name(variation: &Variation) -> String {
    let name = variation.kind.name();
    match variation.stage {
        Stage::Pre | Stage::PreAdd if !name.starts_with("pre_") => format!("pre_{name}"),
        Stage::Post | Stage::PostAdd if !name.starts_with("post_") => format!("post_{name}"),
        _ => name.into(),
    }
}

/// Factors of 1 are left out at the end, as files leave them.
pub fn set_xaos(xform: &mut Xform, next: usize, factor: f64) {
    xform.xaos.resize(xform.xaos.len().max(next + 1), 1.0);
    xform.xaos[next] = factor;
    while xform.xaos.pop_if(|factor| *factor == 1.0).is_some() {}
}

/// 1, 2 or 5 times a power of ten, of which the range holds 20 to 50.
fn round_step([min, max]: [f64; 2]) -> f64 {
    let most = if max > min { (max - min) / 20.0 } else { 0.05 };
    let power = 10f64.powf(most.log10().floor());
    [5.0, 2.0].map(|digit| digit * power).into_iter().find(|&step| step <= most).unwrap_or(power)
}

fn affine_fields(genome: &Genome, place: Place, post: bool) -> Vec<Field> {
    type Part = (&'static str, f64, Scale, fn(&mut Parts, f64));
    let affine = place.affine(genome, post);
    let Parts { rotation, scale, shear, offset } = affine.parts();
    let prefix = if post { "post " } else { "" };
    let parts: [Part; 6] = [
        ("x", offset[0], Scale::ANY, |parts, value| parts.offset[0] = value),
        ("y", offset[1], Scale::ANY, |parts, value| parts.offset[1] = value),
        ("rotation", rotation, Scale::DEGREES, |parts, value| parts.rotation = value),
        ("scale", scale[0], Scale::Ratio, |parts, value| match parts.scale[0] {
            0.0 => parts.scale = [value; 2],
            old => {
                (parts.scale, parts.shear) =
                    ([value, parts.scale[1] * value / old], parts.shear * value / old)
            }
        }),
        ("y scale", scale[1], Scale::ANY, |parts, value| parts.scale[1] = value),
        ("shear", shear, Scale::ANY, |parts, value| parts.shear = value),
    ];
    let mut fields = Vec::from(parts.map(|(label, value, scale, set)| {
        Field::new(format!("{prefix}{label}"), value, scale, move |genome, value| {
            let affine = place.affine_mut(genome, post);
            let mut parts = affine.parts();
            set(&mut parts, value);
            *affine = affine.with_parts(parts);
        })
    }));
    let dimensions = place.dimensions(genome);
    for axis in 2..dimensions {
        let name = if axis == 2 { "z".into() } else { format!("axis {}", axis + 1) };
        for (suffix, is_scale) in [("", false), (" scale", true)] {
            let value = if is_scale { affine.at(axis, axis) } else { affine.offset(axis) };
            fields.push(Field::new(
                format!("{prefix}{name}{suffix}"),
                value,
                Scale::ANY,
                move |genome, value| {
                    let old = place.affine_mut(genome, post);
                    *old = Affine::from_fn(
                        dimensions,
                        |row, column| {
                            if is_scale && [row, column] == [axis; 2] { value } else { old.at(row, column) }
                        },
                        |row| if !is_scale && row == axis { value } else { old.offset(row) },
                    );
                },
            ));
        }
    }
    fields
}
