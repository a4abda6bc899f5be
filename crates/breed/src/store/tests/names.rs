use std::collections::HashSet;

use super::*;

#[test]
fn a_name_keeps_the_id_and_can_be_cleared() {
    let (_folder, mut population) = population_of([0]);
    let revision = population.revision();
    population.set_name(&id(0), "  Tin\x1b\nkite ").unwrap();
    assert_eq!(population.revision(), revision, "what was bred ahead is still good");
    let mut population = reopen(&population);
    assert_eq!(population.name(&id(0), &flame(0)), "Tin kite");
    assert_eq!(population.genome(&id(0)).unwrap(), flame(0));
    assert_eq!(population.named_genome(&id(0)).unwrap().name, "Tin kite");
    assert!(population.set_name(&id(0), &"x".repeat(201)).is_err());
    assert!(population.set_name(&id(7), "nobody").is_err());
    population.set_name(&id(0), "").unwrap();
    assert_eq!(population.name(&id(0), &flame(0)), "flame 0");
}

#[test]
fn the_later_name_survives_a_merge_either_way() {
    let [(_a, mut ours), (_b, mut theirs)] = [population_of([0, 1]), population_of([0, 2])];
    ours.set_name(&id(0), "Zulu").unwrap();
    ours.set_name(&id(1), "Ours").unwrap();
    std::thread::sleep(std::time::Duration::from_millis(3));
    theirs.set_name(&id(0), "Alpha").unwrap();
    theirs.merge(reopen(&ours), drop).unwrap();
    ours.merge(reopen(&theirs), drop).unwrap();
    for population in [reopen(&ours), reopen(&theirs)] {
        assert_eq!([0, 1].map(|number| population.given_name(&id(number)).unwrap()), ["Alpha", "Ours"]);
    }
}

#[test]
fn unnamed_flames_get_two_words_that_seldom_repeat_however_they_are_asked_for() {
    let (_folder, mut population) = population_of([]);
    let flames =
        Vec::from_iter(engine::format::founders().into_iter().map(|it| Genome { name: String::new(), ..it }));
    let ids = population.add(&flames).unwrap();
    let names = |population: &Population| {
        Vec::from_iter(ids.iter().zip(&flames).map(|(id, it)| population.name(id, it)))
    };
    let one_by_one = names(&reopen(&population));
    population.traits(&ids);
    assert_eq!(names(&population), one_by_one);
    assert!(one_by_one.iter().all(|name| name.split(' ').count() == 2));
    assert!(HashSet::<&String>::from_iter(&one_by_one).len() > flames.len() * 8 / 10);
}

#[test]
fn an_edited_flame_takes_the_rating_name_and_place_of_its_original() {
    let (_folder, mut population) = population_of(0..3);
    population.rate(&id(1), 5).unwrap();
    population.set_name(&id(1), "Kept").unwrap();
    assert_eq!(population.replace(&id(1), &flame(9)).unwrap(), id(9));
    let population = reopen(&population);
    assert_eq!(population.generation().flames, [id(0), id(9), id(2)]);
    assert_eq!((population.parents(), population.favourites()), (vec![id(9)], vec![id(9)]));
    assert_eq!(population.given_name(&id(9)).unwrap(), "Kept");
    assert_eq!(population.genome(&id(1)).unwrap(), flame(1));
}
