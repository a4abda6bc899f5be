//! What another program will not draw of a flame's xforms.

use super::dialect::Dialect;
use super::write_depth::Target;
use super::write_variations::{self, alike_in_the_plane};
use crate::genome::{Colouring, Genome, Variation, Xform, ZRule};
use crate::variation::{Effects, Form, Kind};

/// For one system; each in a few words.
pub fn xform_losses(genome: &Genome, target: Target) -> Vec<String> {
    let (dialect, written_dimensions) = (target.rules.dialect, if target.has_depth { 3 } else { 2 });
    let (is_jwildfire, program) = (dialect == Dialect::JWildfire, name(dialect));
    let xforms = || genome.xforms.iter().chain(&genome.finals);
    let all = genome.all_xforms();
    let is_dead_end =
        |from: &Xform| all.iter().enumerate().all(|(next, to)| to.weight * from.xaos_to(next) == 0.0);
    let is_spatial = |xform: &Xform| xform.affine.dimensions().max(xform.post.dimensions()) > 2;
    let mixes_direct = |xform: &Xform| {
        let is_unseen = xform.colour.is_empty() && xform.direct_colour == 0.0;
        xform.direct_colour != 1.0 && xform.has_effect(Effects::WRITES_COLOUR) && !is_unseen
    };
    let named = [
        (
            genome.dimensions != written_dimensions,
            &*format!("its {} dimensions (it is written with {written_dimensions})", genome.dimensions),
        ),
        (target.has_depth && !is_jwildfire && xforms().any(is_spatial), "what its affines do with z"),
        (xforms().flat_map(|xform| &xform.variations).any(is_off_the_plane), "its variations' own axes"),
        (
            genome.finals.len() > 1 && !is_jwildfire,
            "final xforms after the first (written, but only flamebreed reads them)",
        ),
        (
            dialect == Dialect::Flam3 && all.iter().any(is_dead_end),
            "a xaos row of zeros (written, but flam3 refuses it)",
        ),
        (
            !is_jwildfire && xforms().any(|xform| xform.colouring != Colouring::Blend),
            "JWildfire's colour types",
        ),
        (is_jwildfire && xforms().any(mixes_direct), "the share of direct colour"),
        (is_jwildfire && genome.finals.iter().any(|last| last.opacity < 1.0), "a final xform's opacity"),
        (
            dialect != Dialect::Flam3 && genome.xforms.iter().any(|xform| xform.opacity > 1.0),
            "opacity above 1",
        ),
    ]
    .map(|(is_lost, what)| is_lost.then(|| what.to_owned()));

    let mut strange = Vec::new();
    for xform in xforms() {
        let variations = target.variations(xform);
        for (variation, written) in variations.iter().zip(write_variations::all(&variations, target.rules)) {
            let (stem, read) = (&written.stem, written.read_back(target.rules));
            match read.filter(|read| alike_in_the_plane(read, variation)) {
                _ if variation.weight == 0.0 => {}
                _ if !written.is_known => strange.push(format!("{stem} (written, but {program} lacks it)")),
                None => strange.push(format!("{stem} (written, but {program} has another formula for it)")),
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
        };
        let natural = xform.variations.iter().filter(has_natural_form);
        strange.extend(natural.map(|it| format!("the form in space of {}", it.kind.name())));
    }
    strange.sort();
    strange.dedup();
    named.into_iter().flatten().chain(strange).collect()
}

fn is_off_the_plane(variation: &Variation) -> bool {
    variation.swapped || (variation.kind.is_planar() && variation.axes != [0, 1])
}

fn name(dialect: Dialect) -> &'static str {
    match dialect {
        Dialect::Flam3 => "flam3",
        Dialect::Apophysis => "Apophysis",
        Dialect::Fractorium | Dialect::Chaotica => "Fractorium",
        Dialect::JWildfire => "JWildfire",
    }
}
