//! A breeding session with no store and no terminal.

use std::sync::atomic::AtomicBool;

use engine::format::{genome_id, to_ron, to_xml};
use engine::genome::{Genome, Lineage};
use engine::render::{RenderOptions, render};
use flamebreed_breed::evolve::{Parent, Rated, Request, Settings, Taste, child, next_generation, random};
use flamebreed_breed::judge::{self, Reason, Traits};
use image::RgbImage;
use rand::{RngExt, SeedableRng, seq::IndexedRandom};
use rayon::prelude::*;

const GRID: usize = 12;

/// One user's run of generations.
#[derive(Clone)]
pub struct Session {
    screened: bool,
    seed: u64,
    grid: Vec<Genome>,
    parents: Vec<Rated>,
    ratings: Vec<(Traits, Lineage, u8)>,
}

impl Session {
    /// Unless `screened`, there is no taste and no choosing: the first twelve candidates are
    /// shown. They still come from the same recipes and operators, framed and exposed.
    pub fn new(screened: bool, seed: u64) -> Self {
        Self { screened, seed: seed << 20, grid: Vec::new(), parents: Vec::new(), ratings: Vec::new() }
    }

    /// Rates the last grid, breeds the next, and draws it at quality 10.
    pub fn enter(&mut self, ratings: &[u8], size: [u32; 2]) -> Vec<RgbImage> {
        let rated = std::mem::take(&mut self.grid).into_iter().zip(ratings);
        let rated: Vec<_> =
            rated.map(|(genome, &rating)| Rated { id: genome_id(&genome), genome, rating }).collect();
        if self.screened {
            self.ratings.par_extend(rated.par_iter().filter_map(|Rated { genome, rating, .. }| {
                Some((judge::traits(genome)?, genome.lineage.clone(), *rating))
            }));
        }
        if rated.iter().any(|flame| flame.rating >= 3) {
            self.parents = rated;
        }
        self.seed += 1;
        self.grid = if self.screened { self.screened_grid() } else { self.unscreened_grid() };
        let thumbnail = |genome: &Genome| match render(&genome.preview(size, 10.0), &RenderOptions::seeded(0))
        {
            Ok(picture) => picture.into_image().into_rgb8(),
            Err(_) => RgbImage::new(size[0], size[1]),
        };
        self.grid.par_iter().with_max_len(1).map(thumbnail).collect()
    }

    /// The first flame of the grid, for flam3 to mutate.
    pub fn xml(&self, size: [u32; 2]) -> String {
        to_xml(&self.grid.iter().take(1).map(|genome| genome.preview(size, 10.0)).collect::<Vec<_>>())
    }

    /// For the last grid: the mean count of xforms, the mean bytes of RON, and the mean and the
    /// least distance in looks between two flames.
    pub fn health(&self) -> [f64; 4] {
        let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
        let each = |value: fn(&Genome) -> usize| {
            mean(&self.grid.iter().map(|genome| value(genome) as f64).collect::<Vec<_>>())
        };
        let traits: Vec<Traits> = self.grid.iter().filter_map(judge::traits).collect();
        let pairs = traits
            .iter()
            .enumerate()
            .flat_map(|(index, a)| traits[..index].iter().map(move |b| a.distance(b)));
        let distances: Vec<f64> = pairs.collect();
        let min = distances.iter().copied().fold(f64::MAX, f64::min);
        [each(|genome| genome.xforms.len()), each(|genome| to_ron(genome).len()), mean(&distances), min]
    }

    fn screened_grid(&self) -> Vec<Genome> {
        let request = Request {
            parents: &self.parents,
            seen: &self.ratings.iter().map(|(traits, ..)| traits.clone()).collect::<Vec<_>>(),
            taste: &Taste::learn(
                self.ratings.iter().map(|(traits, lineage, stars)| (traits, lineage, *stars)),
            ),
            count: GRID,
            settings: &Settings::default(),
            seed: self.seed,
        };
        next_generation(&request, &AtomicBool::new(false))
    }

    fn unscreened_grid(&self) -> Vec<Genome> {
        let mut settings = Settings::default();
        for &reason in Reason::ALL {
            settings.thresholds.set(reason, if reason.has_upper_limit() { f64::MAX } else { 0.0 });
        }
        let mut rng = rand_pcg::Pcg64Mcg::seed_from_u64(self.seed);
        let liked = self.parents.iter().filter(|flame| flame.rating >= 3);
        let pool = Vec::from_iter(
            liked.map(|flame| (Parent::new(flame.id.clone(), flame.genome.clone()), flame.rating)),
        );
        let mut draw = |place: usize| {
            let parents =
                [(); 2].map(|()| pool.choose_weighted(&mut rng, |(_, stars)| 2.5f64.powi((*stars).into())));
            match parents {
                // As in a screened grid, one place goes to a newcomer.
                [Ok((first, _)), Ok((mate, _))]
                    if place > 0 && first.id != mate.id && rng.random_bool(0.25) =>
                {
                    child(first, Some(mate), &settings, &Default::default(), rng.random())
                }
                [Ok((parent, _)), _] if place > 0 => {
                    child(parent, None, &settings, &Default::default(), rng.random())
                }
                _ => random(&settings, rng.random()),
            }
        };
        let candidate = |place| (0..20).find_map(|_| draw(place).ok()).map(|candidate| candidate.genome);
        (0..GRID).filter_map(candidate).collect()
    }
}
