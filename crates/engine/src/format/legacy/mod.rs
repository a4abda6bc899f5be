//! The text formats from before XML. Each is translated to a `<flame>` element, so that one reader
//! settles every default and limit.

mod entries;
mod fractint;
mod keywords;
mod ultra;

use super::parsed::Parsed;

/// The reader for `text`, if it is in one of these formats.
pub fn reader(text: &str) -> Option<fn(&str, &mut Parsed)> {
    if text.contains("<xform") || text.contains("<flame") {
        None
    } else if text.contains("pixels_per_unit") && text.contains("coefs") {
        Some(keywords::read)
    } else if text.contains("fractal:") && text.contains("formula:") {
        Some(ultra::read)
    } else {
        fractint::is_ifs(text).then_some(fractint::read)
    }
}
