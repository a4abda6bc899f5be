//! Bytes as terminals send them, through the decoder and the paste guard.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEventKind};
use proptest::prelude::*;

use super::decode::Decoder;
use super::paste::PasteGuard;
use super::{Input, Reply};

/// What one burst of bytes gives, when they are read `size` at a time.
pub fn burst(bytes: &[u8], size: usize) -> Vec<Input> {
    let mut guard = PasteGuard::default();
    let mut inputs = guard.feed(decoded(bytes, size));
    inputs.extend(guard.flush());
    inputs
}

fn decoded(bytes: &[u8], size: usize) -> Vec<Input> {
    let mut decoder = Decoder::default();
    let mut inputs: Vec<Input> = bytes.chunks(size).flat_map(|chunk| decoder.feed(chunk)).collect();
    inputs.extend(decoder.give_up());
    inputs
}

fn letter(letter: char) -> Input {
    Input::Key(KeyCode::Char(letter).into())
}

#[test]
fn keys_among_replies_survive_however_the_bytes_are_split() {
    let bytes = "5\x1b_Gi=31;OK\x1b\\\x1b[1;2C\x1b[6;20;10tq\x1b[?62;4;22c\x1bOA\x03é\x1b".as_bytes();
    let expected = [
        letter('5'),
        Input::Reply(Reply::Kitty { compressed: true }),
        Input::Key(KeyEvent::new(KeyCode::Right, KeyModifiers::SHIFT)),
        Input::Reply(Reply::CellSize([10, 20])),
        letter('q'),
        Input::Reply(Reply::Attributes { sixel: true }),
        Input::Key(KeyCode::Up.into()),
        Input::Key(KeyEvent::new(KeyCode::Char('c'), KeyModifiers::CONTROL)),
        letter('é'),
        Input::Key(KeyCode::Esc.into()),
    ];
    (1..=bytes.len()).for_each(|size| assert_eq!(decoded(bytes, size), expected));
}

#[test]
fn no_class_of_sequence_acts_as_keys() {
    let sequences: [&[u8]; 22] = [
        b"\x1b]11;rgb:1212/3434/5555\x1b\\",
        b"\x1b]11;rgb:1212/3434/5555\x07",
        "\x1b]lŜ 5 x\x1b\\".as_bytes(),
        b"\x1bP1+r544e=787465\x1b\\",
        b"\x1b_Gi=1;ENOENT:5\x1b\\",
        b"\x1b^1 2 3\x1b\\",
        b"\x1bX1 2 3\x1b\\",
        b"\x1b[?2026;2$y",
        b"\x1b[>41;379;0c",
        b"\x1b[12;40R",
        b"\x1b[12;40H",
        b"\x1b[?1A",
        b"\x1b[I",
        b"\x1b[M 55",
        b"\x1b[[A",
        b"\x1b(B",
        b"\x1b#3",
        b"\x1bN5",
        b"\x1b5",
        b"\x9d11;rgb:1212/3434/5555\x9c",
        b"\x9b12;40R",
        "\u{9d}11;5 5\u{9c}".as_bytes(),
    ];
    for sequence in sequences {
        assert_eq!(decoded(&[sequence, b"q"].concat(), 1), [letter('q')], "{}", sequence.escape_ascii());
    }
}

#[test]
fn a_click_counts_cells_from_zero() {
    let [Input::Mouse(click)] = decoded(b"\x1b[<0;12;3M", 1)[..] else { panic!() };
    assert_eq!((click.kind, click.column, click.row), (MouseEventKind::Down(MouseButton::Left), 11, 2));
}

#[test]
fn a_paste_cannot_end_itself_early_or_leave_the_decoder_waiting() {
    let pastes = |texts: &[&str]| texts.iter().map(|&text| Input::Paste(text.into())).collect::<Vec<_>>();
    assert_eq!(burst(b"\x1b[200~a\x1b[201~5\x1b[201~", 1), pastes(&["a", "5"]));
    assert_eq!(burst(b"\x1b[200~5", 1), pastes(&["5"]));
}

fn keys(text: &str) -> Vec<Input> {
    decoded(text.as_bytes(), 1)
}

