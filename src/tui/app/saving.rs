//! Exports.

use std::collections::BTreeSet;
use std::path::PathBuf;

use anyhow::{Context, ensure};
use engine::format::{claim_path, set_shown_name, to_xml, write_genomes, xml_losses};
use engine::genome::Genome;

use super::{App, Source, file_name};

impl App {
    pub(super) fn out_folder(&self) -> anyhow::Result<PathBuf> {
        let folder = &self.setup.out;
        std::fs::create_dir_all(folder).with_context(|| format!("Cannot create {}", folder.display()))?;
        Ok(folder.clone())
    }

    pub fn export_flame(&mut self, id: &str) -> anyhow::Result<()> {
        let genome = self.population.named_genome(id)?;
        let stem = file_name(id, &genome).to_owned();
        self.export(&stem, &[(id.into(), genome)])
    }

    /// The selected flame in the form in which flames are traded.
    pub fn xml_to_copy(&mut self) -> anyhow::Result<String> {
        let id = self.selected()?;
        let genomes = [self.for_xml(&id, self.population.named_genome(&id)?)];
        self.say(format!("Sent {} to the clipboard as XML", self.name(&id)));
        self.name_losses(&genomes);
        Ok(to_xml(&genomes))
    }

    /// Exports the set on show, or else the favourites.
    pub fn export_favourites(&mut self) -> anyhow::Result<()> {
        let (name, ids) = match &self.list.source {
            Source::Set(set) => (set.clone(), self.population.set(set)?),
            _ => ("favourites".into(), self.population.favourites()),
        };
        let mut flames = Vec::new();
        for id in ids {
            match self.population.named_genome(&id) {
                Ok(genome) => flames.push((id, genome)),
                Err(error) => self.setup.warnings.push(format!("Left out of the export: {error}")),
            }
        }
        ensure!(!flames.is_empty(), "No favourites to export: rate a flame 4 or 5.");
        self.export(&name, &flames)
    }

    /// Other programs list flames by name, so XML carries the one that the grid shows.
    fn for_xml(&self, id: &str, mut genome: Genome) -> Genome {
        let name = self.population.name(id, &genome);
        set_shown_name(&mut genome, &name);
        genome
    }

    /// `flames` are ids with their genomes.
    fn export(&mut self, name: &str, flames: &[(String, Genome)]) -> anyhow::Result<()> {
        let folder = self.out_folder()?;
        let paths = ["ron", "flam3"].map(|extension| claim_path(&folder, name, extension));
        let ron: Vec<_> = flames.iter().map(|(_, genome)| genome.clone()).collect();
        let xml: Vec<_> = flames.iter().map(|(id, genome)| self.for_xml(id, genome.clone())).collect();
        write_genomes(&paths[0], &ron)?;
        write_genomes(&paths[1], &xml)?;
        self.announce("Exported", paths.iter().map(|path| path.to_path_buf()).collect());
        self.name_losses(&xml);
        Ok(())
    }

    /// Adds to the news what XML cannot hold.
    fn name_losses(&mut self, genomes: &[Genome]) {
        let losses: BTreeSet<_> = genomes.iter().flat_map(xml_losses).collect();
        if let Some(notice) = self.notice.as_mut().filter(|_| !losses.is_empty()) {
            notice.text += &format!(", which cannot keep {}", Vec::from_iter(losses).join(", "));
        }
    }

    pub(super) fn announce(&mut self, deed: &str, paths: Vec<PathBuf>) {
        let names: Vec<_> = paths.iter().map(|path| path.display().to_string()).collect();
        self.say(format!("{deed} {}", names.join(" and ")));
        self.summary.written.extend(paths);
    }
}
