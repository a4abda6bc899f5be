//! Breeds a generation: many candidates from the rated parents, then a fit and diverse few of them.

use std::sync::atomic::{AtomicBool, Ordering};

use engine::genome::Genome;
use rayon::prelude::*;

use super::candidate::Draft;
use super::look::dressed;
use super::rng::BreedRng;
use super::selection::{Contender, Selection};
use super::{Locks, Parent, Rated, Request, Settings, Strength, Taste};

/// How many candidates are probed for each flame shown.
const CANDIDATES_EACH: usize = 8;
/// Even one flame is chosen from this many.
const MIN_CANDIDATES: usize = 18;
/// With a learnt taste or a wish, candidates are made in rounds of this many for each flame shown. The first round
/// mutates the parents, and later rounds mutate the fittest candidates so far.
const ROUNDS: [usize; 4] = [4, 3, 2, 2];
/// Large counts are bred in batches, which bounds memory and the cost of pairwise distances.
const BATCH: usize = 48;
/// How many rounds in a row may add nothing before breeding gives up.
const MAX_FAILURES: u32 = 4;
/// Of more parents than this, only a random few breed in one generation.
pub const MAX_PARENTS: usize = 24;

/// Fewer than `count` only if it is cancelled, or if the settings let too little pass.
pub fn next_generation(request: &Request, cancel: &AtomicBool) -> Vec<Genome> {
    let founders = if request.settings.adds_founders() { request.count / 4 } else { 0 };
    generation(request, founders, cancel)
}

/// Like [`next_generation`], but every flame is a child of the parents.
pub fn children(request: &Request) -> Vec<Genome> {
    generation(request, 0, &AtomicBool::new(false))
}

fn generation(request: &Request, founders: usize, cancel: &AtomicBool) -> Vec<Genome> {
    let unrated =
        request.parents.par_iter().filter(|flame| flame.rating == 0 && !request.settings.wish.is_empty());
    let latest: Vec<_> = unrated.map(|flame| Parent::new(flame.id.clone(), flame.genome.clone())).collect();
    let request =
        &Request { taste: &request.taste.toward(request.settings, &latest, request.seed), ..*request };
    let mut rng = BreedRng::new(request.settings, request.taste, request.seed);
    let pool = ParentPool::of(request.parents, &mut rng);
    // Children were asked for, and no parent can be drawn.
    if pool.0.is_empty() && founders == 0 && request.parents.iter().any(|parent| parent.rating >= 3) {
        return Vec::new();
    }
    let founders = if pool.0.is_empty() { request.count } else { founders };
    let mut selection = Selection::new(request, &pool.0);
    for (count, pool) in [(request.count - founders, Some(&pool)), (request.count, None)] {
        let mut failures = 0;
        while selection.len() < count && failures < MAX_FAILURES && (pool.is_some() || founders > 0) {
            let wanted = (count - selection.len()).min(BATCH);
            let fresh = |seed| entry(pool, request.taste, request.settings, seed);
            let is_steered = pool.is_some() && request.taste.is_learnt() || !request.settings.wish.is_empty();
            let entries = if is_steered && request.settings.allows_several_steps() {
                let mut entries =
                    candidates((wanted * ROUNDS[0]).max(MIN_CANDIDATES), &mut rng, cancel, fresh);
                for each in &ROUNDS[1..] {
                    let best = selection.most_promising(&entries, wanted);
                    entries.extend(candidates(wanted * each, &mut rng, cancel, |seed| {
                        refined(&best, request, seed)
                    }));
                }
                entries
            } else {
                candidates((wanted * CANDIDATES_EACH).max(MIN_CANDIDATES), &mut rng, cancel, fresh)
            };
            let before = selection.len();
            // Relax the distance limit in each retry, rather than leave the grid short.
            selection.take(entries, wanted, 0.5f64.powi(failures as i32));
            failures += u32::from(selection.len() < before + wanted.div_ceil(2));
        }
    }
    let genomes = selection.into_genomes();
    match &request.settings.look {
        Some(look) => genomes.par_iter().map(|genome| dressed(genome, look)).collect(),
        None => genomes,
    }
}

