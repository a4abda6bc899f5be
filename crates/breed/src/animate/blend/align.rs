//! Gives keys the same dimensions, symmetry and number of xforms, without changing their pictures.

use engine::genome::{Affine, ColourModel, Genome, InterpolationType, Variation, Xform, ZRule};
use engine::variation::{Effects, Kind};

/// Variations with a hole at the origin, which a blend with plain `linear` would enlarge abruptly.
const HOLED: [Kind; 7] = [
    Kind::Spherical,
    Kind::Ngon,
    Kind::Julian,
    Kind::Juliascope,
    Kind::Polar,
    Kind::WedgeSph,
    Kind::WedgeJulia,
];

/// Variations that do nothing with these parameters, and so can grow out of the identity.
const RESTING: [(Kind, &[(&str, f64)]); 7] = [
    (Kind::Rectangles, &[("x", 0.0), ("y", 0.0)]),
    (Kind::Rings2, &[("val", 0.0)]),
    (Kind::Fan2, &[("x", 0.0), ("y", 0.0)]),
    (Kind::Blob, &[("low", 1.0), ("high", 1.0), ("waves", 1.0)]),
    (Kind::Perspective, &[("angle", 0.0)]),
    (Kind::Curl, &[("c1", 0.0), ("c2", 0.0)]),
    (Kind::SuperShape, &[("n1", 2.0), ("n2", 2.0), ("n3", 2.0), ("rnd", 0.0), ("holes", 0.0)]),
];

/// Variations that only swap x and y while the affine has no offset.
const SWAPPING: [Kind; 2] = [Kind::Fan, Kind::Rings];

pub fn aligned(originals: &[&Genome]) -> Vec<Genome> {
    let mut keys: Vec<Genome> = originals.iter().map(|&key| without_shares(key.clone())).collect();
    let dimensions = keys.iter().map(|key| key.dimensions).fold(1, usize::max);
    // The identities that suit a variation are the plane's.
    let kind = match dimensions {
        2 => keys[keys.len() / 2 - 1].animation.interpolation_type,
        _ => InterpolationType::Old,
    };

    pad(&mut keys, |key| &mut key.xforms, kind, blank);
    if keys.iter().any(|key| key.symmetry != keys[0].symmetry) {
        for key in &mut keys {
            key.xforms = key.all_xforms().into_owned();
            key.symmetry = None;
        }
        pad(&mut keys, |key| &mut key.xforms, kind, |_| Xform::symmetry(Affine::default(), 0.0));
    }
    let count = keys[0].xforms.len();
    let blank_final = |index| Xform { colour_speed: 0.0, ..blank(count + index) };
    pad(&mut keys, |key| &mut key.finals, kind, blank_final);

    lend_colours(&mut keys, |key| &mut key.xforms);
    lend_colours(&mut keys, |key| &mut key.finals);
    keys.iter_mut().for_each(|key| lift(key, dimensions));
    keys
}

/// Which of a flame's lists of xforms.
type List = fn(&mut Genome) -> &mut Vec<Xform>;

/// flam3's missing xform: never picked, and coloured from the palette's two ends in turn.
fn blank(index: usize) -> Xform {
    Xform { weight: 0.0, colour: vec![(index % 2) as f64], ..Xform::default() }
}

/// Lengthens the shorter lists with xforms that do nothing.
fn pad(keys: &mut [Genome], list: List, kind: InterpolationType, blank: impl Fn(usize) -> Xform) {
    let lengths: Vec<usize> = keys.iter_mut().map(|key| list(key).len()).collect();
    for index in 0..lengths.iter().copied().fold(0, usize::max) {
        for short in (0..keys.len()).filter(|&key| lengths[key] <= index) {
            let having = (0..keys.len()).filter(|&key| lengths[key] > index);
            let Some(nearest) = having.min_by_key(|key| key.abs_diff(short)) else { continue };
            let partner = &list(&mut keys[nearest])[index];
            let mut padding =
                identity_like(partner, kind, Xform { animate: partner.animate, ..blank(index) });
            if keys[short].colour_model != ColourModel::Palette {
                padding.colour.clear();
            }
            list(&mut keys[short]).push(padding);
        }
    }
}

