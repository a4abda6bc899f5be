//! Bytes from the terminal, as keys, mouse events and replies.
//!
//! crossterm's reader has no place for replies: it turns kitty's `Gi=31;OK` into key presses, two
//! of which would rate a flame. With one decoder for both, a key typed during a query is kept and
//! a reply that comes late is still a reply.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};

use super::{Input, Reply};

const ESCAPE: u8 = 0x1b;

/// Holds the start of a sequence until the rest comes.
#[derive(Default)]
pub struct Decoder {
    pending: Vec<u8>,
}

impl Decoder {
    pub fn feed(&mut self, bytes: &[u8]) -> Vec<Input> {
        self.pending.extend_from_slice(bytes);
        let (mut inputs, mut used) = (Vec::new(), 0);
        while let Some((length, input)) = first(&self.pending[used..]) {
            inputs.extend(input);
            used += length;
        }
        self.pending.drain(..used);
        inputs
    }

    /// How long to wait for the rest of a sequence, if one has begun.
    pub fn patience(&self) -> Option<std::time::Duration> {
        // A lone escape is probably the Esc key, which must feel instant.
        let milliseconds = if self.pending.len() <= 2 { 30 } else { 1000 };
        (!self.pending.is_empty()).then(|| std::time::Duration::from_millis(milliseconds))
    }

    /// The rest never came.
    pub fn give_up(&mut self) -> Option<Input> {
        (std::mem::take(&mut self.pending) == [ESCAPE]).then(|| key(KeyCode::Esc, KeyModifiers::NONE))
    }
}

fn key(code: KeyCode, modifiers: KeyModifiers) -> Input {
    Input::Key(KeyEvent::new(code, modifiers))
}

/// The length and meaning of the first sequence, or nothing if it is incomplete.
fn first(bytes: &[u8]) -> Option<(usize, Option<Input>)> {
    let plain = |code| Some(key(code, KeyModifiers::NONE));
    Some(match *bytes {
        [] | [ESCAPE] | [ESCAPE, b'O'] => return None,
        [ESCAPE, b'[', ..] => {
            let end = 2 + bytes[2..].iter().position(|byte| !(0x20..0x40).contains(byte))?;
            match bytes[end] {
                // The old form of mouse report, whose three bytes are not keys.
                b'M' if end == 2 => bytes.get(5).map(|_| (6, None))?,
                last @ 0x40..0x7f => (end + 1, control(&String::from_utf8_lossy(&bytes[2..end]), last)),
                _ => (end, None),
            }
        }
        [ESCAPE, b'O', last, ..] => (3, control("", last)),
        [ESCAPE, kind @ (b'P' | b'_'), ..] => {
            let end = 2 + bytes[2..].windows(2).position(|pair| pair == b"\x1b\\")?;
            (end + 2, Reply::from_string(kind, &String::from_utf8_lossy(&bytes[2..end])).map(Input::Reply))
        }
        // No key uses Alt, so this is Esc with another key close behind.
        [ESCAPE, ..] => (1, plain(KeyCode::Esc)),
        [b'\r' | b'\n', ..] => (1, plain(KeyCode::Enter)),
        [b'\t', ..] => (1, plain(KeyCode::Tab)),
        [0x7f | 0x08, ..] => (1, plain(KeyCode::Backspace)),
        [byte @ 1..=26, ..] => (1, Some(key(KeyCode::Char(char::from(byte + 0x60)), KeyModifiers::CONTROL))),
        [byte @ b' '..=b'~', ..] => (1, plain(KeyCode::Char(char::from(byte)))),
        _ => (1, None),
    })
}

