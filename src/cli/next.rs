//! `flamebreed next`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::atomic::AtomicBool;

use breed::evolve::Settings;
use breed::plan::{Parents, Plan};
use breed::store::{Population, TOP_RATING};
use engine::format::write_picture;
use engine::genome::Genome;
use engine::render::{RenderOptions, render};
use rayon::prelude::*;
use serde_json::json;

use super::breeding::{BreedingArgs, MutationArgs};
use super::config::{Config, MAX_FLAMES};
use super::input::Reader;
use super::output::print;
use super::population::report_damage;

const THUMBNAIL: [u32; 2] = [320, 240];
const THUMBNAIL_QUALITY: f64 = 80.0;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  flamebreed next --thumbs thumbs
  flamebreed next --rate 3fa81c=5 --rate 90be27=1 --json
  flamebreed next sheep/*.flam3 --dir sheep-population")]
pub struct Options {
    /// Flames that join the population and breed too; on an empty one they lead the first generation
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// First rates a flame from 1 to 5, or clears its rating with 0; the start of an id is enough
    #[arg(long, value_name = "ID=N", value_parser = rating)]
    rate: Vec<(String, u8)>,
    /// Makes a fresh random generation, whatever is rated
    #[arg(long, conflicts_with = "files")]
    fresh: bool,
    /// How many flames to breed [default: 12]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=MAX_FLAMES as i64))]
    count: Option<u16>,
    /// Writes each flame's picture to ID.png in this folder, 320x240
    #[arg(long, value_name = "DIR")]
    thumbs: Option<PathBuf>,
    /// Prints JSON
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    reader: Reader,
    #[command(flatten)]
    breeding: BreedingArgs,
    #[command(flatten)]
    mutation: MutationArgs,
}

fn rating(text: &str) -> Result<(String, u8), String> {
    let (id, rating) = text.rsplit_once('=').ok_or("write it as ID=N, such as 3fa81c=5")?;
    let rating = rating.trim().parse().ok().filter(|rating| *rating <= TOP_RATING);
    Ok((id.trim().to_owned(), rating.ok_or("a rating is from 1 to 5, or 0 to clear it")?))
}

pub fn run(options: Options, common: &super::Common) -> anyhow::Result<ExitCode> {
    let config = Config::load()?;
    let mut population = options.reader.population.open(&config)?;
    let mut settings = options.breeding.settings(&config.thresholds, &options.reader.population)?;
    options.mutation.apply(&mut settings);
    settings.palettes.extend(population.palettes());
    report_damage(&mut population);

    // Every id is checked before anything is saved.
    let ratings = options.rate.iter().map(|(id, rating)| Ok((population.resolve(id)?, *rating)));
    let ratings: Vec<_> = ratings.collect::<anyhow::Result<_>>()?;
    let batch = options.reader.read(&options.files);
    let (code, joining) = (batch.exit_code(), batch.genomes());
    if joining.is_empty() && !options.files.is_empty() {
        return Ok(ExitCode::FAILURE);
    }
    for (id, rating) in ratings {
        population.rate(&id, rating)?;
    }

    let (count, seed) = (options.count.map_or(config.grid.count, usize::from), common.seed());
    let bred = breed(&mut population, &settings, count, options.fresh, joining, seed);
    report_damage(&mut population);
    bred?;

    let generation = population.generation();
    let flames = generation.flames.iter().map(|id| Ok((id.as_str(), population.genome(id)?)));
    let flames: Vec<_> = flames.collect::<anyhow::Result<_>>()?;
    // The generation is saved by now, so it is printed even if its pictures cannot be.
    let drawn = options.thumbs.map(|folder| write_thumbnails(&folder, &flames, seed));
    print(if options.json {
        as_json(generation.number, &flames)
    } else {
        as_text(generation.number, &flames)
    })?;
    drawn.transpose()?;
    Ok(code)
}

fn breed(
    population: &mut Population,
    settings: &Settings,
    count: usize,
    fresh: bool,
    mut joining: Vec<Genome>,
    seed: u64,
) -> anyhow::Result<()> {
    let parents = match (fresh, &joining[..]) {
        (true, _) => Parents::Fresh,
        (false, []) => Parents::Rated,
        (false, flames) => Parents::Chosen([population.add(flames)?, population.liked()].concat()),
    };
    if population.generation().number > 0 {
        joining.clear();
    }
    let plan = Plan::new(population, settings, count.saturating_sub(joining.len()), parents);
    let mut offspring = plan.breed(seed, &AtomicBool::new(false));
    offspring.lead_with(joining);
    Ok(offspring.save(population)?)
}

fn write_thumbnails(folder: &Path, flames: &[(&str, Genome)], seed: u64) -> anyhow::Result<()> {
    flames.par_iter().with_max_len(1).try_for_each(|(id, genome)| {
        let picture = render(&genome.preview(THUMBNAIL, THUMBNAIL_QUALITY), &RenderOptions::seeded(seed))?;
        Ok(write_picture(&folder.join(format!("{id}.png")), &picture, Some(genome))?)
    })
}

fn as_json(number: u64, flames: &[(&str, Genome)]) -> String {
    let flame = |(id, Genome { lineage, .. }): &(&str, Genome)| json!({ "id": id, "parents": lineage.parents, "operator": lineage.operator });
    json!({ "generation": number, "flames": flames.iter().map(flame).collect::<Vec<_>>() }).to_string()
}

fn as_text(number: u64, flames: &[(&str, Genome)]) -> String {
    let mut text = format!("Generation {number}");
    for (id, Genome { lineage, name, .. }) in flames {
        let about = match (&lineage.parents[..], lineage.family.as_str()) {
            ([], "") => name.clone(),
            ([], family) => family.to_owned(),
            (parents, _) => format!("{} of {}", lineage.operator, parents.join(" and ")),
        };
        text += format!("\n{id}  {}", engine::format::plain(&about)).trim_end();
    }
    text
}
