//! The files under `palettes/` and `population/`, which `build.rs` compiles in.

use engine::format::Builtins;

/// Hands the files to the engine. Every way into this crate that reads or breeds a flame calls it first.
pub fn install() {
    let builtins = Builtins {
        palettes: include!(concat!(env!("OUT_DIR"), "/palettes.rs")),
        founders: include!(concat!(env!("OUT_DIR"), "/population.rs")),
    };
    builtins.install();
}
