//! `flamebreed search`.

mod pictures;
mod status;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use breed::evolve::Parent;
use breed::search::{Budget, SearchSettings, Tally, search};
use engine::format::genome_id;
use rayon::prelude::*;
use serde_json::json;

use self::pictures::{ON_SHEET, RenderContext};
use self::status::Status;
use super::breeding::BreedingArgs;
use super::config::Config;
use super::input::Reader;
use super::output::print;
use super::population::report_damage;
use super::signals::stop_flag;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("budget").args(["time", "count"]).multiple(true))]
#[command(after_help = "Examples:
  flamebreed search --for 8h
  flamebreed search --for 1m --words 'frozen waterfall'
  flamebreed search --for 10m --from mine.flam3 --render 5
  flamebreed search --for 8h --seed 1 --shard 3/16 --dir shards/3")]
pub struct Options {
    /// Stops after this long, such as 90s, 20m or 8h
    #[arg(long = "for", value_name = "TIME", value_parser = humantime::parse_duration)]
    time: Option<Duration>,
    /// Stops after trying this many candidates
    #[arg(long, value_name = "N")]
    count: Option<u64>,
    /// Searches around the flames in these files
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with_all = ["random_only", "family"])]
    from: Vec<PathBuf>,
    /// Only draws random flames, and never breeds from its finds
    #[arg(long)]
    random_only: bool,
    /// Makes this job I of N, counted from 1, with its own stream of candidates
    #[arg(long, value_name = "I/N", value_parser = shard)]
    shard: Option<u64>,
    /// Ends by rendering the best N in full quality, unless it is interrupted
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true, requires = "budget")]
    render: usize,
    /// The folder for the contact sheet and the renders [default: flames]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Prints the summary as JSON
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    reader: Reader,
    #[command(flatten)]
    breeding: BreedingArgs,
}

/// 0 is taken too, for job arrays that count from there.
fn shard(text: &str) -> Result<u64, String> {
    let numbers = text.split_once('/').and_then(|(job, jobs)| job.parse().ok().zip(jobs.parse().ok()));
    match numbers {
        Some((job, jobs)) if job <= jobs && jobs > 0 => Ok(job),
        _ => Err("write it as I/N, with I from 1 to N, such as 3/16".into()),
    }
}

pub fn run(options: Options, common: &super::Common) -> anyhow::Result<ExitCode> {
    let stop = stop_flag()?;
    lower_priority();
    let config = Config::load()?;
    let mut population = options.reader.population.open(&config)?;
    let mut settings = options.breeding.settings(&config.thresholds, &options.reader.population)?;
    settings.palettes.extend(population.palettes());
    report_damage(&mut population);
    let batch = options.reader.read(&options.from);
    let (code, from) = (batch.exit_code(), batch.genomes());
    if from.is_empty() && !options.from.is_empty() {
        return Ok(ExitCode::FAILURE);
    }
    if !from.is_empty() {
        // So that the finds' family trees reach them.
        population.add(&from)?;
    }

    let search_settings = SearchSettings {
        settings,
        from: from.into_par_iter().map(|genome| Parent::new(genome_id(&genome), genome)).collect(),
        random_only: options.random_only,
        seed: common.seed(),
        shard: options.shard.unwrap_or(0),
    };
    anyhow::ensure!(
        search_settings.from.iter().all(|parent| parent.traits.is_some()),
        "a flame to search from cannot be drawn, or is too slow to breed from"
    );
    let budget = Budget { time: options.time, candidates: options.count };
    let mut status = Status::start(budget);
    let outcome = search(&mut population, &search_settings, budget, &stop, |tally| status.show(tally));
    drop(status);
    report_damage(&mut population);
    let tally = outcome?;

    let best =
        population.found_where(ON_SHEET.max(options.render), |find| search_settings.covers(&find.niche))?;
    let groups = population.map_of(&best[..ON_SHEET.min(best.len())])?;
    report_damage(&mut population);
    let context = RenderContext {
        population: &population,
        folder: config.out(options.out),
        seed: search_settings.seed,
    };
    let mut files = Vec::new();
    // The finds are saved by now, so the summary is printed even if their pictures cannot be.
    let drawn = context.sheet(&groups, options.shard, &mut files).and_then(|()| {
        context.render(&best[..options.render.min(best.len())], config.render, &stop, &mut files)
    });
    print(if options.json { as_json(&tally, &files) } else { as_text(&tally, &files) })?;
    drawn.map(|()| code)
}

/// Lowers the priority of the whole program as far as it goes, where the platform allows.
fn lower_priority() {
    #[cfg(unix)]
    {
        // Linux keeps a priority for each thread. If it is refused, the search still runs.
        let lower = || _ = rustix::process::setpriority_process(None, 19);
        lower();
        rayon::broadcast(|_| lower());
    }
}

fn as_json(tally: &Tally, files: &[PathBuf]) -> String {
    let rejected: BTreeMap<_, _> = tally.rejected.iter().map(|(why, count)| (why.name(), count)).collect();
    let [discoveries, lately] = tally.discoveries();
    let summary = json!({
        "tried": tally.tried,
        "kept": tally.kept,
        "rejected": rejected,
        "probed": tally.probed(),
        "archive": tally.held,
        "discoveries": discoveries,
        "still_discovering": lately > 0,
        "seconds": tally.elapsed.as_secs_f64(),
        "files": files.iter().map(|file| file.to_string_lossy()).collect::<Vec<_>>(),
    });
    summary.to_string()
}

fn as_text(tally: &Tally, files: &[PathBuf]) -> String {
    let time = humantime::format_duration(Duration::from_secs(tally.elapsed.as_secs()));
    let mut lines =
        vec![format!("Searched for {time}: {}", tally.progress()), tally.rejections(), tally.outlook()];
    lines.extend(files.iter().map(|file| file.display().to_string()));
    lines.join("\n")
}
