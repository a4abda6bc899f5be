//! The editor's keys.

use crossterm::event::KeyCode::*;
use crossterm::event::KeyEvent;

use crate::tui::keys::{self, Binding, Group, bind};
use Command::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Command {
    Rows(isize),
    Sections(isize),
    Step(f64),
    Coarser(isize),
    Type,
    Spread,
    /// These three act on the triangle, or outside an xform on the camera.
    Move([f64; 2]),
    Turn(f64),
    Grow(f64),
    SwitchAffine,
    SwitchPicking,
    Reframe,
    Add {
        is_final: bool,
    },
    Duplicate,
    Link,
    Hide,
    Remove,
    Find {
        replace: bool,
    },
    Undo,
    Redo,
    OpenText,
    SavePalette,
    Keep,
    Leave,
}

#[rustfmt::skip]
const VALUES: &[Binding<Command>] = &[
    bind("↑↓ jk", "choose a field", &[(Up, Rows(-1)), (Down, Rows(1)), (Char('k'), Rows(-1)), (Char('j'), Rows(1))]),
    bind("Tab", "next xform or section", &[
        (Tab, Sections(1)), (BackTab, Sections(-1)), (PageDown, Sections(1)), (PageUp, Sections(-1)),
    ]),
    bind("←→ hl", "change its value", &[(Left, Step(-1.0)), (Right, Step(1.0)), (Char('h'), Step(-1.0)), (Char('l'), Step(1.0))]),
    bind("[  ]", "finer / coarser steps", &[(Char('['), Coarser(-1)), (Char(']'), Coarser(1))]),
    bind("0-9  =", "type a number or a name", &[(Char('='), Type)]),
    bind("s", "spread it over the grid", &[(Char('s'), Spread)]),
];

#[rustfmt::skip]
const TRIANGLE: &[Binding<Command>] = &[
    bind("HJKL", "move (Shift-arrows, drag)", &[
        (Char('H'), Move([-1.0, 0.0])), (Char('L'), Move([1.0, 0.0])), (Char('K'), Move([0.0, -1.0])), (Char('J'), Move([0.0, 1.0])),
    ]),
    bind(",  .", "turn (drag a corner)", &[(Char(','), Turn(-1.0)), (Char('.'), Turn(1.0))]),
    bind("+  -", "scale (mouse wheel)", &[(Char('+'), Grow(1.0)), (Char('-'), Grow(-1.0))]),
    bind("t", "affine / post affine", &[(Char('t'), SwitchAffine)]),
    bind("o", "dim the other xforms", &[(Char('o'), SwitchPicking)]),
    bind("F", "frame the whole flame", &[(Char('F'), Reframe)]),
];

#[rustfmt::skip]
const XFORMS: &[Binding<Command>] = &[
    bind("v  V", "add / swap a variation", &[(Char('v'), Find { replace: false }), (Char('V'), Find { replace: true })]),
    bind("a  f", "add an xform / a final one", &[(Char('a'), Add { is_final: false }), (Char('f'), Add { is_final: true })]),
    bind("c  n", "copy it / link one to it", &[(Char('c'), Duplicate), (Char('n'), Link)]),
    bind("i", "hide or show it", &[(Char('i'), Hide)]),
    bind("x", "remove it, or a variation", &[(Char('x'), Remove), (Delete, Remove)]),
];

const FLAME: &[Binding<Command>] = &[
    bind("u  U", "undo / redo", &[(Char('u'), Undo), (Char('U'), Redo)]),
    bind("E", "edit as text, in $EDITOR", &[(Char('E'), OpenText)]),
    bind("w", "save its palette as yours", &[(Char('w'), SavePalette)]),
    bind("Enter", "keep, in place of the old", &[(Enter, Keep)]),
    bind("Esc", "leave without keeping", &[(Esc, Leave)]),
];

const TABLES: [(&str, &[Binding<Command>]); 4] = [
    ("Values", VALUES),
    ("The triangle, or else the camera", TRIANGLE),
    ("Xforms", XFORMS),
    ("The flame", FLAME),
];

pub fn command(key: KeyEvent) -> Option<Command> {
    TABLES.iter().find_map(|(_, bindings)| keys::find(bindings, key))
}

pub fn help() -> Vec<Group> {
    TABLES.map(|(title, bindings)| Group::of(title, bindings)).into()
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_key_has_two_meanings() {
        assert_eq!(crate::tui::keys::repeated(super::TABLES.iter().flat_map(|table| table.1)), None);
    }
}
