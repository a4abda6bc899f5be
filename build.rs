//! Lists the built-in palettes and founders, so that adding one is adding a file.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    for (folder, extensions) in [("palettes", &["gpl", "map", "ggr", "ugr"][..]), ("population", &["ron"])] {
        println!("cargo::rerun-if-changed={folder}");
        let mut names = Vec::new();
        for entry in fs::read_dir(folder).into_iter().flatten() {
            names.push(entry?.file_name().to_string_lossy().into_owned());
        }
        names.retain(|name| {
            extensions.iter().any(|&wanted| Path::new(name).extension() == Some(wanted.as_ref()))
        });
        names.sort();
        let entries = names.iter().map(|name| {
            let path = format!("/{folder}/{name}");
            format!("({name:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), {path:?}))),")
        });
        fs::write(out.join(format!("{folder}.rs")), format!("&[{}]", entries.collect::<String>()))?;
    }
    Ok(())
}
