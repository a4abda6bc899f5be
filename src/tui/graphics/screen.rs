//! Remembers what the terminal shows, and works out the bytes that change it into the next frame.
//!
//! ratatui's own `Terminal` diffs text only. Pictures need more: the text under one must be left
//! alone while it stays, and rewritten when it goes.

use std::io::{self, Write};
use std::sync::Arc;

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

/// A picture that has been sent.
struct Sent {
    picture: Placed,
    /// The number that kitty keeps it under.
    number: Option<u32>,
}

fn place(number: u32, area: Rect, bytes: &mut Vec<u8>) -> io::Result<()> {
    queue!(bytes, MoveTo(area.x, area.y), Print(kitty::place(number, area.as_size())))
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

/// What the terminal shows. It holds nothing else for us: old kitties drop every hidden picture
/// when any one is freed.
#[derive(Default)]
pub struct Compositor {
    text: Buffer,
    sent: Vec<Sent>,
}

impl Compositor {
    /// Frees every picture that the terminal holds for us.
    pub fn clean_up(&self) -> String {
        self.sent.iter().filter_map(|sent| sent.number).map(kitty::free).collect()
    }

    /// Assumes nothing about what is on the screen, so that the next frame is whole.
    pub fn forget(&mut self) {
        self.text = Buffer::default();
    }

    /// The change to `text` with `pictures` over it.
    pub fn frame(&mut self, mut text: Buffer, pictures: &[Placed], graphics: &Graphics) -> io::Result<Frame> {
        let mut bytes = Vec::new();
        // What was forgotten is empty, and so may be the window.
        if self.text.area != text.area || self.text.area.is_empty() {
            write!(bytes, "{}\x1b[2J", self.clean_up())?;
            *self = Self { text: Buffer::filled(text.area, UNKNOWN), sent: Vec::new() };
        }
        if graphics.no_colour {
            text.content.iter_mut().for_each(|cell| (cell.fg, cell.bg) = (Color::Reset, Color::Reset));
        }
        for Placed { area, image } in pictures {
            if let Image::Blocks(blocks) = &**image {
                area.positions().zip(&blocks.content).for_each(|(place, cell)| text[place] = cell.clone());
            }
        }
        if !graphics.true_colour {
            text.content.iter_mut().flat_map(|cell| [&mut cell.fg, &mut cell.bg]).for_each(reduce);
        }

        self.move_kitty_pictures(pictures, &mut bytes)?;
        let is_due = |new: &&Placed| {
            !matches!(*new.image, Image::Blocks(_)) && !self.sent.iter().any(|old| old.picture == **new)
        };
        let mut due: Vec<&Placed> = pictures.iter().filter(is_due).collect();
        // A picture whose place another takes stays until that one is sent, so nothing blinks.
        let stays = |old: &Placed| pictures.contains(old) || due.iter().any(|new| new.area == old.area);
        for gone in self.sent.extract_if(.., |old| !stays(&old.picture)) {
            match gone.number {
                Some(number) => bytes.extend(kitty::free(number).bytes()),
                None => gone.picture.area.positions().for_each(|place| self.text[place] = UNKNOWN),
            }
        }
        let mut changes = self.text.diff_iter(&text).peekable();
        if changes.peek().is_some() {
            CrosstermBackend::new(&mut bytes).draw(changes)?;
        }
        self.text = text;

        // Every empty place is filled before any picture is sharpened.
        due.sort_by_key(|new| self.sent.iter().any(|old| old.picture.area == new.area));
        // kitty 0.26 garbles large uploads within a synchronised update. They show nothing until they are placed.
        let uploads = due.iter().any(|new| matches!(*new.image, Image::Kitty(_)));
        if uploads {
            bytes = all_at_once(bytes)?;
        }
        let mut due = due.into_iter();
        while bytes.len() <= FRAME_BYTES
            && let Some(new) = due.next()
        {
            let number = self.send(new, graphics, &mut bytes)?;
            for covered in self.sent.extract_if(.., |old| old.picture.area == new.area) {
                bytes.extend(covered.number.map(kitty::free).unwrap_or_default().bytes());
            }
            self.sent.push(Sent { picture: new.clone(), number });
        }
        Ok(Frame { bytes: if uploads { bytes } else { all_at_once(bytes)? }, unfinished: due.len() > 0 })
    }

    /// Returns kitty's number for it.
    fn send(
        &self,
        Placed { area, image }: &Placed,
        graphics: &Graphics,
        bytes: &mut Vec<u8>,
    ) -> io::Result<Option<u32>> {
        match &**image {
            Image::Blocks(_) => {}
            Image::Painted(pieces) => {
                for ([x, y], sequence) in pieces {
                    let corner = MoveTo(area.x + x, area.y + y);
                    if graphics.max_pictures().is_some() {
                        // tmux counts a sixel under another as alive, until text is written on it.
                        queue!(bytes, corner, Print(' '))?;
                    }
                    queue!(bytes, corner, Print(sequence))?;
                }
            }
            Image::Kitty(upload) => {
                // The lowest free number, since Konsole frees a picture only when its number is used again.
                let number =
                    kitty::numbers().find(|&number| self.sent.iter().all(|old| old.number != Some(number)));
                if let Some(number) = number {
                    bytes.extend(upload.commands(number).bytes());
                    place(number, *area, bytes)?;
                }
                return Ok(number);
            }
        }
        Ok(None)
    }

    /// Scrolling needs none of their data again.
    fn move_kitty_pictures(&mut self, pictures: &[Placed], bytes: &mut Vec<u8>) -> io::Result<()> {
        for Sent { picture: old, number } in &mut self.sent {
            let moved =
                pictures.iter().find(|new| Arc::ptr_eq(&new.image, &old.image) && new.area != old.area);
            if let Some((new, number)) = moved.zip(*number) {
                place(number, new.area, bytes)?;
                old.area = new.area;
            }
        }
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
    use crate::tui::terminal::Capabilities;

    struct Rig(Compositor, Graphics);

    impl Rig {
        fn new(protocol: Protocol) -> Self {
            Self(Compositor::default(), Graphics::choose(&Capabilities::default(), protocol))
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
    fn pictures_are_forgotten_when_the_window_has_no_cells() {
        for protocol in [Protocol::Sixel, Protocol::Iterm, Protocol::Kitty] {
            let mut rig = Rig::new(protocol);
            rig.show(&[rig.picture(3)]);
            rig.0.forget();
            rig.0.frame(Buffer::default(), &[], &rig.1).unwrap();
            assert!(rig.0.sent.is_empty());
        }
    }

    #[test]
    fn a_kitty_picture_moves_without_its_data_and_is_freed_when_it_goes() {
        let mut rig = Rig::new(Protocol::Kitty);
        let picture = rig.picture(0);
        assert!(rig.show(std::slice::from_ref(&picture)).contains("a=t"));
        let moved = rig.show(&[Placed { area: Rect::new(4, 1, 2, 1), ..picture.clone() }]);
        assert!(moved.contains("a=p") && !moved.contains("a=t"));
        assert!(rig.show(&[]).contains("d=I"));
        assert_eq!(rig.0.clean_up(), "");
        assert!(rig.show(&[picture]).contains("a=t"));
    }

    #[test]
    fn a_kitty_picture_is_uploaded_after_the_synchronised_update() {
        let mut rig = Rig::new(Protocol::Kitty);
        let frame = rig.show(&[rig.picture(0)]);
        assert!(frame.rfind("\x1b[?2026l").unwrap() < frame.find("a=t").unwrap());
    }

    #[test]
    fn a_loop_in_kitty_takes_turns_with_two_numbers() {
        let mut rig = Rig::new(Protocol::Kitty);
        let number =
            |frame: String| frame.split("a=t,i=").nth(1).unwrap().split(',').next().unwrap().to_owned();
        let numbers: std::collections::HashSet<_> =
            (0..20).map(|_| number(rig.show(&[rig.picture(0)]))).collect();
        assert_eq!(numbers.len(), 2);
    }

    #[test]
    fn kitty_pictures_that_swap_places_both_stay_on_screen() {
        let mut rig = Rig::new(Protocol::Kitty);
        let [a, b] = [rig.picture(0), rig.picture(4)];
        rig.show(&[a.clone(), b.clone()]);
        let swapped = rig.show(&[Placed { area: b.area, image: a.image }, Placed { area: a.area, ..b }]);
        assert!(!swapped.contains("a=d"));
        assert_eq!(swapped.matches("a=p").count(), 2);
    }
}
