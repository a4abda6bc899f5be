//! Checks of single settings, whose errors name the setting.

use thiserror::Error;

/// Why a genome cannot be rendered. The message names the setting to change.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
#[error("{0}")]
pub struct InvalidGenome(pub(super) String);

pub type Checked = Result<(), InvalidGenome>;

pub fn require(holds: bool, complaint: impl FnOnce() -> String) -> Checked {
    if holds { Ok(()) } else { Err(InvalidGenome(complaint())) }
}

pub fn within(setting: &str, value: impl Into<f64>, min: f64, max: impl Into<f64>) -> Checked {
    let (value, max) = (value.into(), max.into());
    require((min..=max).contains(&value), || match max {
        f64::MAX => format!("{setting} is {value}; set it to {min} or more"),
        _ => format!("{setting} is {value}; set it between {min} and {max}"),
    })
}

pub fn positive(setting: &str, value: f64) -> Checked {
    require(value > 0.0 && value.is_finite(), || format!("{setting} is {value}; set it above 0"))
}

pub fn finite(setting: &str, values: impl IntoIterator<Item = f64>) -> Checked {
    require(values.into_iter().all(f64::is_finite), || format!("{setting} is not a finite number"))
}

pub fn check_axes(owner: &str, [first, second]: [usize; 2], dimensions: usize) -> Checked {
    let last = dimensions.max(2) - 1;
    require(first != second && first.max(second) <= last, || {
        format!("{owner} has axes {first} and {second}; choose two different axes from 0 to {last}")
    })
}
