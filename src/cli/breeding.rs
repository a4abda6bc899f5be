//! The options that steer breeding, shared by every command that makes flames.

use std::path::PathBuf;

use breed::evolve::{Composition, Family, Locks, Operator, Settings, Strength, Style, atlas};
use breed::judge::{Phrase, Reason, Target, Thresholds, Wish};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use engine::format::{read_photograph, suggestion};
use engine::genome::ColourModel;
use engine::genome::limits::{MAX_DIMENSIONS, MAX_PIXELS, MAX_SIDE};
use engine::variation::Kind;

use super::output::warn;
use super::population::PopulationArgs;
use super::{input, values};

const FRAMINGS: [(&str, Composition); 2] = [("subject", Composition::Subject), ("fill", Composition::Fill)];
const STRENGTHS: [(&str, Strength); 5] = [
    ("subtle", Strength::Subtle),
    ("gentle", Strength::Gentle),
    ("normal", Strength::Normal),
    ("bold", Strength::Bold),
    ("wild", Strength::Wild),
];

// What new flames are made of.
#[derive(Args)]
pub struct BreedingArgs {
    /// Makes founders of this family only; `flamebreed kinds` lists them
    #[arg(long, value_name = "NAME", value_parser = families(), hide_possible_values = true)]
    family: Option<Family>,
    /// Finishes founders in this style only; `flamebreed kinds` lists them
    #[arg(long, value_name = "NAME", value_parser = styles(), hide_possible_values = true)]
    style: Option<Style>,
    /// Makes founders with this many dimensions
    #[arg(long, value_name = "N", default_value_t = 2)]
    #[arg(value_parser = clap::value_parser!(u8).range(2..=MAX_DIMENSIONS as i64))]
    dimensions: u8,
    /// What a point's colour is, in founders
    #[arg(long, value_name = "MODEL", default_value = "palette")]
    colour_model: Model,
    #[command(flatten)]
    pool: PoolArgs,
}

// What may be brought into a flame, and what it must pass.
#[derive(Args)]
pub struct PoolArgs {
    /// Shows one whole form with room around it, or fills the frame
    #[arg(long, value_name = "HOW", value_parser = values::named(&FRAMINGS))]
    framing: Option<Composition>,
    /// Frames new flames for this shape: a size such as 1080x2400, or phone, square or a4
    #[arg(long, value_name = "SIZE", value_parser = shape)]
    shape: Option<[u32; 2]>,
    /// Brings in only these variations, such as julian,spherical
    #[arg(long, value_name = "NAMES", value_delimiter = ',', value_parser = variation)]
    variations: Vec<Kind>,
    /// Gives new flames this palette: a built-in's name, a file, a flame, or colours such as '#102060,#3060ff'; may be repeated
    #[arg(long, value_name = "PALETTE")]
    palette: Vec<String>,
    /// Prefers flames that look like this picture, and takes its colours; may be repeated
    #[arg(long, value_name = "PICTURE")]
    like: Vec<PathBuf>,
    /// Prefers flames that look like what the words say, such as "stained glass" or "spider web, not red"
    #[arg(long, value_name = "TEXT", value_parser = words)]
    words: Option<Phrase>,
    /// Adds the palettes in this file or folder to the built-in ones; may be repeated
    #[arg(long, value_name = "PATH")]
    palettes: Vec<PathBuf>,
    #[command(flatten)]
    thresholds: ThresholdArgs,
}

#[derive(Args)]
pub struct ThresholdArgs {
    /// Moves a threshold of the badness tests, such as min_coverage=0.3; may be repeated
    #[arg(long = "threshold", value_name = "NAME=VALUE", value_parser = threshold)]
    thresholds: Vec<(Reason, f64)>,
}

