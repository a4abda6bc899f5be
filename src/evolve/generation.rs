//! What Enter does: many candidates from the rated parents, and the best varied few of them.

use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;

use super::candidate::Sketch;
use super::draw::Draw;
use super::selection::{Entry, Selection};
use super::{Locks, Parent, Settings, Strength, Taste};
use crate::genome::Genome;
use crate::judge::Traits;

/// How many candidates are probed for each flame shown.
const CANDIDATES_EACH: usize = 9;
/// Even one flame is chosen from this many.
const FEWEST_CANDIDATES: usize = 18;
/// Once there is a taste to follow, children come in waves of so many for each flame shown. The
/// first are bred from the parents, and the rest from the most promising candidates so far.
const WAVES: [usize; 4] = [4, 3, 3, 3];
/// Large counts are bred in batches, which keeps memory and the cost of comparing looks level.
const BATCH: usize = 48;
/// How many rounds in a row may add nothing before breeding gives up.
const PATIENCE: u32 = 4;
/// Of more parents than this, only a random few breed in one generation.
const MOST_PARENTS: usize = 24;

#[derive(Clone, Debug)]
pub struct Rated {
    pub id: String,
    pub genome: Genome,
    /// 1 to 5. From 3 up it breeds, the higher the more.
    pub rating: u8,
}

pub struct Request<'a> {
    /// With none, every flame is a new founder.
    pub parents: &'a [Rated],
    /// Looks not to show again.
    pub seen: &'a [Traits],
    pub taste: &'a Taste,
    pub count: usize,
    pub settings: &'a Settings,
    pub seed: u64,
}

/// Fewer than `count` only if it is cancelled, or if the settings let too little pass.
pub fn next_generation(request: &Request, cancel: &AtomicBool) -> Vec<Genome> {
    let newcomers = if request.settings.welcomes_newcomers() { (request.count + 3) / 8 } else { 0 };
    generation(request, newcomers, cancel)
}

/// Like [`next_generation`], but every flame is a child of the parents.
pub fn children(request: &Request) -> Vec<Genome> {
    generation(request, 0, &AtomicBool::new(false))
}

fn generation(request: &Request, newcomers: usize, cancel: &AtomicBool) -> Vec<Genome> {
    let mut draw = Draw::new(request.settings, request.taste, request.seed);
    let stock = Stock::of(request.parents, &mut draw);
    let newcomers = if stock.0.is_empty() { request.count } else { newcomers };
    let mut selection = Selection::new(request, &stock.0);
    for (count, stock) in [(request.count - newcomers, Some(&stock)), (request.count, None)] {
        let mut barren = 0;
        while selection.len() < count && barren < PATIENCE && (stock.is_some() || newcomers > 0) {
            let wanted = (count - selection.len()).min(BATCH);
            let fresh = |seed| entry(stock, request.taste, request.settings, seed);
            let entries = if stock.is_some()
                && request.taste.is_learnt()
                && request.settings.allows_several_steps()
            {
                let mut entries = wave((wanted * WAVES[0]).max(FEWEST_CANDIDATES), &mut draw, cancel, fresh);
                for each in &WAVES[1..] {
                    let best = selection.most_promising(&entries, wanted);
                    entries
                        .extend(wave(wanted * each, &mut draw, cancel, |seed| refined(&best, request, seed)));
                }
                entries
            } else {
                wave((wanted * CANDIDATES_EACH).max(FEWEST_CANDIDATES), &mut draw, cancel, fresh)
            };
            let before = selection.len();
            // A flame like one already seen is better than an empty place.
            selection.take(entries, wanted, 0.5f64.powi(barren as i32));
            barren += u32::from(selection.len() < before + wanted.div_ceil(2));
        }
    }
    selection.into_genomes()
}

/// Those of so many candidates that pass.
fn wave(
    tries: usize,
    draw: &mut Draw,
    cancel: &AtomicBool,
    make: impl Fn(u64) -> Option<Entry> + Sync,
) -> Vec<Entry> {
    let seeds: Vec<u64> = (0..tries).map(|_| draw.seed()).collect();
    let seeds = seeds.into_par_iter().with_max_len(2).filter(|_| !cancel.load(Ordering::Relaxed));
    seeds.filter_map(&make).collect()
}

/// A child of the stock, or without one a founder, if it passes every test.
pub(super) fn entry(stock: Option<&Stock>, taste: &Taste, settings: &Settings, seed: u64) -> Option<Entry> {
    let mut draw = Draw::new(settings, taste, seed);
    let (sketch, parent) = match stock {
        Some(stock) => stock.child(&mut draw).map(|(sketch, parent)| (sketch, Some(parent)))?,
        None => (Sketch::founder(&mut draw), None),
    };
    Some(Entry { candidate: sketch.finish(&mut draw).ok()?, parent })
}

/// One of the `best` taken a step further, if it passes every test.
fn refined(best: &[&Entry], request: &Request, seed: u64) -> Option<Entry> {
    let mut draw = Draw::new(request.settings, request.taste, seed);
    let Entry { candidate, parent } = draw.any(best.iter())?;
    let candidate = Sketch::refined(candidate, &mut draw)?.finish(&mut draw).ok()?;
    Some(Entry { candidate, parent: *parent })
}

/// The parents, each with its share of the children.
pub(super) struct Stock(Vec<(Parent, f64)>);

impl Stock {
    pub fn of(rated: &[Rated], draw: &mut Draw) -> Self {
        let mut breeders: Vec<&Rated> = rated.iter().filter(|parent| parent.rating >= 3).collect();
        draw.shuffle(&mut breeders);
        breeders.sort_by_key(|parent| std::cmp::Reverse(parent.rating));
        breeders.truncate(MOST_PARENTS);
        let probed = breeders.into_par_iter().map(|Rated { id, genome, rating }| {
            (Parent::new(id.clone(), genome.clone()), 2.5f64.powi(i32::from(*rating.min(&5)) - 3))
        });
        Self(probed.collect())
    }

    /// A child, and the index of the parent that it takes after.
    fn child(&self, draw: &mut Draw) -> Option<(Sketch, usize)> {
        let indices: Vec<usize> = (0..self.0.len()).collect();
        let first = *draw.weighted(&indices, |&index| self.0[index].1)?;
        let Settings { operator, locks, strength, .. } = draw.settings;
        let crossing = match operator {
            Some(operator) => operator.is_cross(),
            None => !(locks.shape && locks.colours) && draw.chance(0.25 * strength.amount().min(1.0)),
        };
        let mate = draw.weighted(&indices, |&index| self.0[index].1 * f64::from(crossing && index != first));
        let sketch = Sketch::child(&self.0[first].0, mate.map(|&index| &self.0[index].0), draw)?;
        Some((sketch, first))
    }
}

impl Settings {
    /// Someone who asks for one operator, or for small changes, expects a single step.
    fn allows_several_steps(&self) -> bool {
        self.operator.is_none() && self.strength >= Strength::Normal
    }

    /// Someone who is refining one flame does not want strangers in the grid.
    fn welcomes_newcomers(&self) -> bool {
        self.operator.is_none() && self.locks == Locks::default() && self.strength > Strength::Subtle
    }
}
