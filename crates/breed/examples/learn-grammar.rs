//! Remakes `src/evolve/grammar/weights.tsv`. docs/families.md has the method.
//!
//! `cargo run --release --example learn-grammar -- COUNT` tries that many more founders, adds them to
//! `target/grammar-trials.tsv`, and fits the table to all the trials there. Build again and repeat, to spend
//! later trials on the likelier choices. Delete the trials after a change to the grammar or to the eye.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Write as _;
use std::fs::{self, OpenOptions};
use std::io::Write;
use std::path::Path;

use anyhow::Context;
use flamebreed_breed::evolve::{Candidate, Settings, Taste, trial};
use flamebreed_breed::judge::{self, Traits};
use rayon::prelude::*;

/// The ridge penalty on each term, in trials.
const RIDGE: f64 = 25.0;
/// The log weight that an option gains for each standard deviation that it adds to the score.
const SHARPNESS: f64 = 2.2;
/// No term passes this, so that no option takes over its slot or is never seen.
const MAX_TERM: f64 = 1.3;
/// Smaller terms are left out of the table.
const MIN_TERM: f64 = 0.1;
/// The trials are saved after each so many, so that a run can be stopped.
const BATCH: u64 = 2000;

/// 0 for a dud. A generation shows only the best of several candidates, so only the upper range counts. A flame
/// is worth more, the less it looks like the built-in founders.
fn score(candidate: &Candidate, familiar: &[Traits]) -> f64 {
    let nearest = familiar.iter().filter_map(|other| candidate.traits.similarity(other)).fold(0.0, f64::max);
    let quality = ((candidate.traits.quality() - 0.35) / 0.4).clamp(0.0, 1.0);
    quality * (1.4 - nearest)
}

/// A line for each trial: its score, and then each term that bore on it, as `context,slot,option`.
fn run_trials(path: &Path, count: u64) -> anyhow::Result<()> {
    let familiar: Vec<Traits> = engine::format::founders().par_iter().filter_map(judge::traits).collect();
    let settings = Settings::default();
    let first = fs::read_to_string(path).map_or(0, |text| text.lines().count() as u64);
    let mut file = OpenOptions::new().create(true).append(true).open(path)?;
    let line = |seed| {
        let (candidate, choices) = trial(&settings, &Taste::default(), seed);
        let family = choices.first().map_or("", |choice| choice.contexts[1]);
        let mut line = format!("{:.3}\t{family}", candidate.map_or(0.0, |passed| score(&passed, &familiar)));
        for choice in choices {
            for context in choice.contexts.iter().filter(|context| !context.is_empty()) {
                line += &format!("\t{context},{},{}", choice.slot, choice.option);
            }
        }
        line + "\n"
    };
    for start in (first..first + count).step_by(BATCH as usize) {
        let seeds = start..(start + BATCH).min(first + count);
        file.write_all(seeds.into_par_iter().map(line).collect::<String>().as_bytes())?;
    }
    Ok(())
}

/// Ridge regression of the scores on the terms, by backfitting. A family's own mean is a term too, so that
/// an option gets no credit for the families that it turns up in.
fn fit(trials: &str) -> anyhow::Result<BTreeMap<&str, f64>> {
    let mut residuals: Vec<f64> = Vec::new();
    let mut uses: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
    for (index, line) in trials.lines().enumerate() {
        let mut fields = line.split('\t');
        residuals
            .push(fields.next().unwrap_or_default().parse().with_context(|| format!("line {}", index + 1))?);
        fields.for_each(|term| uses.entry(term).or_default().push(index));
    }
    uses.values_mut().for_each(Vec::dedup);

    // Standardise the scores.
    let count = residuals.len() as f64;
    let mean = residuals.iter().sum::<f64>() / count;
    let deviation = (residuals.iter().map(|score| (score - mean).powi(2)).sum::<f64>() / count).sqrt();
    residuals.iter_mut().for_each(|score| *score = (*score - mean) / deviation);
    println!("{count} trials, with a mean score of {mean:.3}");

    // Fit each term in turn to what the others leave. A term with a context must show more to be believed.
    let mut effects: BTreeMap<&str, f64> = uses.keys().map(|&term| (term, 0.0)).collect();
    for _ in 0..40 {
        for ((term, effect), indices) in effects.iter_mut().zip(uses.values()) {
            let ridge = if term.starts_with('*') { RIDGE } else { 4.0 * RIDGE };
            let sum: f64 = indices.iter().map(|&index| residuals[index] + *effect).sum();
            let change = sum / (indices.len() as f64 + ridge) - *effect;
            indices.iter().for_each(|&index| residuals[index] -= change);
            *effect += change;
        }
    }
    Ok(effects)
}

/// A line for each context and slot, with its terms as `option=log weight`.
fn table(effects: &BTreeMap<&str, f64>) -> anyhow::Result<String> {
    let mut rows: HashMap<&str, Vec<(&str, f64)>> = HashMap::new();
    for (term, &effect) in effects {
        if let Some((row, option)) = term.rsplit_once(',') {
            rows.entry(row).or_default().push((option, effect));
        }
    }
    // The eye rates some styles higher whatever they show, and a grid should have them all.
    rows.remove("*,style");
    let mut text = String::new();
    for (row, terms) in rows.into_iter().collect::<BTreeMap<_, _>>() {
        // Only the differences within a slot matter, and an option that is not listed counts as average.
        let mean = terms.iter().map(|(_, effect)| effect).sum::<f64>() / terms.len() as f64;
        let mut line = String::new();
        for (option, effect) in terms {
            let term = (SHARPNESS * (effect - mean)).clamp(-MAX_TERM, MAX_TERM);
            if term.abs() >= MIN_TERM {
                write!(line, "\t{option}={term:.1}")?;
            }
        }
        if !line.is_empty() {
            writeln!(text, "{}{line}", row.replace(',', "\t"))?;
        }
    }
    Ok(text)
}

fn main() -> anyhow::Result<()> {
    let count = std::env::args().nth(1).and_then(|count| count.parse().ok());
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    let trials = package.join("../../target/grammar-trials.tsv");
    fs::create_dir_all(package.join("../../target"))?;
    run_trials(&trials, count.context("use: learn-grammar COUNT")?)?;
    let trials = fs::read_to_string(trials)?;
    Ok(fs::write(package.join("src/evolve/grammar/weights.tsv"), table(&fit(&trials)?)?)?)
}
