//! Finding flames by id, name, family, date or words.

use std::collections::HashMap;
use std::time::{Duration, SystemTime};

use super::content::is_id;
use super::error::{Result, StoreError};
use super::history::distinct;
use super::population::Population;
use crate::judge::{Phrase, SAME_LOOK};

/// Reading and probing more flames than this would keep the user waiting.
const MAX_SEARCHED: usize = 2000;
/// Only the best so many favourites are compared for twins, for the same reason.
const MAX_STACKED: usize = 200;
/// Flames whose shapes are nearer than this are near-twins.
const TWIN: f64 = 2.5 * SAME_LOOK;
/// How many flames are listed for words, which every flame fits to some degree.
const BEST_FITS: usize = 48;

impl Population {
    /// The favourites, the flames in sets and those that have been named.
    pub(super) fn kept(&self) -> Vec<String> {
        let mut named: Vec<_> =
            self.history().names.keys().filter(|id| self.given_name(id).is_some()).cloned().collect();
        named.sort();
        let in_sets = self.sets().into_iter().flat_map(|(_, ids)| ids).collect();
        distinct([self.favourites(), in_sets, named].iter().flatten().filter(|id| !self.is_removed(id)))
    }

    /// The kept flames, and then those that were shown, the latest first.
    fn searched(&self) -> Vec<String> {
        let kept = self.kept();
        let shown = self.history().generations.values().rev().flat_map(|generation| &generation.flames);
        distinct(kept.iter().chain(shown.filter(|id| !self.is_removed(id))).take(MAX_SEARCHED))
    }

    /// The id of the one flame or find whose id starts like this, or else that has this name, in any case.
    pub fn resolve(&self, text: &str) -> Result<String> {
        let start = text.to_lowercase();
        let ids = [self.genomes.starting_with(&start)?, self.finds.genomes.starting_with(&start)?].concat();
        let ids = distinct(&ids);
        if let [id] = &ids[..] {
            return Ok(id.clone());
        }
        match &self.called(text)[..] {
            [id] => Ok(id.clone()),
            [] if ids.is_empty() || !is_id(text) => Err(StoreError::Unknown(text.to_owned())),
            [] => Err(StoreError::Ambiguous(text.to_owned())),
            ids => Err(StoreError::SharedName { name: text.to_owned(), ids: ids.into() }),
        }
    }

    /// The flames that the user gave this name, or else those that go by it.
    fn called(&self, name: &str) -> Vec<String> {
        let is_it = |other: &str| other.to_lowercase() == name.trim().to_lowercase();
        let is_given =
            |id: &&String| self.given_name(id).is_some_and(|given| is_it(&given)) && !self.is_removed(id);
        let mut given: Vec<_> = self.history().names.keys().filter(is_given).cloned().collect();
        given.sort();
        if !given.is_empty() {
            return given;
        }
        // A name that comes from a flame's look has two words, and costs a probe.
        let may_be_a_look = name.split_whitespace().count() == 2;
        let mut ids = self.searched();
        if may_be_a_look {
            self.traits(&ids);
        }
        ids.retain(|id| {
            self.genome(id)
                .is_ok_and(|it| (may_be_a_look || !it.name.is_empty()) && is_it(&self.name(id, &it)))
        });
        ids
    }

    /// When a flame was stored or last rated, whichever came first, in UTC by RFC 3339.
    pub fn date(&self, id: &str) -> Option<String> {
        let stored = self.genomes.metadata(id).or_else(|| self.finds.genomes.metadata(id))?.modified().ok();
        let rated = self
            .history()
            .ratings
            .get(id)
            .and_then(|it| SystemTime::UNIX_EPOCH.checked_add(Duration::from_millis(it.at)));
        let date = stored.into_iter().chain(rated).min()?.max(SystemTime::UNIX_EPOCH);
        // A date past the year 9999 cannot be written.
        let mut text = String::new();
        std::fmt::write(&mut text, format_args!("{}", humantime::format_rfc3339_seconds(date)))
            .ok()
            .map(|()| text)
    }

    /// The flames whose name holds the text, or whose family or date it is; and then the flames and finds that look
    /// most like it.
    pub fn find(&mut self, text: &str) -> Result<Vec<String>> {
        let day = |ago: u64| {
            humantime::format_rfc3339(SystemTime::now() - Duration::from_secs(86_400 * ago)).to_string()
        };
        let text = match text.trim().to_lowercase() {
            word if word == "today" => day(0)[..10].to_owned(),
            word if word == "yesterday" => day(1)[..10].to_owned(),
            text => text,
        };
        let ids = self.searched();
        let traits = self.traits(&ids);
        let matches = |id: &&String| {
            let is_named =
                |it| self.name(id, &it).to_lowercase().contains(&text) || it.lineage.family == text;
            self.genome(id).is_ok_and(is_named) || self.date(id).is_some_and(|date| date.starts_with(&text))
        };
        let mut found: Vec<String> = ids.iter().filter(matches).cloned().collect();

        let words = Phrase::new(&text);
        if !words.is_empty() {
            let finds = self.offered()?.into_iter().map(|find| (find.id, Some(find.traits)));
            let fitted = ids
                .into_iter()
                .zip(traits)
                .chain(finds)
                .filter_map(|(id, traits)| Some((words.fit(&traits?.meaning?), id)));
            let mut fitted: Vec<_> = fitted.collect();
            fitted.sort_by(|a, b| b.0.total_cmp(&a.0));
            let best = distinct(fitted.iter().map(|(_, id)| id).take(BEST_FITS));
            self.pin(best.iter(), BEST_FITS);
            found.extend(best);
        }
        Ok(distinct(&found))
    }

    /// The favourites without the near-twins of better ones, and for each that has such twins, those. A flame that has
    /// been given a name is never hidden.
    pub fn stacked_favourites(&self) -> (Vec<String>, HashMap<String, Vec<String>>) {
        let mut ids = self.favourites();
        let rest = ids.split_off(ids.len().min(MAX_STACKED));
        let mut tops = Vec::new();
        let mut stacks: HashMap<String, Vec<String>> = HashMap::new();
        for (traits, id) in self.traits(&ids).into_iter().zip(ids) {
            let is_twin = |(_, top): &&(String, Option<_>)| {
                traits.iter().zip(top).any(|(a, b)| a.shape_distance(b) < TWIN)
            };
            let is_unnamed =
                || self.given_name(&id).is_none() && self.genome(&id).is_ok_and(|it| it.name.is_empty());
            match tops.iter().find(is_twin).filter(|_| is_unnamed()) {
                Some((top, _)) => stacks.entry(top.clone()).or_default().push(id),
                None => tops.push((id, traits)),
            }
        }
        (tops.into_iter().map(|(id, _)| id).chain(rest).collect(), stacks)
    }
}
