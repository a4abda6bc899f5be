//! Remembers what the terminal shows, and works out the bytes that change it into the next frame.
//!
//! ratatui's own `Terminal` diffs text only. Pictures need more: the text under one must be left
//! alone while it stays, and rewritten when it goes.

use std::io::{self, Write};
use std::sync::{Arc, Weak};

use crossterm::cursor::MoveTo;
use crossterm::queue;
use crossterm::style::Print;
use crossterm::terminal::{BeginSynchronizedUpdate, EndSynchronizedUpdate};
use ratatui::backend::{Backend, CrosstermBackend};
use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::Rect;
use ratatui::style::Color;

use super::{Graphics, Image, kitty, palette};

/// No more pictures join a frame of this many bytes, so that on a slow line keys get their turn.
const FRAME_BYTES: usize = 100_000;

/// Differs from every cell that is ever drawn.
const UNKNOWN: Cell = Cell::new("\u{fffd}");

/// A picture and its place on the screen.
#[derive(Clone)]
pub struct Placed {
    pub area: Rect,
    pub image: Arc<Image>,
}

impl PartialEq for Placed {
    fn eq(&self, other: &Self) -> bool {
        self.area == other.area && Arc::ptr_eq(&self.image, &other.image)
    }
}

/// What to send to the terminal.
pub struct Frame {
    pub bytes: Vec<u8>,
    /// Pictures were left for the next frame.
    pub unfinished: bool,
}

/// What the terminal shows and holds.
#[derive(Default)]
pub struct Screen {
    text: Buffer,
    placed: Vec<Placed>,
    /// kitty's pictures, each of which is freed once nothing here holds its image.
    uploaded: Vec<(u32, Weak<Image>)>,
}

impl Screen {
    /// Frees every picture that the terminal holds for us.
    pub fn clean_up(&self) -> String {
        self.uploaded.iter().map(|(number, _)| kitty::free(*number)).collect()
    }

    /// Assumes nothing about what is on the screen, so that the next frame is whole.
    pub fn forget(&mut self) {
        self.text = Buffer::default();
    }

    /// The change to `text` with `pictures` over it.
    pub fn frame(&mut self, mut text: Buffer, pictures: &[Placed], graphics: &Graphics) -> io::Result<Frame> {
        let mut bytes = Vec::new();
        if self.text.area != text.area {
            write!(bytes, "{}\x1b[2J", self.clean_up())?;
            *self = Self { text: Buffer::filled(text.area, UNKNOWN), ..Self::default() };
        }
        for Placed { area, image } in pictures {
            if let Image::Blocks(blocks) = &**image {
                area.positions().zip(&blocks.content).for_each(|(place, cell)| text[place] = cell.clone());
            }
        }
        if !graphics.true_colour {
            text.content.iter_mut().flat_map(|cell| [&mut cell.fg, &mut cell.bg]).for_each(reduce);
        }

        // A picture whose place another takes stays until that one is sent, so nothing blinks.
        let replaced = |old: &Placed| pictures.iter().any(|new| new.area == old.area);
        for gone in self.placed.extract_if(.., |old| !replaced(old)) {
            match &*gone.image {
                Image::Kitty(upload) => bytes.extend(kitty::hide(upload.number).bytes()),
                _ => gone.area.positions().for_each(|place| self.text[place] = UNKNOWN),
            }
        }
        let mut changes = self.text.diff_iter(&text).peekable();
        if changes.peek().is_some() {
            CrosstermBackend::new(&mut bytes).draw(changes)?;
        }
        self.text = text;

        let mut unfinished = false;
        for picture in pictures.iter().filter(|picture| !matches!(*picture.image, Image::Blocks(_))) {
            if !self.placed.contains(picture) {
                unfinished = bytes.len() > FRAME_BYTES;
                if unfinished {
                    break;
                }
                self.send(picture, &mut bytes)?;
            }
        }
        for (number, _) in self.uploaded.extract_if(.., |(_, image)| image.strong_count() == 0) {
            bytes.extend(kitty::free(number).bytes());
        }
        Ok(Frame { bytes: all_at_once(bytes)?, unfinished })
    }

