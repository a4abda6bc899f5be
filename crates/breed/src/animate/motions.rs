//! Breeds the motion of a flame's loop. A still picture says nothing of that, so the judge only checks that the
//! picture lasts, and the user does the rest.

use engine::genome::{Genome, Lineage, Loop};
use rand::seq::IndexedRandom;
use rand::{Rng, RngExt};
use rayon::prelude::*;

use super::movement::Movement;
use super::zoom::Zoom;
use crate::evolve::Rated;
use crate::judge::{self, rounded};

/// The operator in the lineage of a flame that differs from its parent only in its motion.
pub const MOTION: &str = "motion";
/// How many kinds of change there are.
const CHANGES: usize = 7;

/// Switches one part of the motion on or off, or draws its amount again.
fn change(motion: &mut Loop, which: usize, genome: &Genome, rng: &mut impl Rng) {
    let way = if rng.random() { 1 } else { -1 };
    let is_dropped = rng.random_bool(0.5);
    let amount =
        |old: f64, new: f64| if old != 0.0 && is_dropped { 0.0 } else { rounded(new * f64::from(way), 2) };
    match which {
        0 if Zoom::of(genome).is_some() => motion.endless ^= true,
        0 | 1 => {
            (motion.swell, motion.swelling) =
                (amount(motion.swell, rng.random_range(0.1..0.5)), rng.random_range(0..100))
        }
        2 => motion.colours = amount(motion.colours.into(), 1.0) as i32,
        3 => motion.sway = amount(motion.sway, rng.random_range(2f64..6.0).powi(2)),
        4 => motion.orbit = amount(motion.orbit.into(), 1.0) as i32,
        5 => motion.zoom = amount(motion.zoom, rng.random_range(0.4..1.4)).abs(),
        _ => motion.turn ^= true,
    }
}

/// Up to `count` copies of the parents, in motions that differ from theirs and from one another's. A parent with no
/// motion of its own first gets each kind alone.
pub fn in_other_motions(parents: &[Rated], count: usize, rng: &mut impl Rng) -> Vec<Genome> {
    let mut met: Vec<_> =
        parents.iter().map(|parent| (&parent.genome.xforms, parent.genome.animation.motion)).collect();
    let mut children = Vec::new();
    for number in 0..3 * count {
        let mut pick = || parents.choose_weighted(rng, |parent| 2.5f64.powi(parent.rating.into())).ok();
        let (Some(parent), Some(mate)) = (pick(), pick()) else { break };
        let mut motion = parent.genome.animation.motion.unwrap_or_default();
        let mut ids = vec![parent.id.clone()];
        if let Some(other) = mate.genome.animation.motion.filter(|_| mate.id != parent.id) {
            // The camera and the colours come from the mate.
            (motion.orbit, motion.zoom, motion.endless, motion.colours) =
                (other.orbit, other.zoom, other.endless, other.colours);
            ids.push(mate.id.clone());
        }
        let extra = (number >= CHANGES).then(|| rng.random_range(0..CHANGES));
        [number % CHANGES]
            .into_iter()
            .chain(extra)
            .for_each(|which| change(&mut motion, which, &parent.genome, rng));
        if motion != Loop::default() && !met.contains(&(&parent.genome.xforms, Some(motion))) {
            met.push((&parent.genome.xforms, Some(motion)));
            let mut child = parent.genome.clone();
            child.animation.motion = Some(motion);
            child.lineage = Lineage { parents: ids, operator: MOTION.into(), ..child.lineage };
            children.push(child);
        }
    }
    let lasts = |child: &&Genome| {
        let moves_xforms =
            child.animation.motion.is_some_and(|it| it.turn || it.sway != 0.0 || it.swell != 0.0);
        !moves_xforms
            || judge::traits(child)
                .is_some_and(|still| Movement::suited_to(child).holds(child, &still).is_some())
    };
    let lasting = children
        .chunks(count.max(1))
        .flat_map(|some| some.par_iter().filter(lasts).cloned().collect::<Vec<_>>());
    lasting.take(count).collect()
}
