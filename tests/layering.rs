//! Holds the source to its layering: a module uses only those that `lib.rs` declares before it, and no
//! two files import each other.
//!
//! A name counts as an import of the file that defines it, through any re-exports. A folder's `mod.rs`
//! may hold what the files below it share, so their use of it does not count. Nor does test code.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// A path from the crate's root, or as it is written.
type Segments = Vec<String>;

#[derive(Default)]
struct File {
    /// Every path of two segments or more, with groups expanded.
    paths: Vec<Segments>,
    /// The path that each imported name stands for.
    imports: BTreeMap<String, Segments>,
}

/// Each crate's source, lowest first.
const CRATES: [&str; 4] = ["crates/kernels/src", "crates/engine/src", "crates/breed/src", "src"];

struct Crate(BTreeMap<Segments, File>);

/// Words, `::` and single marks, without comments, strings or inline test modules.
fn tokens(source: &str) -> Vec<&str> {
    let is_word = |letter: char| letter.is_alphanumeric() || letter == '_';
    let mut rest = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let mut tokens = Vec::new();
    while let Some(first) = rest.chars().next() {
        let (length, is_code) = match first {
            '/' if rest.starts_with("//") => (rest.find('\n').unwrap_or(rest.len()), false),
            'r' if rest.starts_with("r#\"") => (3 + rest[3..].find("\"#").unwrap() + 2, false),
            '\'' if rest.starts_with("'\"'") => (3, false),
            '\\' => (2, false),
            '"' => {
                let mut end = 1;
                while rest.as_bytes()[end] != b'"' {
                    end += 1 + usize::from(rest.as_bytes()[end] == b'\\');
                }
                (end + 1, false)
            }
            ':' if rest.starts_with("::") => (2, true),
            _ if is_word(first) => (rest.find(|letter| !is_word(letter)).unwrap_or(rest.len()), true),
            _ => (first.len_utf8(), !first.is_whitespace()),
        };
        tokens.extend(is_code.then(|| &rest[..length]));
        rest = &rest[length..];
    }
    tokens
}

impl File {
    fn parse(source: &str) -> Self {
        let (tokens, mut file) = (tokens(source), Self::default());
        let mut rest = &tokens[..];
        while !rest.is_empty() {
            rest = match rest {
                ["use", tree @ ..] => file.read_tree(tree, Vec::new(), true),
                [_, "::", ..] => file.read_tree(rest, Vec::new(), false),
                _ => &rest[1..],
            };
        }
        file
    }

    /// Reads a path that may end in a group, and returns the tokens after it.
    fn read_tree<'a>(&mut self, tokens: &'a [&'a str], mut path: Segments, is_use: bool) -> &'a [&'a str] {
        match tokens {
            ["{", group @ ..] => {
                let mut rest = group;
                while rest[0] != "}" {
                    rest = self.read_tree(rest, path.clone(), is_use);
                    rest = rest.strip_prefix(&[","]).unwrap_or(rest);
                }
                &rest[1..]
            }
            [segment, "::", rest @ ..] => {
                path.push(segment.to_string());
                self.read_tree(rest, path, is_use)
            }
            [last, rest @ ..] => {
                path.extend((*last != "self").then(|| last.to_string()));
                let (name, rest) = match rest {
                    ["as", alias, rest @ ..] if is_use => (alias.to_string(), rest),
                    _ => (path[path.len() - 1].clone(), rest),
                };
                if is_use {
                    self.imports.insert(name, path.clone());
                }
                self.paths.push(path);
                rest
            }
            [] => tokens,
        }
    }
}

impl Crate {
    fn read(source: &str) -> Self {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(source);
        let (mut waiting, mut files) = (vec![root.clone()], BTreeMap::new());
        while let Some(path) = waiting.pop() {
            let name = path.strip_prefix(&root).unwrap().with_extension("");
            let module: Segments = name.iter().map(|part| part.to_string_lossy().into_owned()).collect();
            if module.iter().any(|part| ["tests", "testing", "main"].contains(&part.as_str())) {
                continue;
            } else if path.is_dir() {
                waiting.extend(fs::read_dir(&path).unwrap().map(|entry| entry.unwrap().path()));
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                let module = module.into_iter().filter(|part| part != "mod" && part != "lib").collect();
                files.insert(module, File::parse(&fs::read_to_string(path).unwrap().replace('\r', "")));
            }
        }
        Self(files)
    }

