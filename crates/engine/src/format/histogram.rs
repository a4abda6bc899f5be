//! Histograms as files: a line that names the format, a line of JSON, then raw `f32` numbers.

use std::collections::HashMap;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

// The bins hold what was drawn at the time, so the genome is not upgraded.
use super::ron::from_ron;
use super::{ReadError, WriteError, disk, to_ron};
use crate::genome::{ColourModel, Genome, Xform};
use crate::render::{BinGrid, Histogram, Tally};

const MAGIC: &str = "flamebreed histogram ";
/// Version 2 adds a last channel, for guided samples. A plain render is still written as version 1.
const VERSION: u32 = 2;
const MAX_HEADER_BYTES: u64 = 256 << 20;

#[derive(Serialize, Deserialize)]
struct Header {
    /// Layers, rows, columns and channels.
    shape: [usize; 4],
    gutter: usize,
    samples: u64,
    in_frame: u64,
    escaped: u64,
    seeds: Vec<u64>,
    /// As RON.
    genome: String,
}

pub fn is_histogram(path: &Path) -> bool {
    disk::extension(path) == "hist"
}

/// `seeds` are those of all the renders that were added into it.
pub fn write_histogram(
    path: &Path,
    genome: &Genome,
    seeds: &[u64],
    histogram: &Histogram,
) -> Result<(), WriteError> {
    let BinGrid { size: [columns, rows], gutter, slices, sums, .. } = *histogram.grid();
    let Tally { samples, in_frame, escaped } = histogram.tally;
    let extra = usize::from(histogram.is_weighted());
    let shape = [slices, rows, columns, 1 + sums + extra];
    let header =
        Header { shape, gutter, samples, in_frame, escaped, seeds: seeds.to_vec(), genome: to_ron(genome) };
    disk::write_with(path, |file| {
        let text = format!("{MAGIC}{}\n{}", 1 + extra, serde_json::to_string(&header)?);
        // Padding aligns the numbers, for programs that map the file.
        writeln!(file, "{text}{}", " ".repeat(63 - text.len() % 64))?;
        (0..slices * rows).try_for_each(|row| {
            let mut values = histogram.row(row);
            if histogram.is_weighted() {
                let cells = values.chunks(1 + sums).zip(histogram.hits(row));
                values = cells.flat_map(|(cell, hits)| cell.iter().copied().chain([hits.into()])).collect();
            }
            let bytes: Vec<_> = values.into_iter().map(f32::to_le_bytes).collect();
            file.write_all(bytes.as_flattened())
        })
    })
}

/// Histogram files of one flame, with different seeds, checked and ready to be added up.
pub struct Histograms {
    /// The first file's.
    pub genome: Genome,
    files: Vec<Stored>,
}

struct Stored {
    path: PathBuf,
    header: Header,
    /// Where the numbers begin.
    start: u64,
    /// Whether its last channel is the number of samples. Otherwise the count is.
    is_weighted: bool,
}

impl Histograms {
    pub fn open(paths: &[PathBuf]) -> Result<Self, ReadError> {
        let mut first: Option<(Genome, &Path)> = None;
        let (mut files, mut seeds) = (Vec::new(), HashMap::new());
        for path in paths {
            let (file, genome) = Stored::open(path).map_err(|error| error.in_file(path))?;
            let refuse = |cause: String| Err(ReadError::new(cause).in_file(path));
            let (expected, model) = first.get_or_insert_with(|| (genome.clone(), path));
            if let Some(difference) = difference(expected, &genome) {
                return refuse(format!("it cannot be added to {}: it is {difference}", model.display()));
            }
            for &seed in &file.header.seeds {
                if let Some(other) = seeds.insert(seed, path.display()) {
                    return refuse(format!(
                        "it has the same seed as {other} ({seed}), and so the same samples; give each render its own seed"
                    ));
                }
            }
            files.push(file);
        }
        let (genome, _) = first.ok_or_else(|| ReadError::new("no histogram was given"))?;
        Ok(Self { genome, files })
    }

    pub fn seeds(&self) -> Vec<u64> {
        self.files.iter().flat_map(|file| &file.header.seeds).copied().collect()
    }

    /// How many slices they have along the line of sight, if they all agree.
    pub fn slices(&self) -> Option<usize> {
        let mut slices = self.files.iter().map(|file| file.header.shape[0]);
        slices.next().filter(|first| slices.all(|other| other == *first))
    }

    /// The histogram has their size and supersample. It may be flat, have fewer colour sums, or
    /// have another gutter.
    pub fn add_to(&self, histogram: &mut Histogram) -> Result<(), ReadError> {
        if self.files.iter().any(|file| file.is_weighted) {
            histogram.make_weighted().map_err(ReadError::new)?;
        }
        let add = |file: &Stored| file.add_to(histogram).map_err(|error| error.in_file(&file.path));
        self.files.iter().try_for_each(add)
    }
}

