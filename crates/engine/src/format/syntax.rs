//! Tells the text formats apart by their content.

use super::parsed::Parsed;
use super::text::after_comments;
use super::{json, legacy, ron, upgrade, xml};

/// Reads `text` with the reader that its content calls for.
pub fn read(text: &str) -> Parsed {
    let code = after_comments(text);
    let mut parsed = Parsed::default();
    if code.starts_with('{') {
        json::read(text, &mut parsed);
    } else if ron::is_start(code) {
        upgrade::read_ron(text, &mut parsed);
    } else if xml::is_chaotica(text) {
        xml::read_chaotica(text, &mut parsed);
    } else if let Some(read) = legacy::reader(text) {
        read(text, &mut parsed);
    } else {
        xml::read(text, &mut parsed);
    }
    parsed
}