    /// The module that defines what `path` names in `module`; `None` for another crate's items.
    fn resolve(&self, module: &[String], path: &[String], depth: usize) -> Option<Segments> {
        let mut at = module.to_vec();
        for (index, segment) in path.iter().enumerate() {
            let child = [&at[..], std::slice::from_ref(segment)].concat();
            // A function may have the name of the module that it is re-exported from.
            let import = self.0[&at].imports.get(segment).filter(|_| depth < 10);
            match (segment.as_str(), import) {
                ("crate", _) => at.clear(),
                ("super", _) => _ = at.pop(),
                ("self", _) => {}
                _ if self.0.contains_key(&child) => at = child,
                (_, Some(import)) => {
                    return self.resolve(&at, &[import, &path[index + 1..]].concat(), depth + 1);
                }
                _ => return (index > 0).then_some(at),
            }
        }
        Some(at)
    }

    /// For each file, the files that it imports.
    fn imports(&self) -> BTreeMap<&Segments, BTreeSet<Segments>> {
        let of = |module: &Segments, file: &File| {
            let used = file.paths.iter().filter_map(|path| self.resolve(module, path, 0));
            used.filter(|used| !module.starts_with(used)).collect()
        };
        self.0.iter().map(|(module, file)| (module, of(module, file))).collect()
    }

    fn uses_of_later_modules(&self, order: &[&str]) -> Vec<String> {
        let place = |module: &Segments| order.iter().position(|name| *name == module[0]).unwrap();
        let mut faults = Vec::new();
        for (module, imports) in self.imports().into_iter().filter(|(module, _)| !module.is_empty()) {
            let later = imports.iter().filter(|used| place(used) > place(module));
            faults.extend(later.map(|used| format!("{} uses {}", module.join("/"), used.join("/"))));
        }
        faults
    }

    fn mutual_imports(&self) -> Vec<String> {
        let imports = self.imports();
        let mut pairs = Vec::new();
        for (&one, used) in &imports {
            let mutual = used.iter().filter(|&other| one < other && imports[other].contains(one));
            pairs.extend(mutual.map(|other| format!("{} and {}", one.join("/"), other.join("/"))));
        }
        pairs
    }
}

fn declared_order(source: &str) -> Vec<&'static str> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(source).join("lib.rs");
    let tokens = tokens(fs::read_to_string(path).unwrap().leak());
    let declared = tokens.windows(3).filter(|it| it[0] == "mod" && it[2] == ";" && it[1] != "testing");
    declared.map(|it| it[1]).collect()
}

#[test]
fn a_module_uses_only_those_before_it() {
    for source in CRATES {
        let faults = Crate::read(source).uses_of_later_modules(&declared_order(source));
        assert!(faults.is_empty(), "\n{}", faults.join("\n"));
    }
}

#[test]
fn no_two_files_import_each_other() {
    for source in CRATES {
        let pairs = Crate::read(source).mutual_imports();
        assert!(pairs.is_empty(), "\n{}", pairs.join("\n"));
    }
}

#[test]
fn the_architecture_page_lists_the_modules_in_order() {
    let rows = include_str!("../docs/architecture.md").lines().filter_map(|line| line.strip_prefix("| `"));
    let listed: Vec<_> = rows.filter_map(|row| row.split('`').next()).collect();
    assert!(listed.starts_with(&CRATES.map(declared_order).concat()), "{listed:?}");
}

#[test]
fn faults_are_found_through_groups_aliases_and_re_exports() {
    let files = [
        ("", "mod low; mod high;"),
        ("low", "mod a; mod b; mod c; pub use a::{One as First, Two}; pub struct Shared;"),
        ("low/a", "use super::{Shared, b::{self, Three}}; // crate::high::Four"),
        ("low/b", "fn f() { super::First::new(\"crate::high::Four\") }"),
        ("low/c", "use std::fmt; fn g() -> crate::high::Four {}"),
        ("high", "use crate::low::Two;"),
    ];
    let module = |name: &str| name.split_terminator('/').map(String::from).collect();
    let example = Crate(files.map(|(name, source)| (module(name), File::parse(source))).into());
    assert_eq!(example.mutual_imports(), ["low/a and low/b"]);
    assert_eq!(example.uses_of_later_modules(&["low", "high"]), ["low/c uses high"]);
}
