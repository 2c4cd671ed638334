//! `watch`: assesses what is dropped into an inbox, until it is stopped.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use rayon::prelude::*;

use super::arguments::Options;
use super::inputs::{batch_length, is_same_file};
use super::terminal::{print, print_json, shown, tell};
use crate::assessor::{Assessor, SettingsFile};
use crate::language::{Language, phrase, printable};
use crate::model::Severity;
use crate::register::Register;
use crate::register::filing::{Arrival, Filed, Policy};
use crate::register::inbox::{Inbox, QUIET, Ready, Stamp};
use crate::register::scan::MARKET_FILE;
use crate::report::{self, json};

const POLL: Duration = Duration::from_millis(250);

/// After a fault that is not the file's, such as a full disk.
const RETRY: Duration = Duration::from_secs(3);

/// A backlog is taken this many files at a time, so that a stop or a new file is soon noticed.
const MOST_AT_ONCE: usize = 32;

pub(super) fn watch(folder: &Path, options: &Options) -> Result<()> {
    let (stop, stopped) = mpsc::channel();
    ctrlc::set_handler(move || _ = stop.send(())).context("cannot listen for Ctrl-C")?;
    let inbox = Inbox::open(folder, &options.out)?;
    let market =
        MarketWatch::open(options.market.clone().unwrap_or_else(|| folder.join(MARKET_FILE)), options)?;
    let mut watcher = Watcher {
        options,
        language: options.language(),
        inbox,
        market,
        told: HashSet::new(),
        index_due: Some(Instant::now()),
    };
    watcher.log(
        watcher.language.fill(phrase::terminal::Watching { path: &shown(folder), out: &shown(&options.out) }),
    );
    let mut pause = Duration::ZERO;
    while stopped.recv_timeout(pause).is_err() {
        pause = if watcher.poll() { Duration::ZERO } else { POLL };
    }
    watcher.log(watcher.language.text(phrase::terminal::STOPPED).to_owned());
    Ok(())
}

/// The market file, read again whenever it has changed and come to rest.
struct MarketWatch {
    path: PathBuf,
    assessor: Assessor,
    loaded: Option<Stamp>,
    changing: Option<(Option<Stamp>, Instant)>,
}

impl MarketWatch {
    fn open(path: PathBuf, options: &Options) -> Result<Self> {
        let loaded = Stamp::of(&path);
        Ok(Self { assessor: options.assessor()?.with_market(&path)?, path, loaded, changing: None })
    }

    /// Tells of a reload. A file that cannot be used leaves the last good one in force.
    fn refresh(&mut self) -> Option<Result<()>> {
        let stamp = Stamp::of(&self.path);
        self.changing = (stamp != self.loaded)
            .then(|| self.changing.filter(|(seen, _)| *seen == stamp).unwrap_or((stamp, Instant::now())));
        self.changing.take_if(|(_, since)| since.elapsed() >= QUIET)?;
        self.loaded = stamp;
        Some(self.assessor.clone().with_market(&self.path).map(|assessor| self.assessor = assessor))
    }

    /// A digest of everything but the workbook that a receipt depends on.
    fn settings(&self, language: Language) -> String {
        let Assessor { market_file, rules_file, labels_file, method, default_date, .. } = &self.assessor;
        let digests = [market_file, rules_file, labels_file]
            .map(|file| file.as_ref().map(|SettingsFile { sha256, .. }| sha256));
        crate::files::sha256(
            format!("{} {digests:?} {method:?} {default_date:?} {language:?}", crate::PROGRAM).as_bytes(),
        )
    }
}

struct Watcher<'a> {
    options: &'a Options,
    language: Language,
    inbox: Inbox,
    market: MarketWatch,
    /// Lines about lasting conditions, which are logged once.
    told: HashSet<String>,
    index_due: Option<Instant>,
}