/// Makes `tries` candidates, and returns those that pass.
fn candidates(
    tries: usize,
    rng: &mut BreedRng,
    cancel: &AtomicBool,
    make: impl Fn(u64) -> Option<Contender> + Sync,
) -> Vec<Contender> {
    let seeds: Vec<u64> = (0..tries).map(|_| rng.seed()).collect();
    let seeds = seeds.into_par_iter().with_max_len(1).filter(|_| !cancel.load(Ordering::Relaxed));
    seeds.filter_map(&make).collect()
}

/// A child of the pool, or with no pool a founder, if it passes every test.
pub(super) fn entry(
    pool: Option<&ParentPool>,
    taste: &Taste,
    settings: &Settings,
    seed: u64,
) -> Option<Contender> {
    let mut rng = BreedRng::new(settings, taste, seed);
    let (draft, parent) = match pool {
        Some(pool) => pool.child(&mut rng).map(|(draft, parent)| (draft, Some(parent)))?,
        None => (Draft::founder(&mut rng), None),
    };
    Some(Contender { candidate: draft.finish(&mut rng).ok()?, parent })
}

/// One of the `best` taken a step further, if it passes every test.
fn refined(best: &[&Contender], request: &Request, seed: u64) -> Option<Contender> {
    let mut rng = BreedRng::new(request.settings, request.taste, seed);
    let Contender { candidate, parent } = rng.any(best.iter())?;
    let candidate = Draft::refined(candidate, &mut rng)?.finish(&mut rng).ok()?;
    Some(Contender { candidate, parent: *parent })
}

/// The parents, each with its share of the children.
pub(super) struct ParentPool(Vec<(Parent, f64)>);

impl ParentPool {
    pub fn of(rated: &[Rated], rng: &mut BreedRng) -> Self {
        let mut breeders: Vec<&Rated> = rated.iter().filter(|parent| parent.rating >= 3).collect();
        rng.shuffle(&mut breeders);
        breeders.sort_by_key(|parent| std::cmp::Reverse(parent.rating));
        breeders.truncate(MAX_PARENTS);
        let probed = breeders.into_par_iter().map(|Rated { id, genome, rating }| {
            (Parent::new(id.clone(), genome.clone()), 2.5f64.powi(i32::from(*rating.min(&5)) - 3))
        });
        Self(probed.filter(|(parent, _)| parent.traits.is_some()).collect())
    }

    /// A child, and the index of its main parent.
    fn child(&self, rng: &mut BreedRng) -> Option<(Draft, usize)> {
        let indices: Vec<usize> = (0..self.0.len()).collect();
        let Settings { operator, locks, strength, form_from, .. } = rng.settings;
        let crossing = match operator {
            Some(operator) => operator.is_cross(),
            None => !(locks.shape && locks.colours) && rng.chance(0.25 * strength.amount().min(1.0)),
        };
        let chosen = self.0.iter().position(|(parent, _)| crossing && Some(&parent.id) == form_from.as_ref());
        let first = chosen.or_else(|| rng.weighted(&indices, |&index| self.0[index].1).copied())?;
        let mate = rng.weighted(&indices, |&index| self.0[index].1 * f64::from(crossing && index != first));
        let draft = Draft::child(&self.0[first].0, mate.map(|&index| &self.0[index].0), rng)?;
        Some((draft, first))
    }
}

impl Settings {
    /// Someone who asks for one operator, or for small changes, expects a single step.
    fn allows_several_steps(&self) -> bool {
        self.operator.is_none() && self.strength >= Strength::Normal
    }

    /// A user who is refining one flame does not want unrelated founders in the grid.
    fn adds_founders(&self) -> bool {
        self.operator.is_none() && self.locks == Locks::default() && self.strength > Strength::Subtle
    }
}
