//! What a step with each variation costs, as a multiple of a step with `linear` in the best
//! instruction set. A loop that was not vectorised would cost about the same in every column. A
//! plugin has no vector loop for the x86 baseline, and uses that of AVX2 with AVX-512.

mod specimen;
mod timing;

use std::error::Error;
use std::process::Command;

use flamebreed_engine::genome::Variation;
use flamebreed_engine::simd::InstructionSet;
use flamebreed_engine::variation::Kind;
use specimen::{Specimen, iterate};

/// On a picture of 10 by 10 pixels, a million steps.
const QUALITY: f64 = 10_000.0;

fn main() -> Result<(), Box<dyn Error>> {
    if std::env::args().any(|word| word == "--column") {
        Kind::ALL.iter().for_each(|&kind| println!("{}", seconds(kind)));
        return Ok(());
    }
    // A process keeps one instruction set, so each column has a process of its own.
    let mut columns = Vec::new();
    print!("{:20}", "variation");
    for set in InstructionSet::available() {
        let mut column = Command::new(std::env::current_exe()?);
        let output = column.arg("--column").env("FLAMEBREED_SIMD", set.name()).output()?;
        columns.push(
            String::from_utf8(output.stdout)?.lines().map(str::parse).collect::<Result<Vec<f64>, _>>()?,
        );
        print!("{:>10}", set.name());
    }
    let linear = columns[columns.len() - 1][0];
    for (row, kind) in Kind::ALL.iter().enumerate() {
        print!("\n{:20}", kind.name());
        columns.iter().for_each(|column| print!("{:10.1}", column[row] / linear));
    }
    println!("\n1.0 is {:.2} ns a step, with its share of the warm-up", linear * 1e3);
    Ok(())
}

/// The time for a flame that has no other variation.
fn seconds(kind: Kind) -> f64 {
    let mut variation = Variation::new(kind, 0.5);
    variation.params =
        kind.params().iter().map(|param| 0.3 * param.range[0] + 0.7 * param.range[1]).collect();
    let mut genome = Specimen::USUAL.genome().with_size(10, 10).with_quality(QUALITY);
    genome.xforms.iter_mut().for_each(|xform| xform.variations = vec![variation.clone()]);
    timing::best_of(3, || iterate(&genome))
}
