//! How values are laid out in RON: defaults left out, and each value on one line if it fits.

use crate::format::text::number;

/// The version of the format.
pub const VERSION: u32 = 1;
const WIDTH: usize = 100;

pub trait Ron {
    fn ron(&self) -> String;
}

/// `field: value` for each of the fields that differs from the default's.
macro_rules! changed {
    ($value:expr, $default:expr; $($field:ident),*) => {
        [$(($value.$field != $default.$field).then(|| format!("{}: {}", stringify!($field), $value.$field.ron()))),*]
            .into_iter()
            .flatten()
    };
}
pub(super) use changed;

/// Writes a struct's fields: those after `always`, then those that differ from the default.
macro_rules! records {
    ($($type:ident { always: [$($always:ident),*] $(, changed: [$($field:ident),*])? })*) => {$(
        impl Ron for $type {
            fn ron(&self) -> String {
                // Fails to compile if a field is forgotten.
                let Self { $($always: _,)* $($($field: _,)*)? } = self;
                let fields = [$(format!("{}: {}", stringify!($always), self.$always.ron())),*].into_iter();
                $(
                    let default = Self::default();
                    let fields = fields.chain(changed!(self, default; $($field),*));
                )?
                group("(", &fields.collect::<Vec<String>>(), ")")
            }
        }
    )*};
}
pub(super) use records;

/// Types whose `Debug` form is their RON.
macro_rules! as_debug {
    ($($type:ty),*) => {$(
        impl Ron for $type {
            fn ron(&self) -> String {
                format!("{self:?}")
            }
        }
    )*};
}
pub(super) use as_debug;
as_debug!(bool, i32, u32, usize);

impl Ron for f64 {
    fn ron(&self) -> String {
        number(*self)
    }
}

impl Ron for f32 {
    fn ron(&self) -> String {
        (self + 0.0).to_string()
    }
}

impl Ron for String {
    fn ron(&self) -> String {
        let escape = |c: char| match c {
            '"' | '\\' => format!("\\{c}"),
            _ if c.is_control() => c.escape_default().to_string(),
            _ => c.to_string(),
        };
        format!("\"{}\"", self.chars().map(escape).collect::<String>())
    }
}

impl Ron for (String, String) {
    fn ron(&self) -> String {
        format!("({}, {})", self.0.ron(), self.1.ron())
    }
}

impl<T: Ron> Ron for Option<T> {
    fn ron(&self) -> String {
        self.as_ref().map_or("None".into(), T::ron)
    }
}

impl<T: Ron> Ron for std::sync::Arc<T> {
    fn ron(&self) -> String {
        T::ron(self)
    }
}

impl<T: Ron, const N: usize> Ron for [T; N] {
    fn ron(&self) -> String {
        group("(", &self.each_ref().map(T::ron), ")")
    }
}

impl<T: Ron> Ron for Vec<T> {
    fn ron(&self) -> String {
        group("[", &self.iter().map(T::ron).collect::<Vec<_>>(), "]")
    }
}

pub fn group(open: &str, items: &[String], close: &str) -> String {
    let length: usize = items.iter().map(|item| item.len() + 2).sum();
    if length <= WIDTH && !items.iter().any(|item| item.contains('\n')) {
        format!("{open}{}{close}", items.join(", "))
    } else {
        block(open, items, close)
    }
}

pub fn block(open: &str, items: &[String], close: &str) -> String {
    let lines: String = items.iter().map(|item| format!("    {},\n", item.replace('\n', "\n    "))).collect();
    format!("{open}\n{lines}{close}")
}