#[test]
fn fast_typing_is_no_paste_in_a_text_field_or_where_pastes_are_bracketed() {
    let typed = keys("l'été_x\x7f/2");
    let mut in_field = PasteGuard::default();
    in_field.is_in_text_field = true;
    assert_eq!(in_field.feed(typed.clone()), typed);
    // The lines after the first must not act as commands.
    assert_eq!(in_field.feed(keys("\r5 4 3")), keys("\r"));
    assert_eq!(in_field.flush(), [Input::Paste("5 4 3".into())]);

    let mut bracketed = PasteGuard::default();
    bracketed.feed(keys("\x1b[?2004;1$y"));
    assert_eq!(bracketed.feed(typed.clone()), typed);
    let pasted = [bracketed.feed(keys("\x1b[200~a\x1b[201~5\x1b[201~")), bracketed.flush()].concat();
    assert_eq!(pasted, ["a", "5"].map(|text| Input::Paste(text.into())));
    assert_eq!(keys("\x1b[?2004;0$y"), []);
}

#[test]
fn alt_with_any_key_leaves_the_next_key_alone_and_in_a_multiplexer_is_esc_and_that_key() {
    let esc = Input::Key(KeyCode::Esc.into());
    for is_multiplexed in [false, true] {
        for key in ' '..='~' {
            let mut decoder = Decoder::new(is_multiplexed);
            let mut inputs = decoder.feed(format!("\x1b{key}").as_bytes());
            assert!(decoder.patience().is_none_or(|wait| wait.as_millis() <= 50), "{key}");
            inputs.extend(decoder.give_up());
            inputs.extend(decoder.feed(b"q"));
            let expected = [esc.clone(), letter(key), letter('q')];
            assert_eq!(inputs, expected[if is_multiplexed { 0 } else { 2 }..], "{key}");
        }
    }
    for (bytes, code) in [("\x1b[1;3A", KeyCode::Up), ("\x1b\x1b[A", KeyCode::Up), ("\x1b\r", KeyCode::Enter)]
    {
        assert_eq!(Decoder::new(true).feed(bytes.as_bytes()), [esc.clone(), Input::Key(code.into())]);
    }
}

/// Bytes that are mostly pieces of sequences.
fn noise() -> impl Strategy<Value = Vec<u8>> {
    let pieces = [
        "\x1b",
        "\x1b[",
        "\x1b]",
        "\x1bP",
        "\x1b\\",
        "\x1b[200~",
        "\x1b[201~",
        "\x1b[<",
        "\x1bO",
        ";",
        "\x07",
    ];
    let piece = prop_oneof![
        prop::sample::select(pieces.to_vec()).prop_map(|piece| piece.as_bytes().to_vec()),
        "[0-9;?MmctS~é炎]{1,12}".prop_map(String::into_bytes),
        prop::collection::vec(any::<u8>(), 1..4),
    ];
    prop::collection::vec(piece, 0..24).prop_map(|pieces| pieces.concat())
}

/// `FLAMEBREED_FUZZ_CASES` makes a fuzzer of these tests.
fn config() -> ProptestConfig {
    crate::testing::seeded(std::env::var("FLAMEBREED_FUZZ_CASES").map_or(512, |cases| cases.parse().unwrap()))
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn the_next_key_gets_through_after_any_noise(noise in noise()) {
        let (mut decoder, mut guard) = (Decoder::default(), PasteGuard::default());
        guard.feed(decoder.feed(&noise));
        guard.feed(decoder.give_up());
        guard.flush();
        assert_eq!([guard.feed(decoder.feed(b"q")), guard.flush()].concat(), [letter('q')]);
    }

    #[test]
    fn any_bracketed_bytes_are_one_paste(text in noise(), size in 1..40usize) {
        let text = String::from_utf8_lossy(&text).replace("\x1b[201~", "?");
        assert_eq!(burst(format!("\x1b[200~{text}\x1b[201~").as_bytes(), size), [Input::Paste(text)]);
    }

    #[test]
    fn any_well_formed_sequence_gives_no_character(
        sequence in "\x1b(\\[[0-?]{0,20}[ -/]{0,2}[@-LN-Z\\\\-}]|[\\]P_^X][ -~\r\n]{0,300}\x1b\\\\|[ -/]{1,3}[0-~])"
    ) {
        let mut inputs = decoded(format!("{sequence}q").as_bytes(), 1);
        assert_eq!(inputs.pop(), Some(letter('q')));
        assert!(!inputs.iter().any(|input| matches!(input, Input::Key(key) if key.code.as_char().is_some())));
    }
}
