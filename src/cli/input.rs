//! Reading the flames and palettes that a command is given.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, bail};

use super::output::{complain, warn};
use crate::format::{
    Flames, builtin_palettes, flame_files, numbered_palette, plain, read_flames, read_palettes, suggestion,
};
use crate::genome::{Genome, Palette};

#[derive(clap::Args, Clone, Copy, Default)]
pub struct Reader {
    /// Fail on a flame that cannot be drawn as its file means, instead of warning
    #[arg(long)]
    pub strict: bool,
}

pub struct Input {
    pub genome: Genome,
    /// Its own, or else its file's; never empty.
    pub name: String,
    pub warning: Option<String>,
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
    /// Reads files and folders. Reports what is wrong on standard error, and goes on.
    pub fn read(self, paths: &[PathBuf]) -> Batch {
        self.read_index(paths, None)
    }

    /// With an index, takes only that flame of each file, counting from 0.
    pub fn read_index(self, paths: &[PathBuf], index: Option<usize>) -> Batch {
        let batch = self.read_quietly(paths, index);
        batch.warnings.iter().for_each(warn);
        batch.errors.iter().for_each(complain);
        batch
    }

    /// Leaves the reporting to the caller.
    pub fn read_quietly(self, paths: &[PathBuf], index: Option<usize>) -> Batch {
        let mut batch = Batch::default();
        for path in paths {
            for file in
                flame_files(path).map_err(|error| batch.errors.push(error.to_string())).unwrap_or_default()
            {
                match read_flames(&file) {
                    Ok(flames) => batch.take(&file, flames, index),
                    Err(error) => batch.errors.push(error.to_string()),
                }
            }
        }
        if self.strict {
            batch.flames.retain(|flame| flame.warning.is_none());
            batch.errors.extend(batch.warnings.drain(..).map(|warning| warning + " (refused by --strict)"));
        }
        batch.failed = !batch.errors.is_empty();
        batch
    }

    /// The file's first flame.
    pub fn first(self, path: &Path) -> anyhow::Result<Genome> {
        let batch = self.read_quietly(&[path.to_owned()], Some(0));
        batch.warnings.iter().for_each(warn);
        match batch.flames.into_iter().next() {
            Some(flame) if !batch.failed => Ok(flame.genome),
            _ => bail!(batch.errors.join("\nerror: ")),
        }
    }
}

impl Batch {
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
                crate::judge::frame(&mut genome, 0);
            }
            let name = match plain(genome.name()).trim() {
                "" if count == 1 => plain(&stem),
                "" => format!("{}-{index}", plain(&stem)),
                name => name.to_owned(),
            };
            self.warnings.extend(warning.clone());
            self.flames.push(Input { genome, name, warning });
        }
    }
}

/// What `--palette` names: a file, `FILE:NAME`, `FILE:INDEX`, a built-in palette, or flam3's number.
pub fn palette(wanted: &str) -> anyhow::Result<Palette> {
    let mut splits = wanted.match_indices(':').map(|(at, _)| (&wanted[..at], &wanted[at + 1..]));
    if Path::new(wanted).is_file() {
        choose(&palettes_in(Path::new(wanted))?, "0")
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
    match read_flames(path) {
        Ok(flames) if !flames.genomes.is_empty() => Ok(flames.genomes.into_iter().map(of_flame).collect()),
        _ => Ok(read_palettes(path)?),
    }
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
