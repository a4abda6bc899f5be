//! Numbers as other locales and lenient writers spell them.

use super::if_changed;
use crate::format::text::{after_comments, string_or_comment};

/// Turns the decimal commas of XML's attributes into points.
///
/// `1,000` may be a thousand, and `chaos="1,0"` a list. Those are changed only in a file that has more
/// sure decimal commas than points; otherwise they stay, and the reader names them.
pub fn with_decimal_points(text: &str) -> Option<String> {
    let values = || text.split("=\"").skip(1).filter_map(|piece| Some(piece.split_once('"')?.0));
    let sure = values().filter(|value| has_decimal_commas(value) && !may_be_thousands(value)).count();
    if sure == 0 {
        return None;
    }
    let is_usual = sure > values().filter(|value| value.contains('.')).count();
    let mut pieces = text.split("=\"");
    let mut changed = pieces.next()?.to_owned();
    for piece in pieces {
        let (value, _) = piece.split_once('"').unwrap_or_default();
        let is_doubtful = may_be_thousands(value) || changed.ends_with("chaos");
        let is_decimal =
            has_decimal_commas(value) && !changed.ends_with("name") && (is_usual || !is_doubtful);
        changed.push_str("=\"");
        changed.push_str(&value.replace(',', if is_decimal { "." } else { "," }));
        changed.push_str(&piece[value.len()..]);
    }
    if_changed(text, changed)
}

fn has_decimal_commas(value: &str) -> bool {
    let is_number = |word: &str| !word.ends_with(',') && word.replacen(',', ".", 1).parse::<f64>().is_ok();
    value.contains(',') && value.split_whitespace().all(is_number)
}

fn may_be_thousands(value: &str) -> bool {
    value.split_whitespace().filter_map(|word| word.split_once(',')).all(|(before, after)| {
        let before = before.trim_start_matches('-');
        after.len() == 3 && (1..=3).contains(&before.len()) && !before.starts_with('0')
    })
}

/// JSON without trailing commas, and with `2` for `2.0`.
pub fn strict_json(text: &str) -> Option<String> {
    let mut rest = Some(text).filter(|text| after_comments(text).starts_with('{'))?;
    let mut strict = String::with_capacity(text.len());
    while let Some(first) = rest.chars().next() {
        let length = string_or_comment(rest.as_bytes()).unwrap_or(first.len_utf8());
        let (token, after) = rest.split_at(length);
        rest = after;
        if first == '.' {
            let after_zeros = after.trim_start_matches('0');
            if !after_zeros.starts_with(|c: char| c.is_ascii_alphanumeric()) {
                rest = after_zeros;
                continue;
            }
        }
        if first != ',' || !after_comments(after).starts_with([']', '}']) {
            strict.push_str(token);
        }
    }
    if_changed(text, strict)
}
