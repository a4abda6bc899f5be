//! Crosses that keep both parents whole: one built from the other, painted with it, or set over it.

use std::sync::Arc;

use engine::genome::{
    Affine, Camera, ColourModel, Genome, LayerWeight, Palette, Stop, Subflame, Variation, Xform,
};
use engine::variation::{Effects, Kind};

use super::definition::Action::Cross;
use super::definition::Aspect::Shape;
use super::definition::Definition;
use crate::evolve::colouring::assign_colours;
use crate::evolve::grammar::form::Form;
use crate::evolve::grammar::motifs::{is_seed, nested};
use crate::evolve::grammar::stages::MAX_FINALS;
use crate::evolve::layers::{self, MAX_LAYERS, half_view, to_view};
use crate::evolve::names::{Operator, Style};
use crate::evolve::palettes::{MAX_KEYS, Scheme};
use crate::evolve::parts::compose::add_light;
use crate::evolve::parts::covers::is_cover;
use crate::evolve::rng::BreedRng;
use crate::evolve::shorthand::{Shorthand, linear, xform, zoom};
use crate::evolve::xaos;
use crate::judge::PointCloud;

pub const OPERATORS: &[Definition] = &[
    Definition {
        name: Operator::NEST.0,
        about: "one flame's form, built from small copies of the other",
        changes: Shape,
        weight: 5.0,
        is_large: false,
        keeps_tiling: true,
        action: Cross(nest),
    },
    Definition {
        name: Operator::PAINT.0,
        about: "the other flame, painted on this one's surface",
        changes: Shape,
        weight: 3.0,
        is_large: false,
        keeps_tiling: true,
        action: Cross(paint),
    },
    Definition {
        name: Operator::LAYER.0,
        about: "one flame in front of the other, as two layers",
        changes: Shape,
        weight: 3.0,
        is_large: false,
        keeps_tiling: true,
        action: Cross(layer),
    },
];

/// A subflame is cut off below this many flames, so that crosses of crosses stay quick.
const MAX_NESTING: usize = 2;

/// The mate's own system, in this flame's colour model.
fn system_of(mate: &Genome, genome: &Genome, rng: &mut BreedRng) -> Genome {
    let mut system = layers::system(mate);
    if system.colour_model != genome.colour_model {
        system.colour_model = genome.colour_model;
        system.finals.iter_mut().for_each(|last| last.colour.clear());
        assign_colours(&mut system, rng);
    }
    system
}

/// Turns subflames deeper than `depth` into plain discs.
fn prune(xform: &mut Xform, depth: usize) {
    if xform.nesting() > depth && depth == 0 {
        xform.subflames.clear();
        xform.variations.insert(0, Variation::new(Kind::Blur, 1.0));
    }
    for subflame in xform.subflames.iter_mut().filter(|_| depth > 0) {
        Arc::make_mut(&mut subflame.flame).xforms.iter_mut().for_each(|inner| prune(inner, depth - 1));
    }
}

/// The share of its frame that the flame reaches without its further layers, and whether it is a lone subject.
fn layout(flame: &Genome) -> (f32, bool) {
    let cloud = PointCloud::of(&Genome { layers: Vec::new(), ..flame.clone() }, 0);
    (cloud.evenness(&flame.camera), cloud.is_whole(&flame.camera))
}

/// A final xform that takes what the flame's camera sees into the unit disc. A lone subject keeps its outline,
/// and any other view is wrapped on a ball.
fn medallion(flame: &Genome) -> Xform {
    let view = to_view(&flame.camera, flame.dimensions, half_view(&flame.camera)[0]);
    let window = match layout(flame) {
        (_, true) => linear().affine(view),
        // A bubble folds what lies far out back over the middle, and a cover has nothing there.
        _ if is_cover(flame) => xform(Kind::Bubble, 1.0).affine(view.then(&zoom(2, 1.4))),
        _ => xform(Kind::Hemisphere, 1.0).affine(view.then(&zoom(2, 1.3))),
    };
    window.planar().fixed()
}

/// An xform that draws the mate through `window`, in the second half of the palette. The flame's own colours
/// move to the first half.
fn inlay(genome: &mut Genome, mate: &Genome, window: Xform, rng: &mut BreedRng) -> Xform {
    let mut inner = system_of(mate, genome, rng);
    inner.xforms.iter_mut().for_each(|xform| prune(xform, MAX_NESTING - 1));
    inner.finals.push(window);
    let mut portal = nested(inner);
    if genome.colour_model == ColourModel::Palette && !rng.settings.locks.colours {
        // Half of the way to the palette's end.
        portal.subflames[0].colour_speed = 0.5;
        portal.colour = vec![1.0];
        share_palette(genome, mate, rng);
    }
    portal
}

