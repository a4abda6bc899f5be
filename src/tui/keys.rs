//! Tables of keys. One table is both what a screen's keys do and what the help says of them.

use crossterm::event::KeyCode::{self, *};
use crossterm::event::{KeyEvent, KeyModifiers};

/// One line of the help, and the action of each key that it names.
pub struct Binding<A: 'static> {
    keys: &'static str,
    does: &'static str,
    presses: &'static [(KeyCode, A)],
}

pub const fn bind<A>(keys: &'static str, does: &'static str, presses: &'static [(KeyCode, A)]) -> Binding<A> {
    Binding { keys, does, presses }
}

/// Keys as they are written, and what they do.
pub type Hint = (&'static str, &'static str);

/// Lines of the help under a heading.
pub struct Group {
    pub title: &'static str,
    pub lines: Vec<Hint>,
}

impl Group {
    pub fn of<A>(title: &'static str, bindings: &[Binding<A>]) -> Self {
        Self { title, lines: bindings.iter().map(|binding| (binding.keys, binding.does)).collect() }
    }
}

/// The key as tables name it: an arrow with Shift is one of `HJKL`, and no table binds Ctrl.
pub fn code(key: KeyEvent) -> Option<KeyCode> {
    Some(match (key.code, key.modifiers) {
        (_, KeyModifiers::CONTROL) => return None,
        (Left, KeyModifiers::SHIFT) => Char('H'),
        (Down, KeyModifiers::SHIFT) => Char('J'),
        (Up, KeyModifiers::SHIFT) => Char('K'),
        (Right, KeyModifiers::SHIFT) => Char('L'),
        (code, _) => code,
    })
}

pub fn find<A: Copy>(bindings: &[Binding<A>], key: KeyEvent) -> Option<A> {
    let code = code(key)?;
    let mut presses = bindings.iter().flat_map(|binding| binding.presses);
    presses.find(|(press, _)| *press == code).map(|(_, action)| *action)
}

/// The first key that is bound to this action.
pub fn key_of<A: PartialEq>(bindings: &[Binding<A>], action: A) -> Option<KeyCode> {
    bindings.iter().flat_map(|binding| binding.presses).find(|(_, own)| *own == action).map(|(key, _)| *key)
}

/// A key that is bound twice.
#[cfg(test)]
pub fn repeated<'a, A: 'static>(bindings: impl Iterator<Item = &'a Binding<A>>) -> Option<KeyCode> {
    let mut seen = std::collections::HashSet::new();
    bindings.flat_map(|binding| binding.presses).map(|press| press.0).find(|&key| !seen.insert(key))
}
