//! Text that must fit. It may come from a file, so none of it is allowed to steer the terminal.

use engine::format::plain;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// The letters that fit in `room` columns.
fn fitting(letters: impl Iterator<Item = char>, room: usize) -> impl Iterator<Item = char> {
    letters.scan(room, |left, letter| {
        *left = left.checked_sub(letter.width().unwrap_or(0))?;
        Some(letter)
    })
}

/// At most `room` columns of `text`, of which the last `kept` are its own last.
fn cut(text: &str, room: usize, kept: usize) -> String {
    let text = plain(text);
    if text.width() <= room {
        return text;
    }
    let tail: Vec<char> = fitting(text.chars().rev(), kept).collect();
    fitting(text.chars(), room.saturating_sub(kept + 1)).chain(['…']).chain(tail.into_iter().rev()).collect()
}

pub fn cut_end(text: &str, room: usize) -> String {
    cut(text, room, 0)
}

pub fn cut_start(text: &str, room: usize) -> String {
    cut(text, room, room.saturating_sub(1))
}

/// Exactly `width` columns.
pub fn padded(text: &str, width: usize) -> String {
    let text = cut_end(text, width);
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
}

/// Both ends of a path, or of a message about one, matter.
pub fn cut_middle(text: &str, room: usize) -> String {
    cut(text, room, room / 2)
}

/// A flame's label: the end of a numbered name, or else as many whole phrases as fit.
pub fn cut_label(label: &str, room: usize) -> String {
    if label.ends_with(|last: char| last.is_ascii_digit()) {
        return cut_start(label, room);
    }
    cut_end(first_line(label, &[','], room).0, room)
}

/// The words that fit in `room`, or at least one, and the rest.
pub fn first_line<'a>(text: &'a str, joints: &[char], room: usize) -> (&'a str, &'a str) {
    let mut ends = text.match_indices(joints).map(|(end, _)| end).chain([text.len()]);
    let first = ends.next().unwrap_or(0);
    let end = ends.take_while(|&end| text[..end].width() <= room).last().unwrap_or(first);
    (&text[..end], text[end..].trim_start())
}

/// A time that is only an estimate, in one unit.
pub fn roughly(time: std::time::Duration) -> String {
    match time.as_secs_f64() {
        seconds @ ..90.0 => format!("{} s", seconds.ceil()),
        seconds @ ..5400.0 => format!("{:.0} min", seconds / 60.0),
        seconds => format!("{:.1} h", seconds / 3600.0),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_keep_what_tells_them_apart() {
        assert_eq!(cut_label("parts shifted, new hues", 14), "parts shifted");
        assert_eq!(cut_label("electricsheep.244.01917", 10), "…244.01917");
        assert_eq!(cut_label("炎の花の名前です", 8), "炎の花…");
        assert_eq!(cut_label("a\x1b[2Jb", 10), "a [2Jb");
    }
}
