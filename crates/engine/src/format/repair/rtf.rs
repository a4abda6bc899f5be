//! Rich text, which WordPad and TextEdit save unless told not to.

use encoding_rs::WINDOWS_1252;

/// The groups that hold no text of the document.
const TABLES: [&str; 6] = ["*", "fonttbl", "colortbl", "stylesheet", "info", "pict"];

/// The document's text; `None` if it is not rich text.
pub fn plain_text(document: &str) -> Option<String> {
    let mut rest = Some(document.trim_start()).filter(|start| start.starts_with("{\\rtf"))?;
    let mut text = String::new();
    let (mut depth, mut table_depth) = (0usize, None);
    // `\uN` is followed by stand-ins for older readers, and `\ucN` says how many.
    let (mut stand_ins, mut to_skip) = (1, 0);
    while let Some(first) = take_char(&mut rest) {
        let mut skip_after = 0;
        let character = match first {
            '{' => {
                depth += 1;
                continue;
            }
            '}' => {
                table_depth = table_depth.filter(|&table| table < depth);
                depth = depth.saturating_sub(1);
                continue;
            }
            '\n' => continue,
            '\\' => match control_word(&mut rest) {
                (word, _) if TABLES.contains(&word) => {
                    table_depth.get_or_insert(depth);
                    continue;
                }
                ("uc", count) => {
                    stand_ins = count;
                    continue;
                }
                ("u", code) => {
                    (to_skip, skip_after) = (0, stand_ins);
                    Some(char::from_u32(u32::from(code as u16)).unwrap_or('?'))
                }
                ("'", _) => escaped_byte(&mut rest),
                (word, _) => symbol(word),
            },
            other => Some(other),
        };
        match character {
            Some(_) if to_skip > 0 => to_skip -= 1,
            Some(character) => {
                text.extend(table_depth.is_none().then_some(character));
                to_skip = skip_after;
            }
            None => {}
        }
    }
    Some(text)
}

fn take_char(rest: &mut &str) -> Option<char> {
    let first = rest.chars().next()?;
    *rest = &rest[first.len_utf8()..];
    Some(first)
}

/// What follows a backslash: letters with a number and a closing space, or else one symbol.
fn control_word<'a>(rest: &mut &'a str) -> (&'a str, i32) {
    let start = *rest;
    let after_word = start.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    if after_word.len() == start.len() {
        return (&start[..take_char(rest).map_or(0, char::len_utf8)], 0);
    }
    let digits = after_word.strip_prefix('-').unwrap_or(after_word);
    let after = Some(digits.trim_start_matches(|c: char| c.is_ascii_digit()));
    let after = after.filter(|after| after.len() < digits.len()).unwrap_or(after_word);
    *rest = after.strip_prefix(' ').unwrap_or(after);
    let number = after_word[..after_word.len() - after.len()].parse().unwrap_or(0);
    (&start[..start.len() - after_word.len()], number)
}

fn escaped_byte(rest: &mut &str) -> Option<char> {
    let (digits, after) = rest.split_at_checked(2)?;
    let byte = u8::from_str_radix(digits, 16).ok()?;
    *rest = after;
    WINDOWS_1252.decode_without_bom_handling(&[byte]).0.chars().next()
}

fn symbol(word: &str) -> Option<char> {
    match word {
        "par" | "line" | "row" | "\n" => Some('\n'),
        "tab" | "cell" | "~" => Some(' '),
        "ldblquote" => Some('“'),
        "rdblquote" => Some('”'),
        "lquote" => Some('‘'),
        "rquote" => Some('’'),
        "endash" | "emdash" | "_" => Some('-'),
        "\\" | "{" | "}" => word.chars().next(),
        _ => None,
    }
}
