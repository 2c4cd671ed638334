//! One look at the inbox, and the filing of what is due.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use rayon::prelude::*;

use super::events::{Event, Log, Troubled};
use super::queue::{QUIET, Queue, RETRY};
use super::settings::WatchedSettings;
use crate::assessment::Assessment;
use crate::disk::{self, Kind};
use crate::journal::{Coming, Delivery};
use crate::model::Code;
use crate::register::inbox::{Dropped, Inbox, InboxSettings};
use crate::register::scan::{Scan, has_ending_of_return};
use crate::register::{self, Arrival, Filed, IndexUpdate, Observer, Register};
use crate::workflow::inputs::batch_length;
use crate::workflow::run::{Filing, file_all};
use crate::workflow::{Error, Settings, refile};

/// An idle watcher pauses this long for each folder and workbook that a look costs it, to spare the share.
const PAUSE_PER_PATH: Duration = Duration::from_millis(25);
const LONGEST_PAUSE: Duration = Duration::from_secs(10);

/// An overview that is open in Excel may stay so for hours.
const OVERVIEW_RETRY: Duration = Duration::from_secs(60);

/// A backlog is taken in batches, so that a stop or a new file is soon noticed. Each batch costs a look at the whole
/// inbox and a new index, so a larger inbox has larger batches and not more of them.
const LEAST_BATCH: usize = 32;
const BATCHES_PER_INBOX: usize = 5;

/// What a copy that is under way, or has stalled, looks like.
const SIGNS_OF_COPYING: [Code; 4] =
    [Code::FileEmpty, Code::FileCutShort, Code::FileDamaged, Code::FileUnreadable];

pub(crate) struct Watcher {
    settings: Settings,
    inbox: Inbox,
    watched: WatchedSettings,
    queue: Queue,
    log: Log,
    index_due: Option<Instant>,
    /// Versions that are not in the inbox may wait for the rates that are now in force.
    has_new_rates: bool,
    /// The inbox's log has changed since it was saved.
    has_unsaved_log: bool,
}

impl Watcher {
    pub fn open(folder: &Path, settings: &Settings, observer: &dyn Observer) -> Result<Self, Error> {
        if !disk::inspect(folder)?.is_some_and(|facts| facts.kind == Kind::Folder) {
            return Err(Error::NoInbox(folder.to_owned()));
        }
        if disk::inspect(&settings.output)?.is_some()
            && disk::real_path(&settings.output)? == disk::real_path(folder)?
        {
            return Err(Error::InboxIsOutput);
        }
        let watched = WatchedSettings::open(folder, settings)?;
        let inbox = Inbox::open(folder, &Register::open_or_create(&settings.output, observer)?)?;
        Ok(Self {
            settings: settings.clone(),
            inbox,
            watched,
            queue: Queue::default(),
            log: Log::default(),
            index_due: Some(Instant::now()),
            has_new_rates: true,
            has_unsaved_log: false,
        })
    }

    /// Returns what happened, and how long to pause before the next poll.
    pub fn poll(&mut self, now: Instant, observer: &dyn Observer) -> (Vec<Event>, Duration) {
        let has_current_settings = self.watched.refresh(now, &mut self.log);
        self.has_new_rates |= self.log.tells_of_new_rates();
        self.follow_restored_folder(observer);
        let (scan, pending) = self.inbox.look(&self.watched);
        let unseen: Vec<&Path> = scan.unreadable.iter().map(|error| error.path.as_path()).collect();
        self.queue.update(pending, &unseen, now);
        self.tell_of(&scan);

        let mut pause = QUIET;
        if has_current_settings {
            let mut due = self.queue.due(now);
            let most = LEAST_BATCH.max(scan.workbooks.len().div_ceil(BATCHES_PER_INBOX));
            due.truncate(batch_length(due.iter().map(|file| file.stamp.size)).min(most));
            let whole = self.read_with_overtakers(due, now);
            if !whole.is_empty() || self.has_unsaved_log || self.index_due.is_some_and(|due| due <= now) {
                self.file(whole, now, observer);
            }
            if self.has_new_rates && self.queue.next_due().is_none_or(|due| due > now + QUIET) {
                self.assess_those_waiting(now, observer);
            }

            let paths = u32::try_from(scan.folders + scan.workbooks.len()).unwrap_or(u32::MAX);
            pause = PAUSE_PER_PATH.saturating_mul(paths).clamp(QUIET, LONGEST_PAUSE);
            if let Some(due) = self.queue.next_due() {
                pause = pause.min(due.saturating_duration_since(now));
            }
        }
        self.log.forget_files_but(|path| self.queue.holds(path));
        (self.log.take_events(), pause)
    }

