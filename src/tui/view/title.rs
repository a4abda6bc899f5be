//! The line above the flames: where the user is, and how the next generation will be bred.

use breed::evolve::{Family, Style};
use engine::format::PICTURE_SIZES;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;
use ratatui::widgets::Widget;

use super::theme::{BRIGHT, COOL, DIM, EMBER, GOLD, LINE, liked, strong, tinted};
use super::words::cut_end;
use crate::tui::app::{App, Source};

pub struct Title {
    pub left: Line<'static>,
    /// Shown if there is room.
    pub right: Line<'static>,
}

impl Title {
    pub fn named(heading: impl Into<String>) -> Self {
        let spans = vec![strong("flame", EMBER), strong("breed  ", GOLD), strong(heading.into(), BRIGHT)];
        Self { left: spans.into(), right: Line::default() }
    }

    pub fn with_controls(self, app: &App) -> Self {
        Self { right: controls(app), ..self }
    }

    /// Names the list, and if `counted`, the selected flame's place in it.
    pub fn of_list(app: &App, counted: bool) -> Self {
        let list = &app.list;
        let mut title = Self::named(match &list.source {
            Source::Generation => format!("Generation {}", app.generation.max(1)),
            Source::Favourites => "Favourites".into(),
            Source::Map(groups) => {
                let finds: usize = groups.iter().map(|group| group.ids.len()).sum();
                format!("Finds: {finds} in {} groups", groups.len())
            }
            Source::Group(group) => format!("Finds: {}", group.name),
            Source::Set(set) => format!("Set: {}", cut_end(set, 30)),
            Source::Matches(text) => format!("Found: {}", cut_end(text, 30)),
            Source::Samples(_) => "Samples".into(),
            Source::Likest => "Likest".into(),
            Source::Family(_) => "Family tree".into(),
        });
        if let Some(words) =
            app.setup.settings.wish.words.as_ref().filter(|_| list.source == Source::Generation)
        {
            let room = usize::from(app.window.width) / 3;
            title.left.push_span(tinted(format!("  “{}”", cut_end(&words.text, room)), COOL));
        }
        if counted {
            title.left.push_span(tinted(format!("  {} of {}", list.cursor + 1, list.ids.len()), DIM));
        }
        let parents = list.ids.iter().filter(|id| liked(app.population.rating(id))).count();
        if list.source == Source::Generation && parents > 0 {
            title.left.push_span(tinted(format!("  {parents} liked"), GOLD));
        }
        title.with_controls(app)
    }

    pub fn draw(self, area: Rect, text: &mut Buffer) {
        let Self { mut left, right } = self;
        // Half of a count would mislead.
        while left.width() > area.width.into() && left.spans.len() > 3 {
            left.spans.pop();
        }
        if left.width() + right.width() < usize::from(area.width) {
            right.right_aligned().render(area, text);
        }
        left.render(area, text);
    }
}

fn controls(app: &App) -> Line<'static> {
    let settings = &app.setup.settings;
    let mut line = Line::default();
    if let [first, rest @ ..] = &settings.wish.pictures[..] {
        let more = if rest.is_empty() { String::new() } else { format!(" +{}", rest.len()) };
        line.push_span(tinted(format!("like {}{more}  ", cut_end(&first.palette.name, 16)), COOL));
    }
    let palettes = settings.only_palettes.iter().map(|palette| palette.name.as_str());
    let chosen =
        settings.family.map(Family::name).into_iter().chain(settings.style.map(Style::name)).chain(palettes);
    let chosen: Vec<_> = chosen.chain(settings.variations.iter().map(|kind| kind.name())).collect();
    if !chosen.is_empty() {
        line.push_span(tinted(cut_end(&chosen.join(", "), 24) + "  ", COOL));
    }
    if settings.dimensions != 2 {
        line.push_span(tinted(format!("{}D  ", settings.dimensions), COOL));
    }
    if let Some(framing) = settings.framing {
        line.push_span(tinted(format!("{framing:?}  ").to_lowercase(), COOL));
    }
    if let Some(size) = settings.shape {
        let name = PICTURE_SIZES.iter().find(|named| named.1 == size).map(|named| named.0.to_owned());
        line.push_span(tinted(name.unwrap_or_else(|| format!("{}x{}", size[0], size[1])) + "  ", COOL));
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
