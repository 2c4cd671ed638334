//! The watcher's market file, read again whenever it has changed and come to rest.

use std::path::PathBuf;
use std::time::Instant;

use super::events::{Event, Log, Troubled};
use super::queue::{QUIET, RETRY};
use crate::assessor::Assessor;
use crate::language::Language;
use crate::register::inbox::Stamp;
use crate::settings_file::Problem;
use crate::workflow::Error;
use crate::{PROGRAM, digest, disk};

pub(super) struct MarketWatch {
    pub path: PathBuf,
    pub assessor: Assessor,
    /// The state that was last read, well or badly. `None` is an absent file.
    read: Option<Stamp>,
    /// A newer state, and when to read it.
    change: Option<(Option<Stamp>, Instant)>,
}

impl MarketWatch {
    pub fn open(path: PathBuf, mut assessor: Assessor) -> Result<Self, Error> {
        let read = disk::inspect(&path)?.map(Stamp::of);
        assessor.load_market(&path)?;
        Ok(Self { path, assessor, read, change: None })
    }

    /// Whether the rates in force are known to be the file's latest that can be used. If not, nothing may be filed.
    pub fn refresh(&mut self, now: Instant, log: &mut Log) -> bool {
        let stamp = match disk::inspect(&self.path) {
            Ok(facts) => facts.map(Stamp::of),
            Err(error) => {
                log.set_faults(Troubled::Market, [error.to_string()]);
                return false;
            }
        };
        if stamp == self.read {
            self.change = None;
            log.set_faults(Troubled::Market, []);
            return true;
        }
        let due = match self.change {
            Some((seen, due)) if seen == stamp => due,
            _ => now + QUIET,
        };
        self.change = Some((stamp, due));
        if now < due {
            return false;
        }
        match self.assessor.load_market(&self.path) {
            Ok(()) => log.tell(Event::MarketChanged(self.path.clone())),
            Err(error) if stamp.is_some() && matches!(error.problem, Problem::Unreadable(_)) => {
                log.set_faults(Troubled::Market, [error.to_string()]);
                self.change = Some((stamp, now + RETRY));
                return false;
            }
            Err(error) => log.tell(Event::MarketKept(error.to_string())),
        }
        log.set_faults(Troubled::Market, []);
        self.read = stamp;
        self.change = None;
        true
    }

    /// A digest of everything but the workbook that a receipt depends on.
    pub fn settings_digest(&self, language: Language) -> String {
        let Assessor { market_file, rules_file, labels_file, method, default_date, .. } = &self.assessor;
        let digests =
            [market_file, rules_file, labels_file].map(|file| file.as_ref().map(|file| &file.sha256));
        digest::sha256(format!("{PROGRAM} {digests:?} {method:?} {default_date:?} {language:?}").as_bytes())
    }
}
