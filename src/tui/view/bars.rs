//! The line above the flames and the two below.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;
use unicode_width::UnicodeWidthStr;

use super::shorten;
use super::theme::{BAR, BRIGHT, COOL, DIM, EMBER, GOLD, LINE, TEXT, TROUBLE, liked, stars, strong, tinted};
use crate::genome::Genome;
use crate::tui::app::{App, Dialogue, Source, label};
use crate::tui::layout::Panes;

/// A key and what it does.
type Hint = (&'static str, &'static str);

pub fn draw(app: &App, panes: &Panes, text: &mut Buffer) {
    for bar in [panes.title, panes.hints] {
        text.set_style(bar, Style::new().bg(BAR));
    }
    let [title_bar, status_bar, hints_bar] = [panes.title, panes.status, panes.hints].map(inset);
    let (title, controls) = (title(app), controls(app));
    if title.width() + controls.width() < usize::from(title_bar.width) {
        controls.right_aligned().render(title_bar, text);
    }
    title.render(title_bar, text);

    let activity = activity(app);
    let room = usize::from(status_bar.width).saturating_sub(activity.width());
    activity.right_aligned().render(status_bar, text);
    match app.notice.as_ref().filter(|_| app.dialogue.is_none()) {
        Some(notice) => {
            let colour = if notice.trouble { TROUBLE } else { COOL };
            let (first, rest) = first_line(&notice.text, room);
            Line::from(tinted(shorten(first, room), colour)).render(status_bar, text);
            // A path or a cause matters more than the keys, until the next key.
            if !rest.is_empty() {
                return Line::from(tinted(shorten(rest, hints_bar.width.into()), colour))
                    .render(hints_bar, text);
            }
        }
        None => status(app, room).render(status_bar, text),
    }
    hint_line(app, hints_bar.width.into()).render(hints_bar, text);
}

/// The words that fit in `room`, or at least one, and the rest.
fn first_line(text: &str, room: usize) -> (&str, &str) {
    let mut ends = text.match_indices(' ').map(|(end, _)| end).chain([text.len()]);
    let first = ends.next().unwrap_or(0);
    let (line, rest) =
        text.split_at(ends.take_while(|&end| text[..end].width() <= room).last().unwrap_or(first));
    (line, rest.trim_start())
}

fn inset(bar: Rect) -> Rect {
    bar.inner(Margin::new(1, 0))
}

fn title(app: &App) -> Line<'static> {
    let list = &app.list;
    let heading = match (app.dialogue, &list.source) {
        (Some(Dialogue::Help { .. }), _) => "Keys".into(),
        (Some(Dialogue::Operators { .. }), _) => "Fill the grid from one operator".into(),
        (_, Source::Generation) => format!("Generation {}", app.population.generation().number.max(1)),
        (_, Source::Favourites) => "Favourites".into(),
        (_, Source::Finds) => "Finds".into(),
        (_, Source::Family(_)) => "Family tree".into(),
    };
    let mut line = Line::from(vec![strong("flame", EMBER), strong("breed  ", GOLD), strong(heading, BRIGHT)]);
    if app.close_up.is_some() || list.ids.len() > app.grid().page() {
        line.push_span(tinted(format!("  {} of {}", list.cursor + 1, list.ids.len()), DIM));
    }
    let parents = list.ids.iter().filter(|id| liked(app.population.rating(id))).count();
    if list.source == Source::Generation && parents > 0 {
        line.push_span(tinted(format!("  {parents} liked"), GOLD));
    }
    line
}

/// How the next generation will be bred.
fn controls(app: &App) -> Line<'static> {
    let settings = &app.setup.settings;
    let mut line = Line::default();
    if settings.dimensions != 2 {
        line.push_span(tinted(format!("{}D  ", settings.dimensions), COOL));
    }
    let locks = [
        (settings.locks.shape, "shape"),
        (settings.locks.colours, "colours"),
        (settings.locks.camera, "view"),
    ];
    let locked: Vec<_> = locks.into_iter().filter_map(|(on, name)| on.then_some(name)).collect();
    if !locked.is_empty() {
        line.push_span(tinted(format!("{} locked  ", locked.join(", ")), COOL));
    }
    let (steps, reached) = ("▁▂▃▅▆".chars(), settings.strength as usize);
    let mutation = if locked.is_empty() { "mutation " } else { "" };
    line.push_span(tinted(format!("{mutation}{} ", settings.strength.name()), DIM));
    line.extend(
        steps
            .enumerate()
            .map(|(step, bar)| tinted(bar.to_string(), if step <= reached { EMBER } else { LINE })),
    );
    line
}

