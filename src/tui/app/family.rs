//! A flame's family tree.

use std::collections::HashSet;

use engine::genome::Lineage;

use super::list::Branch;

/// The tree stops at this many of the nearest ancestors; any of them can show its own.
const MAX_COUNT: usize = 120;

struct Node {
    id: String,
    label: String,
    parents: Vec<usize>,
}

/// A flame and its ancestors, each once, in the order of the tree's outline. `lineage` gives
/// nothing for a flame that is not in the population.
pub fn tree(id: &str, lineage: impl Fn(&str) -> Option<(String, Lineage)>) -> (Vec<String>, Vec<Branch>) {
    let node = |id: &str| {
        let (label, lineage) = lineage(id)?;
        Some((Node { id: id.into(), label, parents: Vec::new() }, lineage.parents))
    };
    // Breadth first, so that an ancestor reached two ways appears where it is nearest.
    let mut nodes: Vec<(Node, Vec<String>)> = node(id).into_iter().collect();
    let mut seen = HashSet::from([id.to_owned()]);
    for child in 0..MAX_COUNT {
        let parents = nodes.get_mut(child).map(|(_, parents)| std::mem::take(parents)).unwrap_or_default();
        for parent in parents {
            if nodes.len() < MAX_COUNT
                && seen.insert(parent.clone())
                && let Some(parent) = node(&parent)
            {
                let index = nodes.len();
                nodes[child].0.parents.push(index);
                nodes.push(parent);
            }
        }
    }

    // Only a cross indents, so a long line of mutations stays in one column.
    let mut outline = (Vec::new(), Vec::new());
    let mut stack = vec![(0, String::new(), String::new())];
    while let Some((index, stem, below)) = stack.pop() {
        let Some((node, _)) = nodes.get(index) else { break };
        outline.0.push(node.id.clone());
        outline.1.push(Branch { stem, label: node.label.clone() });
        for (from_last, &parent) in node.parents.iter().rev().enumerate() {
            let (joint, rail) = match (node.parents.len(), from_last) {
                (1, _) => ("", ""),
                (_, 0) => ("╰─", "  "),
                _ => ("├─", "│ "),
            };
            stack.push((parent, format!("{below}{joint}"), format!("{below}{rail}")));
        }
    }
    outline
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shared_ancestor_appears_once_and_a_missing_one_not_at_all() {
        let family = [("e", "d"), ("d", "b c"), ("b", "a"), ("c", "a"), ("a", "lost")];
        let (ids, branches) = tree("e", |id| {
            let parents = family.iter().find(|member| member.0 == id)?.1.split(' ').map(Into::into).collect();
            Some((id.into(), Lineage { parents, ..Lineage::default() }))
        });
        let lines: Vec<_> =
            branches.iter().map(|branch| format!("{}{}", branch.stem, branch.label)).collect();
        assert_eq!(lines, ["e", "d", "├─b", "│ a", "╰─c"]);
        assert_eq!(ids, ["e", "d", "b", "a", "c"]);
    }
}
