//! Every key, once: this table is both what the keys do and what the help says.

use crossterm::event::KeyCode::{self, *};
use crossterm::event::{KeyEvent, KeyModifiers};
use ratatui::layout::Rect;

use crate::evolve::Operator;

/// Something that the user asks for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    Go(Step),
    Rate(u8),
    /// Gives this rating, or clears it if it is already given.
    Toggle(u8),
    Confirm,
    Cancel,
    Back,
    Fresh,
    Stronger(bool),
    Lock(Part),
    Vary(Operator),
    Operators,
    Cross,
    FullScreen,
    Favourites,
    Finds,
    Family,
    Play,
    Render {
        looped: bool,
    },
    Export,
    ExportFavourites,
    Adjust(Adjustment),
    Help,
    Quit,
    Interrupt,
    Suspend,
    Redraw,
}

/// A move of the selection.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    Flames(isize),
    Rows(isize),
    Pages(isize),
    First,
    Last,
}

/// What can be kept from mutating.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    Shape,
    Colours,
    Camera,
}

/// A change to the flame at full screen, in steps.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Adjustment {
    /// Pans, or orbits a flame of three or more dimensions.
    Shift([f64; 2]),
    Zoom(f64),
    Turn(f64),
    Brighten(f64),
    Palette(i64),
    /// Chooses what `Shift` does.
    Orbit,
}

/// One line of the help.
pub struct Binding {
    pub keys: &'static str,
    pub does: &'static str,
    presses: &'static [(KeyCode, Action)],
}

const fn bind(keys: &'static str, does: &'static str, presses: &'static [(KeyCode, Action)]) -> Binding {
    Binding { keys, does, presses }
}

use Action::*;
use Adjustment::*;

#[rustfmt::skip]
const RATE: &[Binding] = &[
    bind("←↓↑→ hjkl", "move, or use the mouse", &[
        (Left, Go(Step::Flames(-1))), (Right, Go(Step::Flames(1))), (Up, Go(Step::Rows(-1))), (Down, Go(Step::Rows(1))),
        (Char('h'), Go(Step::Flames(-1))), (Char('l'), Go(Step::Flames(1))),
        (Char('k'), Go(Step::Rows(-1))), (Char('j'), Go(Step::Rows(1))),
        (BackTab, Go(Step::Flames(-1))), (Tab, Go(Step::Flames(1))),
        (PageUp, Go(Step::Pages(-1))), (PageDown, Go(Step::Pages(1))), (Home, Go(Step::First)), (End, Go(Step::Last)),
    ]),
    bind("1-5  0", "rate (3+ breed) / clear", &[
        (Char('0'), Rate(0)), (Char('1'), Rate(1)), (Char('2'), Rate(2)),
        (Char('3'), Rate(3)), (Char('4'), Rate(4)), (Char('5'), Rate(5)),
    ]),
    bind("Space  x", "love (5) / reject (1)", &[(Char(' '), Toggle(5)), (Char('x'), Toggle(1))]),
];

#[rustfmt::skip]
const BREED: &[Binding] = &[
    bind("Enter", "breed the next generation", &[(Enter, Confirm)]),
    bind("u  n", "go back one / start fresh", &[(Char('u'), Back), (Char('n'), Fresh)]),
    bind("[  ]", "subtler / wilder children", &[(Char('['), Stronger(false)), (Char(']'), Stronger(true))]),
    bind("S  C  V", "lock shape, colours, view", &[
        (Char('S'), Lock(Part::Shape)), (Char('C'), Lock(Part::Colours)), (Char('V'), Lock(Part::Camera)),
    ]),
    bind("p", "try other palettes", &[(Char('p'), Vary(Operator::PALETTE))]),
    bind("y", "try other symmetries", &[(Char('y'), Vary(Operator::SYMMETRY))]),
    bind("i", "try other final xforms", &[(Char('i'), Vary(Operator::FINAL))]),
    bind("o", "try any one operator", &[(Char('o'), Operators)]),
    bind("c", "cross this with another", &[(Char('c'), Cross)]),
];

const LOOK: &[Binding] = &[
    bind("z", "full screen", &[(Char('z'), FullScreen)]),
    bind("a", "play its loop", &[(Char('a'), Play)]),
    bind("t", "its family tree", &[(Char('t'), Family)]),
    bind("f", "the favourites (4 and 5)", &[(Char('f'), Favourites)]),
    bind("s", "page the search's finds", &[(Char('s'), Finds)]),
];

