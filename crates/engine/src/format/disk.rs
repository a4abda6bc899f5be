//! File access: bounded reads and atomic writes.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use super::ReadError;

const MAX_FILE_BYTES: u64 = 1 << 30;

/// Why a file could not be written.
#[derive(Debug, thiserror::Error)]
#[error("cannot write {}: {cause}", path.display())]
pub struct WriteError {
    #[doc(hidden)]
    pub path: PathBuf,
    #[doc(hidden)]
    pub cause: io::Error,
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
        bytes
            .try_reserve(length as usize)
            .map_err(|_| ReadError::new("there is not enough memory to read it"))?;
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
        if file.get_ref().metadata()?.is_file() { sync(file.get_ref()) } else { Ok(()) }
    })
}

/// Puts a file's content on the disk, as far as its file system can.
pub fn sync(file: &File) -> io::Result<()> {
    let synced = file.sync_data();
    // On macOS that asks for F_FULLFSYNC, which network folders lack though they have fsync.
    #[cfg(unix)]
    let synced = match synced {
        Err(error) if is_unsupported(&error) => rustix::fs::fsync(file).map_err(io::Error::from),
        other => other,
    };
    synced.or_else(|error| if is_unsupported(&error) { Ok(()) } else { Err(error) })
}

/// Whether the file system lacks locks or syncing, as against failing at them.
pub fn is_unsupported(error: &io::Error) -> bool {
    #[cfg(unix)]
    {
        use rustix::io::Errno;
        let lacks = [Errno::NOLCK, Errno::NOTSUP, Errno::OPNOTSUPP, Errno::NOSYS, Errno::INVAL, Errno::NOTTY];
        if Errno::from_io_error(error).is_some_and(|errno| lacks.contains(&errno)) {
            return true;
        }
    }
    // Windows answers ERROR_INVALID_FUNCTION or ERROR_NOT_SUPPORTED.
    error.kind() == io::ErrorKind::Unsupported
        || (cfg!(windows) && matches!(error.raw_os_error(), Some(1 | 50)))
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[cfg(target_os = "linux")]
    fn a_file_that_cannot_be_synced_is_no_error() {
        let device = File::create("/dev/null").unwrap();
        assert!(device.sync_data().is_err() && sync(&device).is_ok());
        assert!(!is_unsupported(&rustix::io::Errno::NOSPC.into()));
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
