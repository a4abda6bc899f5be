//! Where flames come from: files, folders, archives, pictures and pasted text.

use std::io::{BufRead, BufReader, Cursor};
use std::path::{Path, PathBuf};

use super::archive::{self, Member};
use super::error::{NO_FLAME, ReadError};
use super::flames::Flames;
use super::text::printable;
use super::{disk, picture};

/// Files with these extensions are meant to hold flames, so it is an error if one does not.
const OF_FLAMES: [&str; 5] = ["ron", "flam3", "flame", "fla", "chaos"];
/// Files with these may hold anything. In a folder or an archive, they are passed over if it is no flame.
const OF_ANYTHING: [&str; 9] = ["xml", "txt", "json", "ifs", "upr", "rtf", "html", "htm", "md"];
const OF_PICTURES: [&str; 3] = ["png", "jpg", "jpeg"];

/// Reads the flames of a file in any known form. Succeeds only with at least one flame or several errors.
pub fn read_flames(path: &Path) -> Result<Flames, ReadError> {
    within(path, read(path).and_then(not_empty))
}

/// Like [`read_flames`], for pasted text or the content of a file.
pub fn parse_flames(bytes: &[u8]) -> Result<Flames, ReadError> {
    parse(bytes).and_then(not_empty)
}

/// Like [`parse_flames`], with messages that name `path` as the source.
pub fn parse_flames_of(path: &Path, bytes: &[u8]) -> Result<Flames, ReadError> {
    within(path, parse_flames(bytes))
}

/// The path itself, or the files of flames in that folder and its folders. Pictures there are left
/// out, since they usually stand beside their genomes.
pub fn flame_files(path: &Path) -> Result<Vec<PathBuf>, ReadError> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let mut files = disk::files(path, &[&OF_FLAMES[..], &OF_ANYTHING, &archive::EXTENSIONS].concat())?;
    files.retain(|file| is_among(file, &OF_FLAMES) || read(file).is_ok_and(|flames| counts(file, &flames)));
    if files.is_empty() {
        let cause = "there is no .ron, .flam3 or .flame file in this folder, and no flame in its other files";
        return Err(ReadError::new(cause).in_file(path));
    }
    Ok(files)
}

fn is_among(path: &Path, extensions: &[&str]) -> bool {
    extensions.contains(&disk::extension(path).as_str())
}

/// Whether a file that may hold anything does hold flames. XML gives errors only if it mentions one.
fn counts(path: &Path, flames: &Flames) -> bool {
    !flames.genomes.is_empty() || (is_among(path, &["xml"]) && !flames.errors.is_empty())
}

fn within(path: &Path, flames: Result<Flames, ReadError>) -> Result<Flames, ReadError> {
    let mut flames = flames.map_err(|error| error.in_file(path))?;
    flames.errors = flames.errors.into_iter().map(|error| error.in_file(path)).collect();
    for warning in &mut flames.warnings {
        warning.text = format!("{}, {}", path.display(), warning.text);
    }
    Ok(flames)
}

fn not_empty(mut flames: Flames) -> Result<Flames, ReadError> {
    match (flames.genomes.len(), flames.errors.len()) {
        (0, 0) => Err(ReadError::new(NO_FLAME)),
        (0, 1) => Err(flames.errors.remove(0)),
        _ => Ok(flames),
    }
}

fn read(path: &Path) -> Result<Flames, ReadError> {
    let (file, length) = disk::open(path)?;
    let mut source = BufReader::new(file);
    // A poster may be too large to hold, and its genome comes before its pixels.
    if source.fill_buf().map_err(ReadError::new)?.starts_with(picture::PNG_START) {
        return Ok(Flames::parse(&picture::carried_genome(source)?));
    }
    parse(&disk::read_limited(source, length)?)
}

fn parse(bytes: &[u8]) -> Result<Flames, ReadError> {
    let known = [&OF_FLAMES[..], &OF_ANYTHING, &archive::EXTENSIONS].concat();
    let Some(members) = archive::unpack(bytes, |name| name.extension().is_none() || is_among(name, &known))
    else {
        return parse_file(bytes);
    };
    let flames = of_members(members?);
    if !flames.genomes.is_empty() || !flames.errors.is_empty() {
        return Ok(flames);
    }
    let pictures = archive::unpack(bytes, |name| is_among(name, &OF_PICTURES));
    Ok(of_members(pictures.transpose()?.unwrap_or_default()))
}

fn parse_file(bytes: &[u8]) -> Result<Flames, ReadError> {
    if bytes.starts_with(picture::PNG_START) {
        Ok(Flames::parse(&picture::carried_genome(Cursor::new(bytes))?))
    } else if bytes.starts_with(picture::JPEG_START) {
        Ok(Flames::parse(&picture::commented_genome(bytes)?))
    } else {
        Ok(Flames::parse(bytes))
    }
}

fn of_members(members: Vec<Member>) -> Flames {
    let mut all = Flames::default();
    for Member { name, content } in members {
        let path = Path::new(&name);
        let is_meant = name.is_empty() || is_among(path, &OF_FLAMES);
        let flames = match content.map(|bytes| parse_file(&bytes)) {
            Ok(Ok(flames)) if is_meant || counts(path, &flames) => not_empty(flames),
            Ok(Err(error)) if is_meant => Err(error),
            Ok(_) => continue,
            Err(damage) => Err(damage),
        };
        let flames = flames.unwrap_or_else(|error| Flames { errors: vec![error], ..Flames::default() });
        let first = all.genomes.len();
        all.genomes.extend(flames.genomes);
        all.unframed.extend(flames.unframed.iter().map(|index| first + index));
        all.errors.extend(flames.errors.into_iter().map(|error| error.in_member(&name)));
        for mut warning in flames.warnings {
            warning.flame = warning.flame.map(|index| first + index);
            if !name.is_empty() {
                warning.text = format!("{}, {}", printable(&name), warning.text);
            }
            all.warnings.push(warning);
        }
    }
    all
}
