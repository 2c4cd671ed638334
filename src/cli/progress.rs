//! Shows that a command is working, or waiting for another.

use std::path::Path;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::terminal::{shown, tell};
use crate::language::{Language, phrase};
use crate::register::Observer;

pub(super) struct Progress {
    bar: ProgressBar,
    language: Language,
}

impl Progress {
    pub fn without_bar(language: Language) -> Self {
        Self { bar: ProgressBar::hidden(), language }
    }

    /// The bar shows only on a terminal. It is drawn by a thread of its own, so a step never waits for the screen.
    pub fn with_bar(steps: usize, language: Language) -> Self {
        let bar = ProgressBar::with_draw_target(Some(steps as u64), ProgressDrawTarget::stderr());
        if let Ok(style) = ProgressStyle::with_template("{spinner} {bar:40} {percent:>3}% {elapsed}") {
            bar.set_style(style);
        }
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(150));
        }
        Self { bar, language }
    }

    /// Takes the bar away while `print` runs.
    pub fn printing<T>(&self, print: impl FnOnce() -> T) -> T {
        self.bar.suspend(print)
    }
}

impl Observer for Progress {
    fn step(&self) {
        self.bar.inc(1);
    }

    fn lock_is_busy(&self, output: &Path) {
        self.printing(|| tell(&self.language.fill(phrase::terminal::LockIsBusy { path: &shown(output) })));
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
