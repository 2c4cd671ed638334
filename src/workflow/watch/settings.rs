//! The watcher's market file and labels file, read again whenever they have changed and come to rest.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use chrono::{Days, NaiveDate};

use super::events::{Event, Log, Troubled};
use super::queue::{QUIET, RETRY};
use crate::assessor::Assessor;
use crate::language::Language;
use crate::register::LABELS_FILE;
use crate::register::inbox::{InboxSettings, Stamp};
use crate::register::scan::MARKET_FILE;
use crate::settings_file::{Problem, SettingsError};
use crate::workflow::todays::days_back;
use crate::workflow::{Error, Settings};
use crate::{PROGRAM, digest, disk};

struct WatchedFile {
    path: PathBuf,
    /// The state that was last read, well or badly. `None` is an absent file.
    read: Option<Stamp>,
    /// A newer state, and when to read it.
    change: Option<(Option<Stamp>, Instant)>,
}

/// How a watched file stands against what was read from it.
enum Look {
    AsRead,
    Unsettled,
    ToBeRead(Option<Stamp>),
}

impl WatchedFile {
    fn open(path: PathBuf) -> Result<Self, disk::Error> {
        Ok(Self { read: disk::inspect(&path)?.map(Stamp::of), path, change: None })
    }

    fn stamp(&self) -> Result<Option<Stamp>, disk::Error> {
        Ok(disk::inspect(&self.path)?.map(Stamp::of))
    }

    fn look(&mut self, now: Instant) -> Result<Look, disk::Error> {
        let stamp = self.stamp()?;
        if stamp == self.read {
            self.change = None;
            return Ok(Look::AsRead);
        }
        let due = match self.change {
            Some((seen, due)) if seen == stamp => due,
            _ => now + QUIET,
        };
        self.change = Some((stamp, due));
        Ok(if now < due { Look::Unsettled } else { Look::ToBeRead(stamp) })
    }

    /// Returns whether what is in force is known to be the file's latest that can be used.
    fn refresh(
        &mut self,
        subject: Troubled,
        now: Instant,
        log: &mut Log,
        load: impl FnOnce(&Path, bool) -> Result<(), SettingsError>,
    ) -> bool {
        let stamp = match self.look(now) {
            Ok(Look::AsRead) => {
                log.set_faults(subject, []);
                return true;
            }
            Ok(Look::Unsettled) => return false,
            Ok(Look::ToBeRead(stamp)) => stamp,
            Err(error) => {
                log.set_faults(subject, [error.to_string()]);
                return false;
            }
        };
        let (path, is_market) = (self.path.clone(), subject == Troubled::Market);
        match load(&self.path, stamp.is_some()) {
            Ok(()) => {
                log.tell(if is_market { Event::MarketChanged(path) } else { Event::LabelsChanged(path) })
            }
            Err(error) if stamp.is_some() && matches!(error.problem, Problem::Unreadable(_)) => {
                log.set_faults(subject, [error.to_string()]);
                self.change = Some((stamp, now + RETRY));
                return false;
            }
            Err(error) if is_market => log.tell(Event::MarketKept(error.to_string())),
            Err(error) => log.tell(Event::LabelsKept(error.to_string())),
        }
        log.set_faults(subject, []);
        (self.read, self.change) = (stamp, None);
        true
    }
}

pub(super) struct WatchedSettings {
    market: WatchedFile,
    labels: WatchedFile,
    /// The output folder's may come and go. One that is named must be there.
    are_labels_named: bool,
    are_labels_the_folders: bool,
    assessor: Assessor,
    language: Language,
    digests: Mutex<HashMap<Option<NaiveDate>, String>>,
}

impl WatchedSettings {
    pub fn open(inbox: &Path, settings: &Settings) -> Result<Self, Error> {
        let beside = inbox.join(MARKET_FILE);
        let market_file = match &settings.market_file {
            Some(named) => named.clone(),
            None if disk::inspect(&beside)?.is_some() => beside,
            None => settings.folders_market()?.unwrap_or(beside),
        };
        let labels_file = settings.labels_file.clone().unwrap_or_else(|| settings.output.join(LABELS_FILE));
        let (market, labels) = (WatchedFile::open(market_file)?, WatchedFile::open(labels_file)?);
        let mut assessor = settings.or_folders_labels()?.assessor()?;
        assessor.load_market(&market.path)?;
        Ok(Self {
            market,
            labels,
            are_labels_named: settings.labels_file.is_some(),
            are_labels_the_folders: settings.labels_file.is_none() || settings.has_folders_labels(),
            assessor,
            language: settings.language,
            digests: Mutex::default(),
        })
    }

    pub fn market_file(&self) -> &Path {
        &self.market.path
    }

    /// Whether the rates and words in force are known to be the latest that can be used. If not, nothing may be filed.
    pub fn refresh(&mut self, now: Instant, log: &mut Log) -> bool {
        let (assessor, read_before) = (&mut self.assessor, (self.market.read, self.labels.read));
        let has_words = self.labels.refresh(Troubled::Labels, now, log, |path, is_there| {
            if is_there || self.are_labels_named {
                return assessor.load_labels(path);
            }
            *assessor = assessor.with_labels_of(&Assessor::new());
            Ok(())
        });
        let has_rates = self.market.refresh(Troubled::Market, now, log, |path, _| assessor.load_market(path));
        if read_before != (self.market.read, self.labels.read) {
            self.digests = Mutex::default();
        }
        has_words && has_rates
    }

    /// The desk may have corrected one of the files since the workbooks were read.
    pub fn are_as_read(&self) -> Result<bool, disk::Error> {
        Ok(self.market.stamp()? == self.market.read && self.labels.stamp()? == self.labels.read)
    }

    fn digest_for(&self, date: Option<NaiveDate>) -> String {
        let Assessor { market, rules_file, labels_file, method, default_date, .. } = &self.assessor;
        let files = [rules_file, labels_file].map(|file| file.as_ref().map(|file| &file.sha256));
        let days = date.map(|date| {
            let days_back = Days::new(days_back(&self.assessor, date).unwrap_or(u64::MAX));
            date.checked_sub_days(days_back).unwrap_or(NaiveDate::MIN)..=date
        });
        let rows = market.iter().flat_map(|market| market.rows.values());
        let rows: Vec<_> =
            rows.filter(|row| days.as_ref().is_some_and(|days| days.contains(&row.date))).collect();
        let settings = (PROGRAM, files, rows, method, default_date, self.language);
        digest::sha256(format!("{settings:?}").as_bytes())
    }
}

impl InboxSettings for WatchedSettings {
    fn assessor(&self) -> &Assessor {
        &self.assessor
    }

    fn language(&self) -> Language {
        self.language
    }

    fn has_folders_labels(&self) -> bool {
        self.are_labels_the_folders && self.assessor.labels_file.is_some()
    }

    fn digest(&self, date: Option<NaiveDate>) -> String {
        let mut digests = self.digests.lock().unwrap_or_else(PoisonError::into_inner);
        digests.entry(date).or_insert_with(|| self.digest_for(date)).clone()
    }
}
