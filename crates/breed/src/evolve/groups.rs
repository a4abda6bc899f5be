//! The map of a search: its finds in groups that look alike, each with a name.

use std::collections::HashSet;

use super::archive::{Find, varied};
use crate::judge::{Meaning, words};

/// A map has at least this many groups, if it has that many finds.
const MIN_GROUPS: usize = 12;

#[derive(Clone, Debug, PartialEq)]
pub struct Group {
    /// No two groups are named for the same thing.
    pub name: String,
    /// Never empty. The first stands for the group.
    pub ids: Vec<String>,
    /// Those that the latest search found, if there was one before it.
    pub new: HashSet<String>,
}

/// The first few of the varied list each lead a group, and every other find joins the leader that it is likest.
/// There are about as many groups as finds in a group, which makes the fewest pictures to look through.
pub fn grouped(finds: &[&Find], latest_run: Option<u64>) -> Vec<Group> {
    let leaders: Vec<&Find> =
        varied(finds.iter().copied()).take(finds.len().isqrt().max(MIN_GROUPS)).collect();
    let mut followers = vec![Vec::new(); leaders.len()];
    let mut met: HashSet<&String> = leaders.iter().map(|leader| &leader.id).collect();
    for &find in finds.iter().filter(|find| met.insert(&find.id)) {
        let likeness = |index: &usize| find.traits.similarity(&leaders[*index].traits).unwrap_or(0.0);
        if let Some(likest) = (0..leaders.len()).max_by(|a, b| likeness(a).total_cmp(&likeness(b))) {
            followers[likest].push(find);
        }
    }
    let mut taken = HashSet::new();
    let group = |(leader, followers): (&Find, Vec<&Find>)| {
        // The leader counts as much as all the rest, since its picture is shown beside the name.
        let rest = Meaning::mean(followers.iter().filter_map(|find| find.traits.meaning.as_ref()));
        let name = Meaning::mean(leader.traits.meaning.iter().chain(&rest)).and_then(|meaning| {
            let thing = words::ranked_things(&meaning).into_iter().find(|thing| taken.insert(thing.text))?;
            Some(words::name(&meaning, thing, 0))
        });
        let members: Vec<&Find> = [leader].into_iter().chain(varied(followers)).collect();
        Group {
            name: name.unwrap_or_else(|| "Others".into()),
            ids: members.iter().map(|find| find.id.clone()).collect(),
            new: members
                .iter()
                .filter(|find| Some(find.run) == latest_run)
                .map(|find| find.id.clone())
                .collect(),
        }
    };
    leaders.iter().copied().zip(followers).map(group).collect()
}
