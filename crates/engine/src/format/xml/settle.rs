//! What can be decided only once all of a system's xforms have been read.

use super::node::Node;
use super::programs::HasDialect;
use super::rules::{LOOKUPS, Rules};
use super::{ours, support};
use crate::genome::{DepthFlow, Genome, ZRule};
use crate::variation::Kind;

/// The genome has its camera, xforms and palette from `body`, which is `flame` or one of its layers.
pub fn settle(genome: &mut Genome, flame: &Node, body: &Node, remarks: &mut Vec<String>) {
    let rules = Rules::of(flame);
    let dialect = rules.program.dialect();
    genome.palette.lookup =
        body.value(ours::LOOKUP).map_or(dialect.lookup, |it| it.choice(&LOOKUPS, remarks));
    support::fill_empty_xforms(genome);
    (dialect.settle)(genome, flame);

    let xforms = || genome.xforms.iter().chain(&genome.finals);
    let has_planes = xforms().any(|xform| xform.affine.dimensions().max(xform.post.dimensions()) > 2);
    // Our own flames are written for another program if z matters to their xforms.
    let sees_depth = genome.camera.sees_depth();
    let may_be_deep = sees_depth || !rules.is_ours;
    if has_planes || (may_be_deep && DepthFlow::of(&genome.xforms, &genome.finals).shows(sees_depth)) {
        genome.dimensions = 3;
        return;
    }
    // z cannot show, so this is a plane flame, and it is bred and animated as one.
    for xform in genome.xforms.iter_mut().chain(&mut genome.finals) {
        xform.variations.retain(|variation| variation.kind != Kind::Flatten);
        for variation in &mut xform.variations {
            variation.z_rule = ZRule::Natural;
            variation.kind =
                variation.kind.in_the_plane().filter(|_| !rules.is_ours).unwrap_or(variation.kind);
        }
    }
}
