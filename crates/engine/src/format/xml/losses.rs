//! What another program will not draw of a flame that is written for it.

use super::dialect::Dialect;
use super::write_depth::{Target, preserves_z};
use super::xform_losses::xform_losses;
use super::{curves, jwildfire, origin, write_camera};
use crate::genome::{ColourModel, Copies, Curves, Defocus, FilterShape, Genome, LayerWeight, Scaling};

/// What the flame's program will not draw of its XML; each in a few words.
pub fn xml_losses(genome: &Genome) -> Vec<String> {
    let dialect = origin::program(genome);
    let genome = &*write_camera::with_pivot_on_the_axis(genome, dialect);
    let written = if dialect == Dialect::JWildfire { usize::MAX } else { 1 };
    let mut losses = Vec::new();
    let of_xforms = genome
        .split_layers()
        .iter()
        .take(written)
        .flat_map(|layer| xform_losses(layer, Target::new(layer, dialect, preserves_z(genome))))
        .collect::<Vec<_>>();
    let of_flame = camera_losses(genome, dialect).into_iter().chain(tone_losses(genome, dialect));
    for loss in
        of_xforms.into_iter().chain(of_flame.filter(|(is_lost, _)| *is_lost).map(|(_, what)| what.into()))
    {
        if !losses.contains(&loss) {
            losses.push(loss);
        }
    }
    losses
}

fn camera_losses(genome: &Genome, dialect: Dialect) -> Vec<(bool, &'static str)> {
    let camera = write_camera::effective(genome);
    let (lens, symmetry) = (camera.depth_of_field, genome.post_symmetry);
    let is_blurred = lens.blur != 0.0;
    let mut losses = match dialect {
        Dialect::Flam3 => vec![
            (!camera.turns.is_empty(), "the camera's turns"),
            (camera.perspective != 0.0, "the camera's perspective"),
            (is_blurred, "depth of field"),
        ],
        Dialect::JWildfire => vec![
            (is_blurred && lens.defocus == Defocus::Plane, "depth of field in front of the focus"),
            (is_blurred && lens.peripheral != 0.0, "the blur's growth towards the edges"),
            (camera.sees_behind && camera.perspective != 0.0, "points behind the eye"),
        ],
        _ => vec![
            (is_blurred && lens.defocus == Defocus::Point, "depth of field about a point"),
            (is_blurred && lens.defocus == Defocus::Behind, "the sharpness in front of the focus"),
            (is_blurred && lens.rim != 0.0, "the blur's rim"),
            (
                is_blurred && lens.peripheral != 0.0 && dialect == Dialect::Apophysis,
                "the blur's growth towards the edges",
            ),
        ],
    };
    let has_more_axes = camera.turns.iter().any(|turn| turn.axes.iter().any(|&axis| axis > 2));
    losses.push((has_more_axes && dialect != Dialect::Flam3, "the camera's turns beyond three dimensions"));
    if dialect == Dialect::JWildfire {
        let is_uneven = symmetry.is_some_and(|symmetry| match symmetry.copies {
            Copies::Turned(order) => order > 1 && (!symmetry.doubled || order > jwildfire::MAX_COPIES),
            _ => symmetry.doubled,
        });
        losses.push((is_uneven, "the shares of the post symmetry's copies"));
    } else {
        losses.extend([
            (camera.depth_fade.rate != 0.0, "depth fade"),
            (symmetry.is_some(), "post symmetry"),
            (!genome.layers.is_empty(), "layers after the first"),
        ]);
    }
    losses
}

fn tone_losses(genome: &Genome, dialect: Dialect) -> Vec<(bool, &'static str)> {
    let Genome { tone, sampling, .. } = genome;
    let has_vectors = !matches!(genome.colour_model, ColourModel::Palette | ColourModel::Grey);
    let has_curves = tone.curves != Curves::default();
    let is_flam3_or_fractorium = matches!(dialect, Dialect::Flam3 | Dialect::Fractorium);
    let mut losses = vec![
        (has_vectors, "its colour vectors (they become a palette)"),
        (
            sampling.filter.shape == FilterShape::Nearest
                && sampling.supersample > 1
                && dialect != Dialect::Fractorium,
            "its filter of one bin",
        ),
        (tone.scaling != Scaling::Log, "its density scaling"),
        (tone.early_clip && dialect == Dialect::Flam3, "early clipping (give flam3 earlyclip=1)"),
        (tone.early_clip && dialect != Dialect::Flam3, "early clipping"),
        (has_curves && matches!(dialect, Dialect::Flam3 | Dialect::JWildfire), "colour curves"),
        (
            dialect == Dialect::Apophysis && !curves::fit_apophysis(&tone.curves),
            "the exact shape of the colour curves",
        ),
        (tone.highlight_power > -1.0 && !is_flam3_or_fractorium, "highlight power"),
    ];
    if dialect == Dialect::JWildfire {
        losses.extend([
            (sampling.estimator.radius > 0.0, "density estimation"),
            (!(0.0..=1.0).contains(&tone.vibrancy), "vibrancy outside 0 to 1"),
        ]);
    } else {
        let is_tinted =
            tone.colour_gain() != [1.0; 3] || genome.layer_weight.colour != LayerWeight::default().colour;
        losses.extend([
            (tone.contrast != 1.0, "contrast"),
            (tone.lift != 0.0, "the lift of thin parts"),
            (is_tinted, "white level and colour balance"),
            (tone.coverage != 1.0, "coverage"),
            (tone.saturation != 0.0, "saturation"),
            (tone.background_gradient.is_some(), "the background's gradient"),
            (
                sampling.filter.radial || sampling.jitter.share * sampling.jitter.radius > 0.0,
                "JWildfire's antialiasing",
            ),
        ]);
    }
    losses
}
