//! Everything slow, on threads of its own, so that keys never wait. Each kind of work has its own
//! pool: in a shared one a thumbnail would queue behind a poster.

mod breeder;
mod images;
mod marks;
mod player;
mod queue;
pub mod sizing;
mod stages;
mod task;

pub use breeder::{BreedJob, Breeder};
pub use images::{ImageRenderer, ImageRequest, ImageState};
pub use marks::Mark;
pub use player::{Frame, Player, Surface};
pub use queue::{Job, Queue};
pub use stages::Detail;
pub use task::BackgroundTask;

use rayon::{ThreadPool, ThreadPoolBuilder};

/// As many threads as `--threads` allows, each of which first calls `prepare`.
fn pool(prepare: fn()) -> anyhow::Result<ThreadPool> {
    let builder = ThreadPoolBuilder::new().num_threads(rayon::current_num_threads());
    Ok(builder.start_handler(move |_| prepare()).build()?)
}
