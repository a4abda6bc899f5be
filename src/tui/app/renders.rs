//! The queue of renders, kept in step with the journal so that it outlives a run.

use std::path::PathBuf;
use std::sync::mpsc::Receiver;
use std::time::Duration;

use anyhow::Context;
use breed::store::Render;

use super::{App, Summary};
use crate::tui::Event;
use crate::tui::work::Job;

impl App {
    pub fn queue_render(&mut self, render: Render, estimate: Option<Duration>) -> anyhow::Result<()> {
        if self.queue.jobs().iter().skip(self.queue.is_stopping().into()).any(|job| job.render == render) {
            self.say("That is already in the queue.");
            return Ok(());
        }
        let job = Job { estimate, ..self.job(render)? };
        self.population.queue_render(&job.render)?;
        self.queue.push(job);
        self.start_render();
        Ok(())
    }

    pub fn cancel_render(&mut self, index: usize) -> anyhow::Result<()> {
        let job = self.queue.jobs().get(index).context("No render is queued.")?;
        self.population.cancel_render(&job.render)?;
        self.say(format!("Cancelled the render of {}.", job.name));
        self.queue.cancel(index);
        Ok(())
    }

    pub(super) fn resume_renders(&mut self) {
        for render in self.population.queued_renders().to_vec() {
            match self.job(render.clone()) {
                Ok(job) => self.queue.push(job),
                Err(error) => {
                    self.setup.warnings.push(format!("A queued render cannot resume: {error:#}"));
                    // A flame that cannot be read now never will be; any other trouble may pass.
                    if let Err(cause) = self.population.genome(&render.id) {
                        let noted = self.population.fail_render(&render, &cause.to_string());
                        self.setup.warnings.extend(noted.err().map(|error| error.to_string()));
                    }
                }
            }
        }
        self.start_render();
        if !self.queue.is_empty() {
            self.say("Resuming the renders from last time.");
        }
    }

    /// Starts the first job that the journal allows: it refuses one that keeps killing the program.
    fn start_render(&mut self) {
        while let Some(job) = self.queue.due() {
            match self.population.start_render(&job.render) {
                Ok(()) => self.queue.start(),
                Err(error) => {
                    self.setup.warnings.push(error.to_string());
                    self.queue.pop();
                }
            }
        }
    }

    fn job(&self, render: Render) -> anyhow::Result<Job> {
        let genome = (self.setup.finish)(self.population.named_genome(&render.id)?);

        let name = super::file_name(&render.id, &genome).to_owned();
        Ok(Job { render, genome, folder: self.out_folder()?, name, seed: self.setup.seed, estimate: None })
    }

    /// The running job has ended.
    pub fn rendered(&mut self, outcome: anyhow::Result<PathBuf>) {
        let cancelled = self.queue.is_stopping();
        let Some(Job { render, .. }) = self.queue.pop() else { return };
        let outcome = match outcome {
            Ok(path) => {
                self.announce("Rendered", vec![path]);
                self.population.finish_render(&render).map_err(Into::into)
            }
            Err(_) if cancelled => Ok(()),
            Err(error) => {
                let noted = self.population.fail_render(&render, &format!("{error:#}"));
                self.setup.warnings.extend(noted.err().map(|error| error.to_string()));
                Err(error.context("The render failed"))
            }
        };
        self.start_render();
        self.report(outcome);
    }

    /// Stops the renders, which stay queued for next time.
    pub(in crate::tui) fn close(mut self, inbox: &Receiver<Event>) -> Summary {
        let cancelled = self.queue.is_stopping();
        self.queue.stop();
        let ended = inbox
            .try_iter()
            .find_map(|event| if let Event::Rendered(outcome) = event { Some(outcome) } else { None });
        // If these are not noted, the worst that happens is a second render, or one attempt fewer.
        match self.queue.pop().zip(ended) {
            Some((job, Ok(path))) => {
                let _ = self.population.finish_render(&job.render);
                self.summary.written.push(path);
            }
            Some((job, Err(_))) if !cancelled => _ = self.population.queue_render(&job.render),
            _ => {}
        }
        self.summary
    }
}
