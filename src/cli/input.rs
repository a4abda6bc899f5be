//! Reading the flames and palettes that a command is given.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::OnceLock;

use anyhow::{Context, anyhow, bail};
use breed::store::{Population, StoreError, is_id};
use engine::format::{
    Flames, ReadError, builtin_palettes, flame_files, numbered_palette, parse_flames_of, parse_palettes,
    plain, read_flames, read_limited, read_palettes, suggestion,
};
use engine::genome::{Genome, Palette};

use super::config::Config;
use super::output::{Outgoing, complain, is_standard_stream, warn};
use super::population::PopulationArgs;
use super::values;

/// What messages and output names call `-`.
const STANDARD_INPUT: &str = "standard input";

#[derive(clap::Args)]
pub struct Reader {
    /// Fail on a flame that cannot be drawn as its file means, instead of warning
    #[arg(long)]
    pub strict: bool,
    // Where ids are looked up.
    #[command(flatten)]
    pub population: PopulationArgs,
}

pub struct Input {
    /// As it is stored, so that it has the id that the population knows it by.
    pub genome: Genome,
    /// The user's name for it, its own, or else its file's; never empty.
    pub name: String,
    /// Whether the name is in the population's journal and not in the genome.
    is_renamed: bool,
    is_stored: bool,
    pub warning: Option<String>,
}

impl Input {
    fn of(id: &str, population: &Population) -> Result<Self, StoreError> {
        let genome = population.genome(id)?;
        let (name, is_renamed) = (population.name(id, &genome), population.given_name(id).is_some());
        Ok(Self { genome, name, is_renamed, is_stored: true, warning: None })
    }

    /// Its name, and its genome as exports and renders carry it.
    pub fn into_named(mut self) -> (String, Genome) {
        if self.is_renamed {
            self.genome.name.clone_from(&self.name);
        }
        (self.name, self.genome)
    }

    pub fn into_outgoing(self) -> Outgoing {
        let shown_name = self.is_stored.then(|| self.name.clone());
        let (stem, genome) = self.into_named();
        Outgoing { genome, stem, shown_name }
    }
}

/// The intact flames of some files.
#[derive(Default)]
pub struct Batch {
    pub flames: Vec<Input>,
    /// Whether a file, or a flame in one, could not be read.
    pub failed: bool,
    pub warnings: Vec<String>,
    pub errors: Vec<String>,
}

impl Reader {
    /// For a command that has no `--strict`.
    pub fn lenient(population: &PopulationArgs) -> Self {
        Self { strict: false, population: population.clone() }
    }
    /// Reads files, folders, ids and `-`. Reports what is wrong on standard error, and goes on.
    pub fn read(&self, paths: &[PathBuf]) -> Batch {
        self.read_index(paths, None)
    }

    /// With an index, takes only that flame of each file, counting from 0.
    pub fn read_index(&self, paths: &[PathBuf], index: Option<usize>) -> Batch {
        self.read_quietly(paths, index).reported()
    }

    /// Leaves the reporting to the caller.
    pub fn read_quietly(&self, paths: &[PathBuf], index: Option<usize>) -> Batch {
        let mut batch = Batch::default();
        for path in paths {
            if let Err(error) = self.read_one(path, index, &mut batch) {
                batch.errors.push(format!("{error:#}"));
            }
        }
        if self.strict {
            batch.flames.retain(|flame| flame.warning.is_none());
            batch.errors.extend(batch.warnings.drain(..).map(|warning| warning + " (refused by --strict)"));
        }
        batch.failed = !batch.errors.is_empty();
        batch
    }

    fn read_one(&self, path: &Path, index: Option<usize>, batch: &mut Batch) -> anyhow::Result<()> {
        if is_standard_stream(path) {
            batch.take(Path::new(STANDARD_INPUT), flames_in(path)?, index);
        } else if !path.exists()
            && let Some(flame) = stored(&path.to_string_lossy(), &self.population)?
        {
            batch.flames.push(flame);
        } else if let Some(start) = path.to_str().filter(|start| is_id(start) && !path.exists()) {
            bail!("{start}: No such file or folder, and no flame of the population has that id or name")
        } else {
            for file in flame_files(path)? {
                match read_flames(&file) {
                    Ok(flames) => batch.take(&file, flames, index),
                    Err(error)
                        if error.is_other_content() && read_palettes(&file, &mut Vec::new()).is_ok() =>
                    {
                        batch.errors.push(format!("{error}; it holds a palette, which --palette takes"));
                    }
                    Err(error) => batch.errors.push(error.to_string()),
                }
            }
        }
        Ok(())
    }

