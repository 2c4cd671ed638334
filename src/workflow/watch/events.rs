//! What the watcher has to tell, with each lasting condition told once each time that it arises.

use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;

use crate::assessment::Assessment;
use crate::language::Phrase;
use crate::register::Filed;

/// A workbook's path is within the inbox.
pub(crate) enum Event {
    MarketChanged(PathBuf),
    /// The file has changed but cannot be used, for this reason.
    MarketKept(String),
    LabelsChanged(PathBuf),
    LabelsKept(String),
    PassedOver(PathBuf, Phrase),
    SeemsHalfCopied(PathBuf),
    /// It stayed incomplete, so it got a receipt and no version.
    Unfinished(PathBuf),
    /// An IRRBB return or another archive, which got a receipt with this reason and no version.
    KeptOut(PathBuf, String),
    Filed(PathBuf, Box<(Assessment, Filed)>),
    /// A version's kept workbook, with its file's name, has been assessed with the rates that it waited for.
    NoLongerWaiting(String, Box<Filed>),
    /// Something that will be tried again.
    Fault(String),
    /// There were faults, and now there is none.
    Recovered,
}

/// What a fault is with.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Troubled {
    Market,
    Labels,
    Inbox,
    Output,
    File(PathBuf),
}

#[derive(Default)]
pub(super) struct Log {
    events: Vec<Event>,
    faults: BTreeMap<Troubled, Vec<String>>,
    had_faults: bool,
    pub passed_over: HashSet<PathBuf>,
}

impl Log {
    pub fn tell(&mut self, event: Event) {
        self.events.push(event);
    }

    pub fn tells_of_new_rates(&self) -> bool {
        self.events.iter().any(|event| matches!(event, Event::MarketChanged(_)))
    }

    /// These are the subject's faults now. Those that it did not have before are told.
    pub fn set_faults(&mut self, subject: Troubled, faults: impl IntoIterator<Item = String>) {
        let earlier = self.faults.remove(&subject).unwrap_or_default();
        let faults: Vec<String> = faults.into_iter().collect();
        self.events.extend(faults.iter().filter(|fault| !earlier.contains(fault)).cloned().map(Event::Fault));
        if !faults.is_empty() {
            self.faults.insert(subject, faults);
        }
    }

    pub fn forget_files_but(&mut self, is_pending: impl Fn(&PathBuf) -> bool) {
        self.faults.retain(|subject, _| match subject {
            Troubled::File(path) => is_pending(path),
            _ => true,
        });
    }

    pub fn take_events(&mut self) -> Vec<Event> {
        if self.had_faults && self.faults.is_empty() {
            self.events.push(Event::Recovered);
        }
        self.had_faults = !self.faults.is_empty();
        std::mem::take(&mut self.events)
    }
}
