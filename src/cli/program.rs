//! `--program`, which `convert` and `export` share.

use std::path::Path;

use engine::format::GenomeFormat;
use engine::variation::Program;

use super::output::{is_folder, is_standard_stream};
use super::{WrongUse, values};

const PROGRAMS: [(&str, Program); 4] = [
    ("flam3", Program::Flam3),
    ("apophysis", Program::Apophysis),
    ("fractorium", Program::Fractorium),
    ("jwildfire", Program::JWildfire),
];

#[derive(clap::Args)]
pub struct ProgramArgs {
    /// Writes XML for this program to draw; by default, for the one that each flame came from, or in a .flame
    /// file for the one that draws it best
    #[arg(long, value_name = "NAME", value_parser = values::named(&PROGRAMS))]
    pub program: Option<Program>,
}

impl ProgramArgs {
    /// The extension for a folder's files or for standard output, in place of `usual`. Refuses a file that
    /// will not hold XML.
    pub fn extension<'a>(&self, out: &Path, usual: &'a str) -> anyhow::Result<&'a str> {
        let Some(program) = self.program else { return Ok(usual) };
        if !is_folder(out) && !is_standard_stream(out) && GenomeFormat::of(out) != Some(GenomeFormat::Xml) {
            let advice = "use .flame, .flam3 or .xml, or a folder";
            return Err(
                WrongUse::new(format!("--program writes XML, not {}: {advice}", out.display())).into()
            );
        }
        Ok(match (usual, program) {
            ("ron", Program::Flam3) => "flam3",
            ("ron", _) => "flame",
            _ => usual,
        })
    }
}
