//! Undoes what mail, forums, word processors and other locales do to a flame's text.
//!
//! Each repair is a guess, so none is applied to a text that reads cleanly as it stands, and the
//! caller keeps a repair's result only if it reads better. Line numbers are kept where they can be.

mod html;
mod mail;
mod numbers;
mod prose;
mod rtf;
mod typography;

pub use rtf::plain_text as from_rich_text;
pub use typography::plain_spaces;

/// Returns `None` if it finds nothing to undo.
pub type Repair = fn(&str) -> Option<String>;

/// In order: the outermost layer first, and the least certain guess last.
pub const REPAIRS: [Repair; 9] = [
    mail::unescaped,
    html::plain_text,
    typography::plain_spaces,
    mail::unquoted,
    typography::straight_quotes,
    numbers::with_decimal_points,
    prose::without_prose,
    numbers::strict_json,
    mail::unwrapped,
];

fn if_changed(old: &str, new: String) -> Option<String> {
    (new != old).then_some(new)
}
