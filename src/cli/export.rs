//! `flamebreed export`.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::ensure;
use breed::evolve::groups::Group;
use breed::store::Population;
use engine::format::{Exhibit, is_gallery, write_gallery};
use engine::genome::Genome;
use engine::render::{Progress, RenderOptions, render};

use super::config::Config;
use super::output::{Outgoing, complain, print, save_genomes_as};
use super::population::{PopulationArgs, report_damage, resolve_all};
use super::program::ProgramArgs;
use super::progress;

/// A gallery's pictures keep their flames' shapes, within this size.
const GALLERY_SIZE: [u32; 2] = [800, 600];
const GALLERY_QUALITY: f64 = 150.0;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  flamebreed export -o favourites.flam3
  flamebreed export -o favourites.flame --program jwildfire
  flamebreed export -o gallery.html
  flamebreed export 3fa81c -o flame.ron
  flamebreed export --found 48 -o finds")]
pub struct Options {
    /// The flames to write: ids, their starts, or names
    #[arg(value_name = "ID")]
    ids: Vec<String>,
    /// Writes the search's best N finds, chosen to be unlike each other
    #[arg(long, value_name = "N", conflicts_with = "ids")]
    found: Option<NonZeroUsize>,
    /// Writes the flames of this set
    #[arg(long, value_name = "SET", conflicts_with_all = ["ids", "found"])]
    set: Option<String>,
    /// A .ron or .flam3 file, an .html gallery, - to print RON, or a folder that gets a file for each flame
    #[arg(short, long, value_name = "OUT")]
    out: PathBuf,
    #[command(flatten)]
    program: ProgramArgs,
    #[command(flatten)]
    population: PopulationArgs,
}

pub fn run(options: Options, common: &super::Common) -> anyhow::Result<ExitCode> {
    let extension = options.program.extension(&options.out, "ron")?;
    let mut population = options.population.open(&Config::load()?)?;
    let (ids, lack) = match options.found {
        Some(count) => (population.found(count.get())?, "finds yet: run `flamebreed search`"),
        None if let Some(set) = &options.set => (population.set(set)?, ""),
        None if options.ids.is_empty() => (population.favourites(), "favourites yet: rate a flame 4 or 5"),
        None => (resolve_all(&population, &options.ids)?, ""),
    };
    report_damage(&mut population);
    ensure!(!ids.is_empty(), "the population in {} has no {lack}", population.folder().display());

    let read = |id: &String| Some((id.clone(), population.named_genome(id).map_err(complain).ok()?));
    let flames: Vec<_> = ids.iter().filter_map(read).collect();
    let written = if flames.is_empty() {
        0
    } else if is_gallery(&options.out) && !options.out.is_dir() {
        let groups = if options.found.is_some() { population.map_of(&ids)? } else { Vec::new() };
        save_gallery(&options.out, &population, flames, &groups, common.seed())?
    } else {
        let outgoing = |(id, genome): (String, Genome)| Outgoing {
            shown_name: Some(population.name(&id, &genome)),
            stem: population.given_name(&id).unwrap_or(id),
            genome,
        };
        let flames: Vec<_> = flames.into_iter().map(outgoing).collect();
        save_genomes_as(&options.out, &flames, extension, options.program.program)?;
        flames.len()
    };
    Ok(if written == ids.len() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Returns how many of the flames could be drawn.
fn save_gallery(
    out: &Path,
    population: &Population,
    mut flames: Vec<(String, Genome)>,
    groups: &[Group],
    seed: u64,
) -> anyhow::Result<usize> {
    let group = |id: &String| groups.iter().position(|group| group.ids.contains(id));
    flames.sort_by_cached_key(|(id, _)| group(id));
    let (count, mut drawn, done) = (flames.len(), 0, Progress::default());
    let exhibits = flames.into_iter().filter_map(|(id, genome)| {
        let [width, height] = genome.size().map(f64::from);
        let shrink = (f64::from(GALLERY_SIZE[0]) / width).min(f64::from(GALLERY_SIZE[1]) / height);
        let size = [width, height].map(|side| (side * shrink).round().max(1.0) as u32);
        let picture = render(&genome.preview(size, GALLERY_QUALITY), &RenderOptions::seeded(seed));
        done.add(1.0 / count as f64);
        let picture = picture.map_err(|error| complain(format!("{id}: {error}"))).ok()?;
        drawn += 1;
        Some(Exhibit {
            name: population.name(&id, &genome),
            group: group(&id).map(|index| groups[index].name.clone()).unwrap_or_default(),
            rating: population.rating(&id),
            id,
            genome,
            picture,
        })
    });
    progress::watch("Drawing the gallery", || done.fraction(), || write_gallery(out, exhibits))?;
    print(out.display())?;
    Ok(drawn)
}
