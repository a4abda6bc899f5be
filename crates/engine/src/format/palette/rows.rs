//! Colours as rows of numbers: Fractint's `.map`, GIMP's `.gpl`, JASC's `.pal`, and tables from
//! spreadsheets and scripts. What each column means is told from a header, or else from what it holds.

use super::{expected, lines, named, placed};
use crate::format::ReadError;
use crate::genome::Palette;

const WANTED: &str = "red, green and blue from 0 to 255";
/// Each channel's names in a header.
const CHANNELS: [[&str; 2]; 3] = [["red", "r"], ["green", "g"], ["blue", "b"]];
/// What spreadsheets write for a formula that failed. These start no comment.
const ERROR_CELLS: [&str; 6] = ["#DIV/0!", "#N/A", "#NAME?", "#NUM!", "#REF!", "#VALUE!"];

struct Row<'a> {
    line: usize,
    text: &'a str,
    /// Its first run of numbers. What comes before is a label, and what follows is a remark.
    numbers: Vec<f32>,
}

enum Layout {
    /// A colour, then anything.
    Plain,
    /// A number or a place, then a colour.
    Placed,
    /// Colours and nothing else.
    Many,
}

pub fn read(text: &str) -> Result<Palette, ReadError> {
    let start = text.trim_start();
    let (is_gimp, is_jasc) = (start.starts_with("GIMP Palette"), start.starts_with("JASC-PAL"));
    let name = lines(text).find_map(|(_, line)| line.strip_prefix("Name:")).unwrap_or_default();
    let rows = rows(text)?;
    let layout = if is_gimp || is_jasc { Layout::Plain } else { layout(&rows) };

    let mut colours = Vec::new();
    for Row { line, text, numbers } in &rows {
        let channels = match layout {
            Layout::Plain => &numbers[..3],
            Layout::Placed => &numbers[1..4],
            Layout::Many => numbers,
        };
        // Some programs count to 256.
        if !channels.iter().all(|channel| (0.0..=256.0).contains(channel)) {
            return Err(expected(*line, WANTED, text));
        }
        colours.extend(channels.as_chunks::<3>().0);
    }
    let channels: &mut [f32] = colours.as_flattened_mut();
    let is_unit = channels.iter().all(|&channel| channel <= 1.0)
        && rows.iter().any(|row| row.text.contains(['.', ',']))
        && channels.iter().any(|channel| channel.fract() != 0.0 || text.contains("1.0"));
    for channel in channels {
        *channel = if is_unit { (*channel * 255.0).round() } else { channel.min(255.0) };
    }
    let palette = match layout {
        Layout::Placed => placed(&Vec::from_iter(rows.iter().map(|row| row.numbers[0]).zip(colours))),
        _ => Palette::even(&colours),
    };
    Ok(named(palette, name))
}

/// At least one row, each of at least three numbers. Titles may come before them.
fn rows(text: &str) -> Result<Vec<Row<'_>>, ReadError> {
    let is_note = |line: &str| {
        let starts = |starts: &[&str]| starts.iter().any(|start| line.starts_with(start));
        starts(&["#", ";", "//", "Name:", "Columns:", "Channels:"]) && !starts(&ERROR_CELLS)
    };
    let (mut rows, mut first_refusal) = (Vec::new(), None);
    let mut columns: Option<[usize; 3]> = None;
    let mut delimiter = None;
    let mut has_header = false;
    for (line, whole) in (1..).zip(text.lines()) {
        let text = whole.trim();
        // Under a header, a row may start with its colour in hex.
        if is_note(text) && delimiter.is_none_or(|delimiter| text.matches(delimiter).count() < 3) {
            continue;
        }
        let cells = delimiter.map_or_else(|| cells(text), |delimiter| fields(whole, delimiter));
        let number = |cell: &String| cell.parse().ok().filter(|number: &f32| number.is_finite());
        let numbers: Vec<f32> = match columns {
            Some(columns) => columns.iter().map_while(|&column| number(cells.get(column)?)).collect(),
            None => cells.iter().map(number).skip_while(Option::is_none).map_while(|number| number).collect(),
        };
        // A title, a header or a count, as against a row that lacks a channel.
        let good = cells.iter().filter_map(number).count();
        let has_digits = cells.iter().take(3).all(|cell| cell.contains(char::is_numeric));
        let is_damaged = (good >= 2 && (has_header || has_digits))
            || (delimiter.is_some() && text.contains(char::is_numeric));
        let is_heading = rows.is_empty() && !is_damaged && (numbers.len() < 2 || number(&cells[0]).is_none());
        if numbers.len() >= 3 {
            rows.push(Row { line, text, numbers });
        } else if is_heading {
            if !has_header {
                has_header = channels(&cells).is_some();
                delimiter = ['\t', ';', ','].into_iter().find(|&it| has_label(&fields(whole, it)));
                columns = match delimiter {
                    Some(delimiter) => channels(&fields(whole, delimiter)),
                    None => channels(&cells).filter(|_| !has_label(&cells)),
                };
            }
            first_refusal =
                first_refusal.or_else(|| (!cells.is_empty()).then(|| expected(line, WANTED, text)));
        } else if !cells.is_empty() {
            return Err(expected(line, WANTED, text));
        }
    }
    // A title may hold a date. Labels count only if the last row has one too.
    let is_labelled = |row: &Row| cells(row.text).first().is_some_and(|cell| cell.parse::<f32>().is_err());
    if columns.is_none() && rows.last().is_some_and(|last| !is_labelled(last)) {
        rows.drain(..rows.iter().take_while(|row| is_labelled(row)).count());
    }
    if rows.is_empty() {
        let is_gimp = text.trim_start().starts_with("GIMP Palette");
        return Err(first_refusal
            .filter(|_| !is_gimp)
            .unwrap_or_else(|| ReadError::new("there are no colours in it")));
    }
    Ok(rows)
}

