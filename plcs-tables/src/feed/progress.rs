//! Tells the caller how far an expansion has come.

use std::cell::Cell;

/// The observer is told of progress in steps of this many bytes.
const STEP: usize = 1 << 14;

/// How far an expansion has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Progress {
    /// The inputs are being read, and their calls run.
    #[non_exhaustive]
    Reading {
        /// Roughly how many bytes have been read.
        done: u64,
        /// How many there are, once text is decoded.
        total: u64,
    },
    /// The inputs have been read, and the data set is being validated.
    Checking,
}

/// Adds up the bytes that have been read.
pub struct Meter<'a> {
    observer: Option<&'a dyn Fn(Progress)>,
    total: usize,
    done: Cell<usize>,
    /// When `done` reaches this, the observer is told.
    next: Cell<usize>,
}

impl<'a> Meter<'a> {
    pub fn start(observer: Option<&'a dyn Fn(Progress)>, total: usize) -> Self {
        let meter = Self { observer, total, done: Cell::new(0), next: Cell::new(0) };
        meter.advance(0);
        meter
    }

    pub fn advance(&self, bytes: usize) {
        let done = self.done.get().saturating_add(bytes).min(self.total);
        self.done.set(done);
        if done >= self.next.get() {
            self.next.set(done + STEP);
            self.tell(Progress::Reading { done: done as u64, total: self.total as u64 });
        }
    }

    pub fn tell(&self, progress: Progress) {
        if let Some(observer) = self.observer {
            observer(progress);
        }
    }
}
