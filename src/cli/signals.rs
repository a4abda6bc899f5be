//! Graceful shutdown on signals.

use std::io;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

/// A flag that is set by Ctrl-C, SIGTERM or the terminal's closing. A second Ctrl-C ends the
/// program at once.
pub fn stop_flag() -> io::Result<Arc<AtomicBool>> {
    let stop = Arc::new(AtomicBool::new(false));
    flag::register_conditional_default(SIGINT, stop.clone())?;
    flag::register(SIGINT, stop.clone())?;
    flag::register(SIGTERM, stop.clone())?;
    #[cfg(unix)]
    if !is_under_nohup() {
        flag::register(signal_hook::consts::SIGHUP, stop.clone())?;
    }
    Ok(stop)
}

/// Turns the abort that follows a failed allocation into an ordinary error.
#[cfg(unix)]
pub fn report_lack_of_memory() -> io::Result<()> {
    const MESSAGE: &[u8] =
        b"error: there is not enough memory; try a smaller picture or file, or fewer --threads\n";
    let report = || {
        if crate::allocator::has_failed() {
            let _ = rustix::io::write(rustix::stdio::stderr(), MESSAGE);
            signal_hook::low_level::exit(1);
        }
        let _ = signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGABRT);
    };
    // SAFETY: the handler neither allocates nor locks, and all of its calls are async-signal-safe.
    unsafe { signal_hook::low_level::register(signal_hook::consts::SIGABRT, report) }.map(drop)
}

/// A handler would undo `nohup`, which works by having the signal ignored.
#[cfg(unix)]
fn is_under_nohup() -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = |line: &str| u128::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok();
    // SIGHUP is the lowest bit. Without /proc, go by nohup's leaving no terminal to write to.
    let ignored = status.lines().find_map(mask);
    ignored.map_or_else(|| !io::IsTerminal::is_terminal(&io::stderr()), |signals| signals & 1 == 1)
}