fn share_palette(genome: &mut Genome, mate: &Genome, rng: &mut BreedRng) {
    let style = Style::of(genome);
    let half = |palette: &Palette, start: u8, adapts: bool| {
        let table = palette.table();
        let stops = palette.stops();
        let count = stops.len().clamp(2, MAX_KEYS / 2);
        let places = (0..count).map(|rank| stops[rank * (stops.len() - 1) / (count - 1)].index);
        let places: Vec<u8> = places.collect();
        let keys = places.iter().map(|&place| [0, 1, 2].map(|part| table[usize::from(place)][part].round()));
        let mut scheme = Scheme { name: String::new(), keys: keys.collect() };
        if adapts {
            style.adapt(&mut scheme);
        }
        let stops = places.into_iter().zip(scheme.keys).map(move |(place, rgb)| Stop {
            index: start + place / 2,
            rgb,
            ..stops[0]
        });
        stops.collect::<Vec<_>>()
    };
    let adapts = rng.settings.given_palettes().is_empty();
    let mut stops = [half(&genome.palette, 0, false), half(&mate.palette, 128, adapts)].concat();
    stops.dedup_by_key(|stop| stop.index);
    genome.palette = Palette::new(stops);
    genome.palette.smooth = true;
    let grounds = std::mem::take(&mut genome.layers);
    layers::for_each_xform(genome, &mut |xform| {
        xform.colour.iter_mut().for_each(|place| *place /= 2.0);
        // A variation that sets the colour then only tints it, so that the mate's colours show.
        if xform.has_effect(Effects::WRITES_COLOUR) {
            xform.direct_colour = xform.direct_colour.min(0.4);
        }
    });
    genome.layers = grounds;
}

/// The flame's points before its finals.
fn attractor(genome: &Genome) -> Form {
    Form::of(Genome { finals: Vec::new(), ..layers::system(genome) })
}

/// An IFS with a condensation set (Barnsley, "Fractals Everywhere", section 3.9): the set is the mate.
fn nest(genome: &mut Genome, mate: &Genome, rng: &mut BreedRng) -> Option<()> {
    // Nothing in it would repeat the mate.
    if genome.xforms.iter().all(is_seed) {
        return paint(genome, mate, rng);
    }
    let window = medallion(mate);
    if replace_seed(genome, mate, window.clone(), rng).is_some() {
        return Some(());
    }
    let form = attractor(genome);
    let radius = form.circle().radius * rng.within(0.3..0.65);
    let towards = rng.within(0.0..0.8);
    let point = form.any_point(rng);
    let centre = [0, 1].map(|axis| form.circle().centre[axis] * (1.0 - towards) + point[axis] * towards);
    graft(genome, mate, window, &Affine::similarity(0.0, radius, centre), rng.scale(0.15..0.6), rng)
}

/// Where final xforms give the flame or its main subflame a shape, the mate takes the place of what they bend.
/// Otherwise the mate, as large as the flame, is hidden, and the flame's xforms cut it into their shapes.
fn paint(genome: &mut Genome, mate: &Genome, rng: &mut BreedRng) -> Option<()> {
    let half = half_view(&mate.camera)[usize::from(is_cover(mate))];
    let view = to_view(&mate.camera, mate.dimensions, half).then(&zoom(2, rng.within(1.0..1.5)));
    // This leaves the middle nearly as it is, and brings all else within the square.
    let window = xform(Kind::Sinusoidal, 1.0).affine(view).fixed();
    let skinned = heaviest_seed(genome).filter(|&index| {
        let seed = &genome.xforms[index];
        seed.subflames.first().is_some_and(|inner| inner.flame.finals.iter().any(is_surface))
    });
    let is_sheet = is_cover(genome) || genome.xforms.iter().all(is_seed);
    if let Some(index) = skinned {
        let portal = inlay(genome, mate, window, rng);
        let inner = &mut genome.xforms[index].subflames[0];
        let mut flame = inner.genome(genome.colour_model);
        resurface(&mut flame, portal);
        *inner = Subflame { flame: flame.into_layer().into(), colour_speed: 1.0, ..inner.clone() };
    } else if is_sheet && genome.finals.iter().any(is_surface) {
        let portal = inlay(genome, mate, window, rng);
        resurface(genome, portal);
    } else {
        let place = extent(genome);
        graft(genome, mate, window, &place, rng.scale(0.3..1.2), rng)?;
        genome.xforms.last_mut()?.opacity = f64::from(is_sheet);
    }
    Some(())
}

/// Whether a final xform bends the flame, and does not only colour it, copy it or cut it to a square.
fn is_surface(last: &Xform) -> bool {
    let is_plain = |variation: &Variation| [Kind::Linear, Kind::DcLinear].contains(&variation.kind);
    !last.wraps() && !last.variations.iter().all(is_plain)
}

/// The map from the square from -1 to 1 onto what the flame draws before its finals.
fn extent(genome: &Genome) -> Affine {
    if is_cover(genome) { Affine::default() } else { attractor(genome).circle().placement() }
}

fn resurface(flame: &mut Genome, portal: Xform) {
    flame.xforms = vec![portal.then(&extent(flame))];
    flame.symmetry = None;
    flame.finals.retain(|last| !last.wraps() && !last.has_effect(Effects::WRITES_COLOUR));
}