#[rustfmt::skip]
const SAVE: &[Binding] = &[
    bind("r  A", "render a PNG / a GIF loop", &[
        (Char('r'), Render { looped: false }), (Char('A'), Render { looped: true }),
    ]),
    bind("e  E", "export this / favourites", &[(Char('e'), Export), (Char('E'), ExportFavourites)]),
];

#[rustfmt::skip]
const AT_FULL_SCREEN: &[Binding] = &[
    bind("HJKL", "pan (Shift-arrows, drag)", &[
        (Char('H'), Adjust(Shift([-1.0, 0.0]))), (Char('L'), Adjust(Shift([1.0, 0.0]))),
        (Char('K'), Adjust(Shift([0.0, -1.0]))), (Char('J'), Adjust(Shift([0.0, 1.0]))),
    ]),
    bind("o", "in 3D, switch orbit / pan", &[(Char('o'), Adjust(Orbit))]),
    bind("+  -", "zoom (mouse wheel)", &[
        (Char('+'), Adjust(Zoom(1.0))), (Char('='), Adjust(Zoom(1.0))), (Char('-'), Adjust(Zoom(-1.0))),
    ]),
    bind(",  .", "turn", &[(Char(','), Adjust(Turn(-1.0))), (Char('.'), Adjust(Turn(1.0)))]),
    bind("p  P", "next / previous palette", &[(Char('p'), Adjust(Palette(1))), (Char('P'), Adjust(Palette(-1)))]),
    bind("b  B", "brighter / darker", &[(Char('b'), Adjust(Brighten(1.0))), (Char('B'), Adjust(Brighten(-1.0)))]),
    bind("Enter  u", "keep / undo the changes", &[]),
];

const LEAVE: &[Binding] = &[
    bind("Esc", "back to the grid", &[(Esc, Cancel), (Backspace, Cancel)]),
    bind("?  q", "help / quit", &[(Char('?'), Help), (Char('q'), Quit)]),
];

/// Bindings under a heading.
pub type Group = (&'static str, &'static [Binding]);

/// Where two bindings share a key, the earlier is the grid's.
static GROUPS: [Group; 6] = [
    ("Rate", RATE),
    ("Breed", BREED),
    ("Save", SAVE),
    ("Look", LOOK),
    ("At full screen", AT_FULL_SCREEN),
    ("Leave", LEAVE),
];

pub fn action(key: KeyEvent, full_screen: bool) -> Option<Action> {
    let code = match (key.code, key.modifiers) {
        (Char('c'), KeyModifiers::CONTROL) => return Some(Interrupt),
        (Char('z'), KeyModifiers::CONTROL) => return Some(Suspend),
        (Char('l'), KeyModifiers::CONTROL) => return Some(Redraw),
        (_, KeyModifiers::CONTROL) => return None,
        (Left, KeyModifiers::SHIFT) => Char('H'),
        (Down, KeyModifiers::SHIFT) => Char('J'),
        (Up, KeyModifiers::SHIFT) => Char('K'),
        (Right, KeyModifiers::SHIFT) => Char('L'),
        (code, _) => code,
    };
    let presses = GROUPS.iter().flat_map(|(_, bindings)| *bindings).flat_map(|binding| binding.presses);
    let mut actions = presses.filter(|(press, _)| *press == code).map(|(_, action)| *action);
    if full_screen { actions.next_back() } else { actions.next() }
}

/// The width of one column of the help.
pub const HELP_COLUMN: u16 = 39;

/// The groups in each column of the help, when it has this much room.
pub fn help_columns(room: Rect) -> impl Iterator<Item = &'static [Group]> {
    GROUPS.chunks(if room.width >= 2 * HELP_COLUMN { GROUPS.len().div_ceil(2) } else { GROUPS.len() })
}

/// How many lines of the help do not fit. A group has a heading, and a blank line before the next.
pub fn help_overflow(room: Rect) -> usize {
    let lines = |groups: &[Group]| groups.iter().map(|(_, bindings)| 2 + bindings.len()).sum::<usize>() - 1;
    help_columns(room).map(lines).max().unwrap_or(0).saturating_sub(room.height.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_key_has_two_meanings_on_one_screen() {
        let presses = GROUPS.iter().flat_map(|(_, bindings)| *bindings).flat_map(|binding| binding.presses);
        let mut seen = std::collections::HashSet::new();
        for (key, action) in presses {
            assert!(seen.insert((key, matches!(action, Adjust(_)))), "{key}");
        }
    }
}
