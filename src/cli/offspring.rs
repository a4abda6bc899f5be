//! What `random`, `mutate` and `cross` share: breeding flames with no population, and saving them.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::ensure;
use breed::evolve::{Rated, Request, Settings, Taste, children};
use engine::format::{PictureFormat, contact_sheet, genome_id, to_ron_list, write_picture};
use engine::genome::Genome;
use engine::render::{RenderOptions, render};
use rayon::prelude::*;

use super::breeding::{MutationArgs, PoolArgs};
use super::config::Config;
use super::input::Reader;
use super::{Common, output};

const TILE: [u32; 2] = [320, 240];
const TILE_QUALITY: f64 = 100.0;
/// A sheet of more would not fit in a JPEG's 65,535 pixels a side, or in much memory.
const MAX_TILES: u32 = 1000;

#[derive(clap::Args)]
pub struct OffspringArgs {
    /// How many flames to make
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..=100_000))]
    count: u32,
    /// A .ron or .flam3 file, a folder, or a .png or .jpg for a sheet of their pictures [default: print RON]
    #[arg(short, long, value_name = "OUT")]
    out: Option<PathBuf>,
}

// The flags of `mutate` and `cross`.
#[derive(clap::Args)]
pub struct ChildrenArgs {
    #[command(flatten)]
    pub offspring: OffspringArgs,
    #[command(flatten)]
    mutation: MutationArgs,
    #[command(flatten)]
    pool: PoolArgs,
    #[command(flatten)]
    pub reader: Reader,
}

impl ChildrenArgs {
    pub fn settings(&self) -> anyhow::Result<Settings> {
        let mut settings = self.pool.settings(&Config::load()?.thresholds, &self.reader.population)?;
        self.mutation.apply(&mut settings);
        Ok(settings)
    }
}

impl OffspringArgs {
    /// With no `parents`, makes founders.
    pub fn breed(
        &self,
        parents: Vec<Genome>,
        settings: &Settings,
        common: &Common,
    ) -> anyhow::Result<ExitCode> {
        let sheet = self.out.as_deref().filter(|path| PictureFormat::of(path).is_some());
        ensure!(sheet.is_none() || self.count <= MAX_TILES, "a sheet holds at most {MAX_TILES} flames");
        if let (None, Some(path)) = (sheet, &self.out) {
            output::check_genome_out(path)?;
        }
        let rated = |genome: Genome| Rated { id: genome_id(&genome), genome, rating: 5 };
        let parents: Vec<Rated> = parents.into_iter().map(rated).collect();
        let (count, seed) = (self.count as usize, common.seed());
        let flames = children(&Request {
            parents: &parents,
            seen: &[],
            taste: &Taste::default(),
            count,
            settings,
            seed,
        });
        let why = settings.shortfall();
        ensure!(!flames.is_empty(), "no flame could be made: {why}");

        let flames: Vec<(String, Genome)> =
            flames.into_iter().map(|flame| (genome_id(&flame), flame)).collect();
        match (sheet, &self.out) {
            (Some(path), _) => {
                let tiles = flames.par_iter().with_max_len(1).map(|(_, flame)| {
                    let picture = render(&flame.preview(TILE, TILE_QUALITY), &RenderOptions::seeded(seed));
                    picture.map(|picture| (picture, label(flame)))
                });
                write_picture(path, &contact_sheet(&tiles.collect::<Result<Vec<_>, _>>()?), None)?;
                output::print(path.display())?;
            }
            (None, Some(path)) => output::save_genomes(path, &flames)?,
            (None, None) => {
                let genomes: Vec<Genome> = flames.iter().map(|(_, flame)| flame.clone()).collect();
                output::print(to_ron_list(&genomes).trim_end())?;
            }
        }
        ensure!(
            flames.len() == count,
            "only {} of {count} different flames could be made: {why}",
            flames.len()
        );
        Ok(ExitCode::SUCCESS)
    }
}

fn label(flame: &Genome) -> String {
    let lineage = &flame.lineage;
    if lineage.parents.is_empty() {
        format!("{}, {}", lineage.family, lineage.style)
    } else {
        lineage.operator.clone()
    }
}
