//! The append-only journal: one JSON event a line.
//!
//! Every change is made by appending under the lock and then reading the line back like any
//! other, so what a program shows is always what is on disk, whoever wrote it.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use super::FORMAT;
use super::content::flush_names;
use super::error::{Naming, Result, StoreError};
use super::event::Event;
use super::history::History;
use super::lock::Lock;

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

pub struct Journal {
    path: PathBuf,
    lock: PathBuf,
    read: Position,
    pub history: History,
    pub warnings: Vec<String>,
}

/// How far the file has been read.
#[derive(Default)]
struct Position {
    bytes: u64,
    lines: usize,
    /// The last line read. If it is no longer in its place, the file has been replaced.
    last: Vec<u8>,
    /// The length of an unfinished line after it.
    torn: u64,
}

impl Journal {
    pub fn open(folder: &Path) -> Result<Self> {
        let mut journal = Self {
            path: folder.join("journal.jsonl"),
            lock: folder.join("journal.lock"),
            read: Position::default(),
            history: History::default(),
            warnings: Vec::new(),
        };
        journal.refresh()?;
        Ok(journal)
    }

    pub fn exists(&self) -> bool {
        self.path.exists()
    }

    /// Reads what other programs have appended, and says whether there was anything.
    pub fn refresh(&mut self) -> Result<bool> {
        match self.path.metadata().reading_if_there(&self.path)? {
            Some(file) if file.len() != self.read.bytes + self.read.torn => {
                let _lock = Lock::to_read(&self.lock)?;
                self.catch_up(&mut File::open(&self.path).reading(&self.path)?)?;
                Ok(true)
            }
            None if self.read.bytes > 0 => {
                self.start_afresh();
                Ok(true)
            }
            _ => Ok(false),
        }
    }

    /// Forgets a journal that has been deleted while it was open, and says so.
    fn start_afresh(&mut self) {
        self.forget();
        let path = self.path.display();
        self.warnings.push(format!("{path} was deleted while it was open, so the population starts afresh"));
    }

    /// The revision still grows, so that nothing planned from the old history is taken for current.
    fn forget(&mut self) {
        self.read = Position::default();
        self.history.reset();
    }

    /// Appends the events that `decide` makes of the up-to-date history, and says whether there
    /// were any. They are on the disk itself when this returns.
    pub fn append(&mut self, decide: impl FnOnce(&History) -> Vec<Event>) -> Result<bool> {
        let _lock = Lock::to_write(&self.lock)?;
        let mut file = (File::options().create(true).truncate(false).read(true).write(true))
            .open(&self.path)
            .writing(&self.path)?;
        self.catch_up(&mut file)?;
        let events = decide(&self.history);
        if let Err(cause) = self.write(&mut file, &events) {
            // If even this fails, the next writer finds a torn line and drops it.
            let _ = file.set_len(self.read.bytes);
            self.read.torn = 0;
            return Err(cause).writing(&self.path);
        }
        if self.read.bytes == 0 {
            flush_names(&self.path, usize::MAX);
        }
        self.catch_up(&mut file)?;
        Ok(!events.is_empty())
    }

    fn write(&self, file: &mut File, events: &[Event]) -> io::Result<()> {
        let mut text = Vec::new();
        if self.read.last.last().is_some_and(|&end| end != b'\n') {
            text.push(b'\n');
        }
        let header = (self.read.bytes == 0).then_some(Event::Format(FORMAT));
        for event in header.iter().chain(events) {
            serde_json::to_writer(&mut text, event)?;
            text.push(b'\n');
        }
        if self.read.torn > 0 {
            file.set_len(self.read.bytes)?;
        }
        file.seek(SeekFrom::Start(self.read.bytes))?;
        file.write_all(&text)?;
        engine::format::sync(file)
    }

    fn catch_up(&mut self, file: &mut File) -> Result<()> {
        let mut text = read_from(file, self.read.bytes - self.read.last.len() as u64).reading(&self.path)?;
        if !text.starts_with(&self.read.last) {
            text = read_from(file, 0).reading(&self.path)?;
            if text.is_empty() { self.start_afresh() } else { self.forget() }
        }
        let already_torn = std::mem::take(&mut self.read.torn);
        let mut damaged = Vec::new();
        for line in text[self.read.last.len()..].split_inclusive(|&byte| byte == b'\n') {
            let content = line.strip_prefix(BYTE_ORDER_MARK).unwrap_or(line).trim_ascii();
            match serde_json::from_slice(content) {
                Ok(Event::Format(format)) if format > FORMAT => {
                    return Err(StoreError::Newer { path: self.path.clone(), format });
                }
                Ok(event) if History::accepts(&event) => self.history.apply(event),
                _ if content.is_empty() => {}
                // We write no carriage return, so an end that has one is an editor's, and not ours to drop.
                _ if line.ends_with(b"\n") || line.contains(&b'\r') => damaged.push(self.read.lines + 1),
                _ => {
                    self.read.torn = line.len() as u64;
                    break;
                }
            }
            self.read.bytes += line.len() as u64;
            self.read.lines += usize::from(line.ends_with(b"\n"));
            line.clone_into(&mut self.read.last);
        }
        let path = self.path.display();
        if let Some(first) = damaged.first() {
            let others = match damaged.len() {
                1 => String::new(),
                count => format!(", with {} more", count - 1),
            };
            self.warnings.push(format!("{path}: line {first} is damaged and was skipped{others}"));
        }
        if self.read.torn > 0 && self.read.torn != already_torn {
            self.warnings.push(format!("{path}: the last line was never finished and is left out"));
        }
        Ok(())
    }
}

fn read_from(file: &mut File, start: u64) -> io::Result<Vec<u8>> {
    let mut text = Vec::new();
    file.seek(SeekFrom::Start(start))?;
    file.read_to_end(&mut text)?;
    Ok(text)
}
