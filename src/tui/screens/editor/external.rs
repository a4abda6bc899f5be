//! The genome as a file in the user's text editor.

use std::process::{Command, ExitStatus};

use anyhow::{Context, anyhow, ensure};
use engine::format::{decode_text, from_ron, to_ron};
use engine::genome::Genome;
use tempfile::TempPath;

/// The file, which is deleted when this is dropped.
pub struct Draft(TempPath);

impl Draft {
    pub fn new(genome: &Genome) -> anyhow::Result<Self> {
        let path = tempfile::Builder::new().prefix("flame-").suffix(".ron").tempfile()?.into_temp_path();
        std::fs::write(&path, to_ron(genome))?;
        Ok(Self(path))
    }

    pub fn command(&self) -> anyhow::Result<Command> {
        let words = editor();
        let words = if cfg!(windows) { vec![words] } else { shell_words::split(&words)? };
        let (program, arguments) = words.split_first().context("Set EDITOR to your text editor.")?;
        let mut command = Command::new(program);
        command.args(arguments).arg(&self.0);
        Ok(command)
    }

    pub fn read(&self, status: std::io::Result<ExitStatus>) -> anyhow::Result<Genome> {
        let status =
            status.with_context(|| format!("Cannot run {}; set EDITOR to your text editor", editor()))?;
        ensure!(status.success(), "{} ended with {status}, so nothing was changed.", editor());
        from_ron(&decode_text(&std::fs::read(&self.0)?))
            .map_err(|error| anyhow!("E opens your text again, and u drops it: {error}"))
    }
}

fn editor() -> String {
    let set = ["VISUAL", "EDITOR"]
        .into_iter()
        .filter_map(|name| std::env::var(name).ok())
        .find(|name| !name.trim().is_empty());
    set.unwrap_or_else(|| if cfg!(windows) { "notepad" } else { "vi" }.into())
}
