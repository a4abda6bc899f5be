use std::collections::HashSet;

use engine::format::genome_id;
use engine::genome::Genome;

use super::*;
use crate::evolve::{self, Family, Parent, Settings};

fn run(population: &mut Population, search_settings: &SearchSettings, count: u64) -> Vec<Genome> {
    let budget = Budget { time: None, candidates: Some(count) };
    let tally = search(population, search_settings, budget, &AtomicBool::new(false), |_| {}).unwrap();
    assert_eq!((tally.tried, tally.kept + tally.rejected.values().sum::<u64>()), (count, count));
    let ids = population.found_where(usize::MAX, |find| search_settings.covers(&find.niche)).unwrap();
    assert!(!ids.is_empty());
    ids.iter().map(|id| population.genome(id).unwrap()).collect()
}

fn empty() -> (tempfile::TempDir, Population) {
    let folder = tempfile::tempdir().unwrap();
    let population = Population::open(folder.path()).unwrap();
    (folder, population)
}

fn ids(finds: &[Genome]) -> HashSet<String> {
    finds.iter().map(genome_id).collect()
}

#[test]
fn a_seed_gives_the_same_finds_on_any_threads_and_a_shard_gives_others() {
    let on = |threads, shard| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        ids(&pool.install(|| run(&mut empty().1, &SearchSettings { shard, ..SearchSettings::default() }, 24)))
    };
    let first = on(1, 1);
    assert_eq!(first, on(3, 1));
    assert!(first.is_disjoint(&on(1, 2)));
}

#[test]
fn running_again_with_the_same_seed_finds_more() {
    let ((_folder, mut population), search_settings) = (empty(), SearchSettings::default());
    let [first, second] = [(); 2].map(|()| ids(&run(&mut population, &search_settings, 24)));
    assert!(second.len() > first.len());
}

#[test]
fn it_breeds_from_its_finds_unless_told_not_to() {
    let bred = |random_only| {
        let finds =
            run(&mut empty().1, &SearchSettings { random_only, ..SearchSettings::default() }, 2 * BATCH);
        finds.iter().any(|find| !find.lineage.parents.is_empty())
    };
    assert_eq!([bred(false), bred(true)], [true, false]);
}

#[test]
fn a_narrowed_search_stays_within_its_bounds_among_other_finds() {
    let (_folder, mut population) = empty();
    run(&mut population, &SearchSettings::default(), 60);

    let family = Family::all()[1];
    let settings = Settings { family: Some(family), ..Settings::default() };
    let finds = run(&mut population, &SearchSettings { settings, ..SearchSettings::default() }, 30);
    assert!(finds.iter().all(|find| find.lineage.family == family.name()));

    let variations =
        ["linear", "julian", "spherical"].map(|name| engine::variation::Kind::named(name).unwrap());
    let settings = Settings { variations: variations.into(), ..Settings::default() };
    for find in run(&mut population, &SearchSettings { settings, ..SearchSettings::default() }, 60) {
        let mut used = find.xforms.iter().chain(&find.finals).flat_map(|xform| &xform.variations);
        assert!(used.all(|variation| variations.contains(&variation.kind)));
    }

    let genome = (0..).flat_map(|seed| evolve::random(&Settings::default(), seed)).next().unwrap().genome;
    let given = genome_id(&genome);
    let search_settings =
        SearchSettings { from: vec![Parent::new(given.clone(), genome)], ..SearchSettings::default() };
    assert!(
        run(&mut population, &search_settings, 30).iter().all(|find| find.lineage.parents == [given.clone()])
    );
}

#[test]
fn ratings_pull_the_best_finds_their_way() {
    let tint = |genome: &Genome| crate::judge::traits(genome).unwrap().yellow;
    let best_tint = |likes_yellow| {
        let (_folder, mut population) = empty();
        let search_settings = SearchSettings::default();
        for shown in run(&mut population, &search_settings, 40) {
            let liked = (tint(&shown) > 0.0) == likes_yellow;
            population.rate(&genome_id(&shown), if liked { 5 } else { 1 }).unwrap();
        }
        let finds = run(&mut population, &search_settings, 80);
        let unrated = finds.iter().filter(|find| population.rating(&genome_id(find)) == 0);
        unrated.take(6).map(tint).sum::<f32>() / 6.0
    };
    let [yellow, blue] = [true, false].map(best_tint);
    assert!(yellow > 0.0 && blue < 0.0, "{yellow} and {blue}");
}
