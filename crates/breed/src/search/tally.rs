//! What became of a search's candidates.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::time::Duration;

use crate::judge::Reason;

/// Why a candidate was not kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rejection {
    Bad(Reason),
    /// It passes, but the archive has a fitter one like it.
    Outdone,
    /// It looked good enough in the probe, and not at higher quality.
    Recheck,
}

impl Rejection {
    pub fn name(self) -> &'static str {
        match self {
            Self::Bad(reason) => reason.name(),
            Self::Outdone => "outdone",
            Self::Recheck => "recheck",
        }
    }
}

/// Every candidate tried is either kept or rejected.
#[derive(Clone, Debug, Default)]
pub struct Tally {
    pub tried: u64,
    /// Taken into the archive, where a better one may since have replaced it.
    pub kept: u64,
    pub rejected: BTreeMap<Rejection, u64>,
    /// How many the archive holds, from all searches.
    pub held: usize,
    pub elapsed: Duration,
    /// How many of the finds looked like none before them, in each stretch of `STRETCH` candidates.
    new_kinds: Vec<u64>,
}

const STRETCH: u64 = 500;

impl Tally {
    /// Counts a candidate that was rejected, or kept and perhaps of a new kind.
    pub(super) fn count(&mut self, outcome: Result<bool, Rejection>) {
        self.new_kinds.resize((self.tried / STRETCH + 1) as usize, 0);
        self.new_kinds[(self.tried / STRETCH) as usize] += u64::from(outcome == Ok(true));
        self.tried += 1;
        match outcome {
            Ok(_) => self.kept += 1,
            Err(rejection) => *self.rejected.entry(rejection).or_default() += 1,
        }
    }

    /// How many finds looked like none before them: in all, and in about the last tenth of the search.
    pub fn discoveries(&self) -> [u64; 2] {
        let lately = self.new_kinds.iter().rev().take(self.new_kinds.len() / 10 + 2);
        [self.new_kinds.iter().sum(), lately.sum()]
    }

    /// Whether a longer search would have found more, in a sentence.
    pub fn outlook(&self) -> String {
        match self.discoveries() {
            [0, _] => "It found nothing of a new kind.".into(),
            [all, 0] => {
                format!("It had stopped finding new things: of {all} new kinds, none came near the end.")
            }
            [all, lately] if all == lately => {
                format!("It was still finding new things: {all} new kinds so far.")
            }
            [all, lately] => {
                format!("It was still finding new things: {lately} of its {all} new kinds came near the end.")
            }
        }
    }

    /// How many candidates got as far as a picture.
    pub fn probed(&self) -> u64 {
        let is_cheap =
            |rejection: &Rejection| matches!(rejection, Rejection::Bad(reason) if reason.is_cheap());
        self.tried
            - self.rejected.iter().filter(|(why, _)| is_cheap(why)).map(|(_, count)| count).sum::<u64>()
    }

    pub fn progress(&self) -> String {
        let Self { tried, kept, held, .. } = self;
        let rate = *tried as f64 / self.elapsed.as_secs_f64().max(1e-3);
        format!("{tried} tried, {rate:.0} a second; {kept} kept, {held} in the archive")
    }

    /// The commonest reason first.
    pub fn rejections(&self) -> String {
        let mut rejected: Vec<_> = self.rejected.iter().collect();
        rejected.sort_by_key(|&(_, count)| Reverse(count));
        let reasons: Vec<_> = rejected.iter().map(|(why, count)| format!("{} {count}", why.name())).collect();
        format!("Rejected: {}", if reasons.is_empty() { "none".into() } else { reasons.join(", ") })
    }
}
