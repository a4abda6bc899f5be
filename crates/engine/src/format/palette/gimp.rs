//! GIMP's `.ggr`: segments, each with its own blend between two colours.

use std::f32::consts::PI;

use super::{blend, expected, lines, named, sampled};
use crate::format::ReadError;
use crate::genome::{Palette, from_hsv, to_hsv};

struct Segment {
    /// Its start, the place where the blend is half done, and its end.
    places: [f32; 3],
    colours: [[f32; 3]; 2],
    curve: u8,
    /// 0 for RGB; 1 and 2 for HSV, with the hue rising and falling.
    space: u8,
}

pub fn read(text: &str) -> Result<Palette, ReadError> {
    let mut lines = lines(text).skip(1).peekable();
    let name = lines.next_if(|(_, line)| line.starts_with("Name:")).map_or("", |(_, line)| &line[5..]);
    let (number, count) = lines.next().unwrap_or((1, ""));
    let count: usize = count.parse().map_err(|_| expected(number, "the number of segments", count))?;
    let segments = lines.take(count).map(|(number, line)| {
        Segment::read(line).ok_or_else(|| expected(number, "a segment of 13 or 15 numbers", line))
    });
    let segments = segments.collect::<Result<Vec<_>, _>>()?;
    let Some(last) = segments.last().filter(|_| segments.len() == count) else {
        return Err(ReadError::at(number, format!("it has {} of its {count} segments", segments.len())));
    };
    let palette = sampled(|index| {
        let place = f32::from(index) / 255.0;
        let segment = segments.iter().find(|segment| place <= segment.places[2]).unwrap_or(last);
        segment.colour(place).map(|channel| channel.clamp(0.0, 255.0).round())
    });
    Ok(named(palette, name))
}

impl Segment {
    fn read(line: &str) -> Option<Self> {
        // Old versions wrote the decimal comma of the user's locale.
        let line = line.replace(',', ".");
        let numbers = line.split_whitespace().map(|word| word.parse().ok().filter(|n: &f32| n.abs() < 1e6));
        let numbers: Vec<f32> =
            numbers.collect::<Option<_>>().filter(|all: &Vec<_>| matches!(all.len(), 13 | 15))?;
        let three = |start: usize| [numbers[start], numbers[start + 1], numbers[start + 2]];
        Some(Self {
            places: three(0),
            colours: [3, 7].map(|start| three(start).map(|channel| channel.clamp(0.0, 1.0) * 255.0)),
            curve: numbers[11] as u8,
            space: numbers[12] as u8,
        })
    }

    fn colour(&self, place: f32) -> [f32; 3] {
        let share = self.share(place);
        if self.space == 0 {
            return blend(self.colours[0], self.colours[1], share);
        }
        let [from, mut to] = self.colours.map(to_hsv);
        // Equal hues mean the whole way round.
        match self.space {
            1 if to[0] <= from[0] => to[0] += 1.0,
            2 if to[0] >= from[0] => to[0] -= 1.0,
            _ => {}
        }
        from_hsv(blend(from, to, share))
    }

    fn share(&self, place: f32) -> f32 {
        let [start, middle, end] = self.places;
        let within = |place: f32| ((place - start) / (end - start).max(1e-6)).clamp(0.0, 1.0);
        let (place, middle) = (within(place), within(middle).clamp(1e-4, 1.0 - 1e-4));
        let linear =
            if place <= middle { place / middle } else { 1.0 + (place - middle) / (1.0 - middle) } / 2.0;
        match self.curve {
            1 => place.powf(0.5f32.log(middle)),
            2 => (1.0 - (PI * linear).cos()) / 2.0,
            3 => (1.0 - (1.0 - linear).powi(2)).max(0.0).sqrt(),
            4 => 1.0 - (1.0 - linear.powi(2)).max(0.0).sqrt(),
            5 => f32::from(place >= middle),
            _ => linear,
        }
    }
}
