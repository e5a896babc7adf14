//! A progress bar or a spinner on standard error, for long runs on a terminal.

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};
use plcs_tables::Progress;
use std::io::{self, IsTerminal};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

/// A run shorter than this shows no bar.
const PATIENCE: Duration = Duration::from_millis(500);

pub struct Bar {
    bar: Option<ProgressBar>,
}

/// Shows that work whose length is not known is going on.
pub struct Spinner;

impl Spinner {
    pub fn during<T>(name: &'static str, work: impl FnOnce() -> T) -> T {
        if !io::stderr().is_terminal() {
            return work();
        }
        let (done, waiting) = mpsc::channel::<()>();
        let show = move || {
            let style = ProgressStyle::with_template("{spinner} {msg}, {elapsed}");
            let bar =
                ProgressBar::new_spinner().with_message(name).with_finish(ProgressFinish::AndClear);
            let (bar, mut wait) =
                (bar.with_style(style.unwrap_or(ProgressStyle::default_spinner())), PATIENCE);
            while waiting.recv_timeout(wait) == Err(mpsc::RecvTimeoutError::Timeout) {
                bar.tick();
                wait = PATIENCE / 5;
            }
        };
        thread::scope(|scope| {
            let (_done, _) = (done, thread::Builder::new().spawn_scoped(scope, show));
            work()
        })
    }
}

impl Bar {
    pub fn new() -> Self {
        let bar = io::stderr().is_terminal().then(|| {
            let style = ProgressStyle::with_template("{msg:9} [{wide_bar}] {percent:>3}%");
            ProgressBar::with_draw_target(None, ProgressDrawTarget::hidden())
                .with_style(style.unwrap_or(ProgressStyle::default_bar()).progress_chars("=> "))
                .with_message("expanding")
                .with_finish(ProgressFinish::AndClear)
        });
        Self { bar }
    }

    pub fn is_watched(&self) -> bool {
        self.bar.is_some()
    }

    pub fn show(&self, progress: Progress) {
        match (progress, &self.bar) {
            (Progress::Reading { done, total, .. }, Some(bar)) => {
                bar.set_length(total);
                if bar.is_hidden() && bar.elapsed() > PATIENCE {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                }
                bar.set_position(done);
            }
            (Progress::Checking, _) => self.stage("checking"),
            _ => {}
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
