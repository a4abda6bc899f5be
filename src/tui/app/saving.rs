//! Renders and exports.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::mpsc::Receiver;

use anyhow::{Context, ensure};

use super::{App, Notice, Summary};
use crate::format::{unused_path, write_genomes, xml_losses};
use crate::genome::Genome;
use crate::store::Render;
use crate::tui::Event;
use crate::tui::work::Job;

impl App {
    pub fn queue_selected(&mut self, looped: bool) -> anyhow::Result<()> {
        let render = Render { id: self.selected()?, looped, ..Render::default() };
        if self.queue.jobs().any(|(queued, _)| *queued == render) {
            self.say("That is already in the queue.");
            return Ok(());
        }
        let job = self.job(render)?;
        self.population.queue_render(&job.render)?;
        self.queue.push(job);
        Ok(())
    }

    pub fn resume_renders(&mut self) {
        for render in self.population.queued_renders().to_vec() {
            match self.job(render.clone()) {
                Ok(job) => self.queue.push(job),
                Err(error) => {
                    self.setup.warnings.push(format!("A queued render cannot resume: {error:#}"));
                    // A flame that cannot be read now never will be; any other trouble may pass.
                    if self.population.genome(&render.id).is_err() {
                        self.setup
                            .warnings
                            .extend(self.population.finish_render(&render).err().map(|e| e.to_string()));
                    }
                }
            }
        }
        if !self.queue.is_empty() {
            self.say("Resuming the renders from last time.");
        }
    }

    fn job(&self, render: Render) -> anyhow::Result<Job> {
        let genome = (self.setup.finish)(self.population.genome(&render.id)?);
        let name = file_name(&render.id, &genome).to_owned();
        Ok(Job { render, genome, folder: self.out_folder()?, name, seed: self.setup.seed })
    }

    fn out_folder(&self) -> anyhow::Result<PathBuf> {
        let folder = &self.setup.out;
        std::fs::create_dir_all(folder).with_context(|| format!("Cannot create {}", folder.display()))?;
        Ok(folder.clone())
    }

    pub fn rendered(&mut self, render: &Render, outcome: anyhow::Result<PathBuf>) {
        self.queue.pop();
        let noted = self.population.finish_render(render);
        let outcome = outcome.context("The render failed").map(|path| self.announce("Rendered", vec![path]));
        self.report(outcome.and_then(|()| Ok(noted?)));
    }

    pub fn export_selected(&mut self) -> anyhow::Result<()> {
        let id = self.selected()?;
        let genome = self.population.genome(&id)?;
        self.export(file_name(&id, &genome), std::slice::from_ref(&genome))
    }

    pub fn export_favourites(&mut self) -> anyhow::Result<()> {
        let mut genomes = Vec::new();
        for id in self.population.favourites() {
            match self.population.genome(&id) {
                Ok(genome) => genomes.push(genome),
                Err(error) => self.setup.warnings.push(format!("Left out of the export: {error}")),
            }
        }
        ensure!(!genomes.is_empty(), "No favourites to export: rate a flame 4 or 5.");
        self.export("favourites", &genomes)
    }

    fn export(&mut self, name: &str, genomes: &[Genome]) -> anyhow::Result<()> {
        let folder = self.out_folder()?;
        let paths = ["ron", "flam3"].map(|extension| unused_path(&folder, name, extension));
        for path in &paths {
            write_genomes(path, genomes)?;
        }
        self.announce("Exported", paths.into());
        let losses: BTreeSet<_> = genomes.iter().flat_map(xml_losses).collect();
        if let Some(notice) = self.notice.as_mut().filter(|_| !losses.is_empty()) {
            notice.text += &format!(", which cannot keep {}", Vec::from_iter(losses).join(", "));
        }
        Ok(())
    }

    fn announce(&mut self, deed: &str, paths: Vec<PathBuf>) {
        let names: Vec<_> = paths.iter().map(|path| path.display().to_string()).collect();
        self.notice = Some(Notice { text: format!("{deed} {}", names.join(" and ")), is_error: false });
        self.summary.written.extend(paths);
    }

    /// Stops the renders, which stay queued for next time.
    pub(in crate::tui) fn close(mut self, inbox: &Receiver<Event>) -> Summary {
        self.queue.stop();
        for event in inbox.try_iter() {
            if let Event::Rendered(render, Ok(path)) = event {
                // If this is not noted, the worst that happens is a second render.
                let _ = self.population.finish_render(&render);
                self.summary.written.push(path);
            }
        }
        self.summary
    }
}

fn file_name<'a>(id: &'a str, genome: &'a Genome) -> &'a str {
    if genome.name.is_empty() { id } else { &genome.name }
}