impl Watcher<'_> {
    fn log(&self, line: String) {
        let line = format!("{} {}", chrono::Local::now().format("%Y-%m-%d %H:%M:%S"), printable(&line));
        // A log that cannot be written must not stop the receipts.
        if self.options.json { tell(&line) } else { _ = print(&line) }
    }

    fn log_once(&mut self, line: String) {
        if self.told.insert(line.clone()) {
            self.log(line);
        }
    }

    fn log_fault(&mut self, error: &str) {
        self.log_once(self.language.fill(phrase::terminal::Fault { error }));
    }

    /// Returns whether more files are ready at once.
    fn poll(&mut self) -> bool {
        match self.market.refresh() {
            Some(Ok(())) => self
                .log(self.language.fill(phrase::terminal::MarketChanged { path: &shown(&self.market.path) })),
            Some(Err(error)) => {
                self.log(self.language.fill(phrase::terminal::MarketKept { error: &format!("{error:#}") }))
            }
            None => {}
        }
        let scan = self.inbox.scan();
        scan.unreadable.iter().for_each(|problem| self.log_fault(problem));
        for (path, why) in &scan.passed_over {
            if !is_same_file(path, &self.market.path) {
                self.log_once(self.language.fill(phrase::terminal::PassedOver {
                    path: &shown(self.inbox.relative(path)),
                    why: self.language.text(*why),
                }));
            }
        }
        let settings = self.market.settings(self.language);
        let mut ready = self.inbox.ready(&scan.workbooks, &settings);
        let length = batch_length(ready.iter().map(|file| file.stamp.size)).min(MOST_AT_ONCE);
        let has_more = ready.len() > length;
        ready.truncate(length);
        if !ready.is_empty() || self.index_due.is_some_and(|due| due <= Instant::now()) {
            let paths: Vec<PathBuf> = ready.iter().map(|file| file.path.clone()).collect();
            if let Err(error) = self.take_in(ready, &settings) {
                self.log_fault(&format!("{error:#}"));
                paths.iter().for_each(|path| self.inbox.postpone(path, RETRY));
                self.index_due = Some(Instant::now() + RETRY);
            }
        }
        has_more
    }

    fn take_in(&mut self, ready: Vec<Ready>, settings: &str) -> Result<()> {
        let assessed = ready
            .into_par_iter()
            .filter_map(|file| Some((self.inbox.assess(&file, &self.market.assessor)?, file)));
        let mut assessed: Vec<(Arrival, Ready)> = assessed.collect();
        assessed.retain(|(arrival, file)| {
            let waits = self.inbox.waits_longer_for(&arrival.assessment);
            if waits {
                self.log(
                    self.language
                        .fill(phrase::terminal::Waiting { path: &shown(self.inbox.relative(&file.path)) }),
                );
            }
            !waits
        });
        let (mut arrivals, files): (Vec<Arrival>, Vec<Ready>) = assessed.into_iter().unzip();
        let register = Register::open(&self.options.out)?;
        let filed =
            register.file(&mut arrivals, Policy { language: self.language, is_watched: true }, &|| {});
        // The index comes before the receipts, so that whoever sees a receipt finds the result in it.
        let problems = register.write_index(self.language);
        self.index_due = (!problems.is_empty()).then(|| Instant::now() + RETRY);
        problems.iter().for_each(|problem| self.log_fault(problem));
        for ((arrival, file), filed) in arrivals.iter().zip(&files).zip(filed) {
            let acknowledged = filed.and_then(|filed| {
                self.inbox
                    .acknowledge(file, &arrival.assessment, &filed, settings, self.language)
                    .map(|()| filed)
            });
            match acknowledged {
                Ok(filed) => self.log_filed(arrival, &filed),
                Err(error) => {
                    self.log_fault(&format!("{}: {error:#}", shown(self.inbox.relative(&file.path))));
                    self.inbox.postpone(&file.path, RETRY);
                }
            }
        }
        self.inbox.save(&register)
    }

    fn log_filed(&self, Arrival { assessment, .. }: &Arrival, filed: &Filed) {
        self.log(self.language.fill(phrase::terminal::Filed {
            path: &shown(self.inbox.relative(&assessment.source.path)),
            status: &super::run::status(assessment, filed, self.language),
            errors: &assessment.count(Severity::Error).to_string(),
            warnings: &assessment.count(Severity::Warning).to_string(),
            page: &shown(&filed.version.folder.join(report::SUMMARY)),
        }));
        if self.options.json && filed.is_new {
            _ = print_json(&json::submission(assessment, self.language));
        }
    }
}
