//! Pictures printed among ordinary output, for `show`.

use std::io::{self, IsTerminal, Write};

use image::DynamicImage;
use ratatui::buffer::Buffer;
use ratatui::layout::Size;
use ratatui::style::Color;

use super::graphics::{Graphics, Image, Protocol, kitty};
use super::layout::in_shape_of;
use super::terminal::{self, Capabilities};

/// Prints pictures at the cursor.
pub struct Printer {
    graphics: Graphics,
    room: Size,
    /// The pictures printed so far.
    count: u32,
}

impl Printer {
    /// Pictures take at most `columns`, and leave room for a caption and the prompt.
    pub fn new(protocol: Protocol, columns: Option<u16>) -> io::Result<Self> {
        let capabilities = if io::stdout().is_terminal() {
            terminal::ask()?
        } else {
            Capabilities { true_colour: true, ..Capabilities::default() }
        };
        let (width, height) = viuer::terminal_size();
        let fitting = Size::new(width, height.saturating_sub(3));
        let room = columns.map_or(fitting, |columns| Size::new(columns, 2 * columns));
        Ok(Self { graphics: Graphics::choose(&capabilities, protocol), room, count: 0 })
    }

    fn cells(&self, shape: [u32; 2]) -> Size {
        in_shape_of(shape, self.room, self.graphics.cell_shape())
    }

    /// The pixels that a picture of this shape will be printed with.
    pub fn pixels(&self, shape: [u32; 2]) -> [u32; 2] {
        self.graphics.pixels(self.cells(shape))
    }

    pub fn print(&mut self, picture: DynamicImage, shape: [u32; 2]) -> io::Result<()> {
        let cells = self.cells(shape);
        if matches!(self.graphics.protocol, Protocol::Blocks | Protocol::Blocks256) && is_linux_console() {
            return self.print_half_blocks(&picture, cells);
        }

        // Scroll first, so that the whole picture has room below the saved cursor.
        let mut text = format!("{}\x1b[{}A\x1b7", "\n".repeat(cells.height.into()), cells.height);
        match self.graphics.encode(picture.into_rgb8(), cells)? {
            Image::Kitty(upload) => {
                let number = kitty::numbers().start + self.count;
                self.count += 1;
                text += &(upload.commands(number) + &kitty::place(number, cells));
            }
            Image::Painted(pieces) => {
                for ([x, y], sequence) in pieces {
                    text += &format!("\x1b8{}\x1b[{}G{sequence}", "\n".repeat(y.into()), x + 1);
                }
            }
            Image::Blocks(blocks) => return io::stdout().write_all(lines(&blocks).as_bytes()),
        }
        write!(io::stdout(), "{text}\x1b8{}", "\n".repeat(cells.height.into()))
    }

    /// viuer draws only these: it asks about the other protocols with no time-out.
    fn print_half_blocks(&self, picture: &DynamicImage, cells: Size) -> io::Result<()> {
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

/// Its font has half blocks, and none of the finer ones.
fn is_linux_console() -> bool {
    std::env::var_os("TERM").is_some_and(|term| term == "linux")
}

/// Coloured text that moves no cursor, and so can be kept in a file.
fn lines(blocks: &Buffer) -> String {
    let code = |colour| match colour {
        Color::Rgb(red, green, blue) => format!("2;{red};{green};{blue}"),
        Color::Indexed(index) => format!("5;{index}"),
        _ => "5;16".into(),
    };
    let mut text = String::new();
    for row in blocks.content.chunks(blocks.area.width.into()) {
        for run in row.chunk_by(|one, other| (one.fg, one.bg) == (other.fg, other.bg)) {
            text += &format!("\x1b[38;{};48;{}m", code(run[0].fg), code(run[0].bg));
            // A cell of one colour is not left as a space, which pagers and terminals may trim.
            text.extend(run.iter().map(|cell| if cell.symbol() == " " { "▄" } else { cell.symbol() }));
        }
        text += "\x1b[m\n";
    }
    text
}
