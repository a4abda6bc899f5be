//! The harness: an empty folder to run the program in, with a population and a config file of its own.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;

/// The binary, or a script that starts it in an emulator (see `.ci/cross.sh`).
pub const PROGRAM: &str = match option_env!("FLAMEBREED_WRAPPER") {
    Some(wrapper) => wrapper,
    None => env!("CARGO_BIN_EXE_flamebreed"),
};

/// The environment that keeps the program inside its folder.
pub const ENVIRONMENT: [(&str, &str); 2] =
    [("FLAMEBREED_DIR", "population"), ("FLAMEBREED_CONFIG", "config.toml")];

pub struct Home(tempfile::TempDir);

impl Home {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With a copy of the population that format 1 wrote.
    pub fn with_stored_population() -> Self {
        let home = Self::new();
        for (name, bytes) in files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/population-1"))
        {
            home.write(Path::new("population").join(name), bytes);
        }
        home
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    pub fn read(&self, name: impl AsRef<Path>) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn start(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.0).envs(ENVIRONMENT);
        command
    }

    /// The arguments are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.start(PROGRAM);
        command.args(arguments.split_whitespace());
        command
    }

    /// What it printed, having succeeded.
    #[track_caller]
    pub fn run(&self, arguments: &str) -> String {
        let output = self.command(arguments).output().unwrap();
        assert!(output.status.success(), "{arguments}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    pub fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.run(&format!("{arguments} --json"))).unwrap()
    }

    #[track_caller]
    pub fn fails(&self, arguments: &str, code: i32, message: &str) {
        assert_fails(&self.command(arguments).output().unwrap(), code, message);
    }

    /// The ids of the flames that `export` writes.
    pub fn exported(&self, arguments: &str) -> Vec<String> {
        let folder = tempfile::tempdir_in(&self.0).unwrap();
        let output =
            self.command(&format!("export {arguments} -o")).arg(folder.path().join("out")).output().unwrap();
        let paths = String::from_utf8(output.stdout).unwrap();
        paths.lines().map(|path| Path::new(path).file_stem().unwrap().to_str().unwrap().to_owned()).collect()
    }
}

#[track_caller]
pub fn assert_fails(output: &Output, code: i32, message: &str) {
    let said = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(code) && said.contains(message), "{}: {said}", output.status);
}

/// Every file below a folder, by its path from there.
pub fn files(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let (mut waiting, mut files) = (vec![folder.to_owned()], BTreeMap::new());
    while let Some(path) = waiting.pop() {
        match fs::read_dir(&path) {
            Ok(entries) => waiting.extend(entries.map(|entry| entry.unwrap().path())),
            Err(_) => {
                _ = files.insert(path.strip_prefix(folder).unwrap().to_owned(), fs::read(&path).unwrap())
            }
        }
    }
    files
}

/// The ids in what `next --json` printed.
pub fn ids(generation: &Value) -> Vec<String> {
    generation["flames"]
        .as_array()
        .unwrap()
        .iter()
        .map(|flame| flame["id"].as_str().unwrap().into())
        .collect()
}
