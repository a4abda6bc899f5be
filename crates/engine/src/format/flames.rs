//! The flames of a text, checked and ready to draw; and genomes written as text.

use std::cmp::Reverse;
use std::fmt;
use std::io::Write;
use std::path::Path;

use super::parsed::Finding;
use super::text::{decode, excerpt, is_binary, printable};
use super::{ReadError, WriteError, disk, repair, ron, syntax, xml};
use crate::genome::{Camera, Genome};

/// How many unsupported things one warning lists.
const MAX_NAMED: usize = 50;
/// Each repair copies the text and reads it again. Nobody pastes or mails more than this.
const MAX_REPAIRED_BYTES: usize = 16 << 20;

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
        formatter.write_str(&printable(&self.text))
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
            let names = unsupported.join(", ");
            let hint = unsupported.iter().find_map(|name| xml::misspelt(name, &genome)).unwrap_or_default();
            remarks.push(format!("not supported, so drawn without: {names}{hint}"));
        }
        if !remarks.is_empty() {
            let text = format!("line {line}: {title}{}", remarks.join("; "));
            self.warnings.push(Warning { flame: Some(index), text });
        }
        self.unframed.extend(unframed.then_some(index));
        self.genomes.push(genome);
    }

    /// Reads any of the text formats. If that does not go cleanly, tries the repairs in turn.
    pub(super) fn parse(bytes: &[u8]) -> Self {
        let decoded = decode(bytes);
        let mut text = repair::from_rich_text(&decoded).map_or(decoded, Into::into);
        let mut best = Self::read(&text);
        if best.genomes.is_empty() && is_binary(&text) {
            return Self::default();
        }
        for repair in repair::REPAIRS {
            let is_clean = !best.genomes.is_empty() && best.errors.is_empty() && best.warnings.is_empty();
            if is_clean || text.len() > MAX_REPAIRED_BYTES {
                break;
            }
            let Some(repaired) = repair(&text) else { continue };
            let flames = Self::read(&repaired);
            // A repair may help only together with a later one, so it stays unless it loses a flame.
            if flames.genomes.len() >= best.genomes.len() {
                text = repaired.into();
            }
            if flames.merit() > best.merit() {
                best = flames;
            }
        }
        best
    }

    /// With no flame at all, any error says more than none.
    fn merit(&self) -> (usize, Reverse<usize>, Reverse<usize>) {
        match self.genomes.len() {
            0 => (0, Reverse(self.errors.is_empty().into()), Reverse(0)),
            count => (count, Reverse(self.errors.len()), Reverse(self.warnings.len())),
        }
    }

    fn read(text: &str) -> Self {
        let parsed = syntax::read(text);
        let mut flames = Self::default();
        for finding in parsed.findings {
            match finding {
                Finding::Flame { line, genome, remarks } => flames.add(line, *genome, remarks),
                Finding::Damaged(error) => flames.errors.push(error),
            }
        }
        flames.warnings.extend(parsed.warnings.into_iter().map(|text| Warning { flame: None, text }));
        flames
    }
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
