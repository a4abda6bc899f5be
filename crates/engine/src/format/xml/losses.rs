//! What another program will not draw of a flame that is written for it.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::chain::sole_subflame;
use super::programs::Feature::{self, *};
use super::programs::HasDialect;
use super::programs::jwildfire::MAX_COPIES;
use super::write_depth::{Target, has_twin_in_space, preserves_z};
use super::write_variations::{self, alike_in_the_plane};
use super::{curves, lower, origin, write_camera};
use crate::genome::{
    ColourModel, Colouring, Copies, Defocus, FilterShape, Genome, Scaling, SubflameColouring, Variation,
    Xform, ZRule,
};
use crate::variation::{Effects, Form, Kind, Program};

const SPACE_AFFINES: &str = "what its affines do with z";

/// What the flame's program will not draw of its XML; each in a few words.
pub fn xml_losses(genome: &Genome) -> Vec<String> {
    let mut losses = losses(genome, origin::program(genome)).concat();
    losses.sort();
    losses.dedup();
    losses
}

/// Makes the flames that came from no program be written for the one that draws them best. It is the same for
/// all, since a file is opened in one program.
pub fn choose_program(genomes: &mut [Genome]) {
    let mut bred = Vec::from_iter(genomes.iter_mut().filter(|it| origin::named_program(it).is_none()));
    // In order of weight: flattened flames, other losses of shape, flames that are spelt out, losses of finish.
    let faults = |&program: &Program| {
        bred.iter().fold([0; 4], |sum, genome| {
            let [shape, finish] = losses(genome, program).map(BTreeSet::from_iter);
            let is_flattened =
                genome.dimensions > 2 && (!program.has(Depth) || shape.contains(SPACE_AFFINES));
            let own =
                [is_flattened.into(), shape.len(), lower::needs_xaos(genome, program).into(), finish.len()];
            std::array::from_fn(|kind| sum[kind] + own[kind])
        })
    };
    let best = [Program::Flam3, Program::Fractorium, Program::JWildfire].into_iter().min_by_key(faults);
    bred.iter_mut().for_each(|genome| origin::set_program(genome, best.unwrap_or(Program::Flam3)));
}

/// Those of the picture's shape, and those of its finish.
fn losses(whole: &Genome, program: Program) -> [Vec<String>; 2] {
    let genome = &*lower::lowered(whole, program);
    let mut shape = [of_camera(genome, program), of_nesting(whole, program)].concat();
    let mut systems = genome.split_layers();
    systems.truncate(if program.has(Layers) { usize::MAX } else { 1 });
    while let Some(system) = systems.pop() {
        let target = Target::new(&system, program, preserves_z(genome));
        shape.extend(
            [of_xforms(&system, target), of_variations(&system, target, origin::is_imported(whole))].concat(),
        );
        let subflames = system.xforms.iter().chain(&system.finals).flat_map(Xform::used_subflames);
        systems.extend(
            subflames.filter(|_| program.has(Subflames)).map(|it| Cow::Owned(it.genome(system.colour_model))),
        );
    }
    [shape, of_tone(genome, program)]
}

fn of_nesting(genome: &Genome, program: Program) -> Vec<String> {
    let is_native = program.has(Subflames);
    let spelt_out = lower::with_xaos(genome, program);
    let mut losses = named(&[(
        spelt_out.as_ref().is_some_and(|(_, is_coarse)| *is_coarse),
        "the sharpness of its subflames",
    )]);
    let layers = genome.split_layers();
    let mut waiting = Vec::from_iter(layers.iter().map(|it| (&it.xforms, &it.finals, it.dimensions)));
    while let Some((xforms, finals, dimensions)) = waiting.pop() {
        for (xform, is_final) in xforms.iter().map(|it| (it, false)).chain(finals.iter().map(|it| (it, true)))
        {
            let can_spell = spelt_out.is_some() && !is_final && sole_subflame(xform).is_some();
            for (index, subflame) in xform.used_subflames().enumerate() {
                let is_coloured = subflame.colouring != SubflameColouring::Off;
                let share = subflame.colour_speed * xform.direct_colour;
                let mixes = is_coloured && share != 1.0 && (is_native || xform.colour_speed != 1.0);
                let reads_palette = is_coloured && subflame.colouring != SubflameColouring::Direct;
                let loses_z = subflame.colour_to_z != 0.0 || subflame.flame.dimensions > dimensions;
                losses.extend(named(&[
                    (!is_native && !can_spell, "subflames"),
                    (is_native && index > 0, "a second subflame in one xform"),
                    (mixes, "the share of a subflame's colour"),
                    (!is_native && reads_palette, "a subflame's own palette"),
                    (!is_native && loses_z, "what a subflame does with z"),
                ]));
                waiting.push((&subflame.flame.xforms, &subflame.flame.finals, subflame.flame.dimensions));
            }
        }
    }
    let sets_colour = layers.iter().flat_map(|it| &it.xforms).any(|it| it.has_effect(Effects::WRITES_COLOUR));
    let shares_palette = spelt_out.is_some_and(|(flat, _)| flat.palette != genome.palette);
    [losses, named(&[(sets_colour && shares_palette, "the colours that its layers' variations set")])]
        .concat()
}