/// What is going on in the background.
fn activity(app: &App) -> Line<'static> {
    const BAR_CELLS: usize = 10;
    let mut line = Line::default();
    if let Some(waited) = app.breeding.awaited() {
        let spinner = ["▘", "▝", "▗", "▖"][(waited.as_millis() / 150 % 4) as usize];
        line.push_span(strong(format!("  {spinner} breeding"), GOLD));
    }
    let mut jobs = app.queue.jobs();
    if let Some((render, done)) = jobs.next().filter(|_| app.dialogue != Some(Dialogue::Quit)) {
        let full = ((done * BAR_CELLS as f64) as usize).min(BAR_CELLS);
        line.extend([
            tinted(if render.looped { "  loop " } else { "  rendering " }, DIM),
            tinted("━".repeat(full), COOL),
            tinted("─".repeat(BAR_CELLS - full), LINE),
            tinted(format!(" {:>2.0}%", (100.0 * done).floor()), TEXT),
        ]);
        line.extend((jobs.len() > 0).then(|| tinted(format!(" +{}", jobs.len()), DIM)));
    }
    line
}

fn status(app: &App, room: usize) -> Line<'static> {
    let say = |text: &str, colour| Line::from(tinted(shorten(text, room), colour));
    match app.list.selected().zip(app.selected_genome()) {
        _ if app.dialogue == Some(Dialogue::Quit) => {
            let renders = match app.queue.jobs().len() {
                1 => "1 render is unfinished".into(),
                count => format!("{count} renders are unfinished"),
            };
            Line::from(strong(shorten(&format!("{renders} and will resume next time. Quit?"), room), GOLD))
        }
        _ if app.dialogue.is_some() => Line::default(),
        _ if app.mate.is_some() => say("Now press c on the flame to cross it with.", COOL),
        Some((id, genome)) if app.close_up.is_some() => {
            let mut line = Line::from_iter(stars(app.population.rating(id)));
            line.extend(app.adjusted().map(|_| strong("  changed", COOL)));
            let details = shorten(&details(id, &genome), room.saturating_sub(line.width() + 2));
            line + tinted(format!("  {details}"), DIM)
        }
        Some(_) if is_new_here(app) => say("Rate the flames you like, then press Enter to breed them.", TEXT),
        Some((id, genome)) => say(&details(id, &genome), DIM),
        None => Line::default(),
    }
}

fn is_new_here(app: &App) -> bool {
    let unrated = || app.list.ids.iter().all(|id| app.population.rating(id) == 0);
    app.list.source == Source::Generation && app.population.generation().number <= 1 && unrated()
}

fn details(id: &str, genome: &Genome) -> String {
    let mut variations: Vec<&str> = Vec::new();
    for variation in genome.xforms.iter().chain(&genome.finals).flat_map(|xform| &xform.variations) {
        if !variations.contains(&variation.kind.name()) {
            variations.push(variation.kind.name());
        }
    }
    let family = &genome.lineage.family;
    let facts = [
        label(genome).to_owned(),
        if family == label(genome) { String::new() } else { family.clone() },
        if genome.dimensions == 2 { String::new() } else { format!("{}D", genome.dimensions) },
        variations.join(" "),
        genome.symmetry.map(|symmetry| format!("symmetry {}", symmetry.order)).unwrap_or_default(),
        id.to_owned(),
    ];
    facts.into_iter().filter(|fact| !fact.is_empty()).collect::<Vec<_>>().join(" · ")
}

/// The keys that matter most here, the most useful first; then those that are always shown.
fn hints(app: &App) -> (Vec<Hint>, &'static [Hint]) {
    const LEAVE: &[Hint] = &[("Esc", "back"), ("?", "help")];
    let keys = match (app.dialogue, &app.close_up, &app.list.source) {
        (Some(Dialogue::Quit), ..) => return (vec![("y", "quit"), ("n", "stay")], &[]),
        (Some(Dialogue::Help { .. }), ..) => {
            return (vec![("↑↓", "scroll"), ("Esc", "back")], &[("q", "quit")]);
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

fn hint_line(app: &App, room: usize) -> Line<'static> {
    let spans = |&(key, does): &Hint| [strong(key, GOLD), tinted(format!(" {does}  "), TEXT)];
    let (mut keys, always) = hints(app);
    loop {
        let line: Line = keys.iter().chain(always).flat_map(spans).collect::<Vec<Span>>().into();
        if line.width() <= room + 2 || keys.pop().is_none() {
            return line;
        }
    }
}
