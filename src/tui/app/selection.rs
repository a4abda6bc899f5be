//! Choosing which flames are listed and which is selected, and rating it.

use anyhow::{Context, ensure};
use engine::genome::{Genome, Lineage};

use super::{App, Jump, Source, family};

/// How many lookalikes are listed.
const LIKEST: usize = 48;

impl App {
    /// The selected flame's id.
    pub fn selected(&self) -> anyhow::Result<String> {
        self.list.selected().cloned().context("There is no flame here. Press n for some.")
    }

    /// In one line, up and down go to the flame before and the flame after.
    pub fn go(&mut self, jump: Jump, in_one_line: bool) {
        let jump = match jump {
            Jump::Rows(count) if in_one_line => Jump::Flames(count),
            jump => jump,
        };
        let tiling = self.tiling();
        self.list.go(jump, &tiling);
    }

    pub fn go_back(&mut self) -> anyhow::Result<()> {
        if self.population.back()? {
            self.show_generation();
        } else {
            self.say("This is the first generation.");
        }
        Ok(())
    }

    /// Leaves the innermost thing that can be left.
    pub fn cancel(&mut self) {
        if self.breeding.abandon() || self.mate.take().is_some() {
            return;
        }
        if self.list.behind.is_none() && self.setup.settings.wish.words.is_some() {
            self.wish().words = None;
            self.say("New flames no longer follow the words.");
        } else if self.list.behind.is_none() && !self.setup.settings.wish.is_empty() {
            self.wish().pictures.clear();
            self.say("New flames no longer follow the picture.");
        }
        self.list.close();
    }

    pub fn rate(&mut self, rating: impl Fn(u8) -> u8) -> anyhow::Result<()> {
        let id = self.selected()?;
        self.refresh()?;
        let before = self.population.rating(&id);
        self.population.rate(&id, rating(before)).context("The rating was not saved")?;
        Ok(())
    }

    /// Takes in what other programs have saved. If the population has been deleted, saves the flames on
    /// show again with their ratings, and returns true.
    pub(super) fn refresh(&mut self) -> anyhow::Result<bool> {
        let known = |id: &String| Some((self.genomes.get(id)?.clone().ok()?, self.population.rating(id)));
        let shown: Vec<_> = self.list.ids.iter().filter_map(known).collect();
        if !self.population.refresh()? || self.population.generation().number > 0 || self.generation == 0 {
            return Ok(false);
        }
        let (genomes, ratings): (Vec<_>, Vec<_>) =
            shown.iter().map(|(genome, rating)| (Genome::clone(genome), *rating)).unzip();
        let selected = self.selected().unwrap_or_default();
        for (id, rating) in
            self.population.import(&genomes)?.iter().zip(ratings).filter(|(_, rating)| *rating > 0)
        {
            self.population.rate(id, rating)?;
        }
        self.show_generation();
        self.list.select(&selected);
        // This says what the store's own warning does, and what was done about it.
        self.population.take_warnings();
        let folder = self.population.folder().display();
        self.setup.warnings.push(format!(
            "The population was deleted. Only the flames on show are saved again, in {folder}"
        ));
        Ok(true)
    }

    /// Puts a changed copy of a flame in its place, with its rating and its name. Returns the copy's id.
    pub fn keep(&mut self, id: &str, changed: &Genome, how: &str) -> anyhow::Result<String> {
        let lineage = Lineage { parents: vec![id.into()], operator: how.into(), ..changed.lineage.clone() };
        let child = Genome { lineage, ..changed.clone() };
        let kept = self.population.replace(id, &child)?;
        if self.list.is_shelf() {
            self.list.replace(id, &kept);
            self.plan_ahead();
        } else {
            if !self.population.generation().flames.contains(&kept) {
                self.population.import(&[child])?;
            }
            self.show_generation();
        }
        self.list.select(&kept);
        self.say("Kept, in the original's place. The original is in its family tree.");
        self.summary.kept.push(kept.clone());
        self.summary.kept.dedup();
        Ok(kept)
    }

    pub fn show_finds(&mut self) -> anyhow::Result<()> {
        if matches!(self.list.source, Source::Map(_) | Source::Group(_)) {
            let page = self.tiling().page();
            let more = self.list.first + page < self.list.ids.len();
            self.list.first = if more { self.list.first + page } else { 0 };
            self.list.cursor = self.list.first;
            self.list.renew();
            return Ok(());
        }
        // A running search may have evicted a group's first find already.
        let mut groups = self.population.map()?;
        groups.retain(|group| !self.population.pin(group.ids.iter().take(1), 1).is_empty());
        if groups.is_empty() {
            self.say("No finds yet: leave `flamebreed search` running for a while.");
        } else {
            let leaders = groups.iter().map(|group| group.ids[0].clone()).collect();
            self.list.open(Source::Map(groups), leaders);
        }
        Ok(())
    }

    /// Shows all the finds of the map's selected group.
    pub fn open_group(&mut self) {
        if let Some(group) = self.list.group_of(self.list.selected().map_or("", |id| id)).cloned() {
            let ids = self.population.pin(group.ids.iter(), usize::MAX);
            self.list.open(Source::Group(group), ids);
        }
    }

    pub fn show_likest(&mut self) -> anyhow::Result<()> {
        let id = self.selected()?;
        let likest = match self.list.stacks.get(&id) {
            Some(twins) => [id].iter().chain(twins).cloned().collect(),
            None => self.population.likest(&id, LIKEST)?,
        };
        self.list.open(Source::Likest, likest);
        Ok(())
    }

    pub fn show_family(&mut self) -> anyhow::Result<()> {
        let id = self.selected()?;
        let (ids, branches) = family::tree(&id, |id| {
            self.population.genome(id).ok().map(|genome| (self.label(id, &genome), genome.lineage))
        });
        ensure!(!ids.is_empty(), "This flame cannot be read, so its parents are unknown.");
        self.list.open(Source::Family(branches), ids);
        Ok(())
    }

    /// Goes to the generation that showed the selected flame, or else brings the flame to this one.
    pub fn return_to_ancestor(&mut self) -> anyhow::Result<()> {
        let id = self.selected()?;
        self.population.revisit(&id)?;
        if !self.population.generation().flames.contains(&id) {
            self.population.import(&[self.population.genome(&id)?])?;
        }
        self.show_generation();
        self.list.select(&id);
        Ok(())
    }
}