    /// The flames of a set, or with none those of the files.
    pub fn read_set_or(
        &self,
        set: Option<&str>,
        paths: &[PathBuf],
        index: Option<usize>,
    ) -> anyhow::Result<Batch> {
        let Some(set) = set else { return Ok(self.read_quietly(paths, index)) };
        let population = self.population.open(&Config::load()?)?;
        let mut batch = Batch::default();
        for id in population.set(set)? {
            match Input::of(&id, &population) {
                Ok(flame) => batch.flames.push(flame),
                Err(error) => batch.errors.push(error.to_string()),
            }
        }
        Ok(Batch { failed: !batch.errors.is_empty(), ..batch })
    }

    /// The file's first flame.
    pub fn first(&self, path: &Path) -> anyhow::Result<Genome> {
        let batch = self.read_quietly(&[path.to_owned()], Some(0));
        batch.warnings.iter().for_each(warn);
        match batch.flames.into_iter().next() {
            Some(flame) if !batch.failed => Ok(flame.genome),
            _ => bail!(batch.errors.join("\nerror: ")),
        }
    }
}

/// The population's flame that has this name, or whose id starts like this.
fn stored(wanted: &str, population: &PopulationArgs) -> anyhow::Result<Option<Input>> {
    let population = match Config::load().and_then(|config| population.open(&config)) {
        // The text is then more likely a mistyped file's name.
        Err(_) if !is_id(wanted) => return Ok(None),
        opened => opened?,
    };
    match population.resolve(wanted) {
        Err(StoreError::Unknown(_)) => Ok(None),
        id => Ok(Some(Input::of(&id?, &population)?)),
    }
}

impl Batch {
    /// Tells the user what is wrong, on standard error.
    pub fn reported(self) -> Self {
        self.warnings.iter().for_each(warn);
        self.errors.iter().for_each(complain);
        self
    }

    pub fn genomes(&self) -> Vec<Genome> {
        self.flames.iter().map(|flame| flame.genome.clone()).collect()
    }

    pub fn exit_code(&self) -> ExitCode {
        if self.failed { ExitCode::FAILURE } else { ExitCode::SUCCESS }
    }

    fn take(&mut self, path: &Path, flames: Flames, wanted: Option<usize>) {
        let Flames { genomes, warnings, errors, unframed } = flames;
        let count = genomes.len();
        self.errors.extend(errors.iter().map(ToString::to_string));
        if let Some(index) = wanted.filter(|&index| index >= count && count > 0) {
            let path = plain(&path.to_string_lossy());
            self.errors
                .push(format!("{path}: there is no flame {index}; --index runs from 0 to {}", count - 1));
        }
        let mut texts = vec![None; count];
        for warning in warnings {
            match warning.flame {
                Some(index) => texts[index] = Some(warning.to_string()),
                None => self.warnings.push(warning.to_string()),
            }
        }
        let stem = path.file_stem().unwrap_or("flame".as_ref()).to_string_lossy();
        for (index, (mut genome, warning)) in genomes.into_iter().zip(texts).enumerate() {
            if wanted.is_some_and(|wanted| wanted != index) {
                continue;
            }
            if unframed.binary_search(&index).is_ok() {
                breed::judge::frame(&mut genome, 0);
            }
            let name = match plain(genome.name()).trim() {
                "" if count == 1 => plain(&stem),
                "" => format!("{}-{index}", plain(&stem)),
                name => name.to_owned(),
            };
            self.warnings.extend(warning.clone());
            self.flames.push(Input { genome, name, is_renamed: false, is_stored: false, warning });
        }
    }
}

/// All of standard input. It is kept, since it may be tried as flames and then as palettes.
fn standard_input() -> Result<&'static [u8], ReadError> {
    static BYTES: OnceLock<Result<Vec<u8>, ReadError>> = OnceLock::new();
    let bytes = BYTES.get_or_init(|| read_limited(std::io::stdin().lock(), 0));
    bytes.as_deref().map_err(|error| error.clone().in_file(Path::new(STANDARD_INPUT)))
}

