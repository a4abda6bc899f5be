//! Breeds one generation at a time, usually before it is asked for.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;

use breed::plan::{Offspring, Plan};
use engine::format::genome_id;
use engine::genome::Genome;
use rayon::ThreadPool;

use crate::tui::Event;

/// Starts generations. Each arrives as [`Event::Bred`].
pub struct Breeder {
    pool: ThreadPool,
    events: Sender<Event>,
    jobs: u64,
}

/// A generation being bred, or bred already. Dropping it stops the work.
pub struct BreedJob {
    pub number: u64,
    pub plan: Plan,
    pub offspring: Option<Offspring>,
    /// The offspring, with the ids that they will have.
    pub flames: Vec<(String, Arc<Genome>)>,
    cancel: Arc<AtomicBool>,
}

impl Breeder {
    pub fn new(events: Sender<Event>) -> anyhow::Result<Self> {
        Ok(Self { pool: super::pool(|| {})?, events, jobs: 0 })
    }

    pub fn job(&mut self, plan: Plan, seed: u64) -> BreedJob {
        self.jobs += 1;
        let job = BreedJob {
            number: self.jobs,
            plan: plan.clone(),
            offspring: None,
            flames: Vec::new(),
            cancel: Arc::default(),
        };
        let (number, cancel, events) = (job.number, job.cancel.clone(), self.events.clone());
        self.pool.spawn(move || {
            let offspring = plan.breed(seed, &cancel);
            // Nobody is listening once the grid has closed.
            let _ = events.send(Event::Bred(number, offspring));
        });
        job
    }
}

impl BreedJob {
    pub fn deliver(&mut self, offspring: Offspring) {
        self.flames =
            offspring.genomes().iter().map(|genome| (genome_id(genome), Arc::new(genome.clone()))).collect();
        self.offspring = Some(offspring);
    }
}

impl Drop for BreedJob {
    fn drop(&mut self) {
        self.cancel.store(true, Ordering::Relaxed);
    }
}
