//! The flags that change how a flame's samples look, which `render` and `develop` share.

use anyhow::ensure;
use clap::{Args, ValueEnum};
use engine::genome::{ColourModel, FilterShape, Genome, Palette, Scaling};

use super::population::PopulationArgs;
use super::{input, values};

#[derive(Args)]
#[command(next_help_heading = "Look (by default the flame's own)")]
pub struct Look {
    /// From count to brightness: log, relative-log, linear, root:N or binary
    #[arg(long, value_name = "CURVE", value_parser = scaling)]
    scaling: Option<Scaling>,
    /// Multiplies the density
    #[arg(long, value_name = "X")]
    brightness: Option<f64>,
    /// Higher brings out the faint parts
    #[arg(long, value_name = "X")]
    gamma: Option<f64>,
    /// The density below which gamma fades out
    #[arg(long, value_name = "X")]
    gamma_threshold: Option<f64>,
    /// 1 keeps colours saturated; 0 applies gamma to each channel
    #[arg(long, value_name = "X")]
    vibrancy: Option<f64>,
    /// From 0 up, colours past white keep their hue; -1 clips each channel
    #[arg(long, value_name = "X", allow_negative_numbers = true)]
    highlight_power: Option<f64>,
    /// In hexadecimal, such as ffffff
    #[arg(long, value_name = "RRGGBB", value_parser = values::colour)]
    background: Option<[f64; 3]>,
    /// Tone each bin before the filter, which smooths the edges of bright shapes
    #[arg(long)]
    early_clip: bool,
    /// The spatial filter's shape
    #[arg(long, value_name = "SHAPE", value_parser = values::named(&FilterShape::NAMED))]
    filter: Option<FilterShape>,
    /// The spatial filter's radius, in pixels
    #[arg(long, value_name = "X")]
    filter_radius: Option<f64>,
    /// The widest blur of density estimation, in pixels; 0 switches it off
    #[arg(long, value_name = "X")]
    estimator_radius: Option<f64>,
    /// Its narrowest blur
    #[arg(long, value_name = "X")]
    estimator_minimum: Option<f64>,
    /// How quickly it narrows as the density grows
    #[arg(long, value_name = "X")]
    estimator_curve: Option<f64>,
    /// A built-in palette's name, a palette file (FILE, FILE:NAME or FILE:INDEX), a photograph, a flame, or colours such as '#102060,#3060ff'
    #[arg(long, value_name = "PALETTE")]
    palette: Option<String>,
    /// Keep no colour, or each xform's share of every pixel
    #[arg(long, value_name = "MODEL")]
    colour_model: Option<Model>,
    /// A colour for each xform's share, repeated if there are more xforms
    #[arg(long, value_name = "RRGGBB,...", value_delimiter = ',', value_parser = values::colour)]
    colours: Vec<[f64; 3]>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Model {
    Grey,
    Shares,
}

impl Look {
    /// Reads the palette that `--palette` names.
    pub fn palette(&self, population: &PopulationArgs) -> anyhow::Result<Option<Palette>> {
        self.palette.as_deref().map(|wanted| input::palette(wanted, population)).transpose()
    }

    /// Whether it changes colours that a histogram holds already mixed, unless it holds shares.
    pub fn recolours(&self) -> bool {
        self.palette.is_some() || !self.colours.is_empty() || matches!(self.colour_model, Some(Model::Shares))
    }

    pub fn apply(&self, genome: &mut Genome, palette: Option<&Palette>) -> anyhow::Result<()> {
        let Genome { tone, sampling, .. } = genome;
        set(&mut tone.scaling, self.scaling);
        set(&mut tone.brightness, self.brightness);
        set(&mut tone.gamma, self.gamma);
        set(&mut tone.gamma_threshold, self.gamma_threshold);
        set(&mut tone.vibrancy, self.vibrancy);
        set(&mut tone.highlight_power, self.highlight_power);
        set(&mut tone.background, self.background);
        tone.background_gradient.take_if(|_| self.background.is_some());
        tone.early_clip |= self.early_clip;
        if sampling.filter.shape == FilterShape::Nearest && self.filter_radius.is_some() {
            sampling.filter.shape = FilterShape::default();
        }
        set(&mut sampling.filter.shape, self.filter);
        set(&mut sampling.filter.radius, self.filter_radius);
        set(&mut sampling.estimator.radius, self.estimator_radius);
        set(&mut sampling.estimator.minimum, self.estimator_minimum);
        set(&mut sampling.estimator.curve, self.estimator_curve);
        self.recolour(genome, palette)?;
        Ok(genome.check()?)
    }

    fn recolour(&self, genome: &mut Genome, palette: Option<&Palette>) -> anyhow::Result<()> {
        match self.colour_model {
            Some(Model::Grey) => genome.colour_model = ColourModel::Grey,
            Some(Model::Shares) => genome.colour_model = ColourModel::Shares,
            None if !self.colours.is_empty() => genome.colour_model = ColourModel::Shares,
            None => {}
        }
        let coloured = genome.xforms.iter_mut().zip(self.colours.iter().cycle());
        for (xform, colour) in coloured.filter(|(xform, _)| !xform.colour.is_empty()) {
            xform.colour = colour.to_vec();
        }
        if let Some(palette) = palette {
            let uses_palette = matches!(genome.colour_model, ColourModel::Palette | ColourModel::Shares);
            ensure!(uses_palette, "--palette has no effect on the colour model {:?}", genome.colour_model);
            for own in genome.layers.iter_mut().map(|layer| &mut layer.palette).chain([&mut genome.palette]) {
                let (smooth, lookup) = (own.smooth, own.lookup);
                *own = palette.clone();
                (own.smooth, own.lookup) = (smooth, lookup);
            }
        }
        Ok(())
    }
}

fn set<T>(setting: &mut T, value: Option<T>) {
    if let Some(value) = value {
        *setting = value;
    }
}

fn scaling(text: &str) -> Result<Scaling, &'static str> {
    match text {
        "log" => Ok(Scaling::Log),
        "relative-log" => Ok(Scaling::RelativeLog),
        "linear" => Ok(Scaling::Linear),
        "binary" => Ok(Scaling::Binary),
        _ => (text.strip_prefix("root:").and_then(|degree| degree.parse().ok()).map(Scaling::Root))
            .ok_or("use log, relative-log, linear, binary, or root:N such as root:3"),
    }
}
