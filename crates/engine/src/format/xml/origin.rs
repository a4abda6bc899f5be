//! The program that a genome is written for. It is the one that its kept `version` attribute names.

use super::node::single;
use super::ours;
use super::programs::{HasDialect, writer_of};
use super::tag::Tag;
use crate::genome::{Colouring, Genome, Xform, ZRule};
use crate::variation::Program;

/// The program that the flame came from. For one of our own it is flam3, unless the flame has
/// JWildfire's filter, as a child of that program's flames does, or xforms that flam3 lacks.
pub fn program(genome: &Genome) -> Program {
    match named_program(genome) {
        Some(Program::Chaotica) => Program::Fractorium,
        Some(named) => named,
        None if genome.sampling.filter.radial => Program::JWildfire,
        None => for_xforms(genome),
    }
}

/// The one in its `version`, if it has that.
pub fn named_program(genome: &Genome) -> Option<Program> {
    let (_, version) = genome.foreign.attributes.iter().find(|(name, _)| name == "version")?;
    single(&Tag::new("flame").text("version", version).around("")).map(|flame| writer_of(&flame))
}

/// Whether another program saved the flame.
pub fn is_imported(genome: &Genome) -> bool {
    genome.foreign.attributes.iter().any(|(name, value)| name == "version" && !value.ends_with(ours::VERSION))
}

/// What that program is called.
pub fn program_name(genome: &Genome) -> &'static str {
    program(genome).dialect().name
}

/// The program that comes nearest to the xforms' colour types and to their z.
fn for_xforms(genome: &Genome) -> Program {
    let xforms = || genome.xforms.iter().chain(&genome.finals);
    let mut variations = xforms().flat_map(|xform| &xform.variations);
    let has_z =
        genome.dimensions == 3 && variations.any(|it| it.z_rule != ZRule::Natural || it.kind.is_extended());
    let tilts = |xform: &Xform| has_z && xform.affine.dimensions().max(xform.post.dimensions()) > 2;
    match xforms().any(|xform| xform.colouring != Colouring::Blend || tilts(xform)) {
        true => Program::JWildfire,
        false if has_z => Program::Fractorium,
        false => Program::Flam3,
    }
}

/// Makes the flame's XML be written for `target`.
pub fn set_program(genome: &mut Genome, target: Program) {
    // These would make a reader take a file for Apophysis's.
    let misleads = |name: &str| target == Program::Flam3 && ["new_linear", "cam_perspective"].contains(&name);
    genome.foreign.attributes.retain(|(name, _)| !misleads(name));
    if program(genome) != target {
        genome.foreign.attributes.retain(|(name, _)| name != "version");
        genome.foreign.attributes.push(("version".into(), target.dialect().version.into()));
    }
}
