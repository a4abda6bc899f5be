//! Full-quality pictures and loops, rendered one after another at low priority.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{Sender, channel};
use std::thread::JoinHandle;

use crate::animate::write_loop;
use crate::format::{unused_path, write_picture};
use crate::genome::Genome;
use crate::render::{Progress, RenderOptions, render_with};
use crate::store::Render;
use crate::tui::Event;

/// A loop is at most this many pixels along its longer side.
const LOOP_SIDE: f64 = 640.0;

/// One file to make.
pub struct Job {
    pub render: Render,
    pub genome: Genome,
    pub folder: PathBuf,
    /// The file's name, without an extension.
    pub name: String,
    pub seed: u64,
}

/// Each job ends, in order, with [`Event::Rendered`].
pub struct Queue {
    jobs: Sender<(Job, Arc<Progress>)>,
    waiting: VecDeque<(Render, Arc<Progress>)>,
    worker: JoinHandle<Option<()>>,
}

impl Queue {
    pub fn start(events: Sender<Event>) -> anyhow::Result<Self> {
        let pool = super::pool(yield_to_other_threads)?;
        let (jobs, inbox) = channel::<(Job, Arc<Progress>)>();
        let worker = std::thread::spawn(move || {
            inbox.iter().try_for_each(|(job, progress)| {
                let outcome = pool.install(|| job.run(&progress));
                events.send(Event::Rendered(job.render, outcome)).ok()
            })
        });
        Ok(Self { jobs, waiting: VecDeque::new(), worker })
    }

    pub fn push(&mut self, job: Job) {
        let (render, progress) = (job.render.clone(), Arc::new(Progress::default()));
        if self.jobs.send((job, progress.clone())).is_ok() {
            self.waiting.push_back((render, progress));
        }
    }

    /// Takes off the job that has just ended.
    pub fn pop(&mut self) {
        self.waiting.pop_front();
    }

    /// The unfinished jobs, with how much of each is done.
    pub fn jobs(&self) -> impl ExactSizeIterator<Item = (&Render, f64)> {
        self.waiting.iter().map(|(render, progress)| (render, progress.fraction()))
    }

    pub fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }

    /// Cancels the jobs and waits for them, so that no half-written file is left.
    pub fn stop(self) {
        self.waiting.iter().for_each(|(_, progress)| progress.cancel());
        drop(self.jobs);
        // A panic there has already ended the program.
        let _ = self.worker.join();
    }
}

impl Job {
    fn run(&self, progress: &Progress) -> anyhow::Result<PathBuf> {
        let path = |extension| unused_path(&self.folder, &self.name, extension);
        if self.render.looped {
            let size = self.genome.size().map(f64::from);
            let size =
                size.map(|side| (side * LOOP_SIDE / size[0].max(size[1]).max(LOOP_SIDE)).ceil() as u32);
            let path = path("gif");
            write_loop(&self.genome, &path, size, progress)?;
            return Ok(path);
        }
        let picture = render_with(&self.genome, &RenderOptions::seeded(self.seed), progress)?;
        let path = path("png");
        write_picture(&path, &picture, Some(&self.genome))?;
        Ok(path)
    }
}

/// Only Linux gives each thread a priority of its own; elsewhere this would slow the UI too.
fn yield_to_other_threads() {
    #[cfg(target_os = "linux")]
    let _ = rustix::process::nice(10);
}
