//! File access: bounded reads, atomic writes, and unused names.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use super::ReadError;

const MAX_FILE_BYTES: u64 = 1 << 30;
const MAX_NAME_BYTES: usize = 100;

/// Why a file could not be written.
#[derive(Debug, thiserror::Error)]
#[error("cannot write {}: {cause}", path.display())]
pub struct WriteError {
    pub(crate) path: PathBuf,
    pub(crate) cause: io::Error,
}

impl WriteError {
    pub(super) fn refused(path: &Path, cause: &str) -> Self {
        Self { path: path.to_owned(), cause: io::Error::other(cause) }
    }
}

/// In lower case; empty if there is none.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// All that is left in `source`, which reads from a file of `length` bytes (0 for a pipe).
pub fn read_limited(source: impl Read, length: u64) -> Result<Vec<u8>, ReadError> {
    let mut bytes = Vec::new();
    if length <= MAX_FILE_BYTES {
        bytes.reserve(length as usize);
        source.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes).map_err(ReadError::new)?;
    }
    if length.max(bytes.len() as u64) > MAX_FILE_BYTES {
        return Err(ReadError::new(format!(
            "it is over {} GiB; split it into smaller files",
            MAX_FILE_BYTES >> 30
        )));
    }
    Ok(bytes)
}

/// The path itself, or for a folder its files with these extensions, however deep, in order of name.
pub fn files(path: &Path, extensions: &[&str]) -> Result<Vec<PathBuf>, ReadError> {
    if path.is_dir() { files_below(path, extensions) } else { Ok(vec![path.to_owned()]) }
}

fn files_below(folder: &Path, extensions: &[&str]) -> Result<Vec<PathBuf>, ReadError> {
    let entries = fs::read_dir(folder).and_then(|entries| entries.collect::<Result<Vec<_>, _>>());
    let mut entries = entries.map_err(|error| ReadError::new(error).in_file(folder))?;
    entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    entries.sort_by_key(fs::DirEntry::file_name);
    let mut found = Vec::new();
    for entry in entries {
        let path = entry.path();
        // Links to folders are not followed, so there can be no circle.
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            found.extend(files_below(&path, extensions)?);
        } else if path.is_file() && extensions.contains(&extension(&path).as_str()) {
            found.push(path);
        }
    }
    Ok(found)
}

/// The file and its length.
pub fn open(path: &Path) -> Result<(File, u64), ReadError> {
    let file = File::open(path).map_err(ReadError::new)?;
    let length = file.metadata().map_err(ReadError::new)?.len();
    Ok((file, length))
}

/// Like [`write_with`], and on the disk before it returns.
pub fn write_atomic(path: &Path, bytes: &[u8]) -> Result<(), WriteError> {
    write_with(path, |file| {
        file.write_all(bytes)?;
        file.flush()?;
        if file.get_ref().metadata()?.is_file() { file.get_ref().sync_data() } else { Ok(()) }
    })
}

/// The file appears whole or not at all, and an old one survives a failure. Makes its folder.
pub fn write_with(
    path: &Path,
    fill: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>,
) -> Result<(), WriteError> {
    let fill = |file: &File| {
        let mut writer = BufWriter::new(file);
        fill(&mut writer)?;
        writer.flush()
    };
    replace(path, fill).map_err(|cause| WriteError { path: path.to_owned(), cause })
}

fn replace(path: &Path, fill: impl FnOnce(&File) -> io::Result<()>) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A pipe or a device is written to, not replaced.
        return fill(&File::create(path)?);
    }
    // Write to a symbolic link's target, and keep the link.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path);
    fs::create_dir_all(folder)?;
    let create = |name: &Path| File::create_new(name);
    let temporary = tempfile::Builder::new().prefix(".").suffix(".part").make_in(folder, create)?;
    fill(temporary.as_file())?;
    if let Some(old) = old {
        // Some file systems have no permissions to set.
        temporary.as_file().set_permissions(old.permissions()).ok();
    }
    temporary.persist(&path)?;
    Ok(())
}

/// A path directly in `folder` where nothing is yet, as near to `name` as is safe everywhere.
pub fn unused_path(folder: &Path, name: &str, extension: &str) -> PathBuf {
    let stem = safe_stem(name);
    let path = |number: u64| match number {
        1 => folder.join(format!("{stem}.{extension}")),
        _ => folder.join(format!("{stem}-{number}.{extension}")),
    };
    let is_taken = |number| path(number).symlink_metadata().is_ok();
    // Exponential search, since a pack may hold ten thousand flames of one name.
    let (mut taken, mut free) = (0, 1);
    while is_taken(free) && free < 1 << 62 {
        (taken, free) = (free, free * 2);
    }
    while free - taken > 1 {
        let middle = taken.midpoint(free);
        *(if is_taken(middle) { &mut taken } else { &mut free }) = middle;
    }
    path(free)
}

fn safe_stem(name: &str) -> String {
    let words = name.split(|c: char| !c.is_alphanumeric() && !"-_.".contains(c));
    let words: Vec<&str> =
        words.map(|word| word.trim_matches(['.', '-'])).filter(|word| !word.is_empty()).collect();
    let mut stem = words.join("-");
    stem.truncate(stem.floor_char_boundary(MAX_NAME_BYTES));
    let first = stem.split('.').next().unwrap_or_default().to_uppercase();
    let windows_device = matches!(first.as_bytes(), b"CON" | b"PRN" | b"AUX" | b"NUL")
        || matches!(first.as_bytes(), [b'C', b'O', b'M', b'0'..=b'9'] | [b'L', b'P', b'T', b'0'..=b'9']);
    match stem.as_str() {
        "" => "flame".into(),
        _ if windows_device => format!("flame-{stem}"),
        _ => stem,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_stay_inside_the_folder() {
        let cases = [
            ("../../etc/passwd", "etc-passwd"),
            ("a::b\x1b[2J\n", "a-b-2J"),
            ("..", "flame"),
            ("-rf", "rf"),
            ("nul", "flame-nul"),
            ("electricsheep.244.01917", "electricsheep.244.01917"),
            ("Rêve d'été", "Rêve-d-été"),
        ];
        for (name, stem) in cases {
            assert_eq!(safe_stem(name), stem);
        }
        assert_eq!(safe_stem(&"é".repeat(500)).len(), MAX_NAME_BYTES);
    }

    #[test]
    fn a_repeated_name_is_numbered() {
        let folder = tempfile::tempdir().unwrap();
        for number in 1..=20 {
            let path = unused_path(folder.path(), "a", "ron");
            assert!(path.ends_with(if number == 1 { "a.ron".into() } else { format!("a-{number}.ron") }));
            fs::write(path, "").unwrap();
        }
    }

    #[test]
    fn a_failed_write_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.ron");
        write_atomic(&path, b"old").unwrap();
        let failed = write_with(&path, |file| file.write_all(b"new").and(Err(io::Error::other("full"))));
        assert!(failed.unwrap_err().to_string().ends_with("a.ron: full"));
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
