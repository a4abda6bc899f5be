//! Bytes from the terminal, as keys, mouse events, pastes and replies.
//!
//! crossterm's reader has no place for replies: it turns kitty's `Gi=31;OK` into key presses, two
//! of which would rate a flame. This is a state machine over the syntax of ECMA-48 and ECMA-35, so every
//! escape sequence is consumed whole, whether or not its meaning is known.

use std::time::Duration;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};

use super::paste::MAX_PASTE;
use super::{Input, Reply};

const ESCAPE: u8 = 0x1b;
/// What follows `ESC` in the sequences that come through a multiplexer.
const OPENERS: &[u8] = b"[O]P_";
const PASTE_END: &[u8] = b"\x1b[201~";
/// The rest of a longer sequence is consumed and not kept.
const MAX_SEQUENCE: usize = 256;

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    #[default]
    Ground,
    /// Within a UTF-8 character of this many bytes.
    Character(usize),
    Escape,
    /// After `ESC` and an intermediate byte, as in `ESC ( B`.
    Intermediate,
    /// Within a control sequence (CSI).
    Control,
    /// After SS3, which some terminals follow with modifiers.
    Shift,
    /// Within a control string, of the kind that this byte begins: OSC, DCS, APC, PM or SOS.
    Text(u8),
    /// After `ESC` within a control string.
    TextEscape(u8),
    /// This many more bytes belong to a sequence, whatever they are.
    Skip(u8),
    /// Within a bracketed paste, whose last bytes are this many of [`PASTE_END`].
    Paste(usize),
}

/// Holds the start of a sequence until the rest comes.
#[derive(Default)]
pub struct Decoder {
    state: State,
    pending: Vec<u8>,
    /// The last byte, if it came straight after `ESC`. Alt with a key looks the same as a sequence's start.
    opener: Option<u8>,
    /// A multiplexer holds Esc back, and sends it along with the next key as if that had Alt.
    is_multiplexed: bool,
}

impl Decoder {
    pub fn new(is_multiplexed: bool) -> Self {
        Self { is_multiplexed, ..Self::default() }
    }

    pub fn feed(&mut self, bytes: &[u8]) -> Vec<Input> {
        let mut inputs = Vec::new();
        for &byte in bytes {
            if self.is_multiplexed && self.state == State::Escape && !OPENERS.contains(&byte) {
                inputs.extend(self.give_up());
            }
            self.opener = (self.state == State::Escape).then_some(byte);
            match self.step(byte) {
                Some(Input::Key(KeyEvent { code, modifiers, .. }))
                    if modifiers.contains(KeyModifiers::ALT) =>
                {
                    inputs.extend(plain(KeyCode::Esc).filter(|_| self.is_multiplexed));
                    inputs.push(key(code, modifiers - KeyModifiers::ALT));
                }
                input => inputs.extend(input),
            }
        }
        inputs
    }

    /// How long to wait for the rest of a sequence, if one has begun.
    pub fn patience(&self) -> Option<Duration> {
        Some(Duration::from_millis(match self.state {
            State::Ground => return None,
            // A lone escape is probably the Esc key, which must feel instant.
            State::Escape => 30,
            State::Paste(_) => 3000,
            // Probably Alt with a key, which must not swallow the next one.
            _ if self.opener.is_some() => 50,
            _ => 1000,
        }))
    }

    /// The rest never came.
    pub fn give_up(&mut self) -> Vec<Input> {
        let state = self.state;
        let text = self.finish();
        let typed = |code| key(code, KeyModifiers::NONE);
        match (state, self.opener.take().filter(|_| self.is_multiplexed)) {
            (State::Escape, _) => vec![typed(KeyCode::Esc)],
            (State::Paste(_), _) => vec![Input::Paste(text)],
            (State::Ground, _) | (_, None) => Vec::new(),
            (_, Some(letter)) => vec![typed(KeyCode::Esc), typed(KeyCode::Char(letter.into()))],
        }
    }

    fn enter(&mut self, state: State) -> Option<Input> {
        self.pending.clear();
        self.state = state;
        None
    }

    fn hold(&mut self, byte: u8, max: usize) -> Option<Input> {
        self.pending.extend((self.pending.len() < max).then_some(byte));
        None
    }

    /// Returns to the ground state, with what was held.
    fn finish(&mut self) -> String {
        self.state = State::Ground;
        String::from_utf8_lossy(&std::mem::take(&mut self.pending)).into_owned()
    }