    fn send(&mut self, picture: &Placed, bytes: &mut Vec<u8>) -> io::Result<()> {
        let Placed { area, image } = picture;
        match &**image {
            Image::Blocks(_) => {}
            Image::Painted(pieces) => {
                for ([x, y], sequence) in pieces {
                    queue!(bytes, MoveTo(area.x + x, area.y + y), Print(sequence))?;
                }
            }
            Image::Kitty(upload) => {
                if self.uploaded.iter().all(|(number, _)| *number != upload.number) {
                    bytes.extend(upload.commands.bytes());
                    self.uploaded.push((upload.number, Arc::downgrade(image)));
                }
                // Placing it again moves it from wherever it was.
                queue!(bytes, MoveTo(area.x, area.y), Print(kitty::place(upload.number, area.as_size())))?;
                self.placed.retain(|old| !Arc::ptr_eq(&old.image, image));
            }
        }
        for covered in self.placed.extract_if(.., |old| old.area == *area) {
            if let Image::Kitty(upload) = &*covered.image {
                bytes.extend(kitty::hide(upload.number).bytes());
            }
        }
        self.placed.push(picture.clone());
        Ok(())
    }
}

fn reduce(colour: &mut Color) {
    if let Color::Rgb(red, green, blue) = *colour {
        *colour = Color::Indexed(palette::nearest([red, green, blue].map(f32::from)));
    }
}

/// Asks the terminal to show none of `bytes` until it has them all.
fn all_at_once(bytes: Vec<u8>) -> io::Result<Vec<u8>> {
    let mut whole = Vec::new();
    if !bytes.is_empty() {
        queue!(whole, BeginSynchronizedUpdate)?;
        whole.extend(bytes);
        queue!(whole, EndSynchronizedUpdate)?;
    }
    Ok(whole)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tui::graphics::Protocol;
    use crate::tui::terminal::Abilities;

    struct Rig(Screen, Graphics);

    impl Rig {
        fn new(protocol: Protocol) -> Self {
            Self(Screen::default(), Graphics::choose(&Abilities::default(), protocol))
        }

        fn picture(&self, x: u16) -> Placed {
            let area = Rect::new(x, 0, 2, 1);
            Placed {
                area,
                image: Arc::new(self.1.encode(image::RgbImage::new(8, 8), area.as_size()).unwrap()),
            }
        }

        fn show(&mut self, pictures: &[Placed]) -> String {
            let frame = self.0.frame(Buffer::empty(Rect::new(0, 0, 9, 3)), pictures, &self.1).unwrap();
            String::from_utf8(frame.bytes).unwrap()
        }
    }

    #[test]
    fn a_sixel_is_sent_once_and_wiped_when_it_goes() {
        let mut rig = Rig::new(Protocol::Sixel);
        let pictures = [rig.picture(3)];
        assert!(rig.show(&pictures).contains("\x1b[1;4H\x1bP"));
        assert_eq!(rig.show(&pictures), "");
        assert!(rig.show(&[]).contains("\x1b[1;4H  \x1b"));
    }

    #[test]
    fn a_kitty_picture_moves_without_its_data_and_is_freed_when_dropped() {
        let mut rig = Rig::new(Protocol::Kitty);
        let picture = rig.picture(0);
        assert!(rig.show(std::slice::from_ref(&picture)).contains("a=t"));
        let moved = rig.show(&[Placed { area: Rect::new(4, 1, 2, 1), ..picture.clone() }]);
        assert!(moved.contains("a=p") && !moved.contains("a=t"));
        assert!(!rig.show(&[]).contains("d=I"));
        drop(picture);
        assert!(rig.show(&[]).contains("d=I"));
        assert_eq!(rig.0.clean_up(), "");
    }

    #[test]
    fn kitty_pictures_that_swap_places_both_stay_on_screen() {
        let mut rig = Rig::new(Protocol::Kitty);
        let [a, b] = [rig.picture(0), rig.picture(4)];
        rig.show(&[a.clone(), b.clone()]);
        let swapped = rig.show(&[Placed { area: b.area, image: a.image }, Placed { area: a.area, ..b }]);
        assert!(swapped.rfind("a=p") > swapped.rfind("a=d"));
        assert_eq!(swapped.matches("a=p").count(), 2);
    }
}
