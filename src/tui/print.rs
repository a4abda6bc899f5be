//! Pictures printed among ordinary output, for `show`.

use std::io::{self, IsTerminal, Write};

use image::DynamicImage;
use ratatui::layout::Size;

use super::graphics::{Graphics, Image, Protocol, kitty};
use super::layout::in_shape_of;
use super::terminal::{self, Capabilities};

/// Prints pictures at the cursor.
pub struct Printer {
    graphics: Graphics,
    room: Size,
}

impl Printer {
    /// Pictures take at most `columns`, and leave room for a caption and the prompt.
    pub fn new(protocol: Protocol, columns: Option<u16>) -> io::Result<Self> {
        let capabilities = match (io::stdin().is_terminal(), io::stdout().is_terminal()) {
            (true, true) => terminal::ask()?,
            (false, true) => Capabilities::from_environment(),
            (_, false) => Capabilities { true_colour: true, ..Capabilities::default() },
        };
        let (width, height) = viuer::terminal_size();
        let fitting = Size::new(width, height.saturating_sub(3));
        let room = columns.map_or(fitting, |columns| Size::new(columns, 2 * columns));
        Ok(Self { graphics: Graphics::choose(&capabilities, protocol), room })
    }

    fn cells(&self, shape: [u32; 2]) -> Size {
        in_shape_of(shape, self.room, self.graphics.cell_shape())
    }

    /// The pixels that a picture of this shape will be printed with.
    pub fn pixels(&self, shape: [u32; 2]) -> [u32; 2] {
        self.graphics.pixels(self.cells(shape))
    }

    pub fn print(&self, picture: DynamicImage, shape: [u32; 2]) -> io::Result<()> {
        let cells = self.cells(shape);
        if matches!(self.graphics.protocol, Protocol::Blocks | Protocol::Blocks256) {
            return self.print_blocks(&picture, cells);
        }

        // Scroll first, so that the whole picture has room below the saved cursor.
        let mut text = format!("{}\x1b[{}A\x1b7", "\n".repeat(cells.height.into()), cells.height);
        match self.graphics.encode(picture.into_rgb8(), cells)? {
            Image::Kitty(upload) => text += &(upload.commands + &kitty::place(upload.number, cells)),
            Image::Painted(pieces) => {
                for ([x, y], sequence) in pieces {
                    text += &format!("\x1b8{}\x1b[{}G{sequence}", "\n".repeat(y.into()), x + 1);
                }
            }
            Image::Blocks(_) => {}
        }
        write!(io::stdout(), "{text}\x1b8{}", "\n".repeat(cells.height.into()))
    }

    /// viuer draws only these: it asks about the other protocols with no time-out.
    fn print_blocks(&self, picture: &DynamicImage, cells: Size) -> io::Result<()> {
        let config = viuer::Config {
            absolute_offset: false,
            width: Some(cells.width.into()),
            height: Some(cells.height.into()),
            truecolor: self.graphics.protocol == Protocol::Blocks,
            use_kitty: false,
            use_iterm: false,
            ..viuer::Config::default()
        };
        viuer::print(picture, &config).map(drop).map_err(|error| match error {
            viuer::ViuError::Io(error) => error,
            other => io::Error::other(other),
        })
    }
}
