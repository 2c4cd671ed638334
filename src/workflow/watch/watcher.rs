//! One look at the inbox, and the filing of what is due.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use rayon::prelude::*;

use super::events::{Event, Log, Troubled};
use super::market::MarketWatch;
use super::queue::{QUIET, Queue, RETRY};
use crate::assessment::Assessment;
use crate::disk::{self, Kind};
use crate::model::Code;
use crate::register::inbox::{Dropped, Inbox};
use crate::register::scan::{MARKET_FILE, Scan, has_ending_of_return};
use crate::register::{self, Arrival, Filed, Observer, Policy, Register};
use crate::workflow::inputs::batch_length;
use crate::workflow::{Error, Settings};

/// An idle watcher pauses this long for each folder and workbook that a look costs it, to spare the share.
const PAUSE_PER_PATH: Duration = Duration::from_millis(25);
const LONGEST_PAUSE: Duration = Duration::from_secs(10);

/// An overview that is open in Excel may stay so for hours.
const OVERVIEW_RETRY: Duration = Duration::from_secs(60);

/// A backlog is taken this many files at a time, so that a stop or a new file is soon noticed.
const MOST_AT_ONCE: usize = 32;

/// What a copy that is under way, or has stalled, looks like.
const SIGNS_OF_COPYING: [Code; 4] =
    [Code::FileEmpty, Code::FileCutShort, Code::FileDamaged, Code::FileUnreadable];

