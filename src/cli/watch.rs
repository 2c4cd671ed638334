//! `watch`: polls an inbox until it is stopped, and logs what happens.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use super::arguments::Options;
use super::run::{no_longer_waiting, status};
use super::terminal::{print, print_json, shown, tell};
use crate::language::phrase::terminal;
use crate::language::{Language, printable};
use crate::model::Severity;
use crate::register::{self, Observer};
use crate::report::{self, json};
use crate::workflow::Error;
use crate::workflow::watch::{Event, Watcher};

pub(super) fn watch(folder: &Path, options: &Options) -> Result<()> {
    let language = options.language();
    let console = Console { language, is_json: options.json, stopped: listen_for_stop()? };
    match Watcher::open(folder, &options.settings(), &console) {
        Ok(mut watcher) => {
            console
                .log(&language.fill(terminal::Watching { path: &shown(folder), out: &shown(&options.out) }));
            while !console.is_stopped() {
                let (events, pause) = watcher.poll(Instant::now(), &console);
                events.iter().for_each(|event| console.show(event));
                console.pause(pause);
            }
        }
        Err(Error::Register(register::Error::Stopped)) => {}
        Err(error) => return Err(error.into()),
    }
    console.log(language.text(terminal::STOPPED));
    Ok(())
}

/// The flag is set, and this thread woken, on Ctrl-C or SIGTERM.
fn listen_for_stop() -> Result<Arc<AtomicBool>> {
    let stopped = Arc::new(AtomicBool::new(false));
    let flag = stopped.clone();
    let this_thread = std::thread::current();
    let stop = move || {
        flag.store(true, Ordering::Relaxed);
        this_thread.unpark();
    };
    ctrlc::set_handler(stop).context("cannot listen for Ctrl-C")?;
    Ok(stopped)
}

struct Console {
    language: Language,
    is_json: bool,
    stopped: Arc<AtomicBool>,
}

impl Observer for Console {
    fn lock_is_busy(&self, output: &Path) {
        self.log(&self.language.fill(terminal::LockIsBusy { path: &shown(output) }));
    }

    fn is_stopped(&self) -> bool {
        self.stopped.load(Ordering::Relaxed)
    }
}

impl Console {
    fn pause(&self, pause: Duration) {
        if !self.is_stopped() {
            std::thread::park_timeout(pause);
        }
    }

    fn log(&self, line: &str) {
        let line = format!("{} {}", chrono::Local::now().format("%Y-%m-%d %H:%M:%S"), printable(line));
        // A log that cannot be written must not stop the receipts.
        if self.is_json { tell(&line) } else { _ = print(&line) }
    }

    fn show(&self, event: &Event) {
        let language = self.language;
        self.log(&match event {
            Event::MarketChanged(path) => language.fill(terminal::MarketChanged { path: &shown(path) }),
            Event::MarketKept(error) => language.fill(terminal::MarketKept { error }),
            Event::LabelsChanged(path) => language.fill(terminal::LabelsChanged { path: &shown(path) }),
            Event::LabelsKept(error) => language.fill(terminal::LabelsKept { error }),
            Event::NoLongerWaiting(file, filed) => no_longer_waiting(file, filed, language),
            Event::PassedOver(path, why) => {
                language.fill(terminal::PassedOver { path: &shown(path), why: language.text(*why) })
            }
            Event::SeemsHalfCopied(path) => language.fill(terminal::Waiting { path: &shown(path) }),
            Event::Unfinished(path) => language.fill(terminal::Unfinished { path: &shown(path) }),
            Event::KeptOut(path, why) => language.fill(terminal::KeptOut { path: &shown(path), why }),
            Event::Fault(error) => language.fill(terminal::Fault { error }),
            Event::Recovered => language.text(terminal::RECOVERED).to_owned(),
            Event::Filed(path, result) => {
                let (assessment, filed) = &**result;
                if self.is_json && filed.outcome == register::Outcome::NewVersion {
                    _ = print_json(&json::submission(assessment, language));
                }
                language.fill(terminal::Filed {
                    path: &shown(path),
                    status: &status(assessment, Some(filed), language),
                    errors: &assessment.count(Severity::Error).to_string(),
                    warnings: &assessment.count(Severity::Warning).to_string(),
                    page: &shown(&filed.kept.folder.join(report::SUMMARY)),
                })
            }
        });
    }
}
