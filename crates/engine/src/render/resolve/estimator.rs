//! Density estimation: a blur whose radius shrinks as the local sample count grows. See Draves and
//! Reckase (2008), section 8.

use super::density::Density;
use super::reader::Reader;
use super::row::{PAD, Row, blocks, padded};
use super::splat::{self, Splatter};
use crate::genome::Sampling;
use crate::simd::{Block, Column, Lane, Mode, vectorised};

/// Before denoising, a wider radius than this blurs more than it mends.
const LIGHT_RADIUS: f64 = 5.0;
/// Before denoising, the samples of a square of so many pixels a side are counted, and each is worth this much.
const LIGHT_WINDOW: (usize, f64) = (3, 0.7);

/// How much density estimation a picture gets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Estimation {
    /// As the flame says.
    Full,
    /// Before denoising. It only fills the holes of sparse areas: a sparse bin beside full ones is an edge or a
    /// detail, and stays sharp.
    Light,
    /// What the converged picture has.
    Least,
}

/// flam3's rule for a kernel's radius, in bins.
#[derive(Clone, Copy)]
struct Rule {
    widest: f64,
    narrowest: f64,
    curve: f64,
    /// Samples are counted in a square of bins, this many each way.
    near: usize,
    /// Normalises that square's count to the area of one pixel.
    share: f64,
}

impl Rule {
    fn new(sampling: &Sampling, estimation: Estimation) -> Option<Self> {
        let (estimator, supersample) = (sampling.estimator, f64::from(sampling.supersample));
        let radius = match estimation {
            Estimation::Full => estimator.radius,
            Estimation::Light => estimator.radius.min(LIGHT_RADIUS.max(estimator.minimum)),
            Estimation::Least => estimator.radius.min(estimator.minimum),
        };
        let (pixels, worth) = if estimation == Estimation::Light { LIGHT_WINDOW } else { (1, 1.0) };
        let near = (pixels * sampling.supersample as usize / 2).min(PAD);
        (radius > 0.0).then(|| Self {
            widest: radius.max(estimator.minimum) * supersample + 1.0,
            narrowest: estimator.minimum * supersample + 1.0,
            curve: estimator.curve,
            near,
            share: worth * (pixels as f64 * supersample / (2 * near + 1) as f64).powi(2),
        })
    }

    fn reach(self) -> usize {
        splat::lag(self.widest.powi(2)) + 2 + self.near
    }
}

/// The estimator's support, in bins.
pub fn reach(sampling: &Sampling) -> usize {
    Rule::new(sampling, Estimation::Full).map_or(0, Rule::reach)
}

pub struct Estimator<M: Mode> {
    mode: M,
    rule: Rule,
    splatter: Splatter<M>,
    /// Ring buffers of the latest rows and of their counts, which are needed for longer.
    rows: Vec<Row<M>>,
    counts: Vec<Column<Lane<M>>>,
    column_counts: Column<Lane<M>>,
    /// The square of each bin's radius.
    radii: Column<Lane<M>>,
    /// The histogram's row at which this band's rows start, and how many have been read.
    origin: isize,
    read: usize,
    wanted: usize,
}

impl<M: Mode> Estimator<M> {
    /// Gives rows from `first` on. `None` if the flame has no density estimation.
    pub fn new(
        mode: M,
        sampling: &Sampling,
        estimation: Estimation,
        width: usize,
        first: isize,
    ) -> Option<Self> {
        let rule = Rule::new(sampling, estimation)?;
        let splatter = Splatter::new(mode, width, rule.widest.powi(2));
        // Coarse bins lie on one grid for the whole picture, so that bands and strips leave no seam.
        let cell = splatter.coarsest() as isize;
        let origin = (first - rule.reach() as isize).div_euclid(cell) * cell;
        Some(Self {
            mode,
            rule,
            splatter,
            rows: vec![Row::new(width); rule.near + 1],
            counts: vec![padded(width); 2 * rule.near + 1],
            column_counts: padded(width),
            radii: padded(width),
            origin,
            read: 0,
            wanted: (first - origin) as usize,
        })
    }

    pub fn next_row(&mut self, reader: &Reader<M>, density: &Density, light: &mut Row<M>) {
        while self.splatter.taken() <= self.wanted {
            while !self.splatter.is_ready() {
                self.feed(reader, density);
            }
            self.splatter.take(light);
        }
        self.wanted += 1;
    }

    fn feed(&mut self, reader: &Reader<M>, density: &Density) {
        let (slots, count_slots) = (self.rows.len(), self.counts.len());
        let row = &mut self.rows[self.read % slots];
        let y = self.origin + self.read as isize;
        reader.read(y, row);
        reader.read_hits(y, row, &mut self.counts[self.read % count_slots]);
        if let Some(middle) = self.read.checked_sub(self.rule.near) {
            self.find_radii(middle % slots);
            let row = &mut self.rows[middle % slots];
            density.apply(self.mode, row);
            self.splatter.push(row, &self.radii);
        }
        self.read += 1;
    }

    fn find_radii(&mut self, slot: usize) {
        vectorised!(self.mode, {
            let Rule { widest, narrowest, curve, near, share } = self.rule;
            let [widest, narrowest, power, share] =
                [widest * widest, narrowest * narrowest, -2.0 * curve, share].map(Lane::<M>::new);
            let (columns, radii, row) = (&mut *self.column_counts, &mut *self.radii, &self.rows[slot]);
            columns.copy_from_slice(&self.counts[0]);
            for counts in &self.counts[1..] {
                columns.iter_mut().zip(counts.iter()).for_each(|(total, &count)| *total += count);
            }
            let own = &*row.planes[3];
            for at in blocks(row.width) {
                if !Block::load(own, at).any(|count| count > 0.0) {
                    continue;
                }
                let mut count = Block::splat(0.0);
                for x in at - near..at + near + 1 {
                    count = count + Block::load(columns, x);
                }
                let radius = count.map(
                    #[inline(always)]
                    |count| {
                        let whole = (count.mul_add(share, 0.999)).floor().max(1.0);
                        (whole.pow(power) * widest).max(narrowest).min(widest)
                    },
                );
                radius.store(radii, at);
            }
        });
    }
}