/// The cells that are not empty, without quotes or brackets, and with decimal points.
fn cells(line: &str) -> Vec<String> {
    let line =
        line.replace("rgb(", " ").replace(|c: char| c.is_whitespace() || "\"'()[]{}|".contains(c), " ");
    let split = |separators: &[char]| Vec::from_iter(line.split(separators).filter(|cell| !cell.is_empty()));
    // Commas are decimal if there are three numbers without taking them for separators.
    let wide = split(&[' ', '\t', ';']).into_iter().filter(|cell| *cell != ",");
    let wide = Vec::from_iter(wide.map(|cell| cell.replacen(',', ".", 1)));
    let is_number =
        |cell: &&String| !cell.ends_with('.') && !cell.starts_with('.') && cell.parse::<f32>().is_ok();
    let is_decimal = line.contains(',') && wide.iter().take_while(is_number).count() >= 3;
    if is_decimal {
        return wide;
    }
    // A remark may follow with no space before it, and may start with a number.
    let code = line.replace('#', " # ");
    code.split([' ', '\t', ';', ',']).filter(|cell| !cell.is_empty()).map(str::to_owned).collect()
}

/// The fields of a row of a table whose labels may hold spaces, numbers or, in quotes, the delimiter.
fn fields(line: &str, delimiter: char) -> Vec<String> {
    let mut is_quoted = false;
    let fields = line.split(|c| {
        is_quoted ^= c == '"';
        c == delimiter && !is_quoted
    });
    let fields = Vec::from_iter(fields.map(|field| field.trim().trim_matches('"').trim().replace(',', ".")));
    if fields.iter().all(String::is_empty) { Vec::new() } else { fields }
}

/// The columns of red, green and blue, if this row names them.
fn channels(cells: &[String]) -> Option<[usize; 3]> {
    let column =
        |names: [&str; 2]| cells.iter().position(|cell| names.contains(&cell.to_lowercase().as_str()));
    let [red, green, blue] = CHANNELS.map(column);
    Some([red?, green?, blue?])
}

/// Whether this header names a column of labels before those of the channels.
fn has_label(cells: &[String]) -> bool {
    let is_label = |cell: &String| {
        ["name", "label", "hex", "colour", "color", "title"]
            .iter()
            .any(|word| cell.to_lowercase().contains(word))
    };
    channels(cells).is_some_and(|[red, ..]| cells[..red].iter().any(is_label))
}

fn layout(rows: &[Row]) -> Layout {
    let width = rows.iter().map(|row| row.numbers.len()).min().unwrap_or(0);
    let column = |index: usize| rows.iter().map(move |row| row.numbers[index]);
    let counts = |index: usize| {
        [0.0, 1.0].iter().any(|first| column(index).zip(0..).all(|(value, row)| value == first + row as f32))
    };
    let rises = || column(0).is_sorted_by(|a, b| a <= b) && column(0).next() < column(0).next_back();
    let is_alpha =
        |index: usize| [1.0, 255.0].iter().any(|&opaque| column(index).all(|value| value == opaque));
    // A short last row ends a run of full ones.
    let is_full = |row: &Row| row.numbers.len() >= 6;
    let (last, others) = (&rows[rows.len() - 1], &rows[..rows.len() - 1]);
    if rows.iter().all(|row| row.numbers.len() % 3 == 0)
        && others.iter().all(is_full)
        && (is_full(last) || rows.len() > 1)
    {
        Layout::Many
    } else if width < 4 || rows.len() < 2 || (width == 4 && (is_alpha(3) || counts(3))) {
        Layout::Plain
    } else if counts(0) || (rises() && column(0).next() == Some(0.0)) {
        Layout::Placed
    } else {
        Layout::Plain
    }
}