fn flames_in(path: &Path) -> Result<Flames, ReadError> {
    if is_standard_stream(path) {
        parse_flames_of(Path::new(STANDARD_INPUT), standard_input()?)
    } else {
        read_flames(path)
    }
}

/// What `--palette` names: typed colours, a palette that is known by that name, or else a flame's.
pub fn palette(wanted: &str, population: &PopulationArgs) -> anyhow::Result<Palette> {
    let named = |mut palette: Palette, name: &str| {
        palette.name = plain(name);
        palette
    };
    if wanted.starts_with('#') && !Path::new(wanted).exists() {
        let colour = |text: &str| {
            values::colour(text.trim()).map_err(|advice| anyhow!("`{}` is no colour: {advice}", plain(text)))
        };
        let levels = |text| colour(text).map(|rgb| rgb.map(|level| (level * 255.0).round() as f32));
        let colours: Vec<_> = wanted.split(',').map(levels).collect::<Result<_, _>>()?;
        return Ok(named(Palette::even(&colours), wanted));
    }
    known_palette(wanted).or_else(|error| {
        let own =
            population.open(&Config::load()?).map(|mut population| population.palettes()).unwrap_or_default();
        let of_flame = |flame: Input| named(flame.genome.palette, &flame.name);
        match own.into_iter().find(|palette| palette.name.eq_ignore_ascii_case(wanted)) {
            Some(palette) => Ok(palette),
            None => stored(wanted, population)?.map(of_flame).ok_or(error),
        }
    })
}

/// A file, a folder, `FILE:NAME`, `FILE:INDEX`, a built-in palette, or flam3's number.
fn known_palette(wanted: &str) -> anyhow::Result<Palette> {
    let mut splits = wanted.match_indices(':').map(|(at, _)| (&wanted[..at], &wanted[at + 1..]));
    let path = Path::new(wanted);
    let is_folder =
        || path.is_dir() && wanted.parse::<u32>().is_err() && choose(builtin_palettes(), wanted).is_err();
    if path.is_file() || is_standard_stream(path) || is_folder() {
        let first = palettes_in(path)?.into_iter().next();
        first.with_context(|| format!("{}: there is no palette in it", plain(wanted)))
    } else if let Some((path, name)) = splits.find(|(path, _)| Path::new(path).exists()) {
        choose(&palettes_in(Path::new(path))?, name).with_context(|| plain(path))
    } else if let Ok(number) = wanted.parse() {
        numbered_palette(number).with_context(|| {
            format!("flam3's palette {number} was not found; install flam3-palettes.xml, or set flam3_palettes to its path")
        })
    } else {
        choose(builtin_palettes(), wanted)
            .context("no such file, and not one that `flamebreed palettes` lists")
    }
}

/// Those of a palette file, a photograph or a folder, or the palettes of a file of flames.
pub fn palettes_in(path: &Path) -> anyhow::Result<Vec<Palette>> {
    let of_flame = |Genome { mut palette, name, .. }| {
        palette.name = if palette.name.is_empty() { name } else { palette.name };
        palette
    };
    let mut warnings = Vec::new();
    let flames = flames_in(path).map(|flames| flames.genomes).unwrap_or_default();
    let palettes = if !flames.is_empty() {
        Ok(flames.into_iter().map(of_flame).collect())
    } else if is_standard_stream(path) {
        parse_palettes(Path::new(STANDARD_INPUT), standard_input()?, &mut warnings)
    } else {
        read_palettes(path, &mut warnings)
    };
    warnings.iter().for_each(warn);
    Ok(palettes?)
}

fn choose(palettes: &[Palette], wanted: &str) -> anyhow::Result<Palette> {
    let simple = |name: &str| name.to_lowercase().replace(['-', '_'], " ");
    let named = palettes.iter().find(|palette| simple(&palette.name) == simple(wanted));
    let found = wanted.parse().ok().and_then(|index: usize| palettes.get(index)).or(named);
    found.cloned().with_context(|| {
        let hint = suggestion(wanted, palettes.iter().map(|palette| palette.name.as_str()));
        plain(&format!("there is no palette `{wanted}`{hint}"))
    })
}
