//! The line above the flames: where the user is, and how the next generation will be bred.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;
use ratatui::widgets::Widget;

use super::theme::{BRIGHT, COOL, DIM, EMBER, GOLD, LINE, liked, strong, tinted};
use crate::tui::app::{App, Dialogue, Source};

pub fn draw(app: &App, area: Rect, text: &mut Buffer) {
    let (mut title, controls) = (title(app), controls(app));
    // Half of a count would mislead.
    while title.width() > area.width.into() && title.spans.len() > 3 {
        title.spans.pop();
    }
    if title.width() + controls.width() < usize::from(area.width) {
        controls.right_aligned().render(area, text);
    }
    title.render(area, text);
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
    if app.dialogue.is_some_and(|dialogue| dialogue != Dialogue::Quit) {
        return line;
    }
    if app.close_up.is_some() || list.ids.len() > app.grid().page() {
        line.push_span(tinted(format!("  {} of {}", list.cursor + 1, list.ids.len()), DIM));
    }
    let parents = list.ids.iter().filter(|id| liked(app.population.rating(id))).count();
    if list.source == Source::Generation && parents > 0 {
        line.push_span(tinted(format!("  {parents} liked"), GOLD));
    }
    line
}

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
