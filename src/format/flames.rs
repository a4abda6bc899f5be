//! Any file of flames, whatever its format.

use std::fmt;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};

use super::parsed::{Entry, Parsed};
use super::text::{after_comments, decode, excerpt, plain};
use super::{ReadError, WriteError, disk, json, picture, ron, xml};
use crate::genome::{Camera, Genome};

/// How many unsupported things one warning lists.
const MAX_NAMED: usize = 50;

/// What a file held.
#[derive(Debug, Default)]
pub struct Flames {
    /// The intact flames, in order. Each is within the limits.
    pub genomes: Vec<Genome>,
    /// What is not drawn as the file meant; at most one for each flame.
    pub warnings: Vec<Warning>,
    /// The damaged parts.
    pub errors: Vec<ReadError>,
    /// Which of `genomes` had no usable camera, and hold a placeholder until they are framed.
    pub unframed: Vec<usize>,
}

/// Something that is not drawn as the file meant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    /// Which of the genomes it is about, if not the whole file.
    pub flame: Option<usize>,
    pub(super) text: String,
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&plain(&self.text))
    }
}

impl Flames {
    /// Takes the flame that starts on `line`, with the reader's remarks on it, if it can be drawn.
    fn add(&mut self, line: usize, mut genome: Genome, mut remarks: Vec<String>) {
        let index = self.genomes.len();
        let title = match genome.name.as_str() {
            "" => String::new(),
            name => format!("\"{}\": ", excerpt(name)),
        };
        let camera = &mut genome.camera;
        let unframed = !camera.is_framed();
        if unframed {
            (camera.centre, camera.scale) = ([0.0; 2], Camera::default().scale);
        }
        if let Err(fault) = genome.check() {
            return self.errors.push(ReadError::at(line, format!("{title}{fault}")));
        }
        let mut unsupported = xml::unsupported(&genome);
        if unsupported.len() > MAX_NAMED {
            let more = unsupported.drain(MAX_NAMED..).count();
            unsupported.push(format!("and {more} more"));
        }
        if !unsupported.is_empty() {
            let hint = unsupported.iter().map(|name| xml::misspelt(name)).find(|hint| !hint.is_empty());
            let (names, hint) = (unsupported.join(", "), hint.unwrap_or_default());
            remarks.push(format!("not supported, so drawn without: {names}{hint}"));
        }
        if !remarks.is_empty() {
            let text = format!("line {line}: {title}{}", remarks.join("; "));
            self.warnings.push(Warning { flame: Some(index), text });
        }
        self.unframed.extend(unframed.then_some(index));
        self.genomes.push(genome);
    }

    /// Reads RON, flam3 XML or JSON.
    pub(super) fn parse(bytes: &[u8]) -> Self {
        let text = decode(bytes);
        let code = after_comments(&text);
        let mut parsed = Parsed::default();
        if code.starts_with('{') {
            json::read(&text, &mut parsed);
        } else if ron::is_start(code) {
            ron::read(&text, &mut parsed);
        } else {
            xml::read(&text, &mut parsed);
        }
        let mut flames = Self::default();
        for entry in parsed.entries {
            match entry {
                Entry::Flame { line, genome, remarks } => flames.add(line, *genome, remarks),
                Entry::Damaged(error) => flames.errors.push(error),
            }
        }
        flames.warnings.extend(parsed.warnings.into_iter().map(|text| Warning { flame: None, text }));
        flames
    }
}

/// Reads RON, flam3 XML, a JSON flame, or a PNG that carries its genome. Succeeds only with at
/// least one flame or several errors.
pub fn read_flames(path: &Path) -> Result<Flames, ReadError> {
    let mut flames = read(path).map_err(|error| error.in_file(path))?;
    flames.errors = flames.errors.into_iter().map(|error| error.in_file(path)).collect();
    for warning in &mut flames.warnings {
        warning.text = format!("{}, {}", path.display(), warning.text);
    }
    not_empty(flames).map_err(|error| error.in_file(path))
}

/// Like [`read_flames`], for pasted text or the content of a file.
pub fn parse_flames(bytes: &[u8]) -> Result<Flames, ReadError> {
    not_empty(Flames::parse(bytes))
}

fn not_empty(mut flames: Flames) -> Result<Flames, ReadError> {
    match (flames.genomes.len(), flames.errors.len()) {
        (0, 0) => Err(ReadError::new(
            "there is no flame in it; flames are RON, flam3 XML, JSON, or a PNG with its genome",
        )),
        (0, 1) => Err(flames.errors.remove(0)),
        _ => Ok(flames),
    }
}

/// The path itself, or the genome files in that folder and its folders.
pub fn flame_files(path: &Path) -> Result<Vec<PathBuf>, ReadError> {
    let files = disk::files(path, &["ron", "flam3", "flame"])?;
    if files.is_empty() {
        return Err(ReadError::new("there is no .ron, .flam3 or .flame file in this folder").in_file(path));
    }
    Ok(files)
}

fn read(path: &Path) -> Result<Flames, ReadError> {
    let (file, length) = disk::open(path)?;
    let mut source = BufReader::new(file);
    let bytes = if source.fill_buf().map_err(ReadError::new)?.starts_with(b"\x89PNG") {
        picture::carried_genome(source)?
    } else {
        disk::read_limited(source, length)?
    };
    Ok(Flames::parse(&bytes))
}

/// A format that genomes are written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GenomeFormat {
    Ron,
    Xml,
}

impl GenomeFormat {
    /// By its extension.
    pub fn of(path: &Path) -> Option<Self> {
        match disk::extension(path).as_str() {
            "ron" => Some(Self::Ron),
            "flam3" | "flame" | "xml" => Some(Self::Xml),
            _ => None,
        }
    }
}

/// Writes RON or flam3 XML, as the extension says. [`xml::xml_losses`] tells what XML cannot keep.
pub fn write_genomes(path: &Path, genomes: &[Genome]) -> Result<(), WriteError> {
    let text = match GenomeFormat::of(path) {
        Some(GenomeFormat::Ron) => ron::to_ron_list(genomes),
        Some(GenomeFormat::Xml) => xml::to_xml(genomes),
        None => return Err(WriteError::refused(path, "genomes are written as .ron, .flam3, .flame or .xml")),
    };
    disk::write_with(path, |file| file.write_all(text.as_bytes()))
}
