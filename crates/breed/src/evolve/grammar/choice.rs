//! The grammar's choices, weighted by a table that `examples/learn-grammar.rs` fits to a long random run.
//!
//! An option's log weight is the sum of three terms: its own, one for the family, and one for the option
//! that was chosen before it. A term that is not in the table is 0, so a new option is tried as often as
//! an average one.

use std::collections::HashMap;
use std::sync::LazyLock;

use engine::genome::Variation;
use engine::variation::{Effects, Kind};

use super::roles::Role;
use crate::evolve::rng::{BreedRng, Choice};

/// The context of a term that always counts.
const ANYWHERE: &str = "*";

/// By context and slot, each option's term.
type Table = HashMap<[&'static str; 2], HashMap<&'static str, f64>>;

static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let mut table = Table::new();
    for line in include_str!("weights.tsv").lines() {
        let mut fields = line.split('\t');
        let [context, slot] = [(); 2].map(|()| fields.next().unwrap_or_default());
        let terms = fields.filter_map(|field| field.split_once('='));
        table.insert(
            [context, slot],
            terms.filter_map(|(option, term)| Some((option, term.parse().ok()?))).collect(),
        );
    }
    table
});

/// A slot's options: each with its name, its share before learning, and what it stands for.
pub type Options<'a, T> = &'a [(&'static str, f64, T)];

impl BreedRng<'_> {
    /// One of the options, of which there is at least one.
    pub fn choose<T: Copy>(&mut self, slot: &'static str, options: Options<T>) -> T {
        let (name, value) = self.draw(slot, options);
        self.last_option = name;
        value
    }

    /// A variation that suits the role, unless the user's pool has none that does.
    pub fn suited_kind(&mut self, slot: &'static str, role: Role) -> Kind {
        // One with no vector code takes several times as long.
        let share = |kind: Kind| if kind.effects().has(Effects::SCALAR) { 0.5 } else { 1.0 };
        let allowed = role.kinds().iter().filter(|&&kind| self.allows(kind));
        let options = Vec::from_iter(allowed.map(|&kind| (kind.name(), share(kind), kind)));
        if options.is_empty() { self.kind(role.kinds()) } else { self.draw(slot, &options).1 }
    }

    /// With random parameters.
    pub fn suited(&mut self, slot: &'static str, role: Role, weight: f64) -> Variation {
        let kind = self.suited_kind(slot, role);
        self.variation(kind, weight)
    }

    /// A variation for one of a flame's own xforms, which keeps the detail that the others give it.
    pub fn conformal(&mut self, weight: f64) -> Variation {
        self.suited("xform", Role::Conformal, weight)
    }

    /// Usually a conformal variation, which keeps detail, and sometimes any map.
    pub fn any_kind(&mut self) -> Kind {
        let role = self.pick(&[Role::Conformal, Role::Conformal, Role::Map]);
        self.suited_kind("xform", role)
    }

    fn draw<T: Copy>(&mut self, slot: &'static str, options: Options<T>) -> (&'static str, T) {
        let contexts = [ANYWHERE, self.family, self.last_option];
        let rows = Vec::from_iter(contexts.iter().filter_map(|context| TABLE.get(&[context, slot])));
        let weighted = Vec::from_iter(options.iter().map(|&(name, share, value)| {
            let terms = rows.iter().filter_map(|row| row.get(name));
            (name, share * terms.sum::<f64>().exp() * self.taste.leanings.of(name), value)
        }));
        let &(option, _, value) = self.weighted(&weighted, |option| option.1).unwrap_or(&weighted[0]);
        self.choices.push(Choice { contexts, slot, option });
        (option, value)
    }
}