    fn follow_restored_folder(&mut self, observer: &dyn Observer) {
        if self.inbox.is_outdated()
            && let Err(error) = Register::open(&self.settings.output, observer)
                .and_then(|register| self.inbox.reopen(&register))
        {
            self.log.set_faults(Troubled::Output, [error.to_string()]);
        }
    }

    fn tell_of(&mut self, scan: &Scan) {
        self.log.set_faults(Troubled::Inbox, scan.unreadable.iter().map(ToString::to_string));
        for (path, why) in &scan.passed_over {
            if self.log.passed_over.insert(path.clone())
                && !disk::is_same_file(path, self.watched.market_file())
            {
                self.log.tell(Event::PassedOver(self.relative(path), *why));
            }
        }
    }

    fn relative(&self, path: &Path) -> PathBuf {
        self.inbox.relative(path).to_owned()
    }

    fn fail(&mut self, file: &Dropped, error: &dyn std::fmt::Display, now: Instant) {
        let fault = format!("{}: {error}", self.relative(&file.path).display());
        self.log.set_faults(Troubled::File(file.path.clone()), [fault]);
        self.queue.postpone(&file.path, now);
    }

    fn read_with_overtakers(&mut self, due: Vec<Dropped>, now: Instant) -> Vec<(Dropped, Arrival)> {
        let mut whole = self.read(due, now);
        whole.retain(|(file, arrival)| {
            let is_unconcerned = self.inbox.pass_if_unconcerned(file, arrival, &self.watched);
            if is_unconcerned {
                self.queue.pass(file);
                self.has_unsaved_log = true;
            }
            !is_unconcerned
        });
        let mut overtakers: Vec<Dropped> = Vec::new();
        for other in whole.iter().flat_map(|(file, _)| self.queue.overtakers_of(&file.path)) {
            if !overtakers.contains(other) && whole.iter().all(|(file, _)| file != other) {
                overtakers.push(other.clone());
            }
        }
        for (file, arrival) in self.read(overtakers, now) {
            // It is ordered among those that it overtook as if they had all come now.
            whole.push((file, Arrival { coming: Coming::Sent, ..arrival }));
        }
        whole
    }

    /// Returns the files that are whole, and so can be filed.
    fn read(&mut self, files: Vec<Dropped>, now: Instant) -> Vec<(Dropped, Arrival)> {
        let assessed: Vec<_> = files.par_iter().map(|file| self.inbox.assess(file, &self.watched)).collect();
        let mut whole = Vec::new();
        for (file, assessed) in files.into_iter().zip(assessed) {
            match assessed {
                Err(error) => self.fail(&file, &error, now),
                // The next look finds what it has changed into.
                Ok(None) => self.queue.postpone(&file.path, now),
                Ok(Some(arrival))
                    if SIGNS_OF_COPYING.iter().any(|sign| arrival.assessment.findings.has(*sign)) =>
                {
                    self.keep_out(&file, &arrival, now)
                }
                Ok(Some(arrival))
                    if arrival.assessment.is_return()
                        || has_ending_of_return(&file.path) && arrival.assessment.date().is_none() =>
                {
                    if self.acknowledge(&file, &arrival, None, now) {
                        self.log.tell(Event::KeptOut(
                            self.relative(&file.path),
                            self.causes(&arrival.assessment),
                        ));
                    }
                }
                Ok(Some(arrival)) => whole.push((file, arrival)),
            }
        }
        whole
    }

    /// Nothing says whose an incomplete file is, or that it will stay so. It gets a receipt, and no version.
    fn keep_out(&mut self, file: &Dropped, arrival: &Arrival, now: Instant) {
        let assessment = &arrival.assessment;
        let is_patient = self.queue.be_patient_with(&file.path, now);
        if assessment.is_unread() {
            if !is_patient && !self.inbox.has_answered(file) {
                // The fault below is the one worth telling.
                _ = self.inbox.acknowledge(file, arrival, None, &self.watched);
            }
            self.fail(file, &self.causes(assessment), now);
        } else if is_patient {
            self.log.tell(Event::SeemsHalfCopied(self.relative(&file.path)));
        } else if self.acknowledge(file, arrival, None, now) {
            self.log.tell(Event::Unfinished(self.relative(&file.path)));
        }
    }

