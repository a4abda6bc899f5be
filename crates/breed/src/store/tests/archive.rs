use proptest::prelude::*;

use super::*;
use crate::evolve::archive::{Archive, CAPACITY, varied};

fn ids<'a>(finds: impl IntoIterator<Item = &'a Find>) -> Vec<String> {
    finds.into_iter().map(|find| find.id.clone()).collect()
}

fn admitted(finds: Vec<Find>, room: usize) -> Vec<String> {
    let mut archive = Archive::default();
    archive.admit(finds, room, |_| 0.0);
    ids(archive.finds())
}

/// A find whose embedding is turned by this angle.
fn turned(number: usize, degrees: f32, fitness: f32) -> Find {
    let mut find = find(number, 0, 0, fitness);
    let (sin, cos) = degrees.to_radians().sin_cos();
    let levels = std::array::from_fn(|index| (127.0 * [cos, sin, 0.0][index.min(2)]) as i8);
    find.traits.embedding = Some(Levels(levels).into());
    find
}

#[test]
fn one_look_is_kept_once_whatever_its_line() {
    let twins = [(0, 0.5), (1, 0.4), (2, 0.6)].map(|(n, fitness)| find(n, n, 0, fitness));
    assert_eq!(admitted(twins.into(), 10), [id(2)]);
}

#[test]
fn a_flame_competes_only_with_those_that_look_like_it() {
    let finds = vec![turned(0, 0.0, 0.9), turned(1, 20.0, 0.85), turned(2, 70.0, 0.7)];
    assert_eq!(admitted(finds.clone(), 3), [id(0), id(1), id(2)]);
    assert_eq!(admitted(finds, 2), [id(0), id(2)]);
}

#[test]
fn a_full_archive_drops_its_worst_and_a_narrowed_search_takes_only_its_share() {
    let graded = |n| Find { worth: n as f32, ..find(n, n, n, n as f32) };
    let mut archive = Archive::from((0..=CAPACITY).map(graded).collect::<Vec<_>>());
    assert_eq!(ids(archive.finds()), (1..=CAPACITY).rev().map(id).collect::<Vec<_>>());
    let narrowed =
        |n| Find { niche: Niche { origin: String::new(), scope: "words:ice".into() }, ..graded(n) };
    archive.merge((2 * CAPACITY..3 * CAPACITY).map(narrowed).collect::<Vec<_>>().into());
    let open = archive.finds().iter().filter(|find| find.niche.scope.is_empty()).count();
    assert!((CAPACITY * 9 / 10..CAPACITY).contains(&open), "{open}");
}

#[test]
fn the_list_puts_a_different_look_before_a_slightly_better_twin() {
    let finds = [find(0, 0, 0, 0.9), find(1, 1, 0, 0.89), find(2, 2, 1, 0.8)];
    assert_eq!(ids(varied(&finds)), [id(0), id(2), id(1)]);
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
    #![proptest_config(crate::testing::seeded(3))]

    #[test]
    fn archives_merge_to_the_same_in_any_order(
        finds in prop::collection::vec((0..4usize, 0u8..20), 2 * CAPACITY..3 * CAPACITY),
    ) {
        let finds: Vec<_> =
            (0u32..).zip(finds).map(|(n, (scope, fitness))| Find {
                id: n.to_string(),
                niche: Niche { origin: String::new(), scope: "abc"[..scope].into() },
                fitness: fitness.into(),
                worth: (n % 7) as f32,
                ..Find::default()
            }).collect();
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
