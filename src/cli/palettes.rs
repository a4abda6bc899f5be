//! `flamebreed palettes`.

use std::io::IsTerminal;
use std::path::PathBuf;
use std::process::ExitCode;

use engine::format::{PictureFormat, builtin_palettes, contact_sheet, hex, plain, write_picture};
use engine::genome::Palette;
use image::{DynamicImage, Rgb, RgbImage};

use super::WrongUse;
use super::input::palettes_in;
use super::output::{complain, print};

const SWATCH_CELLS: usize = 32;
const LISTED_COLOURS: usize = 6;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  flamebreed palettes
  flamebreed palettes pack.ugr sunset.jpg
  flamebreed palettes ~/gradients -o sheet.png")]
pub struct Options {
    /// Palette files, photographs or folders
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Draw them on one sheet instead: a .png or .jpg file
    #[arg(short, long, value_name = "OUT")]
    out: Option<PathBuf>,
}

pub fn run(options: Options, _: &super::Common) -> anyhow::Result<ExitCode> {
    if options.out.as_ref().is_some_and(|out| PictureFormat::of(out).is_none()) {
        return Err(WrongUse::new("a sheet of palettes is written as .png or .jpg").into());
    }
    let mut code = ExitCode::SUCCESS;
    let mut groups = Vec::from_iter(options.paths.is_empty().then(|| (None, builtin_palettes().to_vec())));
    for path in &options.paths {
        match palettes_in(path) {
            Ok(palettes) if !palettes.is_empty() => {
                groups.push((Some(path), palettes));
                continue;
            }
            Ok(_) => complain(format!("{}: there is no palette in it", path.display())),
            Err(error) => complain(error),
        }
        code = ExitCode::FAILURE;
    }
    match &options.out {
        Some(_) if groups.is_empty() => {}
        Some(out) => {
            let palettes = groups.iter().flat_map(|(_, palettes)| palettes);
            let tiles: Vec<_> =
                palettes.map(|palette| (strip(palette).into(), plain(&palette.name))).collect();
            write_picture(out, &contact_sheet(&tiles), None)?;
            print(out.display())?;
        }
        None => groups.iter().try_for_each(|(path, palettes)| list(*path, palettes))?,
    }
    Ok(code)
}

fn list(path: Option<&PathBuf>, palettes: &[Palette]) -> anyhow::Result<()> {
    let in_colour =
        std::io::stdout().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|set| set.is_empty());
    path.map_or(Ok(()), |path| print(format!("{}:", plain(&path.to_string_lossy()))))?;
    palettes.iter().enumerate().try_for_each(|(index, palette)| {
        let number = if path.is_some() { format!("{index:4}  ") } else { String::new() };
        let colours = if in_colour { swatch(palette) } else { in_hex(palette) };
        print(format!("{number}{colours}  {}", plain(&palette.name)))
    })
}

/// Two colours to a cell, as the halves of a block.
fn swatch(palette: &Palette) -> String {
    let is_true_colour = crossterm::style::available_color_count() == u16::MAX;
    let code = |[red, green, blue]: [u8; 3]| {
        let nearest = crate::tui::nearest_of_256([red, green, blue].map(f32::from));
        if is_true_colour { format!("2;{red};{green};{blue}") } else { format!("5;{nearest}") }
    };
    let colours = samples(palette, 2 * SWATCH_CELLS);
    let cells =
        colours.chunks(2).map(|halves| format!("\x1b[38;{};48;{}m▌", code(halves[0]), code(halves[1])));
    cells.collect::<String>() + "\x1b[0m"
}

fn in_hex(palette: &Palette) -> String {
    samples(palette, LISTED_COLOURS).iter().map(|rgb| hex(&rgb.map(f32::from))).collect::<Vec<_>>().join(" ")
}

fn strip(palette: &Palette) -> DynamicImage {
    let colours = samples(palette, 256);
    RgbImage::from_fn(256, 24, |x, _| Rgb(colours[x as usize])).into()
}

fn samples(palette: &Palette, count: usize) -> Vec<[u8; 3]> {
    let table = palette.table();
    (0..count)
        .map(|index| [0, 1, 2].map(|channel| table[index * 255 / (count - 1)][channel].round() as u8))
        .collect()
}
