use super::*;
use crate::store::Draft;

fn draft(number: usize, text: Option<&str>) -> Draft {
    Draft { original: id(0), genome: flame(number).into(), text: text.map(Into::into) }
}

fn abandoned(population: &Population, of: Option<&str>) -> Vec<Draft> {
    reopen(population).abandoned_drafts(of).into_iter().map(|(_, draft)| draft).collect()
}

#[test]
fn a_draft_is_offered_once_its_writer_has_gone_and_until_it_is_discarded() {
    let (folder, mut population) = population_of([0]);
    let [first, second] = [(); 2].map(|()| population.draft_file(&id(0)).unwrap());
    first.save(&draft(1, Some("Flame("))).unwrap();
    first.save(&draft(2, None)).unwrap();
    second.save(&draft(3, Some("Flame("))).unwrap();
    assert_eq!(abandoned(&population, None), []);

    drop((first, second));
    assert_eq!(abandoned(&population, Some(&id(0))), [draft(2, None), draft(3, Some("Flame("))]);
    assert_eq!(abandoned(&population, Some(&id(1))), []);
    population.abandoned_drafts(None).into_iter().for_each(|(file, _)| file.discard().unwrap());
    assert_eq!(folder.path().join("drafts").read_dir().unwrap().count(), 0);
}

#[test]
fn a_damaged_draft_is_named_and_left() {
    let (folder, mut population) = population_of([0]);
    let path = folder.path().join(format!("drafts/1-1-{}.ron", id(0)));
    engine::format::write_atomic(&path, b"Flame(").unwrap();
    assert!(population.abandoned_drafts(None).is_empty() && path.exists());
    assert!(population.take_warnings()[0].contains(".ron is damaged"));
}

#[test]
fn each_of_two_editors_of_one_flame_gets_its_rating() {
    let (_folder, mut first) = population_of([0, 1]);
    first.rate(&id(0), 5).unwrap();
    let mut second = reopen(&first);
    first.replace(&id(0), &flame(2)).unwrap();
    first.rate(&id(2), 1).unwrap();
    second.replace(&id(0), &flame(3)).unwrap();
    assert_eq!([0, 2, 3].map(|number| second.rating(&id(number))), [0, 1, 5]);

    // A rating that the user has cleared is not handed on.
    [4, 0].into_iter().for_each(|rating| second.rate(&id(0), rating).unwrap());
    second.replace(&id(0), &flame(4)).unwrap();
    assert_eq!(second.rating(&id(4)), 0);
}
