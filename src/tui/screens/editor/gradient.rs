//! The fields of the palette's stops.

use anyhow::{Context, ensure};
use engine::genome::{Genome, Palette, Stop, from_hsv, to_hsv};

use super::field::{Field, Scale};

/// A palette with more stops is shown by so many samples of it, which become its stops at the first change.
const MAX_STOPS: usize = 32;
/// A stop's fields: its place, its hue, its saturation and its value.
pub const FIELDS_EACH: usize = 4;

pub fn stops(palette: &Palette) -> Vec<Stop> {
    let table = palette.table();
    let sample = |index: u8| {
        let [rgb @ .., alpha] = table[usize::from(index)];
        Stop { index, rgb, alpha }
    };
    if palette.stops().len() <= MAX_STOPS {
        palette.stops().into()
    } else {
        (0..=255).step_by(17).map(sample).collect()
    }
}

fn change(genome: &mut Genome, edit: impl FnOnce(&mut Vec<Stop>)) {
    let mut stops = stops(&genome.palette);
    edit(&mut stops);
    let Palette { smooth, lookup, .. } = genome.palette;
    genome.palette = Palette::new(stops);
    (genome.palette.smooth, genome.palette.lookup) = (smooth, lookup);
}

pub fn fields(genome: &Genome) -> Vec<Field> {
    let all = stops(&genome.palette);
    let mut fields = Vec::new();
    for (at, stop) in all.iter().enumerate() {
        // A stop cannot pass its neighbours.
        let first = at.checked_sub(1).map_or(0.0, |before| f64::from(all[before].index) + 1.0);
        let last = all.get(at + 1).map_or(255.0, |after| f64::from(after.index) - 1.0);
        let place = Scale::Linear { step: 5.0, reach: 10.0, bounds: [first, last] };
        fields.push(Field::new(
            format!("stop {} at", at + 1),
            stop.index.into(),
            place,
            move |genome, index| {
                change(genome, |stops| stops[at].index = index.round().clamp(first, last) as u8);
            },
        ));
        let hsv = to_hsv(stop.rgb);
        let parts = [
            (" hue", 360.0, Scale::DEGREES),
            (" saturation", 1.0, Scale::UNIT),
            (" value", 1.0, Scale::UNIT),
        ];
        for (part, (label, unit, scale)) in parts.into_iter().enumerate() {
            fields.push(Field::new(label, f64::from(hsv[part]) * unit, scale, move |genome, value| {
                let mut hsv = hsv;
                hsv[part] =
                    if part == 0 { (value / unit).rem_euclid(1.0) } else { value.clamp(0.0, 1.0) } as f32;
                change(genome, |stops| {
                    stops[at].rgb = from_hsv(hsv).map(|level| (level * 100.0).round() / 100.0)
                });
            }));
        }
    }
    fields
}

/// Adds a stop halfway to the next one, or after the last halfway to the one before, in the colour that is there.
/// Returns its place among the stops.
pub fn add(genome: &mut Genome, after: usize) -> anyhow::Result<usize> {
    let all = stops(&genome.palette);
    ensure!(all.len() < MAX_STOPS, "The editor shows at most {MAX_STOPS} stops.");
    let own = all[after].index;
    let other = all
        .get(after + 1)
        .or(all.get(after.wrapping_sub(1)))
        .map_or(own.wrapping_add(128), |stop| stop.index);
    let index = Some(own.midpoint(other))
        .filter(|index| ![own, other].contains(index))
        .context("There is no room for a stop here.")?;
    let [rgb @ .., alpha] = genome.palette.table()[usize::from(index)];
    change(genome, |stops| stops.push(Stop { index, rgb, alpha }));
    Ok(all.partition_point(|stop| stop.index < index))
}

pub fn remove(genome: &mut Genome, at: usize) -> anyhow::Result<()> {
    ensure!(genome.palette.stops().len() > 1, "A palette needs a stop.");
    change(genome, |stops| _ = stops.remove(at));
    Ok(())
}