fn named(losses: &[(bool, &str)]) -> Vec<String> {
    losses.iter().filter(|(is_lost, _)| *is_lost).map(|(_, what)| (*what).to_owned()).collect()
}

fn of_xforms(genome: &Genome, target: Target) -> Vec<String> {
    let lacks = |feature: Feature| !target.rules.has(feature);
    let any = |holds: fn(&Xform) -> bool| genome.xforms.iter().chain(&genome.finals).any(holds);
    let all = genome.all_xforms();
    let is_dead_end =
        |from: &Xform| all.iter().enumerate().all(|(next, to)| to.weight * from.xaos_to(next) == 0.0);
    let is_spatial = |xform: &Xform| xform.affine.dimensions().max(xform.post.dimensions()) > 2;
    let mixes_direct = |xform: &Xform| {
        let is_unseen = xform.colour.is_empty() && xform.direct_colour == 0.0;
        xform.direct_colour != 1.0 && xform.has_effect(Effects::WRITES_COLOUR) && !is_unseen
    };
    let written = if target.has_depth { 3 } else { 2 };
    let dimensions = format!("its {} dimensions (it is written with {written})", genome.dimensions);
    let further_finals = "final xforms after the first (written, but only flamebreed reads them)";
    let dead_end = "a xaos row of zeros (written, but flam3 refuses it)";
    let most = target.rules.program.dialect().max_xforms;
    named(&[
        (all.len() > most, &format!("more than {most} xforms")),
        (lacks(Motions) && any(|xform| !xform.motions.is_empty()), "the motions of its xforms"),
        (
            lacks(PaletteAlpha) && genome.palette.stops().iter().any(|it| it.alpha != 255.0),
            "the palette's alpha",
        ),
        (genome.dimensions != written, &dimensions),
        (lacks(SpaceAffines) && target.has_depth && any(is_spatial), SPACE_AFFINES),
        (any(|xform| xform.variations.iter().any(is_off_the_plane)), "its variations' own axes"),
        (lacks(ManyFinals) && genome.finals.len() > 1, further_finals),
        (lacks(DeadEnds) && all.iter().any(is_dead_end), dead_end),
        (lacks(ColourTypes) && any(|xform| xform.colouring != Colouring::Blend), "JWildfire's colour types"),
        (!lacks(ColourTypes) && any(mixes_direct), "the share of direct colour"),
        (lacks(FinalOpacity) && genome.finals.iter().any(|it| it.opacity < 1.0), "a final xform's opacity"),
        (lacks(PowerOpacity) && genome.xforms.iter().any(|it| it.opacity > 1.0), "opacity above 1"),
    ])
}

fn is_off_the_plane(variation: &Variation) -> bool {
    variation.swapped || (variation.kind.is_planar() && variation.axes != [0, 1])
}

/// Whoever saved a flame that `is_imported` had the plugins for it.
fn of_variations(genome: &Genome, target: Target, is_imported: bool) -> Vec<String> {
    let program = target.rules.program.dialect().name;
    let built_in = target.rules.program.dialect().built_in.filter(|_| !is_imported);
    let needs_plugin = |stem: &str| built_in.is_some_and(|list| list.split(' ').all(|name| name != stem));
    let mut strange = Vec::new();
    for xform in genome.xforms.iter().chain(&genome.finals) {
        let variations = target.variations(xform);
        for (variation, written) in variations.iter().zip(write_variations::all(&variations, target.rules)) {
            let (stem, read) = (&written.stem, written.read_back(target.rules));
            match read.filter(|read| alike_in_the_plane(read, variation)) {
                _ if variation.weight == 0.0 => {}
                _ if !written.is_known => strange.push(format!("{stem} (written, but {program} lacks it)")),
                None => strange.push(format!("{stem} (written, but {program} has another formula for it)")),
                Some(_) if needs_plugin(stem) => {
                    strange.push(format!("{stem} (written, but {program} needs a plugin for it)"))
                }
                Some(read) if target.has_depth && read.z_rule != variation.z_rule => {
                    strange.push(format!("what {stem} does with z"));
                }
                Some(_) => {}
            }
        }
        let has_natural_form = |it: &&Variation| {
            target.has_depth
                && it.z_rule == ZRule::Natural
                && it.kind.form() != Form::Planar
                && it.kind != Kind::Linear
                && !has_twin_in_space(it)
        };
        let natural = xform.variations.iter().filter(has_natural_form);
        strange.extend(natural.map(|it| format!("the form in space of {}", it.kind.name())));
    }
    strange
}