/// `blank`, still the identity, but written in the way that blends best with `partner`.
fn identity_like(partner: &Xform, kind: InterpolationType, blank: Xform) -> Xform {
    let used = |kind: Kind| partner.variations.iter().find(|it| it.kind == kind && it.weight > 0.0);
    if kind == InterpolationType::Old {
        return blank;
    }
    if kind == InterpolationType::Log && HOLED.into_iter().any(|kind| used(kind).is_some()) {
        let variations = vec![Variation::new(Kind::Linear, -1.0)];
        return Xform { affine: Affine::turn(180.0, [0, 1]), variations, ..blank };
    }
    let at_rest = |(kind, settings): (Kind, &[(&str, f64)])| {
        let mut variation = Variation { params: used(kind)?.params.clone(), ..Variation::new(kind, 1.0) };
        for &(name, value) in settings {
            *variation.param_mut(name)? = value;
        }
        Some(variation)
    };
    let resting: Vec<Variation> = RESTING.into_iter().filter_map(at_rest).collect();
    let swapping: Vec<Variation> = SWAPPING.into_iter().filter_map(|kind| at_rest((kind, &[]))).collect();
    let (affine, mut variations) = match (resting.is_empty(), swapping.is_empty()) {
        (false, _) => (Affine::default(), resting),
        (true, false) => (Affine::from_coefs([0.0, 1.0, 1.0, 0.0, 0.0, 0.0]), swapping),
        (true, true) => return blank,
    };
    let share = 1.0 / variations.len() as f64;
    variations.iter_mut().for_each(|variation| variation.weight = share);
    Xform { affine, variations, ..blank }
}

/// An xform with no colour takes its partner's, at a speed of 0.
fn lend_colours(keys: &mut [Genome], list: List) {
    for index in 0..list(&mut keys[0]).len() {
        for key in 0..keys.len() {
            if !list(&mut keys[key])[index].colour.is_empty() {
                continue;
            }
            let model = keys[key].colour_model;
            let partners = keys.iter_mut().filter(|other| other.colour_model == model);
            let lent =
                partners.map(|other| list(other)[index].colour.clone()).find(|colour| !colour.is_empty());
            let xform = &mut list(&mut keys[key])[index];
            (xform.colour, xform.colour_speed) = (lent.unwrap_or_default(), 0.0);
        }
    }
}

/// Shares are mixed linearly, so RGB gives the same picture, whatever the number of xforms.
fn without_shares(mut key: Genome) -> Genome {
    if key.colour_model == ColourModel::Shares {
        key.colour_model = ColourModel::Rgb;
        let table = key.palette.table();
        for xform in &mut key.xforms {
            if let [place] = xform.colour[..] {
                let rgba = table[((place * 256.0) as usize).min(255)];
                xform.colour = rgba[..3].iter().map(|&channel| f64::from(channel) / 255.0).collect();
            }
        }
        key.finals.iter_mut().for_each(|xform| xform.colour.clear());
    }
    key
}

/// Adds axes that every xform flattens, so that the flame lies in its own space as before.
fn lift(key: &mut Genome, dimensions: usize) {
    let own = std::mem::replace(&mut key.dimensions, dimensions);
    if own < dimensions {
        let flatten =
            Affine::from_fn(dimensions, |row, column| f64::from(row == column && row < own), |_| 0.0);
        for xform in key.xforms.iter_mut().chain(&mut key.finals) {
            xform.affine = flatten.then(&xform.affine).then(&flatten);
            let makes_z =
                xform.variations.iter_mut().filter(|it| own < 3 && it.kind.effects().has(Effects::WRITES_Z));
            makes_z.for_each(|variation| variation.z_rule = ZRule::Untouched);
            // A subflame's points do not pass through the affine.
            if !xform.subflames.is_empty() {
                xform.post = flatten.then(&xform.post).then(&flatten);
            }
        }
        if own < 3 && !key.camera.lifts_plane() {
            key.camera.perspective = 0.0;
        }
    }
}
