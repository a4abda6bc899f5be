//! The last line: as many of the keys as fit.

use ratatui::text::{Line, Span};

use super::theme::{GOLD, TEXT, strong, tinted};
use crate::tui::app::{App, Dialogue, Source};
use crate::tui::keys::help_overflow;
use crate::tui::layout::Panes;

/// A key and what it does.
type Hint = (&'static str, &'static str);

/// The keys that matter most here, the most useful first; then those that are always shown.
fn hints(app: &App) -> (Vec<Hint>, &'static [Hint]) {
    const LEAVE: &[Hint] = &[("Esc", "back"), ("?", "help")];
    let keys = match (app.dialogue, &app.close_up, &app.list.source) {
        (Some(Dialogue::Quit), ..) => return (vec![("y", "quit"), ("n", "stay")], &[]),
        (Some(Dialogue::Help { .. }), ..) => {
            {
                let scrolls = help_overflow(Panes::of(app.window).body) > 0;
                return (
                    Vec::from_iter(scrolls.then_some(("↑↓", "scroll"))),
                    &[("Esc", "back"), ("q", "quit")],
                );
            };
        }
        (Some(Dialogue::Operators { .. }), ..) => {
            return (vec![("↑↓", "choose"), ("Enter", "vary this flame")], &[("Esc", "back")]);
        }
        (None, Some(close_up), _) => {
            let dimensions = app.selected_genome().map_or(2, |genome| genome.dimensions);
            let mut keys = match app.adjusted() {
                Some(_) => vec![("Enter", "keep"), ("u", "undo")],
                None => vec![("←→", "browse"), ("1-5", "rate")],
            };
            keys.push(("HJKL", if close_up.orbit_axis(dimensions).is_some() { "orbit" } else { "pan" }));
            keys.extend((dimensions > 2).then_some(("o", "switch")));
            keys.extend([("+-", "zoom"), ("p", "palette"), (",.", "turn"), ("bB", "brightness")]);
            [keys, vec![("a", "play"), ("r", "render")]].concat()
        }
        (None, None, Source::Family(_)) => {
            vec![("Enter", "go back to this one"), ("z", "zoom"), ("1-5", "rate")]
        }
        (None, None, Source::Finds) => {
            vec![("s", "next page"), ("1-5", "rate"), ("Enter", "breed"), ("z", "zoom")]
        }
        (None, None, Source::Favourites) => {
            vec![
                ("Enter", "breed these"),
                ("z", "zoom"),
                ("r", "render"),
                ("E", "export all"),
                ("c", "cross"),
            ]
        }
        (None, None, Source::Generation) => {
            let main = [("1-5", "rate"), ("Enter", "breed"), ("z", "zoom"), ("r", "render"), ("e", "export")];
            let more = [("u", "back"), ("n", "new"), ("f", "favourites"), ("s", "finds"), ("a", "play")];
            let control = [("p", "palettes"), ("c", "cross"), ("t", "tree"), ("[ ]", "mutation")];
            return ([&main[..], &more, &control].concat(), &[("?", "help"), ("q", "quit")]);
        }
    };
    (keys, LEAVE)
}

pub fn line(app: &App, room: usize) -> Line<'static> {
    let spans = |&(key, does): &Hint| [strong(key, GOLD), tinted(format!(" {does}  "), TEXT)];
    let (mut keys, always) = hints(app);
    loop {
        let line: Line = keys.iter().chain(always).flat_map(spans).collect::<Vec<Span>>().into();
        if line.width() <= room + 2 || keys.pop().is_none() {
            return line;
        }
    }
}
