//! Stopping a flame whose samples are slow. No test reads a clock: one round of this flame takes hours, so a
//! test that ends at all was stopped inside a round.

use std::time::Duration;

use super::*;
use crate::genome::{Subflame, Variation};
use crate::variation::Kind;

/// Each use of this variation tries a thousand points, and finds none.
fn endless() -> Genome {
    let mut slow = Variation::new(Kind::DcPerlin, 1.0);
    *slow.param_mut("select_range").unwrap() = 0.0;
    *slow.param_mut("select_bailout").unwrap() = 1000.0;
    let xform = Xform { variations: vec![slow; 200], ..Xform::default() };
    let inner = Genome { finals: vec![xform.clone(); 1000], ..Genome::new(vec![xform.clone()]) };
    let outer = Xform { subflames: vec![Subflame::of(inner.into_layer())], ..xform };
    in_unit_square(vec![outer], 64, 1e6)
}

/// Plain, guided, and to a noise level.
fn every_way(duration: Option<Duration>) -> [RenderOptions; 3] {
    let plain = RenderOptions { duration, ..RenderOptions::default() };
    [
        plain.clone(),
        RenderOptions { clean: true, ..plain.clone() },
        RenderOptions { noise: Some(1.0), ..plain },
    ]
}

/// Makes the request while `work` runs. Any order of the two threads gives the same result.
fn asking<R>(request: fn(&Progress), work: impl FnOnce(&Progress) -> R) -> R {
    let progress = Progress::default();
    std::thread::scope(|scope| {
        scope.spawn(|| {
            std::thread::sleep(Duration::from_millis(50));
            request(&progress);
        });
        work(&progress)
    })
}

#[test]
fn a_deadline_or_a_finish_ends_a_round_and_plots_none_of_it() {
    let mut genome = endless();
    for passes in [1, 10_000] {
        genome.sampling.passes = passes;
        for options in every_way(Some(Duration::from_millis(100))) {
            let blank = render(&genome, &options).unwrap().blank().unwrap();
            assert_eq!(blank.to_string(), "it was stopped before its first sample");
        }
    }
    for options in every_way(None) {
        let picture = asking(Progress::finish, |progress| render_with(&endless(), &options, progress));
        assert_eq!(picture.unwrap().quality().floor(), 0.0);
    }
}

#[test]
fn cancelling_ends_renders_pilots_and_traces() {
    let genome = &endless();
    for options in &every_way(None) {
        let result = asking(Progress::cancel, |progress| render_with(genome, options, progress));
        assert!(matches!(result, Err(RenderError::Cancelled)));
        let mut progressive = Progressive::new(genome, options).unwrap();
        asking(Progress::cancel, |progress| progressive.advance(1e4, progress));
        assert_eq!(progressive.tally(), Tally::default());
    }
    assert!(asking(Progress::cancel, |progress| trace_until(progress, 1500, genome, 20_000, 1)).is_none());
    assert_eq!(asking(Progress::cancel, |progress| lyapunov_until(progress, genome, 1)), None);
}

#[test]
fn a_progressive_render_keeps_to_its_duration() {
    let [options, ..] = every_way(Some(Duration::ZERO));
    let mut progressive = Progressive::new(&endless(), &options).unwrap();
    progressive.advance(10.0, &Progress::default());
    assert_eq!(progressive.tally(), Tally::default());
}
