//! The line below the flames: news, or else the selected flame, beside any work under way.

use engine::format::unsupported;
use engine::genome::Genome;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Color;
use ratatui::text::Line;
use ratatui::widgets::Widget;

use super::theme::{COOL, DIM, ERROR, GOLD, LINE, TEXT, strong, tinted};
use super::words::{cut_end, cut_middle, first_line};
use crate::tui::app::{App, change};
use crate::tui::work::Job;

/// Draws the news, or else the screen's `status`. Returns the rest of news that is too long for one line.
pub fn draw(
    app: &App,
    status: impl FnOnce(usize) -> Line<'static>,
    area: Rect,
    text: &mut Buffer,
) -> Option<Line<'static>> {
    let activity = activity(app);
    let room = usize::from(area.width).saturating_sub(activity.width());
    activity.right_aligned().render(area, text);
    let Some((news, colour)) = news(app) else {
        status(room).render(area, text);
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
    let (jobs, done) = (app.queue.jobs(), app.queue.fraction());
    if let Some(Job { render, .. }) = jobs.front() {
        let full = ((done * BAR_CELLS as f64) as usize).min(BAR_CELLS);
        line.extend([
            tinted(if render.looped { "  loop " } else { "  rendering " }, DIM),
            tinted("━".repeat(full), COOL),
            tinted("─".repeat(BAR_CELLS - full), LINE),
            tinted(format!(" {:>2.0}%", (100.0 * done).floor()), TEXT),
        ]);
        line.extend((jobs.len() > 1).then(|| tinted(format!(" +{}", jobs.len() - 1), DIM)));
    }
    line
}

pub fn say(text: &str, colour: Color, room: usize) -> Line<'static> {
    Line::from(tinted(cut_end(text, room), colour))
}

/// What `describe` says of the selected flame, unless a cross is half chosen.
pub fn of_selection(
    app: &App,
    room: usize,
    describe: impl FnOnce(&str, &Genome) -> Line<'static>,
) -> Line<'static> {
    if app.mate.is_some() {
        return say("This gives the form. Now press c on the flame to cross it with.", COOL, room);
    }
    app.list
        .selected()
        .zip(app.selected_genome())
        .map(|(id, genome)| describe(id, &genome))
        .unwrap_or_default()
}

pub fn details(app: &App, id: &str, genome: &Genome) -> String {
    let mut variations: Vec<&str> = Vec::new();
    for variation in genome.xforms.iter().chain(&genome.finals).flat_map(|xform| &xform.variations) {
        if !variations.contains(&variation.kind.name()) {
            variations.push(variation.kind.name());
        }
    }
    let missing = unsupported(genome);
    let facts = [
        app.population.name(id, genome),
        if missing.is_empty() { String::new() } else { format!("not drawn: {}", missing.join(", ")) },
        change(genome).unwrap_or_default(),
        genome.lineage.family.clone(),
        genome.lineage.style.clone(),
        if genome.dimensions == 2 { String::new() } else { format!("{}D", genome.dimensions) },
        genome.symmetry.map(|symmetry| format!("symmetry {}", symmetry.order)).unwrap_or_default(),
        id.to_owned(),
        variations.join(" "),
    ];
    facts.into_iter().filter(|fact| !fact.is_empty()).collect::<Vec<_>>().join(" · ")
}
