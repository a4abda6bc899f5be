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
        let mut merge = |source: usize| all.merge(reopen(&sources[source].1)).unwrap();
        assert!(order.map(&mut merge).iter().all(|merged| *merged != Merged::default()));
        assert!(order.map(&mut merge).iter().all(|merged| *merged == Merged::default()));

        let mut all = reopen(&all);
        assert_eq!([0, 1, 2, 3].map(|number| all.rating(&id(number))), [4, 2, 0, 5]);
        assert!((0..4).all(|number| all.genome(&id(number)).unwrap() == flame(number)));
        assert_eq!(all.found(10).unwrap(), [id(11), id(12)]);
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
        ours.merge(reopen(&theirs)).unwrap();
        assert_eq!(ours.palettes().len(), 2);
    }
}
