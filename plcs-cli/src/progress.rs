//! A progress bar on standard error, for long runs on a terminal.

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};
use std::cell::Cell;
use std::io::{self, IsTerminal};
use std::time::Duration;

/// A run shorter than this shows no bar.
const PATIENCE: Duration = Duration::from_millis(500);
/// The bar is told of progress in steps of this many bytes.
const STEP: usize = 1 << 14;

pub struct Progress {
    bar: Option<ProgressBar>,
    untold: Cell<usize>,
}

impl Progress {
    /// For `total` bytes of input.
    pub fn new(total: usize) -> Self {
        let bar = io::stderr().is_terminal().then(|| {
            let style = ProgressStyle::with_template("{msg:9} [{wide_bar}] {percent:>3}%");
            ProgressBar::with_draw_target(Some(total as u64), ProgressDrawTarget::hidden())
                .with_style(style.unwrap_or(ProgressStyle::default_bar()).progress_chars("=> "))
                .with_message("expanding")
                .with_finish(ProgressFinish::AndClear)
        });
        Self { bar, untold: Cell::new(0) }
    }

    pub fn is_watched(&self) -> bool {
        self.bar.is_some()
    }

    pub fn advance(&self, bytes: usize) {
        self.untold.set(self.untold.get() + bytes);
        if let Some(bar) = self.bar.as_ref().filter(|_| self.untold.get() >= STEP) {
            if bar.is_hidden() && bar.elapsed() > PATIENCE {
                bar.set_draw_target(ProgressDrawTarget::stderr());
            }
            bar.inc(self.untold.take() as u64);
        }
    }

    /// Names the work that follows the reading.
    pub fn stage(&self, name: &'static str) {
        if let Some(bar) = &self.bar {
            bar.set_position(bar.length().unwrap_or_default());
            bar.set_message(name);
        }
    }

    /// Takes the bar off the screen while `show` writes there.
    pub fn aside<T>(&self, show: impl FnOnce() -> T) -> T {
        match &self.bar {
            Some(bar) => bar.suspend(show),
            None => show(),
        }
    }

    pub fn clear(&self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }
}