fn of_camera(genome: &Genome, program: Program) -> Vec<String> {
    let camera = write_camera::effective(genome);
    let lens = camera.depth_of_field;
    let is_flat = !program.has(Depth);
    let blurs = |feature| lens.blur != 0.0 && program.has(feature);
    let has_more_axes = camera.turns.iter().any(|turn| turn.axes.iter().any(|&axis| axis > 2));
    let is_uneven = genome.post_symmetry.is_some_and(|symmetry| match symmetry.copies {
        Copies::Turned(order) => order > 1 && (!symmetry.doubled || order > MAX_COPIES),
        _ => symmetry.doubled,
    });
    let is_peripheral = blurs(Depth) && lens.peripheral != 0.0;
    let sees_behind = camera.sees_behind && camera.perspective != 0.0;
    named(&[
        (is_flat && !camera.turns.is_empty(), "the camera's turns"),
        (is_flat && camera.perspective != 0.0, "the camera's perspective"),
        (is_flat && lens.blur != 0.0, "depth of field"),
        (!is_flat && has_more_axes, "the camera's turns beyond three dimensions"),
        (blurs(FreeCamera) && lens.defocus == Defocus::Plane, "depth of field in front of the focus"),
        (blurs(AxialCamera) && lens.defocus == Defocus::Point, "depth of field about a point"),
        (blurs(AxialCamera) && lens.defocus == Defocus::Behind, "the sharpness in front of the focus"),
        (blurs(AxialCamera) && lens.rim != 0.0, "the blur's rim"),
        (!program.has(PeripheralBlur) && is_peripheral, "the blur's growth towards the edges"),
        (program.has(FreeCamera) && sees_behind, "points behind the eye"),
        (!program.has(FreeCamera) && camera.depth_fade.rate != 0.0, "depth fade"),
        (program.has(PostSymmetry) && is_uneven, "the shares of the post symmetry's copies"),
        (!program.has(PostSymmetry) && genome.post_symmetry.is_some(), "post symmetry"),
        (!program.has(Layers) && !genome.layers.is_empty(), "layers after the first"),
    ])
}

fn of_tone(genome: &Genome, program: Program) -> Vec<String> {
    let Genome { tone, sampling, .. } = genome;
    let lacks = |feature: Feature| !program.has(feature);
    let has_vectors = !matches!(genome.colour_model, ColourModel::Palette | ColourModel::Grey);
    let takes_one_bin = sampling.filter.shape == FilterShape::Nearest && sampling.supersample > 1;
    let is_tinted = tone.colour_gain() != [1.0; 3] || genome.layer_weight.colour != 1.0;
    let is_antialiased = sampling.filter.radial || sampling.jitter.share * sampling.jitter.radius > 0.0;
    named(&[
        (has_vectors, "its colour vectors (they become a palette)"),
        (lacks(NearestFilter) && takes_one_bin, "its filter of one bin"),
        (tone.scaling != Scaling::Log, "its density scaling"),
        (tone.early_clip && program == Program::Flam3, "early clipping (give flam3 earlyclip=1)"),
        (tone.early_clip && program != Program::Flam3, "early clipping"),
        (lacks(Curves) && tone.curves != Default::default(), "colour curves"),
        (!lacks(BezierCurves) && !curves::fit_beziers(&tone.curves), "the exact shape of the colour curves"),
        (lacks(HighlightPower) && tone.highlight_power > -1.0, "highlight power"),
        (lacks(DensityEstimation) && sampling.estimator.radius > 0.0, "density estimation"),
        (!lacks(Grading) && !(0.0..=1.0).contains(&tone.vibrancy), "vibrancy outside 0 to 1"),
        (lacks(Grading) && tone.contrast != 1.0, "contrast"),
        (lacks(Grading) && tone.lift != 0.0, "the lift of thin parts"),
        (lacks(Grading) && is_tinted, "white level and colour balance"),
        (lacks(Grading) && tone.coverage != 1.0, "coverage"),
        (lacks(Grading) && tone.saturation != 0.0, "saturation"),
        (lacks(Grading) && tone.background_gradient.is_some(), "the background's gradient"),
        (lacks(Grading) && is_antialiased, "JWildfire's antialiasing"),
    ])
}