pub(crate) struct Watcher {
    settings: Settings,
    inbox: Inbox,
    market: MarketWatch,
    queue: Queue,
    log: Log,
    index_due: Option<Instant>,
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
        let market_file = settings.market_file.clone().unwrap_or_else(|| folder.join(MARKET_FILE));
        let market = MarketWatch::open(market_file, settings.assessor()?)?;
        let inbox = Inbox::open(folder, &Register::open_or_create(&settings.output, observer)?)?;
        Ok(Self {
            settings: settings.clone(),
            inbox,
            market,
            queue: Queue::default(),
            log: Log::default(),
            index_due: Some(Instant::now()),
        })
    }

    /// Returns what happened, and how long to pause before the next poll.
    pub fn poll(&mut self, now: Instant, observer: &dyn Observer) -> (Vec<Event>, Duration) {
        let has_current_rates = self.market.refresh(now, &mut self.log);
        let digest = self.market.settings_digest(self.settings.language);
        let (scan, pending) = self.inbox.look(&digest);
        let unseen: Vec<&Path> = scan.unreadable.iter().map(|error| error.path.as_path()).collect();
        self.queue.update(pending, &unseen, now);
        self.tell_of(&scan);

        let mut pause = QUIET;
        if has_current_rates {
            let mut due = self.queue.due(now);
            due.truncate(batch_length(due.iter().map(|file| file.stamp.size)).min(MOST_AT_ONCE));
            let whole = self.read_with_overtakers(due, &digest, now);
            if !whole.is_empty() || self.index_due.is_some_and(|due| due <= now) {
                self.file(whole, &digest, now, observer);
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

    fn tell_of(&mut self, scan: &Scan) {
        self.log.set_faults(Troubled::Inbox, scan.unreadable.iter().map(ToString::to_string));
        for (path, why) in &scan.passed_over {
            if self.log.passed_over.insert(path.clone()) && !disk::is_same_file(path, &self.market.path) {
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

    fn read_with_overtakers(
        &mut self,
        due: Vec<Dropped>,
        digest: &str,
        now: Instant,
    ) -> Vec<(Dropped, Arrival)> {
        let mut whole = self.read(due, digest, now);
        let mut overtakers: Vec<Dropped> = Vec::new();
        for other in whole.iter().flat_map(|(file, _)| self.queue.overtakers_of(&file.path)) {
            if !overtakers.contains(other) && whole.iter().all(|(file, _)| file != other) {
                overtakers.push(other.clone());
            }
        }
        for (file, arrival) in self.read(overtakers, digest, now) {
            // It is ordered among those that it overtook as if they had all come now.
            whole.push((file, Arrival { has_just_come: true, ..arrival }));
        }
        whole
    }

    /// Returns the files that are whole, and so can be filed.
    fn read(&mut self, files: Vec<Dropped>, digest: &str, now: Instant) -> Vec<(Dropped, Arrival)> {
        let assessed: Vec<_> =
            files.par_iter().map(|file| self.inbox.assess(file, &self.market.assessor)).collect();
        let mut whole = Vec::new();
        for (file, assessed) in files.into_iter().zip(assessed) {
            match assessed {
                Err(error) => self.fail(&file, &error, now),
                // The next look finds what it has changed into.
                Ok(None) => self.queue.postpone(&file.path, now),
                Ok(Some(arrival))
                    if SIGNS_OF_COPYING.iter().any(|sign| arrival.assessment.findings.has(*sign)) =>
                {
                    self.keep_out(&file, &arrival.assessment, digest, now)
                }
                Ok(Some(Arrival { assessment, .. }))
                    if assessment.is_return()
                        || has_ending_of_return(&file.path) && assessment.date().is_none() =>
                {
                    if self.acknowledge(&file, &assessment, None, digest, now) {
                        self.log.tell(Event::KeptOut(self.relative(&file.path), self.causes(&assessment)));
                    }
                }
                Ok(Some(arrival)) => whole.push((file, arrival)),
            }
        }
        whole
    }

    /// Nothing says whose an incomplete file is, or that it will stay so. It gets a receipt, and no version.
    fn keep_out(&mut self, file: &Dropped, assessment: &Assessment, digest: &str, now: Instant) {
        let is_patient = self.queue.be_patient_with(&file.path, now);
        if assessment.is_unread() {
            if !is_patient && !self.inbox.has_answered(file) {
                // The fault below is the one worth telling.
                _ = self.inbox.acknowledge(file, assessment, None, digest, self.settings.language);
            }
            self.fail(file, &self.causes(assessment), now);
        } else if is_patient {
            self.log.tell(Event::SeemsHalfCopied(self.relative(&file.path)));
        } else if self.acknowledge(file, assessment, None, digest, now) {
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
        assessment: &Assessment,
        filed: Option<&Filed>,
        digest: &str,
        now: Instant,
    ) -> bool {
        let written = self.inbox.acknowledge(file, assessment, filed, digest, self.settings.language);
        match &written {
            Ok(()) => self.queue.finish(file),
            Err(error) => self.fail(file, error, now),
        }
        written.is_ok()
    }

    fn file(&mut self, whole: Vec<(Dropped, Arrival)>, digest: &str, now: Instant, observer: &dyn Observer) {
        let (files, arrivals): (Vec<Dropped>, Vec<Arrival>) = whole.into_iter().unzip();
        match self.try_to_file(&files, arrivals, digest, now, observer) {
            Ok(()) | Err(register::Error::Stopped) => {}
            Err(error) => {
                self.log.set_faults(Troubled::Output, [error.to_string()]);
                files.iter().for_each(|file| self.queue.postpone(&file.path, now));
                self.index_due = Some(now + RETRY);
            }
        }
    }

    fn try_to_file(
        &mut self,
        files: &[Dropped],
        mut arrivals: Vec<Arrival>,
        digest: &str,
        now: Instant,
        observer: &dyn Observer,
    ) -> Result<(), register::Error> {
        let register = Register::open(&self.settings.output, observer)?;
        let policy = Policy { language: self.settings.language, may_lack_later_files: true };
        let results = register.file(&mut arrivals, policy, observer)?;
        // The index comes before the receipts, so that whoever sees a receipt finds the result in it.
        let index = register.update_index(self.settings.language);
        for ((file, arrival), result) in files.iter().zip(arrivals).zip(results) {
            match result {
                Err(error) => self.fail(file, &error, now),
                Ok(filed) => {
                    self.inbox.mark_as_filed(file);
                    if self.acknowledge(file, &arrival.assessment, Some(&filed), digest, now) {
                        self.log.tell(Event::Filed(
                            self.relative(&file.path),
                            Box::new((arrival.assessment, filed)),
                        ));
                    }
                }
            }
        }
        self.inbox.save(&register)?;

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
        Ok(())
    }
}
