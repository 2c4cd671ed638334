//! When each pending workbook is due.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::register::inbox::{Dropped, Stamp};

/// A file that has not changed for this long is taken to be copied.
pub(super) const QUIET: Duration = Duration::from_secs(1);

/// A file that looks half-copied gets this long before its receipt says so.
const PATIENCE: Duration = Duration::from_millis(3500);

/// After a fault that is not the file's, such as a full disk.
pub(super) const RETRY: Duration = Duration::from_secs(3);

struct Waiting {
    file: Dropped,
    since: Instant,
    due: Instant,
    /// Once a fault has held it up: the files beside it that were filed meanwhile.
    overtaken_by: Option<Vec<Dropped>>,
}

impl Waiting {
    fn new(file: Dropped, now: Instant) -> Self {
        Self { file, since: now, due: now + QUIET, overtaken_by: None }
    }
}

#[derive(Default)]
pub(super) struct Queue(HashMap<PathBuf, Waiting>);

impl Queue {
    /// `unseen` holds the files and folders that could not be looked at. A file that has changed begins its wait again.
    pub fn update(&mut self, pending: Vec<Dropped>, unseen: &[&Path], now: Instant) {
        let mut earlier = std::mem::take(&mut self.0);
        for file in pending {
            let mut waiting = earlier.remove(&file.path).unwrap_or_else(|| Waiting::new(file.clone(), now));
            if waiting.file != file {
                let was_unseen = waiting.file.stamp == Stamp::default();
                waiting = Waiting {
                    overtaken_by: waiting.overtaken_by.filter(|_| was_unseen),
                    ..Waiting::new(file, now)
                };
            }
            self.0.insert(waiting.file.path.clone(), waiting);
        }
        for path in unseen {
            let file = Dropped { path: path.to_path_buf(), stamp: Stamp::default() };
            earlier.entry(file.path.clone()).or_insert(Waiting::new(file, now));
        }
        for (path, waiting) in earlier {
            if unseen.iter().any(|unseen| path.starts_with(unseen)) {
                self.0.insert(path.clone(), waiting);
                self.postpone(&path, now);
            }
        }
    }

    pub fn holds(&self, path: &Path) -> bool {
        self.0.contains_key(path)
    }

    pub fn next_due(&self) -> Option<Instant> {
        self.0.values().map(|waiting| waiting.due).min()
    }

    /// Oldest first.
    pub fn due(&self, now: Instant) -> Vec<Dropped> {
        let mut due: Vec<Dropped> = self
            .0
            .values()
            .filter(|waiting| waiting.due <= now)
            .map(|waiting| waiting.file.clone())
            .collect();
        due.sort_by(|a, b| (a.stamp.modified(), &a.path).cmp(&(b.stamp.modified(), &b.path)));
        due
    }

    /// Gives a file that looks half-copied the rest of its time. Returns whether it had any left.
    pub fn be_patient_with(&mut self, path: &Path, now: Instant) -> bool {
        let Some(waiting) = self.0.get_mut(path) else { return false };
        waiting.due = waiting.since + PATIENCE;
        now < waiting.due
    }

    pub fn postpone(&mut self, path: &Path, now: Instant) {
        if let Some(waiting) = self.0.get_mut(path) {
            waiting.due = now + RETRY;
            waiting.overtaken_by.get_or_insert_default();
        }
    }

    /// For a file that was read again, and has nothing new to file.
    pub fn pass(&mut self, file: &Dropped) {
        self.0.remove(&file.path);
    }

    pub fn finish(&mut self, file: &Dropped) {
        self.0.remove(&file.path);
        for waiting in self.0.values_mut() {
            if let Some(others) = &mut waiting.overtaken_by
                && waiting.file.path.parent() == file.path.parent()
                && !others.contains(file)
            {
                others.push(file.clone());
            }
        }
    }

    /// They are filed with it, so that the fault does not change which of them counts.
    pub fn overtakers_of(&self, path: &Path) -> &[Dropped] {
        self.0.get(path).and_then(|waiting| waiting.overtaken_by.as_deref()).unwrap_or_default()
    }
}