impl Stored {
    fn open(path: &Path) -> Result<(Self, Genome), ReadError> {
        let (file, length) = disk::open(path)?;
        let mut source = BufReader::new(file);
        let is_weighted = version(&line(&mut source, 64)?)? == 2;
        let header: Header =
            serde_json::from_slice(&line(&mut source, MAX_HEADER_BYTES)?).map_err(|error| {
                ReadError::at(
                    2,
                    format!("the header is {}: {error}", if error.is_eof() { "cut off" } else { "damaged" }),
                )
            })?;
        let genome =
            from_ron(&header.genome).map_err(|error| ReadError::at(2, format!("in its genome, {error}")))?;
        genome.check().map_err(|fault| ReadError::at(2, format!("in its genome, {fault}")))?;

        let (grid, [slices, rows, columns, channels]) = (BinGrid::new(&genome), header.shape);
        let inner = |side: usize, gutter: usize| side.checked_sub(gutter.checked_mul(2)?);
        let fits = [columns, rows].map(|side| inner(side, header.gutter))
            == grid.size.map(|side| inner(side, grid.gutter));
        if !fits || slices == 0 || channels != 1 + grid.sums + usize::from(is_weighted) {
            return Err(ReadError::at(2, "the header is damaged: its shape does not fit its genome"));
        }
        let start = source.stream_position().map_err(ReadError::new)?;
        let whole = header.shape.iter().fold(4, |bytes: u64, &side| bytes.saturating_mul(side as u64));
        let whole = whole.saturating_add(start);
        if length != whole {
            let fault = if length < whole { "cut off" } else { "damaged" };
            return Err(ReadError::new(format!(
                "it is {fault}: it has {length} bytes, and should have {whole}"
            )));
        }
        Ok((Self { path: path.to_owned(), header, start, is_weighted }, genome))
    }

    fn add_to(&self, histogram: &mut Histogram) -> Result<(), ReadError> {
        let Header { shape: [slices, rows, columns, channels], gutter, samples, in_frame, escaped, .. } =
            self.header;
        let grid = histogram.grid().clone();
        let (mut file, _) = disk::open(&self.path)?;
        // A wider gutter is filled by clamping to the edge, which errs less than zeros.
        let nearest = |bin: usize, side: usize| (bin + gutter).saturating_sub(grid.gutter).min(side - 1);
        let (mut stored, mut values) = (vec![[0; 4]; columns * channels], Vec::new());
        for (slice, row) in (0..slices).flat_map(|slice| grid.rows.clone().map(move |row| (slice, row))) {
            let offset = (slice * rows + nearest(row, rows)) as u64 * size_of_val(stored.as_slice()) as u64;
            let read = file.seek(SeekFrom::Start(self.start + offset));
            read.and_then(|_| file.read_exact(stored.as_flattened_mut())).map_err(ReadError::new)?;
            if !stored.iter().all(|&bytes| (0.0..f32::INFINITY).contains(&f32::from_le_bytes(bytes))) {
                return Err(ReadError::new(
                    "it is damaged: it holds a count that is negative or not a number",
                ));
            }
            let cells = (0..grid.size[0]).map(|column| &stored[nearest(column, columns) * channels..]);
            values.clear();
            values.extend(
                cells.clone().flat_map(|cell| &cell[..1 + grid.sums]).map(|&it| f32::from_le_bytes(it)),
            );
            let row = slice.min(grid.slices - 1) * grid.size[1] + row;
            histogram.add_row(row, &values);
            if histogram.is_weighted() {
                let channel = if self.is_weighted { channels - 1 } else { 0 };
                histogram.add_hits(row, cells.map(|cell| f32::from_le_bytes(cell[channel])));
            }
        }
        histogram.tally += Tally { samples, in_frame, escaped };
        Ok(())
    }
}

fn line(source: impl BufRead, max: u64) -> Result<Vec<u8>, ReadError> {
    let mut line = Vec::new();
    source.take(max).read_until(b'\n', &mut line).map_err(|error: io::Error| ReadError::new(error))?;
    Ok(line)
}

fn version(line: &[u8]) -> Result<u32, ReadError> {
    let text = String::from_utf8_lossy(line);
    match text.strip_prefix(MAGIC).and_then(|version| version.trim_end().parse::<u32>().ok()) {
        Some(version @ 1..=VERSION) => Ok(version),
        Some(version) if version > VERSION => Err(ReadError::new(format!(
            "it has histogram format {version}, and this program reads up to {VERSION}; install a newer flamebreed"
        ))),
        _ if MAGIC.as_bytes().starts_with(line) => Err(ReadError::new("it is cut off before its header")),
        _ => Err(ReadError::new("it is not a histogram; rendering to a .hist file makes one")),
    }
}

/// Why two flames' samples cannot be added, if they cannot. What is applied later does not matter.
fn difference(one: &Genome, other: &Genome) -> Option<&'static str> {
    let system = |genome: &Genome| {
        let has_shares = genome.colour_model == ColourModel::Shares;
        let sampled = |xform: &Xform| Xform {
            colour: if has_shares { vec![0.0; xform.colour.len().min(1)] } else { xform.colour.clone() },
            foreign: Default::default(),
            ..xform.clone()
        };
        let xforms =
            [&genome.xforms, &genome.finals].map(|xforms| xforms.iter().map(sampled).collect::<Vec<_>>());
        (
            xforms,
            genome.dimensions,
            genome.symmetry,
            genome.layer_weight,
            genome.layers.clone(),
            genome.post_symmetry,
        )
    };
    let palette = |genome: &Genome| {
        (genome.colour_model == ColourModel::Palette).then(|| (genome.palette.table(), genome.palette.smooth))
    };
    let differences = [
        (one.colour_model != other.colour_model, "of a flame with another colour model"),
        (system(one) != system(other), "of a different flame"),
        (palette(one) != palette(other), "of a flame with another palette"),
        (one.camera.size != other.camera.size, "of another size"),
        (one.camera != other.camera, "of another view"),
        (one.sampling.supersample != other.sampling.supersample, "at another supersample"),
        (one.sampling.shift != other.sampling.shift, "of another view"),
        (one.sampling.jitter != other.sampling.jitter, "with another jitter"),
    ];
    differences.into_iter().find_map(|(differs, how)| differs.then_some(how))
}
