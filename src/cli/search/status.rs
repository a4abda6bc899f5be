//! How a search is going: a bar on a terminal, and occasional plain lines anywhere else.

use std::io::{self, Write};
use std::time::Duration;

use breed::search::{Budget, Tally};
use indicatif::{ProgressBar, ProgressStyle};

const STEPS: u64 = 1000;
/// Lines come at doubling intervals, from the first of these up to the second.
const LINE_EVERY: [Duration; 2] = [Duration::from_secs(5), Duration::from_secs(600)];

pub struct Status {
    budget: Budget,
    bar: ProgressBar,
    next_line: Duration,
}

impl Status {
    pub fn start(budget: Budget) -> Self {
        let template = match budget.spent(&Tally::default()) {
            Some(_) => "{elapsed_precise} {wide_bar:.yellow/238} {percent}%\n{prefix}\n{wide_msg}",
            None => "{elapsed_precise} searching until Ctrl-C\n{prefix}\n{wide_msg}",
        };
        let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
        Self {
            budget,
            bar: ProgressBar::new(STEPS).with_style(style.progress_chars("━╸─")),
            next_line: LINE_EVERY[0],
        }
    }

    pub fn show(&mut self, tally: &Tally) {
        if !self.bar.is_hidden() {
            self.bar.set_position((self.budget.spent(tally).unwrap_or(0.0) * STEPS as f64) as u64);
            self.bar.set_prefix(tally.progress());
            self.bar.set_message(tally.rejections());
        } else if tally.elapsed >= self.next_line {
            self.next_line = tally.elapsed + tally.elapsed.min(LINE_EVERY[1]);
            let time = humantime::format_duration(Duration::from_secs(tally.elapsed.as_secs()));
            // A log that cannot be written is no reason to stop.
            let _ = writeln!(io::stderr(), "{time}: {}. {}", tally.progress(), tally.rejections());
        }
    }
}

impl Drop for Status {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
