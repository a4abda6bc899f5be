//! `flamebreed list`.

use std::cmp::Reverse;
use std::num::NonZeroUsize;
use std::process::ExitCode;

use breed::store::Population;
use serde::Serialize;

use super::config::Config;
use super::output::{complain, print, warn};
use super::population::{PopulationArgs, report_damage};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  flamebreed list
  flamebreed list --found 20
  flamebreed list --all --json | jq -r '.flames[] | select(.rating == 3) | .id'")]
pub struct Options {
    /// Lists every flame that has been shown, the best rated first
    #[arg(long)]
    all: bool,
    /// Lists the search's finds, or its best N, as `export --found` chooses them
    #[arg(long, value_name = "N", conflicts_with = "all")]
    found: Option<Option<NonZeroUsize>>,
    /// Prints JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    population: PopulationArgs,
}

#[derive(Serialize)]
struct Listed<'a> {
    id: &'a str,
    name: String,
    /// 0 for none.
    rating: u8,
}

pub fn run(options: Options, _: &super::Common) -> anyhow::Result<ExitCode> {
    let mut population = options.population.open(&Config::load()?)?;
    let (ids, lack) = match options.found {
        Some(count) => (
            population.found(count.map_or(usize::MAX, NonZeroUsize::get))?,
            "finds yet: run `flamebreed search`",
        ),
        None if options.all => (all(&population)?, "flames yet"),
        None => (population.favourites(), "favourites yet: rate a flame 4 or 5, or list with --all"),
    };
    report_damage(&mut population);
    let flames = Vec::from_iter(ids.iter().filter_map(|id| {
        let genome = population.genome(id).map_err(complain).ok()?;
        Some(Listed { id, name: population.name(id, &genome), rating: population.rating(id) })
    }));

    if options.json {
        print(serde_json::json!({ "flames": flames }))?;
    } else if ids.is_empty() {
        warn(format!("the population in {} has no {lack}", population.folder().display()));
    } else {
        for Listed { id, name, rating } in &flames {
            print(format!("{id}  {}  {name}", if *rating > 0 { rating.to_string() } else { "-".into() }))?;
        }
    }
    Ok(if flames.len() == ids.len() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// The favourites in their own order, then the rest by rating.
fn all(population: &Population) -> anyhow::Result<Vec<String>> {
    let mut others = population.ids()?;
    others.sort_by_key(|id| Reverse(population.rating(id)));
    Ok(breed::store::distinct(population.favourites().iter().chain(&others)))
}
