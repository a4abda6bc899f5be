use std::fs;

use super::*;
use crate::store::Merged;

#[test]
fn merging_gives_the_same_in_any_order_and_twice() {
    let mut sources = [population_of([0, 1]), population_of([1, 2]), population_of([2, 3])];
    for (source, number, rating) in [(0, 0, 4), (0, 1, 5), (2, 2, 5), (1, 1, 2), (1, 2, 0), (2, 3, 5)] {
        sources[source].1.rate(&id(number), rating).unwrap();
        // Ratings in different populations are ordered by the clock.
        std::thread::sleep(std::time::Duration::from_millis(3));
    }
    for (source, number, origin, fitness) in [(0, 10, 0, 0.5), (1, 11, 0, 0.7), (2, 12, 1, 0.6)] {
        offer(&mut sources[source].1, number, origin, fitness);
    }
    for order in [[0, 1, 2], [2, 1, 0], [1, 0, 2]] {
        let (_folder, mut all) = population_of([]);
        let mut merge = |source: usize| all.merge(reopen(&sources[source].1), drop).unwrap();
        assert!(order.map(&mut merge).iter().all(|merged| *merged != Merged::default()));
        assert!(order.map(&mut merge).iter().all(|merged| *merged == Merged::default()));

        let mut all = reopen(&all);
        assert_eq!([0, 1, 2, 3].map(|number| all.rating(&id(number))), [4, 2, 0, 5]);
        assert!((0..4).all(|number| all.genome(&id(number)).unwrap() == flame(number)));
        assert_eq!(all.found(10).unwrap(), [id(11), id(12), id(10)]);
    }
}

#[test]
fn palettes_of_one_name_are_both_kept() {
    let [(_a, mut ours), (_b, theirs)] = ["255 0 0\n0 0 0\n", "0 0 255\n0 0 0\n"].map(|colours| {
        let (folder, population) = population_of([0]);
        fs::create_dir_all(folder.path().join("palettes")).unwrap();
        fs::write(folder.path().join("palettes/mine.map"), colours).unwrap();
        (folder, population)
    });
    for _ in 0..2 {
        ours.merge(reopen(&theirs), drop).unwrap();
        assert_eq!(ours.palettes().len(), 2);
    }
}

#[test]
fn progress_rises_to_the_whole() {
    let (_a, mut ours) = population_of([]);
    let (_b, mut theirs) = population_of(0..40);
    (0..10).for_each(|number| theirs.rate(&id(number), 5).unwrap());
    let shares = std::sync::Mutex::new(Vec::new());
    ours.merge(theirs, |share| shares.lock().unwrap().push(share)).unwrap();
    let mut shares = shares.into_inner().unwrap();
    shares.sort_by(f64::total_cmp);
    assert_eq!(shares, Vec::from_iter((1..=50).map(|step| f64::from(step) / 50.0)));
    assert_eq!(reopen(&ours).favourites().len(), 10);
}
