//! The versions of the flame being edited, for undo and redo.
//!
//! With xaos a flame's size is the square of its xforms, so a version shares with the one before it
//! every xform that did not change.

use std::collections::VecDeque;
use std::sync::Arc;

use engine::genome::{Genome, Xform};

/// Beyond this the oldest steps merge into one. Only changes to every xform of a huge flame come near it.
const MAX_BYTES: usize = 128 << 20;

/// A genome with its lists of xforms taken out.
struct Version {
    rest: Genome,
    lists: Vec<Vec<Arc<Xform>>>,
    /// Roughly what it adds to the version before.
    bytes: usize,
}

fn lists(genome: &mut Genome) -> impl Iterator<Item = &mut Vec<Xform>> {
    let further = genome.layers.iter_mut().flat_map(|layer| [&mut layer.xforms, &mut layer.finals]);
    [&mut genome.xforms, &mut genome.finals].into_iter().chain(further)
}

impl Version {
    fn new(mut genome: Genome, before: &[Vec<Arc<Xform>>]) -> Self {
        let mut bytes = size_of::<Self>();
        let mut shared_lists = Vec::new();
        for (number, list) in lists(&mut genome).enumerate() {
            let old = before.get(number).map_or(&[][..], Vec::as_slice);
            let share = |(index, xform): (usize, Xform)| {
                // Adding or removing one xform moves the rest by one place.
                let mut near = old.iter().take(index + 2).skip(index.saturating_sub(1));
                bytes += size_of::<Arc<Xform>>();
                near.find(|old| ***old == xform).cloned().unwrap_or_else(|| {
                    bytes += size_of::<Xform>()
                        + size_of_val(&xform.xaos[..])
                        + size_of_val(&xform.variations[..]);
                    Arc::new(xform)
                })
            };
            shared_lists.push(std::mem::take(list).into_iter().enumerate().map(share).collect());
        }
        Self { rest: genome, lists: shared_lists, bytes }
    }

    fn genome(&self) -> Genome {
        let mut genome = self.rest.clone();
        for (list, shared) in lists(&mut genome).zip(&self.lists) {
            list.extend(shared.iter().map(|xform| Xform::clone(xform)));
        }
        genome
    }
}

pub struct History {
    original: Arc<Genome>,
    genome: Arc<Genome>,
    is_changed: bool,
    /// The original first. Those after `current` have been undone.
    versions: VecDeque<Version>,
    current: usize,
    /// How many versions have been dropped to save memory.
    dropped: usize,
}

impl History {
    pub fn new(original: Arc<Genome>) -> Self {
        let versions = [Version::new(Genome::clone(&original), &[])].into();
        Self { genome: original.clone(), original, is_changed: false, versions, current: 0, dropped: 0 }
    }

    pub fn genome(&self) -> &Arc<Genome> {
        &self.genome
    }

    pub fn is_changed(&self) -> bool {
        self.is_changed
    }

    /// How many versions have led to this one, itself included.
    pub fn len(&self) -> usize {
        self.dropped + self.current + 1
    }

    /// Takes a version that can be rendered, to follow the first `count`.
    pub fn push_after(&mut self, count: usize, genome: Genome) -> anyhow::Result<()> {
        genome.check()?;
        if genome == *self.genome {
            return Ok(());
        }
        let kept = count.saturating_sub(self.dropped).clamp(1, self.current + 1);
        self.versions.truncate(kept);
        self.versions.push_back(Version::new(genome.clone(), &self.versions[kept - 1].lists));
        while self.versions.len() > 3 && self.bytes() > MAX_BYTES {
            self.versions.remove(1);
            self.dropped += 1;
        }
        self.show(self.versions.len() - 1, genome);
        Ok(())
    }

    /// Goes back or forward, and says whether there was a version there.
    pub fn step(&mut self, by: isize) -> bool {
        let target = self.current.checked_add_signed(by).filter(|&target| target < self.versions.len());
        if let Some(target) = target {
            self.show(target, self.versions[target].genome());
        }
        target.is_some()
    }

    fn show(&mut self, index: usize, genome: Genome) {
        self.current = index;
        self.is_changed = genome != *self.original;
        self.genome = Arc::new(genome);
    }

    fn bytes(&self) -> usize {
        self.versions.iter().map(|version| version.bytes).sum()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    const XFORMS: usize = 400;

    fn history() -> History {
        let xform = |index| Xform { weight: 1.0 + index as f64, xaos: vec![0.5; XFORMS], ..Xform::default() };
        History::new(Arc::new(Genome::new((0..XFORMS).map(xform).collect())))
    }

    fn edit(history: &mut History, edit: impl FnOnce(&mut Genome)) {
        let mut genome = Genome::clone(history.genome());
        edit(&mut genome);
        history.push_after(history.len(), genome).unwrap();
    }

    fn xforms_held(history: &History) -> usize {
        let xforms = history.versions.iter().flat_map(|version| version.lists.iter().flatten());
        xforms.map(Arc::as_ptr).collect::<HashSet<_>>().len()
    }

    #[test]
    fn a_nudge_costs_one_xform() {
        let mut history = history();
        (0..20).for_each(|_| edit(&mut history, |genome| genome.xforms[7].weight += 1000.0));
        edit(&mut history, |genome| genome.tone.brightness = 9.0);
        assert_eq!(xforms_held(&history), XFORMS + 20);
        assert!((0..6).all(|_| history.step(-1)));
        assert_eq!(history.genome().xforms[7].weight, 15_008.0);
    }

    #[test]
    fn changes_to_every_xform_stay_within_the_limit_and_undo_still_reaches_the_original() {
        let mut history = history();
        for _ in 0..120 {
            edit(&mut history, |genome| genome.xforms.iter_mut().for_each(|xform| xform.xaos[0] += 1.0));
        }
        assert!(xforms_held(&history) * XFORMS * size_of::<f64>() <= MAX_BYTES);
        assert!(history.step(-1) && history.genome().xforms[0].xaos[0] == 119.5);
        while history.step(-1) {}
        assert_eq!(history.genome(), &history.original);
    }
}
