//! The keys that act on flames, which the grid and the close-up share.

use breed::evolve::Operator;
use breed::plan::Parents;
use breed::store;
use crossterm::event::KeyCode::*;
use crossterm::event::KeyEvent;

use super::looping::Loop;
use super::menu::{Item, Menu};
use super::{Next, Screen, ask, editor, name, render};
use crate::tui::app::Action::{self, *};
use crate::tui::app::{App, Ingredient, Jump, Part, PlayOptions, Source, WindowCommand};
use crate::tui::keys::{self, Binding, Group, bind};

#[rustfmt::skip]
const RATE: &[Binding<Action>] = &[
    bind("←↓↑→ hjkl", "move, or use the mouse", &[
        (Left, Go(Jump::Flames(-1))), (Right, Go(Jump::Flames(1))), (Up, Go(Jump::Rows(-1))), (Down, Go(Jump::Rows(1))),
        (Char('h'), Go(Jump::Flames(-1))), (Char('l'), Go(Jump::Flames(1))),
        (Char('k'), Go(Jump::Rows(-1))), (Char('j'), Go(Jump::Rows(1))),
        (BackTab, Go(Jump::Flames(-1))), (Tab, Go(Jump::Flames(1))),
        (PageUp, Go(Jump::Pages(-1))), (PageDown, Go(Jump::Pages(1))), (Home, Go(Jump::First)), (End, Go(Jump::Last)),
    ]),
    bind("1-5  0  U", "rate (3+ breed)/clear/undo", &[
        (Char('U'), Undo),
        (Char('0'), Rate(0)), (Char('1'), Rate(1)), (Char('2'), Rate(2)),
        (Char('3'), Rate(3)), (Char('4'), Rate(4)), (Char('5'), Rate(5)),
    ]),
    bind("Space  x", "love (5) / reject (1)", &[(Char(' '), Toggle(5)), (Char('x'), Toggle(1))]),
    bind("v  Delete", "keep in a set / remove", &[(Char('v'), Keep), (Delete, Remove)]),
];

#[rustfmt::skip]
const BREED: &[Binding<Action>] = &[
    bind("Enter", "breed the next generation", &[(Enter, Confirm)]),
    bind("/", "ask for something in words", &[(Char('/'), Ask)]),
    bind("u  n", "go back one / start fresh", &[(Char('u'), Back), (Char('n'), Fresh)]),
    bind("[  ]", "subtler / wilder children", &[(Char('['), Stronger(false)), (Char(']'), Stronger(true))]),
    bind("S  C  V", "lock shape, colours, view", &[
        (Char('S'), Lock(Part::Shape)), (Char('C'), Lock(Part::Colours)), (Char('V'), Lock(Part::Camera)),
    ]),
    bind("p  P", "try palettes / styles", &[(Char('p'), Vary(Operator::PALETTE)), (Char('P'), Vary(Operator::STYLE))]),
    bind("y  i", "try symmetries / finals", &[(Char('y'), Vary(Operator::SYMMETRY)), (Char('i'), Vary(Operator::FINAL))]),
    bind("o", "try any one operator", &[(Char('o'), Operators)]),
    bind("c", "cross this with another", &[(Char('c'), Cross)]),
    bind("g  G", "frame's shape / framing", &[(Char('g'), Shape), (Char('G'), Framing)]),
];

const LOOK: &[Binding<Action>] = &[
    bind("z", "full screen", &[(Char('z'), FullScreen)]),
    bind("m", "modify it in the editor", &[(Char('m'), Edit)]),
    bind("a", "play its loop", &[(Char('a'), Play)]),
    bind("w", "watch them play and flow", &[(Char('w'), Watch)]),
    bind("t  L", "its family / lookalikes", &[(Char('t'), Family), (Char('L'), Likest)]),
    bind("f", "the favourites, then sets", &[(Char('f'), Favourites)]),
    bind("s", "map the search's finds", &[(Char('s'), Finds)]),
];

#[rustfmt::skip]
const SAVE: &[Binding<Action>] = &[
    bind("r  A", "render a PNG / a GIF loop", &[
        (Char('r'), Render), (Char('A'), RenderLoop),
    ]),
    bind("R", "see or cancel renders", &[(Char('R'), Queue)]),
    bind("e  E", "export this / favourites", &[(Char('e'), Export), (Char('E'), ExportFavourites)]),
    bind("N  Y", "name it / copy it as XML", &[(Char('N'), Name), (Char('Y'), CopyXml)]),
];

