//! The queue of full-quality renders, which outlives a run.

use super::error::{Result, StoreError};
use super::event::{Event, Render};
use super::population::Population;

/// A render that has taken the program down this many times is not tried again.
const MAX_ATTEMPTS: usize = 2;

impl Population {
    /// Notes that a render is wanted. Queuing a started render again says that it was stopped on
    /// purpose, so that the attempt does not count against it.
    pub fn queue_render(&mut self, render: &Render) -> Result<()> {
        self.keep(&render.id)?;
        self.record(Event::Queue(render.clone()))
    }

    /// Notes that a render begins. If the program has died during it too often, records it as failed
    /// instead, and returns [`StoreError::RenderKeepsDying`].
    pub fn start_render(&mut self, render: &Render) -> Result<()> {
        if self.history().started.iter().filter(|started| *started == render).count() < MAX_ATTEMPTS {
            return self.record(Event::Start(render.clone()));
        }
        let error = StoreError::RenderKeepsDying(render.id.clone());
        self.fail_render(render, &error.to_string())?;
        Err(error)
    }

    pub fn finish_render(&mut self, render: &Render) -> Result<()> {
        self.record(Event::Dequeue(render.clone()))
    }

    /// Takes a render off the queue, or off the list of failures.
    pub fn cancel_render(&mut self, render: &Render) -> Result<()> {
        self.record(Event::Cancel(render.clone()))
    }

    pub fn fail_render(&mut self, render: &Render, cause: &str) -> Result<()> {
        self.record(Event::Fail { render: render.clone(), cause: cause.to_owned() })
    }

    /// The renders that were queued and have not ended, the oldest first.
    pub fn queued_renders(&self) -> &[Render] {
        &self.history().renders
    }

    /// The renders that failed, with the cause of each, the oldest first.
    pub fn failed_renders(&self) -> &[(Render, String)] {
        &self.history().failures
    }

    fn record(&mut self, event: Event) -> Result<()> {
        self.journal.append(|_| vec![event]).map(drop)
    }
}
