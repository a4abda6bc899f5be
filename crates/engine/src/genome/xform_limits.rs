//! The bounds that an xform must keep before it is rendered.

use super::checks::{Checked, check_axes, finite, require, within};
use super::{Colouring, Xform};

pub const MAX_VARIATIONS: usize = 256;

pub fn check_xform(xform: &Xform, dimensions: usize) -> Checked {
    within("weight", xform.weight, 0.0, f64::MAX)?;
    xform.xaos.iter().try_for_each(|&factor| within("a xaos factor", factor, 0.0, f64::MAX))?;
    finite("colour", xform.colour.iter().copied())?;
    finite("colour_speed", [xform.colour_speed])?;
    finite("direct_colour", [xform.direct_colour])?;
    match xform.colouring {
        Colouring::Cycle(amount) | Colouring::Distance(amount) => finite("colouring", [amount])?,
        Colouring::Target(rgb) => finite("colouring", rgb)?,
        Colouring::Blend | Colouring::PaletteTarget => {}
    }
    within("opacity", xform.opacity, 0.0, f64::MAX)?;
    for affine in [&xform.affine, &xform.post] {
        require(affine.is_finite(), || "an affine holds a value that is not a finite number".into())?;
        require(affine.dimensions() <= dimensions.max(2), || {
            format!("an affine has {} dimensions; raise the flame's dimensions", affine.dimensions())
        })?;
    }
    for motion in &xform.motions {
        let variations =
            motion.variations.iter().flat_map(|moved| moved.params.iter().chain([&moved.weight]));
        let amounts = [motion.weight, motion.colour, motion.colour_speed, motion.opacity];
        finite(
            "a motion",
            amounts.iter().chain(&motion.affine).chain(&motion.post).chain(variations).copied(),
        )?;
    }
    within("the number of variations", xform.variations.len() as f64, 0.0, MAX_VARIATIONS as f64)?;
    xform.variations.iter().try_for_each(|variation| {
        let name = variation.kind.name();
        finite(name, variation.params.iter().copied().chain([variation.weight]))?;
        check_axes(name, variation.axes, dimensions)
    })
}
