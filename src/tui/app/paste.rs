//! Pasted text: flames, or the paths of flames or pictures that were dropped on the window.

use std::path::PathBuf;

use anyhow::bail;
use breed::judge::{self, Target};
use breed::plan::Parents;
use engine::format::{Flames, ReadError, parse_flames, read_flames, read_photograph};
use percent_encoding::percent_decode_str;

use super::App;

/// Longer text is not searched for paths.
const MAX_PATHS_TEXT: usize = 1 << 16;

impl App {
    /// Puts the flames at the front of the current generation, or breeds toward pictures that hold none.
    pub fn import_paste(&mut self, text: &str) -> anyhow::Result<()> {
        let files = files(text);
        let sources: Vec<Result<Flames, ReadError>> = match &files {
            Some(files) => files.iter().map(|file| read_flames(file)).collect(),
            None => vec![parse_flames(text.as_bytes())],
        };
        let (mut genomes, mut troubles) = (Vec::new(), Vec::new());
        for source in sources {
            let mut flames =
                source.unwrap_or_else(|error| Flames { errors: vec![error], ..Flames::default() });
            flames.unframed.iter().for_each(|&index| judge::frame(&mut flames.genomes[index], 0));
            troubles.extend(flames.errors.iter().map(ToString::to_string));
            troubles.extend(flames.warnings.iter().map(ToString::to_string));
            genomes.extend(flames.genomes);
        }
        if genomes.is_empty() {
            let pictures = files.iter().flatten().filter_map(|file| read_photograph(file).ok());
            let targets: Vec<_> = pictures.map(|(picture, palette)| Target::new(&picture, palette)).collect();
            if !targets.is_empty() {
                self.wish().pictures = targets;
                self.breed_from(Parents::Fresh, None);
                self.say("New flames follow the pasted picture, until you press Esc.");
                return Ok(());
            }
            bail!("The paste did nothing: {}", troubles.first().map_or("it was empty", |cause| cause));
        }
        self.population.import(&genomes)?;
        self.show_generation();
        self.say(match genomes.len() {
            1 => "Imported the pasted flame.".into(),
            count => format!("Imported {count} pasted flames."),
        });
        self.setup.warnings.extend(troubles.iter().map(|trouble| format!("Imported, but {trouble}")));
        Ok(())
    }
}

/// The files that `text` names, if it names nothing else. Terminals write dropped files bare, one to a
/// line, quoted for a shell, or as URLs.
fn files(text: &str) -> Option<Vec<PathBuf>> {
    if text.len() > MAX_PATHS_TEXT {
        return None;
    }
    let lines =
        text.split(['\r', '\n']).map(|line| line.trim().trim_matches('"')).filter(|line| !line.is_empty());
    let for_a_shell = shell_words::split(text.trim()).unwrap_or_default();
    let readings = [lines.map(String::from).collect(), for_a_shell, split_as_windows_does(text)];
    let mut readings =
        readings.into_iter().map(|words| words.iter().map(|word| path(word)).collect::<Vec<_>>());
    readings.find(|paths| !paths.is_empty() && paths.iter().all(|path| path.is_file()))
}

/// Spaces part the words, except within double quotes, and a backslash is no escape.
fn split_as_windows_does(text: &str) -> Vec<String> {
    let mut words = Vec::new();
    for (index, part) in text.split('"').enumerate() {
        let is_quoted = index % 2 == 1;
        words.extend(part.split(|letter: char| !is_quoted && letter.is_whitespace()));
    }
    words.into_iter().filter(|word| !word.is_empty()).map(String::from).collect()
}

fn path(word: &str) -> PathBuf {
    // RFC 8089: the path follows a host, which is usually empty.
    if let Some(local) = word.strip_prefix("file://").and_then(|rest| rest.get(rest.find('/')?..)) {
        let local = if cfg!(windows) { &local[1..] } else { local };
        return percent_decode_str(local).decode_utf8_lossy().as_ref().into();
    }
    word.strip_prefix("~/").zip(std::env::home_dir()).map_or(word.into(), |(rest, home)| home.join(rest))
}

#[cfg(test)]
mod tests {
    #[test]
    fn several_dropped_paths_keep_their_backslashes() {
        let folder = tempfile::tempdir().unwrap();
        // Elsewhere than on Windows, the backslash is part of a file's name.
        std::fs::create_dir(folder.path().join("art")).unwrap();
        let files = [r"art\one.ron", r"art\my two.ron"].map(|name| folder.path().join(name));
        files.iter().for_each(|file| std::fs::write(file, "").unwrap());
        let text = format!("{} \"{}\" ", files[0].display(), files[1].display());
        assert_eq!(super::files(&text), Some(files.into()));
    }

    #[cfg(unix)]
    #[test]
    fn a_dropped_file_is_found_however_the_terminal_writes_it() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("my flame.ron");
        std::fs::write(&file, "").unwrap();
        let bare = file.to_str().unwrap();
        let url = format!("file://{}\r\n", bare.replace(' ', "%20"));
        for text in
            [bare.to_owned(), format!("'{bare}' "), format!("\"{bare}\""), bare.replace(' ', "\\ "), url]
        {
            assert_eq!(super::files(&text), Some(vec![file.clone()]), "{text}");
        }
        assert_eq!(super::files(&format!("'{bare}' '{bare}'")).unwrap().len(), 2);
        assert_eq!(super::files(folder.path().to_str().unwrap()), None);
    }
}
