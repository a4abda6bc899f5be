use proptest::prelude::*;

use super::*;
use crate::evolve::archive::{Archive, CAPACITY, MAX_PER_ROOT};

fn ids<'a>(finds: impl IntoIterator<Item = &'a Find>) -> Vec<String> {
    finds.into_iter().map(|find| find.id.clone()).collect()
}

#[test]
fn a_cell_keeps_only_its_best() {
    let mut archive = Archive::default();
    let taken = [(0, 0.5), (1, 0.4), (2, 0.6)].map(|(n, fitness)| archive.offer(find(n, 0, n, fitness)));
    assert_eq!((taken, ids(archive.finds())), ([true, false, true], vec![id(2)]));
}

#[test]
fn one_shape_is_kept_once_whatever_its_line() {
    let mut archive = Archive::default();
    let taken = [(0, 0.5), (1, 0.4), (2, 0.6)].map(|(n, fitness)| archive.offer(find(n, n, 0, fitness)));
    assert_eq!((taken, ids(archive.finds())), ([true, false, true], vec![id(2)]));
}

#[test]
fn a_clan_keeps_only_its_best_few() {
    let mut archive = Archive::default();
    let mut offer = |n| archive.offer(Find { root: "one".into(), ..find(n, n, n, n as f32) });
    assert!((1..10).all(&mut offer) && !offer(0));
    assert_eq!(ids(archive.finds()), (10 - MAX_PER_ROOT..10).rev().map(id).collect::<Vec<_>>());
}

#[test]
fn a_full_archive_drops_its_worst() {
    let graded = |n| find(n, n, n, n as f32);
    let mut archive = Archive::from((1..=CAPACITY).map(graded).collect::<Vec<_>>());
    assert!(archive.offer(graded(CAPACITY + 1)));
    assert_eq!(ids(archive.finds()), (2..=CAPACITY + 1).rev().map(id).collect::<Vec<_>>());
}

#[test]
fn the_list_puts_a_different_look_before_a_slightly_better_twin() {
    let archive = Archive::from(vec![find(0, 0, 0, 0.9), find(1, 1, 0, 0.89), find(2, 2, 1, 0.8)]);
    assert_eq!(ids(archive.varied(|_| true)), [id(0), id(2), id(1)]);
}

#[test]
fn a_rated_find_outlives_its_eviction() {
    let (_folder, mut grid) = population_of([0]);
    let mut search = reopen(&grid);
    offer(&mut search, 1, 0, 0.5);
    assert_eq!(grid.found(10).unwrap(), [id(1)]);
    // Evicted while it is on the screen, and only then rated.
    offer(&mut search, 2, 0, 0.9);
    grid.rate(&id(1), 5).unwrap();
    offer(&mut search, 3, 0, 1.0);

    let mut morning = reopen(&grid);
    assert_eq!((morning.favourites(), morning.genome(&id(1)).unwrap()), (vec![id(1)], flame(1)));
    assert_eq!(morning.found(10).unwrap(), [id(3)]);
    assert_eq!(morning.finds.genomes.ids().unwrap(), [id(3)], "evicted files are deleted");
    morning.rate(&id(3), 1).unwrap();
    assert!(morning.found(10).unwrap().is_empty());
}

proptest! {
    #![proptest_config(crate::testing::seeded(8))]

    #[test]
    fn archives_merge_to_the_same_in_any_order(
        finds in prop::collection::vec((0..2 * CAPACITY, 0u8..20), 2 * CAPACITY..3 * CAPACITY),
    ) {
        let finds: Vec<_> =
            (0..).zip(finds).map(|(n, (origin, fitness))| find(n, origin, n, fitness.into())).collect();
        let parts: Vec<_> = finds.chunks(finds.len().div_ceil(3)).map(|part| Archive::from(part.to_vec())).collect();
        let whole = Archive::from(finds);
        prop_assert_eq!(whole.finds().len(), CAPACITY);
        for order in [[0, 1, 2, 0], [2, 1, 1, 0], [1, 2, 0, 2]] {
            let mut merged = Archive::default();
            order.into_iter().for_each(|part| merged.merge(parts[part].clone()));
            prop_assert!(merged == whole);
        }
    }
}
