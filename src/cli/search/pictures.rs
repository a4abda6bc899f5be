//! What a search leaves to look at: a contact sheet, and full renders of the best.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

use breed::evolve::groups::Group;
use breed::store::Population;
use engine::format::{claim_path, contact_sheet, write_picture};
use engine::render::{Progress, RenderError, RenderOptions, render, render_with};
use rayon::prelude::*;

use crate::cli::config;
use crate::cli::progress::watch;

pub const ON_SHEET: usize = 48;
const TILE: [u32; 2] = [256, 192];
const TILE_QUALITY: f64 = 60.0;

pub struct RenderContext<'a> {
    pub population: &'a Population,
    pub folder: PathBuf,
    pub seed: u64,
}

impl RenderContext<'_> {
    /// Each tile is labelled with the start of its id, and marked if it is new. The first of a group has its name.
    pub fn sheet(
        &self,
        groups: &[Group],
        shard: Option<u64>,
        files: &mut Vec<PathBuf>,
    ) -> anyhow::Result<()> {
        let members: Vec<_> =
            groups.iter().flat_map(|group| group.ids.iter().map(move |id| (group, id))).collect();
        let tiles = members.into_par_iter().with_max_len(1).map(|(group, id)| {
            let genome = self.population.genome(id)?;
            let picture = render(&genome.preview(TILE, TILE_QUALITY), &RenderOptions::seeded(self.seed))?;
            let mark = if group.new.contains(id) { "new " } else { "" };
            let name = if *id == group.ids[0] { &group.name } else { "" };
            Ok((picture, format!("{id:.6} {mark}{name}")))
        });
        let tiles: Vec<_> = tiles.collect::<anyhow::Result<_>>()?;
        if !tiles.is_empty() {
            let sheet = contact_sheet(&tiles);
            let name = shard.map_or("found".into(), |shard| format!("found-shard{shard}"));
            let path = claim_path(&self.folder, &name, "png");
            write_picture(&path, &sheet, None)?;
            files.push(path.to_path_buf());
        }
        Ok(())
    }

    /// Renders each to `ID.png`, until `stop` is set.
    pub fn render(
        &self,
        ids: &[String],
        finish: config::Render,
        stop: &AtomicBool,
        files: &mut Vec<PathBuf>,
    ) -> anyhow::Result<()> {
        for id in ids.iter().take_while(|_| !stop.load(Ordering::Relaxed)) {
            let (genome, progress) = (finish.apply(self.population.genome(id)?), Progress::default());
            let poll = || {
                if stop.load(Ordering::Relaxed) {
                    progress.cancel();
                }
                progress.fraction()
            };
            let mut options = RenderOptions::seeded(self.seed);
            options.clean = true;
            let picture = watch(id, poll, || render_with(&genome, &options, &progress));
            if !matches!(picture, Err(RenderError::Cancelled)) {
                let path = claim_path(&self.folder, id, "png");
                write_picture(&path, &picture?, Some(&genome))?;
                files.push(path.to_path_buf());
            }
        }
        Ok(())
    }
}