// How children differ from their parents.
#[derive(Args)]
pub struct MutationArgs {
    /// How far children stray from their parents
    #[arg(long, default_value = "normal", value_parser = values::named(&STRENGTHS))]
    strength: Strength,
    /// What children must keep of their parent
    #[arg(long, value_name = "WHAT", value_delimiter = ',')]
    lock: Vec<Lock>,
    /// Makes every child with this operator, or with any whose name starts with this word; `flamebreed kinds` lists them
    #[arg(long, value_name = "NAME", value_parser = operators(), hide_possible_values = true)]
    op: Option<Operator>,
    /// Chooses flames by their measured traits alone, without the learned eye
    #[arg(long, conflicts_with_all = ["like", "words"])]
    no_eye: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Model {
    /// None: only density shows
    Grey,
    /// A place in a palette
    Palette,
    /// A hue and a saturation
    HueSaturation,
    /// Red, green and blue
    Rgb,
    /// Each xform's share of the pixel
    Shares,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Lock {
    Shape,
    Colours,
    Camera,
}

impl BreedingArgs {
    /// `thresholds` are those of the config file.
    pub fn settings(&self, thresholds: &Thresholds, population: &PopulationArgs) -> anyhow::Result<Settings> {
        let colour_model = match self.colour_model {
            Model::Grey => ColourModel::Grey,
            Model::Palette => ColourModel::Palette,
            Model::HueSaturation => ColourModel::HueSaturation,
            Model::Rgb => ColourModel::Rgb,
            Model::Shares => ColourModel::Shares,
        };
        let (family, dimensions) = (self.family, self.dimensions.into());
        Ok(Settings {
            family,
            style: self.style,
            dimensions,
            colour_model,
            ..self.pool.settings(thresholds, population)?
        })
    }
}

impl PoolArgs {
    pub fn settings(&self, thresholds: &Thresholds, population: &PopulationArgs) -> anyhow::Result<Settings> {
        let mut palettes = Vec::new();
        for path in &self.palettes {
            palettes.extend(input::palettes_in(path)?);
        }
        let only_palettes =
            self.palette.iter().map(|name| input::palette(name, population)).collect::<Result<_, _>>()?;
        let (variations, thresholds) = (self.variations.clone(), self.thresholds.over(thresholds));
        let target =
            |path: &PathBuf| read_photograph(path).map(|(picture, palette)| Target::new(&picture, palette));
        let pictures = self.like.iter().map(target).collect::<Result<_, _>>()?;
        self.words.iter().filter_map(atlas::caution).for_each(warn);
        Ok(Settings {
            framing: self.framing,
            shape: self.shape,
            variations,
            palettes,
            only_palettes,
            wish: Wish { pictures, words: self.words.clone() },
            thresholds,
            ..Settings::default()
        })
    }
}

impl ThresholdArgs {
    pub fn over(&self, configured: &Thresholds) -> Thresholds {
        let mut thresholds = configured.clone();
        self.thresholds.iter().for_each(|&(reason, value)| thresholds.set(reason, value));
        thresholds
    }
}

impl MutationArgs {
    pub fn apply(&self, settings: &mut Settings) {
        let [shape, colours, camera] =
            [Lock::Shape, Lock::Colours, Lock::Camera].map(|lock| self.lock.contains(&lock));
        settings.locks = Locks { shape, colours, camera };
        (settings.strength, settings.operator) = (self.strength, self.op);
        settings.uses_eye = !self.no_eye;
    }
}

fn families() -> impl TypedValueParser<Value = Family> {
    let values =
        Family::all().into_iter().map(|family| PossibleValue::new(family.name()).help(family.about()));
    PossibleValuesParser::new(values).try_map(|name| name.parse::<Family>())
}

fn styles() -> impl TypedValueParser<Value = Style> {
    let values = Style::all().into_iter().map(|style| PossibleValue::new(style.name()).help(style.about()));
    PossibleValuesParser::new(values).try_map(|name| name.parse::<Style>())
}

fn operators() -> impl TypedValueParser<Value = Operator> {
    let value = |operator: Operator| {
        PossibleValue::new(operator.name()).help(operator.about().unwrap_or("any of the next few"))
    };
    PossibleValuesParser::new(Operator::all().into_iter().map(value)).try_map(|name| name.parse::<Operator>())
}

/// Text of which no word is known is refused.
pub fn words(text: &str) -> Result<Phrase, String> {
    let phrase = Phrase::new(text);
    if phrase.is_empty() { Err(phrase.complaint().unwrap_or_default()) } else { Ok(phrase) }
}

fn shape(text: &str) -> Result<[u32; 2], String> {
    let size = values::size(text)?;
    let fits =
        size.iter().all(|&side| side <= MAX_SIDE) && u64::from(size[0]) * u64::from(size[1]) <= MAX_PIXELS;
    fits.then_some(size)
        .ok_or_else(|| format!("a picture has at most {MAX_SIDE} pixels a side, and {MAX_PIXELS} in all"))
}

fn variation(name: &str) -> Result<Kind, String> {
    let name = name.trim().to_lowercase();
    let hint = || suggestion(&name, Kind::ALL.iter().map(|kind| kind.name()));
    Kind::named(&name).ok_or_else(|| format!("there is no such variation{}", hint()))
}

fn threshold(text: &str) -> Result<(Reason, f64), String> {
    let (name, value) = text.split_once('=').ok_or("write it as NAME=VALUE, such as min_coverage=0.3")?;
    let names = || Reason::ALL.iter().map(|reason| reason.threshold_name());
    let reason = Reason::ALL.iter().find(|reason| reason.threshold_name() == name.replace('-', "_"));
    let reason = reason.ok_or_else(|| format!("choose from {}", names().collect::<Vec<_>>().join(", ")))?;
    let value = value.parse().ok().filter(|value: &f64| value.is_finite() && *value >= 0.0);
    Ok((*reason, value.ok_or("the value must be a number, 0 or more")?))
}
