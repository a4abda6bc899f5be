//! The files inside zip, gzip and tar, unpacked in memory and within limits.

use std::io::{self, Cursor, Read};
use std::path::Path;

use flate2::bufread::GzDecoder;

use super::error::ReadError;
use super::text::excerpt;

const MAX_UNPACKED_BYTES: u64 = 256 << 20;
/// A `.tar.gz` counts as two.
const MAX_NESTING: usize = 4;
const MAX_MEMBERS: usize = 50_000;

pub const EXTENSIONS: [&str; 4] = ["zip", "gz", "tgz", "tar"];

/// A file in an archive.
pub struct Member {
    /// Its path in the archive. What a gzip file holds has none.
    pub name: String,
    pub content: Result<Vec<u8>, ReadError>,
}

#[derive(Clone, Copy)]
enum Kind {
    Zip,
    Gzip,
    Tar,
}

fn kind(bytes: &[u8]) -> Option<Kind> {
    match bytes {
        [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Some(Kind::Zip),
        [0x1f, 0x8b, ..] => Some(Kind::Gzip),
        _ => (bytes.get(257..262)? == b"ustar" && bytes[..257].contains(&0)).then_some(Kind::Tar),
    }
}

/// The `wanted` files of an archive and of the archives in it, in order of name; `None` if `bytes` is
/// no archive. A damaged member costs only itself, and passing a limit refuses the whole.
pub fn unpack(bytes: &[u8], wanted: impl Fn(&Path) -> bool) -> Option<Result<Vec<Member>, ReadError>> {
    let kind = kind(bytes)?;
    let mut unpacker =
        Unpacker { wanted: &wanted, bytes_left: MAX_UNPACKED_BYTES, seen: 0, members: Vec::new() };
    Some(unpacker.open(kind, "", bytes, 1).map(|()| {
        unpacker.members.sort_by(|a, b| a.name.cmp(&b.name));
        unpacker.members
    }))
}

/// The gzip streams of a file, end to end. bsdtar fills its last block with zeros after them.
struct PaddedGzip<'a>(GzDecoder<&'a [u8]>);

impl Read for PaddedGzip<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.0.read(buffer)?;
            let rest = *self.0.get_ref();
            if count > 0 || buffer.is_empty() || rest.iter().all(|&byte| byte == 0) {
                return Ok(count);
            }
            self.0 = GzDecoder::new(rest);
        }
    }
}

struct Unpacker<'a> {
    wanted: &'a dyn Fn(&Path) -> bool,
    bytes_left: u64,
    seen: usize,
    members: Vec<Member>,
}

impl Unpacker<'_> {
    fn open(&mut self, kind: Kind, name: &str, bytes: &[u8], depth: usize) -> Result<(), ReadError> {
        if depth > MAX_NESTING {
            return Err(ReadError::new(format!(
                "its archives nest over {MAX_NESTING} deep; unpack it first"
            )));
        }
        match kind {
            Kind::Gzip => self.take(name.to_owned(), PaddedGzip(GzDecoder::new(bytes)), depth),
            Kind::Zip => self.zip(name, bytes, depth),
            Kind::Tar => self.tar(name, bytes, depth),
        }
    }

    fn zip(&mut self, outer: &str, bytes: &[u8], depth: usize) -> Result<(), ReadError> {
        let mut archive = match zip::ZipArchive::new(Cursor::new(bytes)) {
            Ok(archive) => archive,
            Err(error) => {
                self.fail(outer.to_owned(), format!("the zip is damaged or cut off ({error})"));
                return Ok(());
            }
        };
        for index in 0..archive.len() {
            let name =
                archive.by_index_raw(index).map(|file| String::from_utf8_lossy(file.name_raw()).into_owned());
            let name = name.unwrap_or_else(|_| format!("member {}.zip", index + 1));
            let Some(name) = self.admit(outer, &name)? else { continue };
            match archive.by_index(index) {
                Ok(file) => self.take(name, file, depth)?,
                Err(error) => self.fail(name, format!("it cannot be unpacked here ({error})")),
            }
        }
        Ok(())
    }

    fn tar(&mut self, outer: &str, bytes: &[u8], depth: usize) -> Result<(), ReadError> {
        let mut archive = tar::Archive::new(bytes);
        for member in archive.entries().map_err(ReadError::new)? {
            let is_whole = |member: &tar::Entry<_>| {
                member.raw_file_position().saturating_add(member.size()) <= bytes.len() as u64
            };
            let Some(member) = member.ok().filter(is_whole) else {
                self.fail(outer.to_owned(), "the tar is damaged or cut off".into());
                break;
            };
            if member.header().entry_type().is_file()
                && let Some(name) = self.admit(outer, &String::from_utf8_lossy(&member.path_bytes()))?
            {
                self.take(name, member, depth)?;
            }
        }
        Ok(())
    }

    /// The member's whole name, if it is worth unpacking.
    fn admit(&mut self, outer: &str, name: &str) -> Result<Option<String>, ReadError> {
        self.seen += 1;
        if self.seen > MAX_MEMBERS {
            return Err(ReadError::new(format!("it holds over {MAX_MEMBERS} files; unpack it first")));
        }
        let is_hidden =
            |part: &str| part == "__MACOSX" || (part.starts_with('.') && !matches!(part, "." | ".."));
        let is_wanted =
            !name.ends_with('/') && !name.split('/').any(is_hidden) && (self.wanted)(Path::new(name));
        let whole = if outer.is_empty() { name.to_owned() } else { format!("{}/{name}", excerpt(outer)) };
        Ok(is_wanted.then_some(whole))
    }

    /// Counts what really comes out, since the sizes that an archive declares may be false.
    fn take(&mut self, name: String, source: impl Read, depth: usize) -> Result<(), ReadError> {
        let mut bytes = Vec::new();
        let read = source.take(self.bytes_left + 1).read_to_end(&mut bytes);
        self.bytes_left = self.bytes_left.checked_sub(bytes.len() as u64).ok_or_else(|| {
            ReadError::new(format!("it unpacks to over {} MiB; unpack it first", MAX_UNPACKED_BYTES >> 20))
        })?;
        match (read, kind(&bytes)) {
            (Err(error), _) => self.fail(name, format!("it cannot be unpacked: {error}")),
            (Ok(_), Some(kind)) => self.open(kind, &name, &bytes, depth + 1)?,
            (Ok(_), None) => self.members.push(Member { name, content: Ok(bytes) }),
        }
        Ok(())
    }

    fn fail(&mut self, name: String, cause: String) {
        self.members.push(Member { name, content: Err(ReadError::new(cause)) });
    }
}
