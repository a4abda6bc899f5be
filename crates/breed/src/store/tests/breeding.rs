use super::*;
use crate::store::{Render, StoreError};

fn parents_of(population: &Population, flames: &[String]) -> Vec<String> {
    let mut parents: Vec<_> =
        flames.iter().flat_map(|id| population.genome(id).unwrap().lineage.parents).collect();
    parents.sort();
    parents.dedup();
    parents
}

#[test]
fn the_liked_breed_and_go_on_breeding_until_a_child_is_liked() {
    let (_folder, mut population) = population_of([]);
    let first = breed(&mut population, Parents::Rated);
    population.rate(&first[0], 3).unwrap();
    population.rate(&first[1], 2).unwrap();
    let second = breed(&mut population, Parents::Rated);
    assert_eq!(parents_of(&population, &second), first[..1]);

    let again = breed(&mut population, Parents::Rated);
    assert_eq!(parents_of(&population, &again), first[..1]);
    assert!(again.iter().all(|id| !second.contains(id)), "the same seed gave the same children");

    let fresh = breed(&mut population, Parents::Fresh);
    assert!(parents_of(&population, &fresh).is_empty());
    assert!(population.back().unwrap());
    assert_eq!(reopen(&population).generation().flames, again);
    assert!(population.revisit(&first[1]).unwrap());
    assert_eq!((population.back().unwrap(), &population.generation().flames), (false, &first));
}

#[test]
fn favourites_are_the_best_first_and_then_the_latest() {
    let (_folder, mut population) = population_of(0..5);
    for (number, rating) in [(0, 4), (1, 5), (2, 3), (3, 4), (4, 5), (4, 0)] {
        population.rate(&id(number), rating).unwrap();
    }
    assert_eq!(reopen(&population).favourites(), [1, 3, 0].map(id));
}

#[test]
fn a_bad_rating_or_id_is_refused() {
    let (_folder, mut population) = population_of(0..300);
    assert!(matches!(population.rate(&id(0), 6), Err(StoreError::Rating(6))));
    for unknown in ["", "0123456789ab", "../journal", "é"] {
        assert!(matches!(population.rate(unknown, 5), Err(StoreError::Unknown(_))), "{unknown}");
        assert!(matches!(population.resolve(unknown), Err(StoreError::Unknown(_))), "{unknown}");
    }
    assert_eq!(population.resolve(&id(7)[..8]).unwrap(), id(7));
    // 300 ids cannot all start with a different pair of hex digits.
    assert!((0..300).any(|n| matches!(population.resolve(&id(n)[..2]), Err(StoreError::Ambiguous(_)))));
}

#[test]
fn unfinished_renders_are_there_after_a_restart() {
    let (_folder, mut population) = population_of(0..2);
    let renders = [(0, false), (0, true), (1, false)].map(|(n, looped)| Render {
        id: id(n),
        looped,
        ..Render::default()
    });
    renders.iter().chain(&renders).for_each(|render| population.queue_render(render).unwrap());
    population.finish_render(&renders[0]).unwrap();
    assert_eq!(reopen(&population).queued_renders(), &renders[1..]);
}

#[test]
fn programs_that_rate_at_once_lose_nothing() {
    let (_folder, mut population) = population_of(0..60);
    std::thread::scope(|scope| {
        for first in 0..3 {
            let mut own = reopen(&population);
            scope.spawn(move || (first..60).step_by(3).for_each(|n| own.rate(&id(n), 5).unwrap()));
        }
    });
    assert!(population.refresh().unwrap());
    assert_eq!((population.favourites().len(), population.take_warnings()), (60, vec![]));
}