const LEAVE: &[Binding<Action>] = &[
    bind(":", "search all the actions", &[(Char(':'), Actions)]),
    bind("Esc", "back to the grid", &[(Esc, Cancel), (Backspace, Cancel)]),
    bind("?  q", "help / quit", &[]),
];

const TABLES: [(&str, &[Binding<Action>]); 5] =
    [("Rate", RATE), ("Breed", BREED), ("Save", SAVE), ("Look", LOOK), ("Leave", LEAVE)];

pub fn help() -> Vec<Group> {
    TABLES.map(|(title, bindings)| Group::of(title, bindings)).into()
}

pub fn action_of(key: KeyEvent) -> Option<Action> {
    TABLES.iter().find_map(|(_, bindings)| keys::find(bindings, key))
}

/// Every action but moving and the plain ratings, in words. Those that have a key show it.
const LISTED: &[(&str, Action)] = &[
    ("Keep it in the current set, or take it out", Keep),
    ("Keep it in another set, or in a new one", KeepIn),
    ("Find a flame by name, family, date or words", Find),
    ("Copy its look: palette, style and exposure", CopyLook),
    ("Paste the look on it", PasteLook),
    ("Fill the grid with new forms in the look", FillWithLook),
    ("Try motions for its loop", Motions),
    ("Choose the founders' family", Choose(Ingredient::Family)),
    ("Choose the founders' style", Choose(Ingredient::Style)),
    ("Choose palettes for new flames", Choose(Ingredient::Palettes)),
    ("Choose variations for new flames", Choose(Ingredient::Variations)),
    ("Allow any family, style, palette and variations", AnyIngredients),
    ("Remove it", Remove),
    ("Undo a rating, name, set or removal", Undo),
    ("Love it: rate it 5", Toggle(5)),
    ("Reject it: rate it 1", Toggle(1)),
    ("Clear its rating", Rate(0)),
    ("Breed the next generation", Confirm),
    ("Ask for something in words", Ask),
    ("Go back one generation", Back),
    ("Start afresh", Fresh),
    ("Make children subtler", Stronger(false)),
    ("Make children wilder", Stronger(true)),
    ("Lock the shape", Lock(Part::Shape)),
    ("Lock the colours", Lock(Part::Colours)),
    ("Lock the view", Lock(Part::Camera)),
    ("Try palettes", Vary(Operator::PALETTE)),
    ("Try styles", Vary(Operator::STYLE)),
    ("Try symmetries", Vary(Operator::SYMMETRY)),
    ("Try final xforms", Vary(Operator::FINAL)),
    ("Try any one operator", Operators),
    ("Cross it with another", Cross),
    ("Change the frame's shape", Shape),
    ("Change the framing", Framing),
    ("See it at full screen", FullScreen),
    ("Edit it, or its gradient", Edit),
    ("Play its loop", Play),
    ("Watch the flames play, or the open set", Watch),
    ("See its family tree", Family),
    ("See its lookalikes", Likest),
    ("Open the library: favourites, then sets", Favourites),
    ("Open the map of the search's finds", Finds),
    ("Render a PNG", Render),
    ("Render its loop as a GIF", RenderLoop),
    ("See or cancel renders", Queue),
    ("Export it", Export),
    ("Export the favourites, or the open set", ExportFavourites),
    ("Name it", Name),
    ("Copy it as XML", CopyXml),
];

fn all_actions(app: &App) -> Menu {
    let item = |&(name, action): &(&str, Action)| {
        let key = TABLES.iter().find_map(|(_, bindings)| keys::key_of(bindings, action));
        Item { name: name.into(), note: key.map(|key| key.to_string()).unwrap_or_default(), action }
    };
    let sets = app.population.sets().into_iter().enumerate();
    let sets = sets.map(|(index, (set, _))| item(&(&format!("Open the set {set}"), OpenSet(index))));
    Menu::new("All actions", LISTED.iter().map(item).chain(sets).collect())
}

fn operators(app: &App) -> Menu {
    let item = |it: Operator| Item {
        name: it.name().into(),
        note: it.about().unwrap_or_default().into(),
        action: Vary(it),
    };
    Menu::new("Fill the grid from one operator", app.operators().into_iter().map(item).collect())
}

