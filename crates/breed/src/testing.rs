//! What the unit tests share.

use std::ffi::OsString;

use proptest::test_runner::{Config, RngSeed};

/// Property tests try the same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// The command that starts these tests again. Under an emulator, `FLAMEBREED_RUNNER` names that first.
pub fn own_command() -> Vec<OsString> {
    let runner = std::env::var("FLAMEBREED_RUNNER").unwrap_or_default();
    runner.split_whitespace().map(OsString::from).chain([std::env::current_exe().unwrap().into()]).collect()
}
