//! What a step with each variation costs, as a multiple of a step with `linear` in the best
//! instruction set. A loop that was not vectorised would cost about the same in every column. A
//! plugin has no vector loop for the x86 baseline, and uses that of AVX2 with AVX-512.

mod timing;

use flamebreed::Precision;
use flamebreed::unstable::render::{instruction_sets, iterate, variations};

const STEPS: u64 = 500_000;

fn main() {
    let sets = instruction_sets();
    let mut linear = None;
    println!("{:20}{}", "variation", sets.iter().map(|set| format!("{set:>10}")).collect::<String>());
    for (name, genome) in variations() {
        let time = |set: &&str| timing::best_of(5, || iterate(&genome, STEPS, Some(set), Precision::Single));
        let seconds: Vec<f64> = sets.iter().map(time).collect();
        let unit = *linear.get_or_insert(seconds[seconds.len() - 1]);
        println!(
            "{name:20}{}",
            seconds.iter().map(|taken| format!("{:10.1}", taken / unit)).collect::<String>()
        );
    }
    println!("1.0 is {:.2} ns a step", linear.unwrap_or_default() / STEPS as f64 * 1e9);
}
