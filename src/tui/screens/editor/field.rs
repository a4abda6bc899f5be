//! One value of a genome that the editor can change, and how it steps and spreads.

use anyhow::{Context, ensure};
use breed::judge::rounded;
use engine::genome::Genome;

/// Values keep this many significant digits, so that steps leave no tail of rounding errors.
const DIGITS: i32 = 6;

#[derive(Clone, Debug, PartialEq)]
pub enum Scale {
    /// Steps are added. A spread covers this many steps each way, within the bounds.
    Linear {
        step: f64,
        reach: f64,
        bounds: [f64; 2],
    },
    /// Steps multiply it, and it is not negative.
    Ratio,
    Whole {
        min: f64,
    },
    /// An index into these names, or NaN for a value of the flame's own.
    Choice {
        names: Vec<String>,
        own: String,
    },
}

impl Scale {
    pub const UNIT: Self = Self::Linear { step: 0.05, reach: 20.0, bounds: [0.0, 1.0] };
    pub const DEGREES: Self = Self::Linear { step: 5.0, reach: 33.0, bounds: [f64::MIN, f64::MAX] };
    pub const ANY: Self = Self::by(0.05);

    pub const fn by(step: f64) -> Self {
        Self::Linear { step, reach: 10.0, bounds: [f64::MIN, f64::MAX] }
    }

    pub fn switch() -> Self {
        Self::Choice { names: vec!["off".into(), "on".into()], own: String::new() }
    }
}

type Setter = Box<dyn Fn(&mut Genome, f64)>;

pub struct Field {
    pub label: String,
    pub value: f64,
    pub scale: Scale,
    /// The variation of its xform that it belongs to.
    pub variation: Option<usize>,
    set: Setter,
}

impl Field {
    pub fn new(
        label: impl Into<String>,
        value: f64,
        scale: Scale,
        set: impl Fn(&mut Genome, f64) + 'static,
    ) -> Self {
        Self { label: label.into(), value, scale, variation: None, set: Box::new(set) }
    }

    pub fn set(&self, genome: &mut Genome, value: f64) {
        (self.set)(genome, value);
    }

    pub fn show(&self, value: f64) -> String {
        match &self.scale {
            Scale::Choice { own, .. } if value.is_nan() => own.clone(),
            Scale::Choice { names, .. } => names[value as usize].clone(),
            Scale::Whole { .. } => rounded(value, DIGITS).to_string(),
            _ if value.abs() >= 1e7 => format!("{value:.2e}"),
            _ => ((rounded(value, 4) * 1e6).round() / 1e6 + 0.0).to_string(),
        }
    }

    /// The value after this many steps, which may be a fraction of one.
    pub fn stepped(&self, steps: f64) -> f64 {
        const RATIO: f64 = 1.1;
        /// A ratio steps between 0 and this.
        const LEAST: f64 = 0.01;
        let value = self.value;
        match &self.scale {
            // A file may hold a value outside the bounds.
            &Scale::Linear { step, bounds: [min, max], .. } => {
                rounded(value + steps * step, DIGITS).clamp(min.min(value), max.max(value))
            }
            Scale::Ratio if value == 0.0 => {
                if steps > 0.0 {
                    LEAST
                } else {
                    0.0
                }
            }
            Scale::Ratio => rounded(value * RATIO.powf(steps), DIGITS),
            Scale::Whole { min } => (value.round() + steps.abs().ceil().copysign(steps)).max(*min),
            Scale::Choice { .. } if value.is_nan() => 0.0,
            Scale::Choice { names, .. } => (value + steps.signum()).rem_euclid(names.len() as f64),
        }
    }

    /// A number, or part of a choice's name.
    pub fn parse(&self, text: &str) -> anyhow::Result<f64> {
        let text = text.trim().to_lowercase();
        if let Scale::Choice { names, .. } = &self.scale {
            let names: Vec<_> = names.iter().map(|name| name.to_lowercase()).collect();
            let index = names
                .iter()
                .position(|name| *name == text)
                .or_else(|| names.iter().position(|name| name.contains(&text)));
            return index
                .map(|index| index as f64)
                .with_context(|| format!("No {} is called {text}.", self.label));
        }
        let value = text.replace(',', ".").parse().ok().filter(|value: &f64| value.is_finite());
        let value = value.with_context(|| format!("{text} is not a number."))?;
        if let Scale::Whole { min } = self.scale {
            ensure!(value >= min, "The least {} is {min}.", self.label.trim());
        }
        Ok(value)
    }

    /// Up to `count` different values in order, the present one among them. `width` scales their range.
    pub fn spread(&self, count: usize, width: f64) -> Vec<f64> {
        let (value, last) = (self.value, count.saturating_sub(1).max(1) as f64);
        let even = |from: f64, to: f64| (0..count).map(move |index| from + (to - from) * index as f64 / last);
        let mut values: Vec<f64> = match &self.scale {
            &Scale::Linear { step, reach, bounds: [min, max] } => {
                let reach = step * reach * width.min(2.0);
                even((value - reach).max(min.min(value)), (value + reach).min(max.max(value)))
                    .map(|value| rounded(value, 3))
                    .collect()
            }
            Scale::Ratio if value == 0.0 => even(0.0, width).map(|value| rounded(value, 3)).collect(),
            Scale::Ratio => {
                even(-1.0, 1.0).map(|power| rounded(value * 4f64.powf(power * width.min(2.0)), 3)).collect()
            }
            Scale::Whole { min } => {
                let first = (value.round() - (count / 2) as f64).max(*min);
                even(first, first + last).map(f64::round).collect()
            }
            Scale::Choice { names, .. } => even(0.0, (names.len() - 1) as f64).map(f64::round).collect(),
        };
        values.dedup();
        let distance = |other: &f64| if value.is_nan() { 0.0 } else { (other - value).abs() };
        if let Some(nearest) = values.iter_mut().min_by(|a, b| distance(a).total_cmp(&distance(b))) {
            *nearest = value;
        }
        values
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn field(value: f64, scale: Scale) -> Field {
        Field::new("it", value, scale, |_, _| {})
    }

    #[test]
    fn steps_keep_to_the_bounds_and_leave_no_rounding_errors() {
        assert_eq!(field(0.1, Scale::UNIT).stepped(4.0), 0.3);
        assert_eq!(field(0.98, Scale::UNIT).stepped(1.0), 1.0);
        assert_eq!(field(3.0, Scale::Whole { min: 1.0 }).stepped(-0.1), 2.0);
        assert_eq!(field(1.0, Scale::switch()).stepped(1.0), 0.0);
    }

    #[test]
    fn a_spread_covers_its_range_and_holds_the_present_value() {
        assert_eq!(field(0.3, Scale::UNIT).spread(5, 1.0), [0.0, 0.3, 0.5, 0.75, 1.0]);
        assert_eq!(field(4.0, Scale::Ratio).spread(5, 1.0), [1.0, 2.0, 4.0, 8.0, 16.0]);
        assert_eq!(field(2.0, Scale::Whole { min: 1.0 }).spread(4, 1.0), [1.0, 2.0, 3.0, 4.0]);
        assert_eq!(field(0.0, Scale::switch()).spread(12, 1.0), [0.0, 1.0]);
    }
}