fn heaviest_seed(genome: &Genome) -> Option<usize> {
    let seeds = genome.xforms.iter().enumerate().filter(|(_, xform)| is_seed(xform) && xform.opacity > 0.0);
    seeds.max_by(|a, b| a.1.weight.total_cmp(&b.1.weight)).map(|(index, _)| index)
}

/// Puts the mate in the place of the flame's heaviest seed shape, if it has one that is seen and not thin.
fn replace_seed(genome: &mut Genome, mate: &Genome, window: Xform, rng: &mut BreedRng) -> Option<()> {
    let index = heaviest_seed(genome)?;
    let seed = genome.xforms[index].clone();
    let outline = Form::outline(&seed);
    let size = outline.radius * seed.post.parts().scale.iter().product::<f64>().abs().sqrt();
    (size > 0.06 * attractor(genome).circle().radius && rng.chance(0.75)).then_some(())?;
    let place = zoom(2, rng.within(1.0..1.3)).then(&outline.placement()).then(&seed.post);
    let portal = inlay(genome, mate, window, rng).then(&place);
    genome.xforms[index] = Xform { weight: seed.weight * rng.within(1.0..2.0), xaos: seed.xaos, ..portal };
    slow_down(genome, 0.5);
    Some(())
}

/// Adds the mate as a further xform, with this `share` of the weight.
fn graft(
    genome: &mut Genome,
    mate: &Genome,
    window: Xform,
    place: &Affine,
    share: f64,
    rng: &mut BreedRng,
) -> Option<()> {
    // An earlier mate makes way, so that crosses of crosses stay clear and quick.
    let holders = (0..genome.xforms.len()).filter(|&index| !genome.xforms[index].subflames.is_empty());
    let mut room = genome.clone();
    xaos::remove(&mut room, &Vec::from_iter(holders.skip(1)));
    xaos::main_chain(&room).filter(|_| xaos::room(&room) > 0 && xaos::is_sound(&room))?;
    *genome = room;
    // A heavy xform that barely contracts needs a long run to draw anything.
    let total: f64 = genome.xforms.iter().map(|xform| xform.weight).sum();
    let heaviest = genome.xforms.iter().map(|xform| xform.weight).fold(0.0, f64::max);
    let share = share * (3.0 * (1.0 - heaviest / total)).clamp(0.15, 1.0);
    let portal = inlay(genome, mate, window, rng).then(place);
    // A cover is made of colour alone, so it keeps its own.
    slow_down(genome, if is_cover(genome) { 1.0 } else { rng.within(0.4..0.9) });
    let colour = portal.colour.clone();
    add_light(genome, portal, share, rng)?;
    genome.xforms.last_mut()?.colour = colour;
    Some(())
}

/// Lets the mate's colours last through a few of the flame's steps.
fn slow_down(genome: &mut Genome, factor: f64) {
    genome.xforms.iter_mut().filter(|xform| !is_seed(xform)).for_each(|xform| xform.colour_speed *= factor);
}

fn layer(genome: &mut Genome, mate: &Genome, rng: &mut BreedRng) -> Option<()> {
    (genome.colour_model != ColourModel::Shares).then_some(())?;
    // A flame that fills its frame would hide the other, so it becomes a ball.
    let needs_ball = layout(genome).0 > 0.75;
    (!needs_ball || genome.finals.len() < MAX_FINALS && !rng.settings.locks.camera).then_some(())?;
    layers::detach(genome);
    genome.layers.truncate(MAX_LAYERS - 1);
    if needs_ball {
        genome.finals.push(medallion(genome));
        let size = genome.camera.size;
        let scale = (f64::from(size[0].min(size[1])) / 2.0 * rng.within(0.6..0.85)).round();
        genome.camera =
            Camera { size, scale, centre: [rng.pick(&[0.0, -0.4, 0.4]), 0.0], ..Camera::default() };
        if Style::of(genome).is_shallow() {
            Style::DUSK.apply(genome);
        }
    }
    let mut back = system_of(mate, genome, rng);
    if rng.settings.given_palettes().is_empty() && Style::of(genome) != Style::of(mate) {
        let mut scheme = Scheme::of(&back.palette);
        Style::of(genome).adapt(&mut scheme);
        if scheme.keys.len() == back.palette.stops().len() {
            back.palette = Palette::new(
                back.palette.stops().iter().zip(scheme.keys).map(|(stop, rgb)| Stop { rgb, ..*stop }),
            );
        }
    }
    // A lone subject behind another is larger, so that it shows around it.
    let [short, long] = half_view(&mate.camera);
    let half = if layout(mate).1 {
        long * rng.within(0.55..0.75)
    } else {
        (short * long).sqrt() * rng.within(0.85..1.1)
    };
    let weight = LayerWeight {
        samples: genome.layer_weight.samples * rng.scale(0.35..0.9),
        colour: rng.within(0.65..1.0),
    };
    layers::attach(genome, layers::placed(back, to_view(&mate.camera, mate.dimensions, half), weight));
    Some(())
}
