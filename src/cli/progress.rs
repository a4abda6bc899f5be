//! A progress bar on standard error, which shows only on a terminal.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

const TICK: Duration = Duration::from_millis(100);
const STEPS: u64 = 100_000;

/// Does `work` while another thread calls `poll` now and then, and shows the share done that it
/// returns. Work that ends within a tick shows no bar.
pub fn watch<R>(label: &str, mut poll: impl FnMut() -> f64 + Send, work: impl FnOnce() -> R) -> R {
    std::thread::scope(|scope| {
        let (working, ended) = mpsc::channel::<()>();
        scope.spawn(move || {
            let mut shown = None;
            while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                shown.get_or_insert_with(|| bar(label)).set_position((poll() * STEPS as f64) as u64);
            }
            shown.inspect(ProgressBar::finish_and_clear);
        });
        let result = work();
        drop(working);
        result
    })
}

fn bar(label: &str) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} {wide_bar:.yellow/238} {percent:>3}%, {eta} left");
    let style = style.expect("the template is well formed").progress_chars("━╸─");
    ProgressBar::new(STEPS).with_style(style).with_message(label.chars().take(40).collect::<String>())
}
