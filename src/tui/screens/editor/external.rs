//! The genome as a file in the user's text editor.

use std::path::Path;
use std::process::{Command, ExitStatus};

use anyhow::{Context, anyhow, ensure};
use engine::format::{decode_text, from_ron, to_ron};
use engine::genome::Genome;
use tempfile::TempPath;

/// The file, which is deleted when this is dropped.
pub struct TextFile {
    path: TempPath,
    /// What it held before any editor had it.
    untouched: String,
    /// Whether the user gave it as the flame, and it could not be read.
    pub is_faulty: bool,
}

impl TextFile {
    /// Holds `text`, or else the genome's own.
    pub fn new(genome: &Genome, text: Option<&str>) -> anyhow::Result<Self> {
        let path = tempfile::Builder::new().prefix("flame-").suffix(".ron").tempfile()?.into_temp_path();
        let untouched = to_ron(genome);
        std::fs::write(&path, text.unwrap_or(&untouched))?;
        Ok(Self { path, untouched, is_faulty: false })
    }

    /// Its text, if that has been changed.
    pub fn edited(&self) -> Option<String> {
        Some(decode_text(&std::fs::read(&self.path).ok()?).to_string()).filter(|text| *text != self.untouched)
    }

    pub fn command(&self) -> anyhow::Result<Command> {
        command(&editor(), &self.path)
    }

    pub fn read(&mut self) -> anyhow::Result<Genome> {
        let read = from_ron(&decode_text(&std::fs::read(&self.path)?));
        self.is_faulty = read.is_err();
        read.map_err(|error| anyhow!("E opens your text again, and u drops it: {error}"))
    }
}

pub fn check(status: std::io::Result<ExitStatus>) -> anyhow::Result<()> {
    let status =
        status.with_context(|| format!("Cannot run {}; set EDITOR to your text editor", editor()))?;
    ensure!(status.success(), "{} ended with {status}, so nothing was changed.", editor());
    Ok(())
}

fn editor() -> String {
    let set = ["VISUAL", "EDITOR"]
        .into_iter()
        .filter_map(|name| std::env::var(name).ok())
        .find(|name| !name.trim().is_empty());
    set.unwrap_or_else(|| if cfg!(windows) { "notepad" } else { "vi" }.into())
}

#[cfg(not(windows))]
fn command(editor: &str, file: &Path) -> anyhow::Result<Command> {
    let words = shell_words::split(editor).context("Cannot read EDITOR")?;
    let (program, arguments) = words.split_first().context("Set EDITOR to your text editor.")?;
    let mut command = Command::new(program);
    command.args(arguments).arg(file);
    Ok(command)
}

/// Only cmd.exe finds a script by its bare name, and `code` is one.
#[cfg(windows)]
fn command(editor: &str, file: &Path) -> anyhow::Result<Command> {
    use std::os::windows::process::CommandExt;
    let editor = if Path::new(editor).is_file() { format!("\"{editor}\"") } else { editor.into() };
    let mut command = Command::new("cmd");
    // With /s it takes the outer quotes off, and leaves the rest alone.
    command.raw_arg(format!("/s /c \"{editor} \"{}\"\"", file.display()));
    Ok(command)
}

#[cfg(all(test, windows))]
mod tests {
    #[test]
    fn an_editor_may_be_a_script_with_arguments_or_a_path_with_spaces() {
        let folder = tempfile::Builder::new().prefix("my tools").tempdir().unwrap();
        let file = folder.path().join("a flame.ron");
        let script = folder.path().join("code.cmd");
        std::fs::write(&script, "@echo %*\r\n").unwrap();
        let path = script.display();
        for (editor, flag) in
            [("code --wait".into(), "--wait "), (path.to_string(), ""), (format!("\"{path}\" -n"), "-n ")]
        {
            let output = super::command(&editor, &file).unwrap().current_dir(&folder).output().unwrap();
            assert_eq!(
                String::from_utf8_lossy(&output.stdout).trim(),
                format!("{flag}\"{}\"", file.display())
            );
        }
    }
}
