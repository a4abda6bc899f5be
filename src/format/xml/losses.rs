//! What an export to XML loses.

use super::flatten::xform_losses;
use crate::genome::{ColourModel, Genome, Scaling};

/// What XML cannot keep of the flame, and what flam3 will not draw of it; each in a few words.
pub fn xml_losses(genome: &Genome) -> Vec<String> {
    let mut losses = xform_losses(genome);
    let mut lose = |lost: bool, what: &str| losses.extend(lost.then(|| what.to_owned()));
    let camera = &genome.camera;
    lose(!camera.turns.is_empty(), "the camera's turns");
    lose(camera.perspective != 0.0, "the camera's perspective");
    lose(
        !matches!(genome.colour_model, ColourModel::Palette | ColourModel::Grey),
        "its colour vectors (they become a palette)",
    );
    lose(genome.tone.scaling != Scaling::Log, "its density scaling");
    lose(genome.tone.early_clip, "early clipping (give flam3 earlyclip=1)");
    losses
}
