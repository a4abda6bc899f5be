//! Weighted sums of numbers, angles and lists.

/// Values to interpolate, each with its weight. Weights sum to 1; on a spline some are negative.
pub struct Mix<'a, T> {
    pub parts: Vec<(&'a T, f64)>,
}

/// The angle equal to `angle` that is nearest to `previous`. Half a turn goes forwards.
pub fn nearest_turn(angle: f64, previous: f64, full: f64) -> f64 {
    angle - full * ((angle - previous) / full - 0.5 - 1e-10).ceil()
}

impl<'a, T> Mix<'a, T> {
    pub fn of<U>(&self, part: impl Fn(&'a T) -> &'a U) -> Mix<'a, U> {
        Mix { parts: self.parts.iter().map(|&(whole, share)| (part(whole), share)).collect() }
    }

    pub fn items(&self) -> impl Iterator<Item = &'a T> {
        self.parts.iter().map(|&(item, _)| item)
    }

    /// The one with the largest share, for what cannot be mixed.
    pub fn nearest(&self) -> &'a T {
        self.parts.iter().fold(self.parts[0], |best, &part| if part.1 > best.1 { part } else { best }).0
    }

    /// With the nearest item that `counts` in place of each that does not.
    pub fn filled(&self, counts: impl Fn(&T) -> bool) -> Self {
        let counted = self.parts.iter().filter(|(item, _)| counts(item));
        let stand_in = counted.max_by(|one, other| one.1.total_cmp(&other.1)).map(|&(item, _)| item);
        let fill = |item: &'a T| stand_in.filter(|_| !counts(item)).unwrap_or(item);
        Self { parts: self.parts.iter().map(|&(item, share)| (fill(item), share)).collect() }
    }

    pub fn sum(&self, value: impl Fn(&T) -> f64) -> f64 {
        self.sum_of(self.items().map(value))
    }

    /// Summed as steps from the first value, so that equal values stay exactly as they are.
    pub fn sum_of(&self, values: impl IntoIterator<Item = f64>) -> f64 {
        let mut values = values.into_iter();
        let first = values.next().unwrap_or_default();
        first + values.zip(&self.parts[1..]).map(|(value, (_, share))| (value - first) * share).sum::<f64>()
    }

    /// Kept within the keys' own range, where a spline's overshoot could make a setting invalid.
    pub fn bounded(&self, value: impl Fn(&T) -> f64) -> f64 {
        let [min, max] = self.range(&value);
        self.sum(value).max(min).min(max)
    }

    /// May overshoot as far as 0 and 1.
    pub fn fraction(&self, value: impl Fn(&T) -> f64) -> f64 {
        let [min, max] = self.range(&value);
        self.sum(value).max(min.min(0.0)).min(max.max(1.0))
    }

    /// May overshoot, but stays well above 0.
    pub fn positive(&self, value: impl Fn(&T) -> f64) -> f64 {
        let [min, _] = self.range(&value);
        self.sum(value).max(min.min(min / 2.0))
    }

    fn range(&self, value: impl Fn(&T) -> f64) -> [f64; 2] {
        let widen = |[min, max]: [f64; 2], value: f64| [min.min(value), max.max(value)];
        self.items().map(value).fold([f64::INFINITY, f64::NEG_INFINITY], widen)
    }

    pub fn whole(&self, value: impl Fn(&T) -> u32) -> u32 {
        self.bounded(|item| value(item).into()).round() as u32
    }

    /// Of angles with `full` to a turn, the short way round from each to the next.
    pub fn angle(&self, full: f64, angles: impl IntoIterator<Item = f64>) -> f64 {
        self.sum_of(angles.into_iter().scan(None, |previous: &mut Option<f64>, angle| {
            *previous = Some(previous.map_or(angle, |previous| nearest_turn(angle, previous, full)));
            *previous
        }))
    }

    /// Of lists that may differ in length; what one leaves out is `missing`.
    pub fn list(&self, missing: f64, list: impl Fn(&T) -> &[f64]) -> Vec<f64> {
        let length = self.items().map(|item| list(item).len()).max().unwrap_or(0);
        (0..length).map(|i| self.sum(|item| list(item).get(i).copied().unwrap_or(missing))).collect()
    }
}
