//! `flamebreed inspect`.

use std::fmt::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use breed::judge::{self, Assessment, Finding, Reason, Thresholds, Traits, rounded};
use engine::format::{genome_id, plain, unsupported};
use rayon::prelude::*;
use serde_json::{Map, Value, json};

use super::breeding::ThresholdArgs;
use super::config::Config;
use super::input::{self, Input};
use super::{Common, output};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  flamebreed inspect flame.ron
  flamebreed inspect pack.flame --json | jq -r 'select(.passes | not) | .name'
  flamebreed inspect flame.ron --threshold max_noise=0.5")]
pub struct Options {
    /// Files of flames
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Prints one line of JSON for each flame
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    thresholds: ThresholdArgs,
    #[command(flatten)]
    reader: input::Reader,
}

pub fn run(options: Options, common: &Common) -> anyhow::Result<ExitCode> {
    let thresholds = options.thresholds.over(&Config::load()?.thresholds);
    let batch = options.reader.read(&options.files);
    // One flame should get one verdict, so the seed is not a fresh one.
    let seed = common.seed.unwrap_or(0);
    let reports = batch.flames.par_iter().map(|flame| {
        let assessment = judge::assess_closely(&flame.genome, &thresholds, seed);
        let traits = assessment.traits.clone().or_else(|| judge::traits(&flame.genome));
        let report = Report { flame, assessment, traits, thresholds: &thresholds };
        if options.json { Ok(report.json().to_string()) } else { report.text() }
    });
    for report in reports.collect::<Vec<_>>() {
        output::print(report?)?;
    }
    Ok(batch.exit_code())
}

struct Report<'a> {
    flame: &'a Input,
    assessment: Assessment,
    traits: Option<Traits>,
    thresholds: &'a Thresholds,
}

impl Report<'_> {
    fn reasons(&self) -> Vec<&str> {
        self.assessment.reasons.iter().map(|reason| reason.name()).collect()
    }

    fn json(&self) -> Value {
        let genome = &self.flame.genome;
        let test = |&Finding { reason, measured, badness }: &Finding| {
            let (measured, badness) = (rounded(measured, 4), rounded(badness, 4));
            let result =
                json!({"measured": measured, "threshold": self.thresholds.of(reason), "badness": badness});
            (reason.name().to_owned(), result)
        };
        let traits = self.traits.iter().flat_map(Traits::listed);
        let traits = traits.map(|(name, value, _)| (name.to_owned(), rounded(value.into(), 4).into()));
        json!({
            "name": self.flame.name,
            "id": genome_id(genome),
            "passes": self.assessment.passes(),
            "badness": rounded(self.assessment.badness, 4),
            "reasons": self.reasons(),
            "tests": self.assessment.findings.iter().map(test).collect::<Map<_, _>>(),
            "traits": traits.collect::<Map<_, _>>(),
            "parents": genome.lineage.parents,
            "operator": genome.lineage.operator,
            "family": genome.lineage.family,
            "unsupported": unsupported(genome),
        })
    }

    fn text(&self) -> Result<String, std::fmt::Error> {
        let (genome, assessment) = (&self.flame.genome, &self.assessment);
        let verdict = if assessment.passes() {
            "passes".into()
        } else {
            format!("fails: {}", self.reasons().join(", "))
        };
        let mut text = format!("{} ({})\n", plain(&self.flame.name), genome_id(genome));
        writeln!(text, "badness {:.2}, {verdict}\n", assessment.badness)?;
        writeln!(text, "  {:11} {:>8} {:>9}  threshold", "test", "badness", "measured")?;
        for &reason in Reason::ALL {
            let Some(finding) = assessment.findings.iter().find(|finding| finding.reason == reason) else {
                writeln!(text, "  {:11} {:>8}", reason.name(), "not run")?;
                continue;
            };
            let limit = format!("{}={}", reason.threshold_name(), self.thresholds.of(reason));
            let (name, mark) = (reason.name(), if finding.badness > 1.0 { '!' } else { ' ' });
            let Finding { badness, measured, .. } = finding;
            writeln!(text, "{mark} {name:11} {badness:8.2} {measured:9.3}  {limit:19} {}", reason.about())?;
        }
        if let Some(traits) = &self.traits {
            writeln!(text, "\ntraits")?;
            for (name, value, about) in traits.listed() {
                writeln!(text, "  {name:11} {value:8.3}  {about}")?;
            }
        }
        writeln!(text)?;
        let lineage = &genome.lineage;
        for (title, value) in [
            ("family", &lineage.family),
            ("operator", &lineage.operator),
            ("parents", &lineage.parents.join(", ")),
            ("unsupported", &unsupported(genome).join(", ")),
        ] {
            writeln!(text, "{title:13} {}", if value.is_empty() { "none".into() } else { plain(value) })?;
        }
        Ok(text)
    }
}
