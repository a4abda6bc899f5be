//! Flames within a message or a page of notes.

use std::ops::Range;

use super::if_changed;
use crate::format::text::after_comments;

/// The text with blank lines in place of its prose. What could be a damaged flame stays, so that it is
/// still reported.
pub fn without_prose(text: &str) -> Option<String> {
    let xml = spans(text, xml_starts(text), |flame| {
        let close = ["</flame>", "</Flame>", "</jwf-flame>"]
            .iter()
            .find_map(|tag| Some(flame.find(tag)? + tag.len()));
        close.unwrap_or(flame.len())
    });
    let ron = spans(text, ron_starts(text), ron_length);
    let kept = if !xml.is_empty() {
        keeping(text, &xml, is_markup)
    } else if !ron.is_empty() {
        keeping(text, &ron, |line| line.contains("xforms:"))
    } else {
        let start = text.match_indices('{').map(|(at, _)| at).find(|at| starts_json(&text[at + 1..]))?;
        let object = Some(start..text.rfind('}')? + 1).filter(|object| !object.is_empty());
        keeping(text, &[object.filter(|object| text[object.clone()].contains("\"xforms\""))?], |_| false)
    };
    if_changed(text, kept)
}

/// Where `<flame` is followed by an attribute or by another tag, and so is not merely mentioned.
fn xml_starts(text: &str) -> Vec<usize> {
    let is_start = |after: &str| {
        let rest = ["flame", "Flame", "jwf-flame"].iter().find_map(|name| after.strip_prefix(name))?;
        let has_child = rest.strip_prefix('>').is_some_and(|inside| inside.trim_start().starts_with('<'));
        Some(has_child || (rest.starts_with(char::is_whitespace) && after_word(rest).starts_with('=')))
    };
    text.match_indices('<').map(|(at, _)| at).filter(|at| is_start(&text[at + 1..]) == Some(true)).collect()
}

fn ron_starts(text: &str) -> Vec<usize> {
    let has_field = |after: &str| after_word(after).starts_with(':') || after.trim_start().starts_with("//");
    let starts = text.match_indices("Flame(");
    starts.filter(|(at, name)| has_field(&text[at + name.len()..])).map(|(at, _)| at).collect()
}

fn starts_json(after_brace: &str) -> bool {
    after_brace.trim_start().starts_with(['"', '/'])
}

fn after_word(text: &str) -> &str {
    text.trim_start().trim_start_matches(|c: char| c.is_alphanumeric() || c == '_').trim_start()
}

/// Up to the last line that is only a closing bracket, or else the first line's last bracket. Matching
/// brackets would end a flame with one too many early, and hide the mistake.
fn ron_length(flame: &str) -> usize {
    let (mut offset, mut end) = (0, None);
    for line in flame.split_inclusive('\n') {
        offset += line.len();
        if matches!(line.trim(), ")" | "),") {
            end = Some(offset);
        }
    }
    let on_one_line = || {
        let line = flame.lines().next()?;
        let goes_on =
            after_comments(&flame[line.len()..]).starts_with([',', ')']) || line.trim_end().ends_with(',');
        line.rfind(')').filter(|_| !goes_on).map(|at| at + 1)
    };
    end.or_else(on_one_line).unwrap_or(flame.len())
}

/// `length` is given the text from one start to the next.
fn spans(text: &str, starts: Vec<usize>, length: impl Fn(&str) -> usize) -> Vec<Range<usize>> {
    let limits = starts.iter().skip(1).copied().chain([text.len()]);
    starts.iter().zip(limits).map(|(&start, limit)| start..start + length(&text[start..limit])).collect()
}

fn is_markup(line: &str) -> bool {
    let line = line.trim();
    let is_tag = line
        .strip_prefix('<')
        .is_some_and(|tag| tag.starts_with(|c: char| c.is_alphabetic() || "/!?".contains(c)));
    let is_sentence = line.contains('@') || (line.contains("> ") && !line.ends_with('>'));
    (is_tag && !is_sentence) || ["<!--", "-->", "coefs="].iter().any(|mark| line.contains(mark))
}

/// The spans, and between them only the line breaks and the lines that `stays` picks.
fn keeping(text: &str, spans: &[Range<usize>], stays: fn(&str) -> bool) -> String {
    let (mut kept, mut done) = (String::with_capacity(text.len()), 0);
    for span in spans.iter().cloned().chain(std::iter::once(text.len()..text.len())) {
        for line in text[done..span.start].split_inclusive('\n') {
            let is_blank = line.trim().is_empty();
            kept.push_str(if is_blank || stays(line) {
                line
            } else {
                &line[line.trim_end_matches('\n').len()..]
            });
        }
        done = span.end;
        kept.push_str(&text[span]);
    }
    kept
}
