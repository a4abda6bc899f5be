//! Names for new files: safe on every platform, and never that of another program's file.

use std::fs::{self, File};
use std::io::ErrorKind;
use std::ops::Deref;
use std::path::{Path, PathBuf};

const MAX_NAME_BYTES: usize = 100;

/// An unused path that no other process will choose until this is dropped.
///
/// A hidden marker beside it holds the name, so the file itself still appears whole or not at all. A
/// marker that a crash leaves only makes later files skip that number.
#[derive(Debug)]
pub struct Claim {
    path: PathBuf,
    marker: Option<PathBuf>,
}

impl Deref for Claim {
    type Target = Path;

    fn deref(&self) -> &Path {
        &self.path
    }
}

/// A path that the user named needs no marker.
impl From<PathBuf> for Claim {
    fn from(path: PathBuf) -> Self {
        Self { path, marker: None }
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        self.marker.iter().for_each(|marker| _ = fs::remove_file(marker));
    }
}

/// Claims `unused_path`. Ask just before writing, and keep the claim until the file is written.
pub fn claim_path(folder: &Path, name: &str, extension: &str) -> Claim {
    // If the folder cannot be made or written to, writing the file will say so.
    let _ = fs::create_dir_all(folder);
    loop {
        let path = unused_path(folder, name, extension);
        let marker = marker_of(&path);
        match File::create_new(&marker) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            created => {
                let claim = Claim { path, marker: created.is_ok().then_some(marker) };
                // Another process may have claimed, written and released it since we looked.
                if !exists(&claim) {
                    return claim;
                }
            }
        }
    }
}

fn marker_of(path: &Path) -> PathBuf {
    path.with_file_name(format!(".{}.claim", path.file_name().unwrap_or_default().to_string_lossy()))
}

fn exists(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

/// A path directly in `folder` where nothing is yet. Use [`claim_path`] to write there.
pub fn unused_path(folder: &Path, name: &str, extension: &str) -> PathBuf {
    let stem = safe_stem(name);
    let path = |number: u64| match number {
        1 => folder.join(format!("{stem}.{extension}")),
        _ => folder.join(format!("{stem}-{number}.{extension}")),
    };
    let is_taken = |number| exists(&path(number)) || exists(&marker_of(&path(number)));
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

/// A file name, without its extension, that is as near to `name` as is safe everywhere.
pub fn safe_stem(name: &str) -> String {
    // What may continue an identifier includes the combining marks, without which many scripts are garbled.
    let is_kept = |c: char| c.is_alphanumeric() || unicode_ident::is_xid_continue(c) || "-.".contains(c);
    let words = name.split(|c| !is_kept(c));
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
            ("नमस्ते/น้ำ", "नमस्ते-น้ำ"),
            ("Re\u{302}ve\u{202e}", "Re\u{302}ve"),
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
    fn writers_that_race_for_a_name_each_get_their_own() {
        let folder = tempfile::tempdir().unwrap();
        let write = || (0..50).for_each(|_| fs::write(&*claim_path(folder.path(), "a", "ron"), "").unwrap());
        std::thread::scope(|scope| (0..8).for_each(|_| _ = scope.spawn(write)));
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 400, "and no marker is left");
    }
}