    fn causes(&self, assessment: &Assessment) -> String {
        assessment
            .findings()
            .iter()
            .map(|finding| finding.message(self.settings.language))
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// Returns whether the receipt was written.
    fn acknowledge(
        &mut self,
        file: &Dropped,
        arrival: &Arrival,
        filed: Option<&Filed>,
        now: Instant,
    ) -> bool {
        let written = self.inbox.acknowledge(file, arrival, filed, &self.watched);
        match &written {
            Ok(()) => self.queue.finish(file),
            Err(error) => self.fail(file, error, now),
        }
        written.is_ok()
    }

    fn file(&mut self, whole: Vec<(Dropped, Arrival)>, now: Instant, observer: &dyn Observer) {
        let (files, mut arrivals): (Vec<Dropped>, Vec<Arrival>) = whole.into_iter().unzip();
        let output = self.settings.output.clone();
        let file = |register: &mut Register| self.try_to_file(register, &files, &mut arrivals, now, observer);
        match Register::change(&output, observer, file) {
            Ok(()) | Err(register::Error::Stopped) => {}
            Err(error) => {
                self.log.set_faults(Troubled::Output, [error.to_string()]);
                files.iter().for_each(|file| self.queue.postpone(&file.path, now));
                (self.index_due, self.has_unsaved_log) = (Some(now + RETRY), false);
            }
        }
    }

    fn try_to_file(
        &mut self,
        register: &mut Register,
        files: &[Dropped],
        arrivals: &mut Vec<Arrival>,
        now: Instant,
        observer: &dyn Observer,
    ) -> Result<(), register::Error> {
        // The files stay due, and are read again with what the desk has just corrected, or a backup brought back.
        if !self.watched.are_as_read()? || self.inbox.is_outdated() {
            return Ok(());
        }
        let delivery = Delivery {
            workbooks: arrivals.iter().map(|arrival| arrival.assessment.source.sha256.clone()).collect(),
            first_place: register.state().next_place,
            is_whole: false,
        };
        let results = register.file(arrivals, &delivery, observer)?;
        // The index comes before the receipts, so that whoever sees a receipt finds the result in it.
        let is_index_due = !files.is_empty() || self.index_due.is_some_and(|due| due <= now);
        let index = is_index_due.then(|| register.update_index(self.settings.language));
        for ((file, arrival), result) in files.iter().zip(arrivals.drain(..)).zip(results) {
            match result {
                Err(error) => self.fail(file, &error, now),
                Ok(filed) => {
                    self.inbox.mark_as_filed(file);
                    if self.acknowledge(file, &arrival, Some(&filed), now) {
                        self.log.tell(Event::Filed(
                            self.relative(&file.path),
                            Box::new((arrival.assessment, filed)),
                        ));
                    }
                }
            }
        }
        self.inbox.save(register)?;
        self.has_unsaved_log = false;
        index.into_iter().for_each(|index| self.take_note_of(index, now));
        Ok(())
    }

    /// Those whose files have been replaced in the inbox, or that came another way, are assessed from their kept copies.
    fn assess_those_waiting(&mut self, now: Instant, observer: &dyn Observer) {
        let mut assessed = Vec::new();
        let filed = Register::open(&self.settings.output, observer)
            .map_err(Error::from)
            .and_then(|register| {
                refile::whose_rates_are_in(&register, &[self.watched.assessor()], &self.settings)
            })
            .and_then(|waiting| {
                if waiting.workbooks.is_empty() {
                    return Ok(());
                }
                self.index_due = Some(now);
                file_all(&waiting, &self.settings, observer, &mut |assessment, filing| {
                    if let Filing::Filed(filed) = filing {
                        assessed.push(Event::NoLongerWaiting(assessment.file_name(), filed));
                    }
                    Ok::<_, Error>(())
                })
            });
        assessed.into_iter().for_each(|event| self.log.tell(event));
        self.has_new_rates = filed.is_err();
        // A fault with the output folder is told when the index is due.
        if filed.is_err() && self.index_due.is_none() {
            self.index_due = Some(now + RETRY);
        }
    }

    fn take_note_of(&mut self, index: IndexUpdate, now: Instant) {
        self.index_due = if !index.problems.is_empty() {
            Some(now + RETRY)
        } else if index.overview_is_old.is_some() {
            Some(now + OVERVIEW_RETRY)
        } else {
            None
        };
        let faults = index
            .problems
            .iter()
            .map(ToString::to_string)
            .chain(index.overview_is_old.map(|error| error.to_string()));
        self.log.set_faults(Troubled::Output, faults);
    }
}
