//! JWildfire's `<layer>` elements.

use super::node::{Node, Value};
use super::ours;
use super::scan::{Scanner, Token};
use super::tag::{self, Tag};
use crate::format::ReadError;
use crate::genome::limits::{MAX_COLOUR_GAIN, MAX_LAYERS};
use crate::genome::{Genome, LayerWeight};

/// The attributes of a layer that are read.
const READ: [&str; 10] = [
    ours::LOOKUP,
    "weight",
    "density",
    "visible",
    "smooth_gradient",
    "palette_mode",
    ours::PALETTE_NAME,
    ours::STOPS,
    ours::COLOURLESS,
    ours::SYMMETRY,
];
/// The first layer's `name` is kept among the flame's attributes under this one, as JWildfire does.
const NAME: &str = "layer_name";

/// The elements whose xforms are drawn: the flame's visible layers, after itself if it has xforms too.
/// There is at least one.
pub fn bodies<'a>(flame: &'a Node<'a>) -> Result<Vec<&'a Node<'a>>, ReadError> {
    let has_xforms = |body: &&Node| body.children.iter().any(|child| child.is("xform"));
    let layers = flame.children.iter().filter(|child| child.is("layer")).filter(has_xforms);
    let visible = layers.clone().filter(|layer| layer.get("visible") != Some("0"));
    let mut bodies: Vec<_> = Some(flame).filter(has_xforms).into_iter().chain(visible).collect();
    if bodies.len() > MAX_LAYERS {
        return Err(flame.error(format!("the flame has over {MAX_LAYERS} layers; remove some")));
    }
    // With all its layers hidden, a flame shows the first.
    bodies.extend(bodies.is_empty().then(|| layers.clone().next().unwrap_or(flame)));
    Ok(bodies)
}

/// A layer takes a turn with a chance of its density squared.
pub fn weight(flame: &Node, body: &Node) -> Result<LayerWeight, ReadError> {
    if std::ptr::eq(flame, body) {
        return Ok(LayerWeight::default());
    }
    let number = |name| body.value(name).map_or(Ok(1.0), Value::number);
    Ok(LayerWeight { samples: number("density")?.powi(2).min(1.0), colour: number("weight")?.max(0.0) })
}

/// Gives each layer its weight. Colour gains above the limit are all divided by the factor that this returns.
pub fn weigh(genome: &mut Genome, weights: &[LayerWeight]) -> f64 {
    let excess = weights.iter().map(|weight| weight.colour / MAX_COLOUR_GAIN).fold(1.0, f64::max);
    let own =
        [&mut genome.layer_weight].into_iter().chain(genome.layers.iter_mut().map(|layer| &mut layer.weight));
    for (own, weight) in own.zip(weights) {
        *own = LayerWeight { colour: (weight.colour / excess).min(MAX_COLOUR_GAIN), ..*weight };
    }
    excess
}

/// A layer's attributes that are not read. Those of its palette's editor follow from the palette.
pub fn kept_attributes<'a>(layer: &'a Node) -> impl Iterator<Item = (String, String)> + 'a {
    let is_kept = |value: &Value| !READ.contains(&value.name) && !value.name.starts_with("gradientEditor");
    layer.values().filter(is_kept).map(Value::kept)
}

/// Keeps the first layer's attributes, and the flame's elements that are in no drawn layer.
pub fn keep_the_rest(flame: &Node, bodies: &[&Node], genome: &mut Genome) {
    let is_body = |node: &Node| bodies.iter().any(|&body| std::ptr::eq(body, node));
    if !is_body(flame) {
        let renamed =
            |(name, value): (String, String)| (if name == "name" { NAME.into() } else { name }, value);
        for attribute in kept_attributes(bodies[0]).map(renamed) {
            if flame.get(&attribute.0).is_none() {
                genome.foreign.attributes.push(attribute);
            }
        }
    }
    let rest =
        flame.children.iter().filter(|child| !is_body(child) && (child.is("layer") || !is_body(flame)));
    genome.foreign.elements.extend(rest.map(tag::element));
}

/// Whether a kept element is a layer.
pub fn is_layer(text: &str) -> bool {
    matches!(Scanner::new(text).next(), Some((_, Token::Open(element, _))) if element.is("layer"))
}

/// Whether JWildfire needs `<layer>` elements for this flame.
pub fn needs_elements(genome: &Genome) -> bool {
    !genome.layers.is_empty()
        || genome.layer_weight != LayerWeight::default()
        || genome.foreign.elements.iter().any(|text| is_layer(text))
}

/// The weights of the layers, with no share of the samples above 1.
fn weights(genome: &Genome) -> Vec<LayerWeight> {
    let all = [genome.layer_weight].into_iter().chain(genome.layers.iter().map(|layer| layer.weight));
    let most = all.clone().map(|weight| weight.samples).fold(1.0, f64::max);
    all.map(|weight| LayerWeight { samples: weight.samples / most, ..weight }).collect()
}

/// The share of their turns that the layers take, as they are written.
pub fn turns_taken(genome: &Genome) -> f64 {
    // A share is written as its root, so the reader gets the square of that, to the last bit.
    let shares = weights(genome).into_iter().map(|weight| weight.samples.sqrt().powi(2));
    shares.sum::<f64>() / (1 + genome.layers.len()) as f64
}

/// The start of the element for a layer, counted from 0.
pub fn tag(genome: &Genome, number: usize) -> Tag {
    let LayerWeight { samples, colour } = weights(genome)[number];
    let mut tag = Tag::new("layer");
    tag.each(["weight", "density", "visible"], [colour, samples.sqrt(), 1.0]);
    if let Some(further) = number.checked_sub(1) {
        tag.kept(&genome.layers[further].foreign.attributes);
        return tag;
    }
    for (name, value) in
        genome.foreign.attributes.iter().filter(|(name, _)| name == NAME || name.starts_with("gradient_map"))
    {
        tag.text(if name == NAME { "name" } else { name }, value);
    }
    tag
}
