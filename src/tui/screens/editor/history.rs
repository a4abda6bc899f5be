//! The versions of the flame being edited, for undo and redo.

use std::sync::Arc;

use engine::genome::Genome;

pub struct History {
    /// The original first. Those after `current` have been undone.
    versions: Vec<Arc<Genome>>,
    current: usize,
}

impl History {
    pub fn new(original: Arc<Genome>) -> Self {
        Self { versions: vec![original], current: 0 }
    }

    pub fn genome(&self) -> &Arc<Genome> {
        &self.versions[self.current]
    }

    pub fn is_changed(&self) -> bool {
        *self.genome() != self.versions[0]
    }

    pub fn len(&self) -> usize {
        self.current + 1
    }

    /// Takes a version that can be rendered, to follow the first `count`.
    pub fn push_after(&mut self, count: usize, genome: Genome) -> anyhow::Result<()> {
        genome.check()?;
        if genome != **self.genome() {
            self.versions.truncate(count.clamp(1, self.len()));
            self.current = self.versions.len();
            self.versions.push(Arc::new(genome));
        }
        Ok(())
    }

    /// Goes back or forward, and says whether there was a version there.
    pub fn step(&mut self, by: isize) -> bool {
        let target = self.current.checked_add_signed(by).filter(|&target| target < self.versions.len());
        self.current = target.unwrap_or(self.current);
        target.is_some()
    }
}