/// The meaning of `ESC [ parameters last`.
fn control(parameters: &str, last: u8) -> Option<Input> {
    let numbers: Vec<u32> =
        parameters.trim_start_matches(['<', '?']).split(';').map(|text| text.parse().unwrap_or(0)).collect();
    if parameters.starts_with('<') {
        return mouse(&numbers, last == b'm').map(Input::Mouse);
    }
    let code = match (last, numbers[0]) {
        (b'A', _) => KeyCode::Up,
        (b'B', _) => KeyCode::Down,
        (b'C', _) => KeyCode::Right,
        (b'D', _) => KeyCode::Left,
        (b'M', 0) => KeyCode::Enter,
        (b'Z', _) => KeyCode::BackTab,
        (b'H', _) | (b'~', 1 | 7) => KeyCode::Home,
        (b'F', _) | (b'~', 4 | 8) => KeyCode::End,
        (b'~', 5) => KeyCode::PageUp,
        (b'~', 6) => KeyCode::PageDown,
        _ => return Reply::from_control(&numbers, last).map(Input::Reply),
    };
    let shifted = numbers.get(1).is_some_and(|held| held.saturating_sub(1) & 1 == 1);
    Some(key(code, if shifted { KeyModifiers::SHIFT } else { KeyModifiers::NONE }))
}

fn mouse(numbers: &[u32], released: bool) -> Option<MouseEvent> {
    let &[button, x, y] = numbers else { return None };
    const MODIFIER_BITS: u32 = 0b1_1100;
    let kind = match button & !MODIFIER_BITS {
        0 if released => MouseEventKind::Up(MouseButton::Left),
        0 => MouseEventKind::Down(MouseButton::Left),
        32 => MouseEventKind::Drag(MouseButton::Left),
        64 => MouseEventKind::ScrollUp,
        65 => MouseEventKind::ScrollDown,
        _ => return None,
    };
    let from_zero = |place: u32| u16::try_from(place.saturating_sub(1)).ok();
    Some(MouseEvent { kind, column: from_zero(x)?, row: from_zero(y)?, modifiers: KeyModifiers::NONE })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn letter(letter: char) -> Input {
        key(KeyCode::Char(letter), KeyModifiers::NONE)
    }

    #[test]
    fn keys_among_replies_survive_however_the_bytes_are_split() {
        let bytes = b"5\x1b_Gi=31;OK\x1b\\\x1b[1;2C\x1b[6;20;10tq\x1b[?62;4;22c\x1bOA\x03";
        let expected = [
            letter('5'),
            Input::Reply(Reply::Kitty),
            key(KeyCode::Right, KeyModifiers::SHIFT),
            Input::Reply(Reply::CellSize([10, 20])),
            letter('q'),
            Input::Reply(Reply::Attributes { sixel: true }),
            key(KeyCode::Up, KeyModifiers::NONE),
            key(KeyCode::Char('c'), KeyModifiers::CONTROL),
        ];
        for size in 1..=bytes.len() {
            let mut decoder = Decoder::default();
            let inputs: Vec<Input> = bytes.chunks(size).flat_map(|chunk| decoder.feed(chunk)).collect();
            assert_eq!(inputs, expected);
        }
    }

    #[test]
    fn a_lone_escape_is_the_key_once_nothing_follows() {
        let mut decoder = Decoder::default();
        assert_eq!(decoder.feed(b"\x1b"), []);
        assert_eq!(decoder.give_up(), Some(key(KeyCode::Esc, KeyModifiers::NONE)));
        assert_eq!(decoder.feed(b"\x1bq"), [key(KeyCode::Esc, KeyModifiers::NONE), letter('q')]);
    }

    #[test]
    fn a_click_counts_cells_from_zero() {
        let [Input::Mouse(click)] = Decoder::default().feed(b"\x1b[<0;12;3M")[..] else { panic!() };
        assert_eq!((click.kind, click.column, click.row), (MouseEventKind::Down(MouseButton::Left), 11, 2));
    }

    proptest::proptest! {
        #![proptest_config(crate::testing::seeded(512))]
        #[test]
        fn the_next_key_gets_through_after_any_noise(noise in "[\x1b\\[<?;0-9MOP_ct~é\\\\]{0,24}") {
            let mut decoder = Decoder::default();
            decoder.feed(noise.as_bytes());
            decoder.give_up();
            assert_eq!(decoder.feed(b"q"), [letter('q')]);
        }
    }
}
