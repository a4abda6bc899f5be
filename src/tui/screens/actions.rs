//! The keys that act on flames, which the grid and the close-up share.

use Action::*;
use breed::evolve::Operator;
use breed::plan::Parents;
use breed::store;
use crossterm::event::KeyCode::*;
use crossterm::event::KeyEvent;

use super::looping::Loop;
use super::{Next, Screen, editor, name, render};
use crate::tui::app::{App, Jump, Part, Source, WindowCommand};
use crate::tui::keys::{self, Binding, Group, bind};

/// Something that the user asks for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    Go(Jump),
    Rate(u8),
    /// Gives this rating, or clears it if it is already given.
    Toggle(u8),
    UndoRating,
    Queue,
    Confirm,
    Cancel,
    Back,
    Fresh,
    Ask,
    Stronger(bool),
    Lock(Part),
    Vary(Operator),
    Operators,
    Cross,
    FullScreen,
    Favourites,
    Finds,
    Likest,
    Family,
    Play,
    Watch,
    Shape,
    Framing,
    Render,
    RenderLoop,
    Export,
    ExportFavourites,
    Edit,
    Name,
    CopyXml,
}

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
        (Char('U'), UndoRating),
        (Char('0'), Rate(0)), (Char('1'), Rate(1)), (Char('2'), Rate(2)),
        (Char('3'), Rate(3)), (Char('4'), Rate(4)), (Char('5'), Rate(5)),
    ]),
    bind("Space  x", "love (5) / reject (1)", &[(Char(' '), Toggle(5)), (Char('x'), Toggle(1))]),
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
    bind("f", "the favourites (4 and 5)", &[(Char('f'), Favourites)]),
    bind("s", "the map of the search's finds", &[(Char('s'), Finds)]),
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
    bind("Esc", "back to the grid", &[(Esc, Cancel), (Backspace, Cancel)]),
    bind("?  q", "help / quit", &[]),
];

const TABLES: [(&str, &[Binding<Action>]); 5] =
    [("Rate", RATE), ("Breed", BREED), ("Save", SAVE), ("Look", LOOK), ("Leave", LEAVE)];

pub fn help() -> Vec<Group> {
    TABLES.map(|(title, bindings)| Group::of(title, bindings)).into()
}

impl Action {
    pub fn of(key: KeyEvent) -> Option<Self> {
        TABLES.iter().find_map(|(_, bindings)| keys::find(bindings, key))
    }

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
            UndoRating => app.undo_rating()?,
            Queue => return Ok(Next::open(Screen::Queue(Default::default()))),
            Confirm if matches!(app.list.source, Source::Family(_)) => app.return_to_ancestor()?,
            Confirm if matches!(app.list.source, Source::Map(_)) => app.open_group(),
            Confirm => app.breed_next()?,
            Cancel if playing.is_some() && app.breeding.awaited().is_none() => *playing = None,
            Cancel => app.cancel(),
            Back => app.go_back()?,
            Fresh => app.breed_from(Parents::Fresh, None),
            Ask => return Ok(Next::open(Screen::Ask(super::ask::Ask::default()))),
            Stronger(stronger) => app.change_strength(stronger),
            Lock(part) => app.toggle_lock(part)?,
            Vary(operator) => app.vary(operator)?,
            Operators => return Ok(Next::open(Screen::Operators(Default::default()))),
            Cross => app.choose_mate()?,
            // The grid opens that screen itself, and that screen closes itself.
            FullScreen => {}
            Favourites => app.show_favourites()?,
            Finds => app.show_finds()?,
            Likest => app.show_likest()?,
            Family => app.show_family()?,
            Play if playing.is_some() => *playing = None,
            Play => *playing = Loop::of_selection(app),
            Watch => {
                let player = super::play::Play::new(Default::default(), app.list.selected().cloned(), app)?;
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
    fn no_key_has_two_meanings() {
        assert_eq!(crate::tui::keys::repeated(super::TABLES.iter().flat_map(|table| table.1)), None);
    }
}
