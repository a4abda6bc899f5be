//! `flamebreed list`.

use std::cmp::Reverse;
use std::num::NonZeroUsize;
use std::process::ExitCode;

use breed::judge::{Phrase, Traits};
use breed::store::{Population, distinct};
use serde::Serialize;

use super::config::Config;
use super::output::{complain, print, warn};
use super::population::{PopulationArgs, report_damage};

const NO_FINDS: &str = "finds yet: run `flamebreed search`";

#[derive(clap::Args)]
#[command(after_help = "Examples:
  flamebreed list
  flamebreed list --found 20
  flamebreed list --all --words 'autumn leaves' | head
  flamebreed list --all --json | jq -r '.flames[] | select(.rating == 3) | .id'")]
pub struct Options {
    /// Lists every flame that has been shown, the best rated first
    #[arg(long)]
    all: bool,
    /// Lists the search's finds, or its best N, as `export --found` chooses them
    #[arg(long, value_name = "N", conflicts_with = "all")]
    found: Option<Option<NonZeroUsize>>,
    /// Lists the flames of this set
    #[arg(long, value_name = "SET", conflicts_with_all = ["all", "found"])]
    set: Option<String>,
    /// Lists the flames that look most like what the words say first
    #[arg(long, value_name = "TEXT", value_parser = super::breeding::words)]
    words: Option<Phrase>,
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
    /// Empty for a flame that was not bred here.
    family: String,
    date: Option<String>,
}

/// Puts the best fit first, and warns if even that is a poor one.
fn sort_by_fit(flames: &mut [(String, Option<Traits>)], words: &Phrase) {
    let meaning = |(_, traits): &(String, Option<Traits>)| traits.as_ref()?.meaning.clone();
    let fit = |flame: &_| meaning(flame).map_or(f32::MIN, |meaning| words.fit(&meaning));
    flames.sort_by(|a, b| fit(b).total_cmp(&fit(a)));
    words.complaint().into_iter().for_each(warn);
    if !flames.is_empty() && !flames.iter().filter_map(meaning).any(|meaning| words.is_met_by(&meaning)) {
        warn(format!("none of these flames looks much like \"{}\"", words.text));
    }
}

pub fn run(options: Options, _: &super::Common) -> anyhow::Result<ExitCode> {
    let mut population = options.population.open(&Config::load()?)?;
    let count = options.found.flatten().map_or(usize::MAX, NonZeroUsize::get);
    let (mut ids, lack) = match (options.found, &options.words) {
        (Some(_), Some(words)) => {
            let finds = population.offered()?.into_iter();
            let mut finds: Vec<_> = finds.map(|find| (find.id, Some(find.traits))).collect();
            sort_by_fit(&mut finds, words);
            (population.pin(distinct(finds.iter().map(|(id, _)| id)).iter(), count), NO_FINDS)
        }
        (Some(_), None) => (population.found(count)?, NO_FINDS),
        _ if let Some(set) = &options.set => (population.set(set)?, ""),
        _ if options.all => (all(&population)?, "flames yet"),
        _ => (population.favourites(), "favourites yet: rate a flame 4 or 5, or list with --all"),
    };
    // This also names them all at once.
    let traits = population.traits(&ids);
    if let (None, Some(words)) = (options.found, &options.words) {
        let mut flames: Vec<_> = ids.into_iter().zip(traits).collect();
        sort_by_fit(&mut flames, words);
        ids = flames.into_iter().map(|(id, _)| id).collect();
    }
    report_damage(&mut population);
    let flames = Vec::from_iter(ids.iter().filter_map(|id| {
        let genome = population.genome(id).map_err(complain).ok()?;
        let name = population.name(id, &genome);
        Some(Listed {
            id,
            name,
            rating: population.rating(id),
            family: genome.lineage.family,
            date: population.date(id),
        })
    }));

    if options.json {
        print(serde_json::json!({ "flames": flames }))?;
    } else if ids.is_empty() {
        warn(format!("the population in {} has no {lack}", population.folder().display()));
    } else {
        for Listed { id, name, rating, .. } in &flames {
            print(format!("{id}  {}  {name}", if *rating > 0 { rating.to_string() } else { "-".into() }))?;
        }
    }
    Ok(if flames.len() == ids.len() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// The favourites in their own order, then the rest by rating.
fn all(population: &Population) -> anyhow::Result<Vec<String>> {
    let mut others = population.ids()?;
    others.sort_by_key(|id| Reverse(population.rating(id)));
    Ok(distinct(population.favourites().iter().chain(&others)))
}
