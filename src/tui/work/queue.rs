//! Full-quality pictures and loops, rendered one after another at low priority.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use breed::animate::write_loop;
use breed::store::Render;
use engine::format::{claim_path, write_picture};
use engine::genome::Genome;
use engine::render::{Progress, RenderOptions, render_with};
use rayon::ThreadPool;

use super::sizing::sized;
use crate::tui::Event;

/// A loop is at most this many pixels along its longer side.
const LOOP_SIDE: f64 = 640.0;

/// Before this much of a render is done, its pace says little.
const MIN_FRACTION: f64 = 0.02;

/// One file to make.
#[derive(Clone)]
pub struct Job {
    pub render: Render,
    pub genome: Genome,
    pub folder: PathBuf,
    /// The file's name, without an extension.
    pub name: String,
    pub seed: u64,
    pub estimate: Option<Duration>,
}

struct Running {
    progress: Arc<Progress>,
    since: Instant,
    thread: JoinHandle<()>,
}

/// The first job runs once it is started, and ends with [`Event::Rendered`].
pub struct Queue {
    pool: Arc<ThreadPool>,
    events: Sender<Event>,
    jobs: VecDeque<Job>,
    running: Option<Running>,
}

impl Queue {
    pub fn new(events: Sender<Event>) -> anyhow::Result<Self> {
        Ok(Self {
            pool: Arc::new(super::pool(yield_to_other_threads)?),
            events,
            jobs: VecDeque::new(),
            running: None,
        })
    }

    pub fn push(&mut self, job: Job) {
        self.jobs.push_back(job);
    }

    /// The job that could start now.
    pub fn due(&self) -> Option<&Job> {
        self.jobs.front().filter(|_| self.running.is_none())
    }

    pub fn start(&mut self) {
        let Some(job) = self.due().cloned() else { return };
        let progress = Arc::new(Progress::default());
        let (pool, events, watched) = (self.pool.clone(), self.events.clone(), progress.clone());
        let thread = std::thread::spawn(move || {
            // Nobody is listening once the grid has closed.
            let _ = events.send(Event::Rendered(pool.install(|| job.run(&watched))));
        });
        self.running = Some(Running { progress, since: Instant::now(), thread });
    }

    /// Takes off the first job, which has ended or cannot start.
    pub fn pop(&mut self) -> Option<Job> {
        self.running = None;
        self.jobs.pop_front()
    }

    /// A running job stays until it has stopped.
    pub fn cancel(&mut self, index: usize) {
        match &self.running {
            Some(running) if index == 0 => running.progress.cancel(),
            _ => drop(self.jobs.remove(index)),
        }
    }

    /// Whether the first job has been cancelled.
    pub fn is_stopping(&self) -> bool {
        self.running.as_ref().is_some_and(|running| running.progress.is_cancelled())
    }

    pub fn jobs(&self) -> &VecDeque<Job> {
        &self.jobs
    }

    /// How much of the first job is done.
    pub fn fraction(&self) -> f64 {
        self.running.as_ref().map_or(0.0, |running| running.progress.fraction())
    }

    /// The time that a job still needs, if anything is known of it.
    pub fn time_left(&self, index: usize) -> Option<Duration> {
        match (&self.running, self.fraction()) {
            (Some(running), done @ MIN_FRACTION..) if index == 0 => {
                Some(running.since.elapsed().mul_f64(1.0 / done - 1.0))
            }
            _ => self.jobs.get(index)?.estimate,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.jobs.is_empty()
    }

    /// Cancels the running job and waits for it, so that no half-written file is left.
    pub fn stop(&mut self) {
        if let Some(running) = self.running.take() {
            running.progress.cancel();
            // A panic there has already ended the program.
            let _ = running.thread.join();
        }
    }
}

impl Job {
    pub fn size(&self) -> [u32; 2] {
        self.render.size.unwrap_or(self.genome.size())
    }
    fn run(&self, progress: &Progress) -> anyhow::Result<PathBuf> {
        let path = |extension| claim_path(&self.folder, &self.name, extension);
        if self.render.looped {
            let size = self.genome.size().map(f64::from);
            let size =
                size.map(|side| (side * LOOP_SIDE / size[0].max(size[1]).max(LOOP_SIDE)).ceil() as u32);
            let path = path("gif");
            write_loop(&self.genome, &path, size, progress)?;
            return Ok(path.to_path_buf());
        }
        let mut options = RenderOptions::seeded(self.seed);
        options.transparent = self.render.transparent;
        options.clean = true;
        let genome = sized(self.genome.clone(), self.size(), self.render.fill);
        let picture = render_with(&genome, &options, progress)?;
        let path = path("png");
        write_picture(&path, &picture, Some(&genome))?;
        Ok(path.to_path_buf())
    }
}

/// Only Linux gives each thread a priority of its own; elsewhere this would slow the UI too.
fn yield_to_other_threads() {
    #[cfg(target_os = "linux")]
    let _ = rustix::process::nice(10);
}
