//! The chance of each xform after each other, as numbers rather than as tables to sample from.

use super::guide::GROUP;
use crate::genome::Genome;

/// A walker is tried with about this many xforms in a round, at most.
const MAX_TRIES: usize = 8;

pub struct Transitions {
    /// The distinct rows of xaos.
    pub rows: Vec<Chances>,
    /// Which row follows each xform.
    pub row_of: Vec<usize>,
}

pub struct Chances {
    /// For each xform.
    pub chances: Vec<f32>,
    /// Each group of xforms is tried on one block of walkers in this many, with its chances multiplied to
    /// match. That bounds the work for a flame of many xforms. 0 if none of the group can follow.
    pub strides: Vec<usize>,
}

impl Transitions {
    /// Each xform that nothing can follow gets a row of zeros.
    pub fn new(genome: &Genome) -> Self {
        let (xforms, mut rows) = (genome.all_xforms(), Vec::<Chances>::new());
        let row_of = xforms.iter().map(|last| {
            let weights = xforms.iter().enumerate().map(|(next, xform)| xform.weight * last.xaos_to(next));
            let total = weights.clone().sum::<f64>().max(f64::MIN_POSITIVE);
            let chances: Vec<_> = weights.map(|weight| (weight / total) as f32).collect();
            rows.iter().position(|row| row.chances == chances).unwrap_or_else(|| {
                rows.push(Chances::new(chances));
                rows.len() - 1
            })
        });
        Self { row_of: row_of.collect(), rows }
    }

    /// The chance that two walkers, which have both just taken `xform`, take the same one next.
    pub fn agreement(&self, xform: usize) -> f32 {
        self.rows[self.row_of[xform]].chances.iter().map(|chance| chance * chance).sum()
    }

    /// False if some xform can be followed by none, where plain sampling copies another walker.
    pub fn conserves_walkers(&self) -> bool {
        self.rows.iter().all(|row| (row.chances.iter().sum::<f32>() - 1.0).abs() < 1e-3)
    }
}

impl Chances {
    fn new(chances: Vec<f32>) -> Self {
        let widest = chances.iter().filter(|&&chance| chance > 0.0).count().div_ceil(MAX_TRIES);
        let stride = |group: &[f32]| match group.iter().copied().fold(0.0, f32::max) {
            0.0 => 0,
            // A chance times its stride stays below 1, so no walker gains weight by it.
            likeliest => ((0.5 / likeliest) as usize).clamp(1, widest.max(1)),
        };
        Self { strides: chances.chunks(GROUP).map(stride).collect(), chances }
    }
}
