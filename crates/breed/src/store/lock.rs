//! File locks between processes. The operating system releases a dead process's lock, so none is stale.

use std::fs::{self, File, TryLockError};
use std::path::Path;
use std::time::{Duration, Instant};

use engine::format::is_unsupported;

use super::error::{Naming, Result, StoreError};

const PATIENCE: Duration = Duration::from_secs(20);
const RETRY: Duration = Duration::from_millis(2);

/// Held until it is dropped.
pub struct Lock {
    _file: File,
}

impl Lock {
    /// Keeps everyone else out. Makes the lock's folder if need be.
    pub fn to_write(path: &Path) -> Result<Self> {
        let folder = path.parent().unwrap_or(path);
        fs::create_dir_all(folder).writing(folder)?;
        let file = File::options().create(true).truncate(false).write(true).open(path).writing(folder)?;
        Self::wait(file, path, File::try_lock)
    }

    /// Keeps everyone else out, unless another holds it now or it cannot be made.
    pub fn if_free(path: &Path) -> Option<Self> {
        let file = File::options().create(true).truncate(false).write(true).open(path).ok()?;
        (!matches!(file.try_lock(), Err(TryLockError::WouldBlock))).then_some(Self { _file: file })
    }

    /// Keeps writers out. Creates nothing, so that a read-only folder can be read.
    pub fn to_read(path: &Path) -> Result<Option<Self>> {
        File::open(path).ok().map(|file| Self::wait(file, path, File::try_lock_shared)).transpose()
    }

    fn wait(
        file: File,
        path: &Path,
        attempt: fn(&File) -> std::result::Result<(), TryLockError>,
    ) -> Result<Self> {
        let start = Instant::now();
        loop {
            match attempt(&file) {
                Err(TryLockError::WouldBlock) if start.elapsed() < PATIENCE => std::thread::sleep(RETRY),
                Err(TryLockError::WouldBlock) => return Err(StoreError::Busy(path.to_owned())),
                // NFS without its lock service, and some cluster file systems, have no locks; one program at a time still works there.
                Err(TryLockError::Error(cause)) if !is_unsupported(&cause) => {
                    return Err(cause).writing(path);
                }
                _ => return Ok(Self { _file: file }),
            }
        }
    }
}

#[cfg(all(test, unix))]
mod tests {
    use rustix::io::Errno;

    use super::*;

    #[test]
    fn a_file_system_without_locks_works_and_a_failing_one_does_not() {
        let wait = |attempt| Lock::wait(tempfile::tempfile().unwrap(), Path::new("a.lock"), attempt).is_ok();
        assert!(wait(|_| Err(TryLockError::Error(Errno::NOLCK.into()))));
        assert!(!wait(|_| Err(TryLockError::Error(Errno::IO.into()))));
    }
}
