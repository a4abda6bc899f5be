//! The line below the flames: news, or else the selected flame, beside any work under way.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Color;
use ratatui::text::Line;
use ratatui::widgets::Widget;

use super::theme::{COOL, DIM, ERROR, GOLD, LINE, TEXT, stars, strong, tinted};
use super::words::{cut_end, cut_middle, first_line};
use crate::genome::Genome;
use crate::tui::app::{App, Dialogue, Source, label};

/// Returns the rest of any news that is too long for one line.
pub fn draw(app: &App, area: Rect, text: &mut Buffer) -> Option<Line<'static>> {
    let activity = activity(app);
    let room = usize::from(area.width).saturating_sub(activity.width());
    activity.right_aligned().render(area, text);
    let Some((news, colour)) = news(app).filter(|_| app.dialogue.is_none()) else {
        status(app, room).render(area, text);
        return None;
    };
    let line = |words, room| Line::from(tinted(cut_middle(words, room), colour));
    let (first, rest) = first_line(&news, &[' '], room);
    line(first, room).render(area, text);
    (!rest.is_empty()).then(|| line(rest, area.width.into()))
}

fn news(app: &App) -> Option<(String, Color)> {
    match &app.notice {
        Some(notice) => Some((notice.text.clone(), if notice.is_error { ERROR } else { COOL })),
        None => Some((app.genome(app.list.selected()?).err()?, ERROR)),
    }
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
    let say = |text: &str, colour| Line::from(tinted(cut_end(text, room), colour));
    match app.list.selected().zip(app.selected_genome()) {
        _ if app.dialogue == Some(Dialogue::Quit) => {
            let renders = match app.queue.jobs().len() {
                1 => "1 render is unfinished".into(),
                count => format!("{count} renders are unfinished"),
            };
            Line::from(strong(cut_end(&format!("{renders} and will resume next time. Quit?"), room), GOLD))
        }
        _ if let Some(Dialogue::Operators { chosen }) = app.dialogue => {
            say(app.operators()[chosen].about().unwrap_or_default(), TEXT)
        }
        _ if app.dialogue.is_some() => Line::default(),
        _ if app.mate.is_some() => say("Now press c on the flame to cross it with.", COOL),
        Some((id, genome)) if app.close_up.is_some() => {
            let mut line = Line::from_iter(stars(app.population.rating(id)));
            line.extend(app.adjusted().map(|_| strong("  changed", COOL)));
            let details = cut_end(&details(id, &genome), room.saturating_sub(line.width() + 2));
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
        genome.symmetry.map(|symmetry| format!("symmetry {}", symmetry.order)).unwrap_or_default(),
        id.to_owned(),
        variations.join(" "),
    ];
    facts.into_iter().filter(|fact| !fact.is_empty()).collect::<Vec<_>>().join(" · ")
}