    fn step(&mut self, byte: u8) -> Option<Input> {
        use State::*;
        match (self.state, byte) {
            (Paste(matched), _) => self.paste(matched, byte),
            (Skip(left @ 2..), _) => self.enter(Skip(left - 1)),
            (Skip(_), _) => self.enter(Ground),
            (Character(length), 0x80..0xc0) => {
                self.pending.push(byte);
                let text = (self.pending.len() == length).then(|| self.finish())?;
                match text.chars().next()? {
                    control @ '\u{80}'..'\u{a0}' => self.step(control as u8),
                    letter => plain(KeyCode::Char(letter)),
                }
            }

            // 0x9c also ends a string, unless it continues a character other than U+009C.
            (Text(_), 0x9c) if self.pending.last().is_none_or(|&last| last < 0x80 || last == 0xc2) => {
                self.enter(Ground)
            }
            (Text(b']'), 0x07) => self.enter(Ground),
            (Text(kind), ESCAPE) => {
                self.state = TextEscape(kind);
                None
            }
            (TextEscape(kind), b'\\') => Reply::from_string(kind, &self.finish()).map(Input::Reply),
            (TextEscape(_), _) => {
                self.enter(Escape);
                self.step(byte)
            }
            // Ctrl-C always gets through, and CAN and SUB cancel any sequence.
            (Text(_), _) if ![0x03, 0x18, 0x1a].contains(&byte) => self.hold(byte, MAX_SEQUENCE),

            (Escape, ESCAPE) => plain(KeyCode::Esc),
            (Escape, b'[') => self.enter(Control),
            (Escape, b'N') => self.enter(Skip(1)),
            (Escape, b'O') => self.enter(Shift),
            (Escape, b']' | b'P' | b'_' | b'^' | b'X') => self.enter(Text(byte)),
            (Escape | Intermediate, 0x20..0x30) => self.enter(Intermediate),
            // Also Alt with a key, which nothing is bound to.
            (Escape | Intermediate, 0x30..0x80 | b'\r') => self.enter(Ground),

            // The old form of mouse report, and the Linux console's function keys.
            (Control, b'M') if self.pending.is_empty() => self.enter(Skip(3)),
            (Control, b'[') if self.pending.is_empty() => self.enter(Skip(1)),
            (Control, b'~') if self.pending == b"200" => self.enter(Paste(0)),
            (Control | Shift, 0x20..0x40) => self.hold(byte, MAX_SEQUENCE),
            (Control | Shift, 0x40..0x7f) => control(&self.finish(), byte),

            (Ground, ESCAPE) => self.enter(Escape),
            (Ground, b'\r' | b'\n') => plain(KeyCode::Enter),
            (Ground, b'\t') => plain(KeyCode::Tab),
            (Ground, 0x7f | 0x08) => plain(KeyCode::Backspace),
            (Ground, 1..=26) => Some(key(KeyCode::Char(char::from(byte + 0x60)), KeyModifiers::CONTROL)),
            (Ground, b' '..=b'~') => plain(KeyCode::Char(char::from(byte))),
            // Each C1 control is short for `ESC` and a letter.
            (Ground, 0x80..0xa0) => {
                self.enter(Escape);
                self.step(byte - 0x40)
            }
            (Ground, 0xc2..0xf5) => {
                self.enter(Character(byte.leading_ones() as usize));
                self.hold(byte, MAX_SEQUENCE)
            }
            (Ground, _) => None,
            // The sequence is broken off, and this byte begins something else.
            _ => {
                self.enter(Ground);
                self.step(byte)
            }
        }
    }

    fn paste(&mut self, matched: usize, byte: u8) -> Option<Input> {
        let matched = if byte == PASTE_END[matched] { matched + 1 } else { usize::from(byte == ESCAPE) };
        self.hold(byte, MAX_PASTE);
        self.state = State::Paste(matched);
        (matched == PASTE_END.len()).then(|| {
            self.pending.truncate(self.pending.len() - PASTE_END.len());
            Input::Paste(self.finish())
        })
    }
}

fn key(code: KeyCode, modifiers: KeyModifiers) -> Input {
    Input::Key(KeyEvent::new(code, modifiers))
}

fn plain(code: KeyCode) -> Option<Input> {
    Some(key(code, KeyModifiers::NONE))
}

/// The meaning of `ESC [ parameters last`. Only the forms that keys really have are keys.
fn control(parameters: &str, last: u8) -> Option<Input> {
    let digits = parameters.strip_prefix(['<', '?']).unwrap_or(parameters);
    // A report of a mode (DECRPM) ends in `$y`.
    let digits = digits.strip_suffix('$').filter(|_| last == b'y').unwrap_or(digits);
    let numbers: Vec<u32> =
        digits.split_terminator(';').map(|text| text.parse().ok()).collect::<Option<_>>()?;
    let code = match (parameters.bytes().next(), last, &numbers[..]) {
        (Some(b'<'), b'M' | b'm', _) => return mouse(&numbers, last == b'm').map(Input::Mouse),
        (Some(b'<' | b'?'), ..) => return Reply::from_control(&numbers, last).map(Input::Reply),
        (_, b'A', [] | [1, _]) => KeyCode::Up,
        (_, b'B', [] | [1, _]) => KeyCode::Down,
        (_, b'C', [] | [1, _]) => KeyCode::Right,
        (_, b'D', [] | [1, _]) => KeyCode::Left,
        (_, b'M', []) => KeyCode::Enter,
        (_, b'Z', []) => KeyCode::BackTab,
        (_, b'H', []) | (_, b'~', [1 | 7]) => KeyCode::Home,
        (_, b'F', []) | (_, b'~', [4 | 8]) => KeyCode::End,
        (_, b'~', [3]) => KeyCode::Delete,
        (_, b'~', [5]) => KeyCode::PageUp,
        (_, b'~', [6]) => KeyCode::PageDown,
        // A paste ends that never began: it held an end marker of its own.
        (_, b'~', [201]) => return Some(Input::Paste(String::new())),
        (_, b't', _) => return Reply::from_control(&numbers, last).map(Input::Reply),
        _ => return None,
    };
    // xterm sends 1 plus a bit for each modifier.
    let held = numbers.get(1).map_or(0, |held| held.saturating_sub(1));
    let mut modifiers = KeyModifiers::NONE;
    modifiers.set(KeyModifiers::SHIFT, held & 1 != 0);
    modifiers.set(KeyModifiers::ALT, held & 2 != 0);
    Some(key(code, modifiers))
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
