//! Where results and messages go.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::WrongUse;
use crate::format::{GenomeFormat, unused_path, write_genomes, xml_losses};
use crate::genome::Genome;

/// A line of results. A reader that has left, as `head` does, is no reason to stop working.
pub fn print(line: impl Display) -> anyhow::Result<()> {
    match writeln!(io::stdout(), "{line}") {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

pub fn warn(message: impl Display) {
    writeln!(io::stderr(), "warning: {message}").ok();
}

/// Reports a failure that the rest of a batch goes on after.
pub fn complain(message: impl Display) {
    writeln!(io::stderr(), "error: {message}").ok();
}

/// What `-o` means for results that each need a file of their own.
pub enum Destination {
    /// The user named this very file, so it may be replaced.
    File(PathBuf),
    /// Each gets a new file here.
    Folder { folder: PathBuf, prefix: String, extension: String },
}

impl Destination {
    /// For `count` results. `extension` is for when `out` is a folder.
    pub fn new(out: &Path, count: usize, extension: &str) -> Self {
        match out.extension().filter(|_| !is_folder(out)) {
            None => Self::Folder {
                folder: out.to_owned(),
                prefix: String::new(),
                extension: extension.to_owned(),
            },
            Some(_) if count == 1 => Self::File(out.to_owned()),
            Some(extension) => Self::Folder {
                folder: out.parent().unwrap_or(out).to_owned(),
                prefix: format!("{}-", out.file_stem().unwrap_or_default().to_string_lossy()),
                extension: extension.to_string_lossy().into_owned(),
            },
        }
    }

    /// Ask just before writing, so that the files written so far are seen.
    pub fn path(&self, name: &str) -> PathBuf {
        match self {
            Self::File(path) => path.clone(),
            Self::Folder { folder, prefix, extension } => {
                unused_path(folder, &format!("{prefix}{name}"), extension)
            }
        }
    }
}

pub fn is_folder(out: &Path) -> bool {
    out.extension().is_none() || out.is_dir() || out.to_string_lossy().ends_with(std::path::is_separator)
}

/// Refuses an `-o` that genomes cannot be written to; worth asking before any long work.
pub fn check_genome_out(out: &Path) -> anyhow::Result<()> {
    if is_folder(out) || GenomeFormat::of(out).is_some() {
        return Ok(());
    }
    let advice = "use .ron, .flam3, .flame or .xml, or a folder with no extension";
    Err(WrongUse::new(format!("cannot write genomes to {}: {advice}", out.display())).into())
}

/// Writes named flames to one file, or to a folder of RON files, and prints each path.
pub fn save_genomes(out: &Path, flames: &[(String, Genome)]) -> anyhow::Result<()> {
    save_genomes_as(out, flames, "ron")
}

/// `extension` is for when `out` is a folder.
pub fn save_genomes_as(out: &Path, flames: &[(String, Genome)], extension: &str) -> anyhow::Result<()> {
    check_genome_out(out)?;
    if !is_folder(out) {
        return save(out, flames);
    }
    flames.chunks(1).try_for_each(|flame| save(&unused_path(out, &flame[0].0, extension), flame))
}

fn save(path: &Path, flames: &[(String, Genome)]) -> anyhow::Result<()> {
    let genomes: Vec<Genome> = flames.iter().map(|(_, genome)| genome.clone()).collect();
    write_genomes(path, &genomes)?;
    if GenomeFormat::of(path) == Some(GenomeFormat::Xml) {
        let losses: Vec<_> = genomes.iter().map(xml_losses).filter(|losses| !losses.is_empty()).collect();
        let lost = Vec::from_iter(losses.iter().flatten().map(String::as_str).collect::<BTreeSet<_>>());
        let which = match genomes.len() {
            1 => String::new(),
            count => format!(" ({} of {count} flames)", losses.len()),
        };
        if !lost.is_empty() {
            warn(format!(
                "{}{which}: flam3 XML cannot keep {}; RON keeps everything",
                path.display(),
                lost.join(", ")
            ));
        }
    }
    print(path.display())
}
