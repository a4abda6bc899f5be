//! The test program starts itself as a user who rates without pause, and kills it.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::time::Duration;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::*;

const KILLS: usize = 200;
const VICTIM: &str = "FLAMEBREED_TEST_VICTIM";
/// A number of the victim's own, after this.
const SHOWN: &str = "shown ";
const BEGUN: &str = "begun";

fn rating_of(number: usize) -> u8 {
    1 + (number % 5) as u8
}

/// Rates new flames and new finds by turns, and says so once each call has returned.
fn be_the_victim(folder: &Path) -> ! {
    let mut population = Population::open(folder).unwrap();
    println!("\n{BEGUN}");
    loop {
        let number = population.history().ratings.len();
        if number.is_multiple_of(2) {
            population.import(&[flame(number)]).unwrap();
        } else {
            offer(&mut population, number, number % 7, number as f32);
        }
        population.rate(&id(number), rating_of(number)).unwrap();
        println!("{SHOWN}{number}");
    }
}

#[test]
fn a_rating_that_was_shown_survives_any_kill() {
    if let Some(folder) = std::env::var_os(VICTIM) {
        be_the_victim(folder.as_ref());
    }
    let (folder, population) = population_of([]);
    let (mut rng, mut shown) = (Pcg64::seed_from_u64(1), Vec::new());
    let command = crate::testing::own_command();
    for kill in 0..KILLS {
        let mut victim = Command::new(&command[0])
            .args(&command[1..])
            .args(["a_rating_that_was_shown_survives_any_kill", "--nocapture"])
            .env(VICTIM, folder.path())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut lines = BufReader::new(victim.stdout.take().unwrap()).lines().map(Result::unwrap);
        lines.find(|line| line == BEGUN).expect("the population opens");
        // Every other victim gets a rating in first, so that a slow machine tests something too.
        let first = (kill % 2 == 1).then(|| lines.next().expect("the population takes a rating"));
        std::thread::sleep(Duration::from_micros(rng.random_range(0..8000)));
        victim.kill().unwrap();
        victim.wait().unwrap();
        let numbers =
            first.into_iter().chain(lines).map(|line| line[SHOWN.len()..].parse::<usize>().unwrap());
        shown.extend(numbers.map(|number| (number, id(number))));

        let mut after = reopen(&population);
        for (number, id) in &shown {
            assert_eq!(after.rating(id), rating_of(*number), "after kill {kill}");
        }
        after.found(usize::MAX).unwrap();
        assert!(after.take_warnings().iter().all(|warning| warning.contains("never finished")));
    }
    assert!(shown.len() >= KILLS / 2);
    for (number, id) in shown {
        assert_eq!(population.genome(&id).unwrap(), flame(number));
    }
}
