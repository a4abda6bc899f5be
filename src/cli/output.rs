//! Where results and messages go.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use engine::format::{
    Claim, GenomeFormat, choose_program, claim_path, program_name, set_program, set_shown_name, to_ron_list,
    to_xml, write_genomes, xml_losses,
};
use engine::genome::Genome;
use engine::variation::Program;

use super::WrongUse;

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

    /// Ask just before writing, and keep the claim until the file is written.
    pub fn claim(&self, name: &str) -> Claim {
        match self {
            Self::File(path) => path.clone().into(),
            Self::Folder { folder, prefix, extension } => {
                claim_path(folder, &format!("{prefix}{name}"), extension)
            }
        }
    }
}

/// Whether it is `-`. A file of that name is `./-`.
pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub fn is_folder(out: &Path) -> bool {
    !is_standard_stream(out)
        && (out.extension().is_none()
            || out.is_dir()
            || out.to_string_lossy().ends_with(std::path::is_separator))
}

/// Refuses an `-o` that genomes cannot be written to; worth asking before any long work.
pub fn check_genome_out(out: &Path) -> anyhow::Result<()> {
    if is_folder(out) || is_standard_stream(out) || GenomeFormat::of(out).is_some() {
        return Ok(());
    }
    let advice = "use .ron, .flam3, .flame or .xml, or a folder with no extension";
    Err(WrongUse::new(format!("cannot write genomes to {}: {advice}", out.display())).into())
}

/// A flame on its way to a file.
pub struct Outgoing {
    pub genome: Genome,
    /// What to call a file of its own.
    pub stem: String,
    /// What the grid calls it, if it is from the population.
    pub shown_name: Option<String>,
}

/// Writes named flames to one file, or to a folder of RON files, and prints each path.
pub fn save_genomes(out: &Path, flames: &[(String, Genome)]) -> anyhow::Result<()> {
    let outgoing = |(stem, genome)| Outgoing { genome, stem, shown_name: None };
    save_genomes_as(out, &Vec::from_iter(flames.iter().cloned().map(outgoing)), "ron", None)
}

/// `extension` is for when `out` is a folder or standard output.
pub fn save_genomes_as(
    out: &Path,
    flames: &[Outgoing],
    extension: &str,
    program: Option<Program>,
) -> anyhow::Result<()> {
    check_genome_out(out)?;
    if !is_folder(out) {
        return save(out, flames, extension, program);
    }
    flames
        .chunks(1)
        .try_for_each(|flame| save(&claim_path(out, &flame[0].stem, extension), flame, extension, program))
}

fn save(path: &Path, flames: &[Outgoing], extension: &str, program: Option<Program>) -> anyhow::Result<()> {
    let extension = path.extension().unwrap_or(extension.as_ref());
    let is_xml = !extension.eq_ignore_ascii_case("ron");
    let mut genomes: Vec<Genome> = flames.iter().map(|flame| flame.genome.clone()).collect();
    for (genome, flame) in genomes.iter_mut().zip(flames).filter(|_| is_xml) {
        flame.shown_name.iter().for_each(|name| set_shown_name(genome, name));
        program.into_iter().for_each(|program| set_program(genome, program));
    }
    if program.is_none() && extension.eq_ignore_ascii_case("flame") {
        choose_program(&mut genomes);
    }
    if is_standard_stream(path) {
        print(if is_xml { to_xml(&genomes) } else { to_ron_list(&genomes) }.trim_end())?;
    } else {
        write_genomes(path, &genomes)?;
        print(path.display())?;
    }
    if is_xml {
        let losses: Vec<_> = genomes.iter().map(xml_losses).filter(|losses| !losses.is_empty()).collect();
        let programs =
            Vec::from_iter(genomes.iter().map(program_name).collect::<BTreeSet<_>>()).join(" and ");
        let lost = Vec::from_iter(losses.iter().flatten().map(String::as_str).collect::<BTreeSet<_>>());
        let which = match genomes.len() {
            1 => String::new(),
            count => format!(" ({} of {count} flames)", losses.len()),
        };
        if !lost.is_empty() {
            warn(format!(
                "{}{which}: {programs} XML cannot keep {}; RON keeps everything",
                path.display(),
                lost.join(", ")
            ));
        }
    }
    Ok(())
}
