//! Pictures in a terminal, with one file for each protocol.
//!
//! A picture is encoded once, off the UI thread, into an [`Image`]; the [`Compositor`] then sends it
//! only when it is new or has moved. `ratatui-image` would do some of this, but it never frees
//! kitty's images, needs placeholders that older kitties lack, and has no 256-colour mode.

mod blocks;
mod iterm;
pub mod kitty;
mod palette;
mod screen;
mod sixel;
mod stretch;

pub use palette::nearest as nearest_of_256;

use std::io;

use image::RgbImage;
use image::imageops::{FilterType, resize};
use ratatui::buffer::Buffer;
use ratatui::layout::Size;

use super::terminal::Capabilities;
pub use screen::{Compositor, Placed};

/// How to draw pictures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Protocol {
    /// The best that the terminal can do
    Auto,
    /// kitty's graphics protocol
    Kitty,
    /// Sixel
    Sixel,
    /// iTerm2's inline images
    Iterm,
    /// Block characters in true colour
    Blocks,
    /// Block characters in 256 colours
    Blocks256,
}

/// A protocol, and what it needs to know of the terminal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Graphics {
    pub protocol: Protocol,
    true_colour: bool,
    /// Text has no colours. Pictures keep theirs, being the content and not its decoration.
    no_colour: bool,
    /// Whether kitty's pictures are compressed.
    compress: bool,
    /// The pixels that one cell shows.
    cell: [u32; 2],
    sixel: sixel::Limits,
}

/// A picture, ready to send.
pub enum Image {
    /// Characters, which are drawn like any other text.
    Blocks(Buffer),
    /// Sequences that paint over the cells, each from its own column and row of the picture.
    Painted(Vec<([u16; 2], String)>),
    /// Kept by the terminal, and shown by its number.
    Kitty(kitty::Upload),
}

impl Graphics {
    /// The best that the terminal can do, unless the user has chosen.
    pub fn choose(capabilities: &Capabilities, chosen: Protocol) -> Self {
        let blocks = if capabilities.true_colour { Protocol::Blocks } else { Protocol::Blocks256 };
        let protocol = match chosen {
            // A multiplexer would print these or take them for a title. It may know sixel itself.
            Protocol::Auto | Protocol::Kitty | Protocol::Iterm if capabilities.multiplexed => blocks,
            Protocol::Auto if capabilities.iterm => Protocol::Iterm,
            Protocol::Auto if capabilities.kitty => Protocol::Kitty,
            // Sixel is not scaled to fit, so a guess at the cell's size could spill over the text.
            Protocol::Auto if capabilities.sixel && capabilities.cell.is_some() => Protocol::Sixel,
            Protocol::Auto => blocks,
            protocol => protocol,
        };
        let [width, height] = capabilities.cell.unwrap_or([10, 20]);
        let (true_colour, cell) = match protocol {
            // Few pixels, but enough to keep the real cell's shape, so that circles stay round.
            Protocol::Blocks | Protocol::Blocks256 => (
                protocol == Protocol::Blocks,
                [8, (8 * height + width / 2) / width].map(|side| side.clamp(4, 32)),
            ),
            _ => (capabilities.true_colour, [width, height]),
        };
        Self {
            protocol,
            true_colour,
            no_colour: capabilities.no_colour,
            compress: capabilities.kitty_inflates || !capabilities.kitty,
            cell,
            sixel: sixel::Limits::of(capabilities),
        }
    }

    /// How many pictures the terminal can show at once, if it has a limit.
    pub fn max_pictures(&self) -> Option<usize> {
        self.sixel.max_pictures().filter(|_| self.protocol == Protocol::Sixel)
    }

    /// The pixels that this many cells show.
    pub fn pixels(&self, cells: Size) -> [u32; 2] {
        [u32::from(cells.width) * self.cell[0], u32::from(cells.height) * self.cell[1]]
    }

    /// The width in pixels of the thinnest line that shows well.
    pub fn hairline(&self) -> f64 {
        f64::from(self.cell[0])
            * if matches!(self.protocol, Protocol::Blocks | Protocol::Blocks256) { 0.4 } else { 0.22 }
    }

    /// A cell's width over its height.
    pub fn cell_shape(&self) -> f64 {
        f64::from(self.cell[0]) / f64::from(self.cell[1])
    }

    /// Encodes `picture`, of any size, to fill `cells`.
    pub fn encode(&self, picture: RgbImage, cells: Size) -> io::Result<Image> {
        let block = sixel::block_side(picture.width(), self.pixels(cells)[0]);
        let [width, height] = match self.protocol {
            // The terminal scales these.
            Protocol::Kitty | Protocol::Iterm => picture.dimensions().into(),
            Protocol::Sixel => self.pixels(cells).map(|side| side.div_ceil(block)),
            _ => [u32::from(cells.width) * blocks::CELL[0], u32::from(cells.height) * blocks::CELL[1]],
        };
        let picture = if picture.dimensions() == (width, height) {
            picture
        } else if 2 * width >= picture.width() && 2 * height >= picture.height() && width * height > 0 {
            stretch::stretched(&picture, width, height)
        } else {
            resize(&picture, width, height, FilterType::Triangle)
        };
        Ok(match self.protocol {
            Protocol::Kitty => Image::Kitty(kitty::Upload::new(&picture, self.compress)?),
            Protocol::Sixel => {
                Image::Painted(sixel::encode(&picture, block, self.pixels(cells), self.cell, self.sixel))
            }
            Protocol::Iterm => Image::Painted(vec![([0, 0], iterm::encode(&picture, cells)?)]),
            _ => Image::Blocks(blocks::encode(&picture, self.true_colour)),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_kitty_that_cannot_inflate_gets_plain_pixels() {
        let upload = |kitty_inflates| {
            let capabilities = Capabilities { kitty: true, kitty_inflates, ..Capabilities::default() };
            let image =
                Graphics::choose(&capabilities, Protocol::Auto).encode(RgbImage::new(1, 1), Size::new(1, 1));
            let Ok(Image::Kitty(upload)) = image else { panic!("not an upload") };
            upload.commands(7)
        };
        assert_eq!(upload(false), "\x1b_Ga=t,i=7,f=24,s=1,v=1,q=2,m=0;AAAA\x1b\\");
        assert!(upload(true).contains("o=z"));
    }

    #[test]
    fn the_choice_follows_the_terminal_then_the_user() {
        let choose = |capabilities: &Capabilities, chosen| Graphics::choose(capabilities, chosen).protocol;
        let mut capabilities = Capabilities { sixel: true, ..Capabilities::default() };
        assert_eq!(choose(&capabilities, Protocol::Auto), Protocol::Blocks256);
        capabilities.cell = Some([9, 18]);
        assert_eq!(choose(&capabilities, Protocol::Auto), Protocol::Sixel);
        capabilities.kitty = true;
        assert_eq!(choose(&capabilities, Protocol::Auto), Protocol::Kitty);
        assert_eq!(choose(&capabilities, Protocol::Blocks), Protocol::Blocks);
        capabilities.multiplexed = true;
        assert_eq!(choose(&capabilities, Protocol::Auto), Protocol::Blocks256);
        assert_eq!(choose(&capabilities, Protocol::Sixel), Protocol::Sixel);
    }
}