impl Action {
    /// Whether it needs the selected flame to be a stored one.
    pub fn takes_the_selection(self) -> bool {
        matches!(
            self,
            Rate(_)
                | Toggle(_)
                | Vary(_)
                | Cross
                | Family
                | Likest
                | Render
                | RenderLoop
                | Export
                | Edit
                | Name
                | Keep
                | KeepIn
                | CopyLook
                | PasteLook
                | Motions
                | CopyXml
        )
    }

    pub fn perform(self, playing: &mut Option<Loop>, app: &mut App) -> anyhow::Result<Next> {
        if !matches!(self, Go(_)) {
            app.plan_ahead();
        }
        match self {
            Go(step) => app.go(step, matches!(app.list.source, Source::Family(_))),
            Rate(rating) => app.rate(|_| rating)?,
            Toggle(rating) => app.rate(|old| if old == rating { 0 } else { rating })?,
            Undo => app.undo()?,
            Queue => return Ok(Next::open(Screen::Queue(Default::default()))),
            Confirm if matches!(app.list.source, Source::Family(_)) => app.return_to_ancestor()?,
            Confirm if matches!(app.list.source, Source::Map(_)) => app.open_group(),
            Confirm => app.breed_next()?,
            Cancel if playing.is_some() && app.breeding.awaited().is_none() => *playing = None,
            Cancel => app.cancel(),
            Back => app.go_back()?,
            Fresh => app.breed_from(Parents::Fresh, None),
            Ask | Find => {
                return Ok(Next::open(Screen::Ask(ask::Ask::new(self == Find || app.list.is_shelf()))));
            }
            Stronger(stronger) => app.change_strength(stronger),
            Lock(part) => app.toggle_lock(part)?,
            Vary(operator) => app.vary(operator)?,
            Operators => return Ok(Next::open(Screen::Menu(operators(app)))),
            Actions => return Ok(Next::open(Screen::Menu(all_actions(app)))),
            Keep => app.keep_in_set()?,
            KeepIn => return Ok(Next::open(Screen::Name(name::Name::of_set(app)?))),
            OpenSet(index) => app.show_set(index),
            Remove => app.remove_selected()?,
            AnyIngredients => app.allow_any_ingredients(),
            CopyLook => app.copy_look()?,
            PasteLook => app.paste_look()?,
            FillWithLook => app.fill_with_look()?,
            Motions => app.vary_motion()?,
            Cross => app.choose_mate()?,
            // The grid opens these screens itself.
            FullScreen | Choose(_) => {}
            Favourites => app.show_next_shelf()?,
            Finds => app.show_finds()?,
            Likest => app.show_likest()?,
            Family => app.show_family()?,
            Play if playing.is_some() => *playing = None,
            Play => *playing = Loop::of_selection(app),
            Watch => {
                let is_set = matches!(app.list.source, Source::Set(_));
                let flames =
                    app.list.ids.iter().filter(|_| is_set).filter_map(|id| app.population.genome(id).ok());
                let options = PlayOptions { flames: flames.collect(), ..Default::default() };
                let player =
                    super::play::Play::new(options, app.list.selected().filter(|_| !is_set).cloned(), app)?;
                return Ok(Next::open(Screen::Play(player)));
            }
            Shape => app.change_shape(),
            Framing => app.change_framing(),
            Render => return Ok(Next::open(Screen::Render(render::Render::new(app)?))),
            RenderLoop => app.queue_render(
                store::Render { id: app.selected()?, looped: true, ..Default::default() },
                None,
            )?,
            Export => app.export_flame(&app.selected()?)?,
            Edit => return Ok(Next::open(Screen::Editor(editor::Editor::new(app.selected()?, false, app)?))),
            Name => return Ok(Next::open(Screen::Name(name::Name::new(app)?))),
            CopyXml => return Ok(Next::Ask(WindowCommand::Copy(app.xml_to_copy()?))),
            ExportFavourites => app.export_favourites()?,
        }
        Ok(Next::Stay)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_key_but_moving_rating_and_leaving_is_among_the_actions() {
        use super::{Action::*, KeyEvent, LISTED, action_of};
        for action in (' '..='~').filter_map(|key| action_of(KeyEvent::from(super::Char(key)))) {
            let is_listed = LISTED.iter().any(|(_, listed)| *listed == action);
            assert!(is_listed || matches!(action, Go(_) | Rate(_) | Actions), "{action:?}");
        }
    }

    #[test]
    fn no_key_has_two_meanings() {
        assert_eq!(crate::tui::keys::repeated(super::TABLES.iter().flat_map(|table| table.1)), None);
    }
}
