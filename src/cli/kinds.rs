//! `flamebreed kinds`.

use std::process::ExitCode;

use breed::evolve::{Family, Operator, Style};
use clap::ValueEnum;
use serde_json::{Map, json};

use super::output::print;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  flamebreed kinds
  flamebreed kinds families --json | jq -r '.families[].name'")]
pub struct Options {
    /// Lists only these
    list: Option<List>,
    /// Prints JSON
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum List {
    Families,
    Styles,
    Operators,
}

impl List {
    /// The flag that takes its names, and each name with what it means.
    fn contents(self) -> (&'static str, Vec<(&'static str, &'static str)>) {
        let operator = |it: &Operator| (it.name(), it.about().unwrap_or("any of the next few"));
        match self {
            Self::Families => ("--family", Family::all().iter().map(|it| (it.name(), it.about())).collect()),
            Self::Styles => ("--style", Style::all().iter().map(|it| (it.name(), it.about())).collect()),
            Self::Operators => ("--op", Operator::all().iter().map(operator).collect()),
        }
    }
}

pub fn run(options: Options, _: &super::Common) -> anyhow::Result<ExitCode> {
    let mut sections = Vec::new();
    let mut fields = Map::new();
    for list in options.list.as_ref().map_or(List::value_variants(), std::slice::from_ref) {
        let (flag, kinds) = list.contents();
        let lines: String = kinds.iter().map(|(name, about)| format!("\n  {name:<17} {about}")).collect();
        sections.push(format!("{list:?}, for {flag}:{lines}"));
        let objects = kinds.iter().map(|(name, about)| json!({ "name": name, "about": about }));
        fields.insert(format!("{list:?}").to_lowercase(), objects.collect());
    }
    print(if options.json { json!(fields).to_string() } else { sections.join("\n\n") })?;
    Ok(ExitCode::SUCCESS)
}
