//! Breeds one generation at a time, usually before it is asked for.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;

use rayon::ThreadPool;

use crate::format::genome_id;
use crate::genome::Genome;
use crate::store::{Brood, Plan};
use crate::tui::Event;

/// Starts generations. Each arrives as [`Event::Bred`].
pub struct Breeder {
    pool: ThreadPool,
    events: Sender<Event>,
    orders: u64,
}

/// A generation being bred, or bred already. Dropping it stops the work.
pub struct Order {
    pub number: u64,
    pub plan: Plan,
    pub brood: Option<Brood>,
    /// The brood's flames, with the ids that they will have.
    pub flames: Vec<(String, Arc<Genome>)>,
    cancel: Arc<AtomicBool>,
}

impl Breeder {
    pub fn new(events: Sender<Event>) -> anyhow::Result<Self> {
        Ok(Self { pool: super::pool(|| {})?, events, orders: 0 })
    }

    pub fn order(&mut self, plan: Plan, seed: u64) -> Order {
        self.orders += 1;
        let order = Order {
            number: self.orders,
            plan: plan.clone(),
            brood: None,
            flames: Vec::new(),
            cancel: Arc::default(),
        };
        let (number, cancel, events) = (order.number, order.cancel.clone(), self.events.clone());
        self.pool.spawn(move || {
            // Nobody is listening once the grid has closed.
            let _ = events.send(Event::Bred(number, plan.breed(seed, &cancel)));
        });
        order
    }
}

impl Order {
    pub fn deliver(&mut self, brood: Brood) {
        self.flames =
            brood.genomes().iter().map(|genome| (genome_id(genome), Arc::new(genome.clone()))).collect();
        self.brood = Some(brood);
    }
}

impl Drop for Order {
    fn drop(&mut self) {
        self.cancel.store(true, Ordering::Relaxed);
    }
}
