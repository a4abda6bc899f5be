use super::*;

#[test]
fn names_are_distinct_and_ranges_are_in_order() {
    for &kind in Kind::ALL {
        assert_eq!(Kind::named(kind.name()), Some(kind));
        assert!(kind.params().iter().all(|param| param.range[0] < param.range[1]), "{kind:?}");
    }
}

#[test]
fn the_docs_table_follows_from_the_definitions() {
    let row = |kind: &Kind| {
        let describe = |&Param { name, default, range: [min, max], whole }: &Param| {
            let [default, min, max] = [default, min, max].map(|value| (value * 1e3).round() / 1e3);
            format!("`{name}` {default} ({min} to {max}{})", if whole { ", whole" } else { "" })
        };
        let params: Vec<String> = kind.params().iter().map(describe).collect();
        format!("| `{}` | {:?} | {} |\n", kind.name(), kind.form(), params.join(", "))
    };
    let table: String = Kind::ALL.iter().map(row).collect();
    let page = include_str!("../../docs/variations.md").replace("\r\n", "\n");
    assert!(page.ends_with(&table), "docs/variations.md should end with:\n{table}");
}
