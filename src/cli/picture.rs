//! The flags that say what kind of file a picture goes to, which `render` and `develop` share.

use std::path::{Path, PathBuf};

use anyhow::Context;
use clap::Args;
use clap::builder::{PathBufValueParser, PossibleValuesParser, TypedValueParser};
use engine::format::{PictureFormat, is_histogram, write_picture};
use engine::genome::Genome;
use engine::render::{Depth, Picture, RenderOptions};

use super::{WrongUse, output, values};

#[derive(Args)]
pub struct Target {
    /// A .png, .jpg, .exr or .hist file, or a folder for PNGs
    #[arg(short, long, value_name = "OUT", value_parser = PathBufValueParser::new().try_map(known))]
    pub out: PathBuf,
    /// Leave the background transparent
    #[arg(long)]
    transparent: bool,
    /// Bits for each channel of a PNG
    #[arg(long, value_name = "BITS", default_value = "8", value_parser = PossibleValuesParser::new(["8", "16"]))]
    depth: String,
    /// The most memory to use, such as 2GiB [default: three quarters of what is free]
    #[arg(long, value_name = "SIZE", value_parser = values::bytes)]
    memory: Option<u64>,
}

impl Target {
    pub fn options(&self, seed: u64) -> Result<RenderOptions, WrongUse> {
        let is_deep = self.depth == "16";
        let depth = match PictureFormat::of(&self.out) {
            Some(PictureFormat::Jpeg) if self.transparent || is_deep => {
                return Err(WrongUse::new("JPEG has 8 bits and no transparency; write a .png or an .exr"));
            }
            Some(PictureFormat::Exr) => Depth::Float,
            _ if is_deep => Depth::Sixteen,
            _ => Depth::Eight,
        };
        let mut options = RenderOptions::seeded(seed);
        options.transparent = self.transparent;
        options.depth = depth;
        options.memory = self.memory;
        options.unclipped = depth == Depth::Float;
        Ok(options)
    }
}

/// Finds out before a long render, not after it, that its file cannot be written.
pub fn check_writable(path: &Path) -> anyhow::Result<()> {
    if path.metadata().is_ok_and(|old| !old.is_file() && !old.is_dir()) {
        return Ok(());
    }
    let path = std::path::absolute(path)?;
    let folder = path.parent().unwrap_or(&path);
    let tried = std::fs::create_dir_all(folder).and_then(|()| tempfile::tempfile_in(folder));
    tried.map(drop).with_context(|| format!("cannot write {}", path.display()))
}

/// Writes the picture with its genome, and says where, and why if it is empty.
pub fn save(path: &Path, picture: &Picture, genome: &Genome, name: &str) -> anyhow::Result<()> {
    write_picture(path, picture, Some(genome))?;
    if let Some(reason) = picture.blank() {
        output::warn(format_args!("{name}: the picture is empty because {reason}"));
    }
    output::print(path.display())
}

fn known(path: PathBuf) -> Result<PathBuf, &'static str> {
    if output::is_standard_stream(&path) {
        return Err("only genomes can go to standard output; name a .png, .jpg or .exr file");
    }
    let is_known = PictureFormat::of(&path).is_some() || is_histogram(&path) || output::is_folder(&path);
    is_known.then_some(path).ok_or("use .png, .jpg, .exr or .hist, or no extension for a folder")
}
