use std::fs;

use super::*;
use crate::store::StoreError;

fn only_warning(population: &mut Population) -> String {
    let [warning] = population.take_warnings().try_into().unwrap();
    warning
}

#[test]
fn a_journal_cut_anywhere_costs_only_its_last_line() {
    let (folder, mut population) = population_of(0..3);
    let path = folder.path().join("journal.jsonl");
    population.rate(&id(0), 5).unwrap();
    let before = fs::read(&path).unwrap().len();
    population.rate(&id(1), 5).unwrap();
    let whole = fs::read(&path).unwrap();
    for length in before + 1..whole.len() - 1 {
        fs::write(&path, &whole[..length]).unwrap();
        let mut population = reopen(&population);
        assert!(only_warning(&mut population).contains("the last line was never finished"));
        population.rate(&id(2), 4).unwrap();
        let mut mended = reopen(&population);
        assert_eq!((mended.favourites(), mended.take_warnings()), (vec![id(0), id(2)], vec![]));
    }
}

#[test]
fn a_damaged_line_costs_only_itself() {
    let (folder, mut population) = population_of(0..3);
    (0..3).for_each(|number| population.rate(&id(number), 5).unwrap());
    let path = folder.path().join("journal.jsonl");
    let mut lines: Vec<_> = fs::read_to_string(&path).unwrap().lines().map(str::to_owned).collect();
    lines[3] = "\0\0\0".into();
    // As Notepad would save it.
    fs::write(&path, format!("\u{feff}{}", lines.join("\r\n"))).unwrap();
    population.rate(&id(0), 4).unwrap();
    assert!(only_warning(&mut population).contains("line 4 is damaged"));
    assert_eq!(reopen(&population).favourites(), [id(2), id(0)]);
}

#[test]
fn a_damaged_parent_is_named_and_the_others_breed() {
    let (folder, mut population) = population_of([]);
    let first = breed(&mut population, Parents::Rated);
    first.iter().for_each(|id| population.rate(id, 5).unwrap());
    let original = population.genome(&first[0]).unwrap();
    fs::write(genome_file(folder.path(), &first[0]), "(xforms: [").unwrap();
    for child in breed(&mut population, Parents::Rated) {
        assert_eq!(population.genome(&child).unwrap().lineage.parents, first[1..]);
    }
    assert!(only_warning(&mut population).contains(&format!("{}.ron is damaged", first[0])));

    population.add(std::slice::from_ref(&original)).unwrap();
    assert_eq!(population.genome(&first[0]).unwrap(), original, "a good copy mends it");
}

#[test]
fn a_damaged_archive_is_rebuilt_from_its_genomes() {
    let (folder, mut population) = population_of([0]);
    offer(&mut population, 1, 0, 0.5);
    fs::write(folder.path().join("found/archive.json"), "{\"format\":1,\"fin").unwrap();
    assert_eq!(population.found(5).unwrap(), [id(1)]);
    assert!(only_warning(&mut population).contains("archive.json is damaged"));
}

#[test]
fn an_open_population_stops_writing_once_a_newer_program_has() {
    let (folder, mut population) = population_of([0]);
    let path = folder.path().join("journal.jsonl");
    let newer = fs::read_to_string(&path).unwrap() + "{\"format\":2}\n";
    fs::write(&path, &newer).unwrap();
    assert!(matches!(population.rate(&id(0), 5), Err(StoreError::Newer { format: 2, .. })));
    assert!(matches!(population.add(&[flame(1)]), Err(StoreError::Newer { .. })));
    assert_eq!((fs::read_to_string(&path).unwrap(), population.genomes.has(&id(1))), (newer, false));
}

#[test]
fn a_deleted_folder_is_reported_once() {
    for look_first in [true, false] {
        let (folder, mut population) = population_of([0]);
        fs::remove_dir_all(folder.path()).unwrap();
        assert!(!look_first || population.refresh().unwrap());
        population.import(&[flame(1)]).unwrap();
        assert!(only_warning(&mut population).contains("was deleted while it was open"));
        assert_eq!(population.generation().flames, [id(1)]);
    }
}
