//! What the unit tests share.

use proptest::test_runner::{Config, RngSeed};

/// Property tests try the same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// The command that starts these tests again. Under an emulator, `FLAMEBREED_RUNNER` names that first.
#[cfg(unix)]
pub fn own_command() -> Vec<std::ffi::OsString> {
    let runner = std::env::var("FLAMEBREED_RUNNER").unwrap_or_default();
    runner.split_whitespace().map(Into::into).chain([std::env::current_exe().unwrap().into()]).collect()
}
