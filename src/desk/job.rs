//! Filing that goes on by itself, so that its page can show how far it has come.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use super::refusal::words_for;
use super::uploads::UnderWay;
use crate::language::file_name;
use crate::language::phrase::{filing, terminal};
use crate::model::{Code, Words};
use crate::register::{IndexUpdate, Observer, Outcome};
use crate::report::acts::sentence;
use crate::report::desk::filing::{BatchSummary, FiledFile};
use crate::workflow::inputs::WorkbookFiles;
use crate::workflow::run::{self, Filing};
use crate::workflow::{Error, Settings};

#[derive(Default)]
pub(super) struct Job {
    workbooks: AtomicUsize,
    steps: AtomicUsize,
    summary: OnceLock<BatchSummary>,
}

impl Observer for Job {
    fn step(&self) {
        self.steps.fetch_add(1, Ordering::Relaxed);
    }
}

impl Job {
    /// It begins when `earlier` has ended, so that batches count in the order that they were dropped.
    pub fn start(
        earlier: Option<Arc<Self>>,
        settings: Settings,
        drop: Option<UnderWay>,
        choose: impl FnOnce(&Settings, &dyn Observer) -> Result<WorkbookFiles, Error> + Send + 'static,
        afterwards: impl FnOnce(&Settings) -> Result<(), Error> + Send + 'static,
    ) -> Arc<Self> {
        let job = Arc::new(Self::default());
        let own = job.clone();
        std::thread::spawn(move || {
            if let Some(earlier) = earlier {
                earlier.summary.wait();
            }
            let mut summary = BatchSummary::default();
            let work = || {
                own.file(choose(&settings, &*own)?, &settings, &mut summary)
                    .and_then(|()| afterwards(&settings))
            };
            let panicked = |_| Err(Error::Internal(anyhow::anyhow!("internal fault")));
            let error = catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(panicked).err();
            summary.problems.extend(error.as_ref().map(words_for));
            drop.into_iter().for_each(UnderWay::end);
            _ = own.summary.set(summary);
        });
        job
    }

    /// How many steps are taken, and how many workbooks there are.
    pub fn progress(&self) -> (usize, usize) {
        (self.steps.load(Ordering::Relaxed), self.workbooks.load(Ordering::Relaxed))
    }

    /// `None` if it has not ended within that time.
    pub fn summary_within(&self, time: Duration) -> Option<&BatchSummary> {
        let start = Instant::now();
        while self.summary.get().is_none() && start.elapsed() < time {
            std::thread::sleep(Duration::from_millis(20));
        }
        self.summary.get()
    }

    fn file(
        &self,
        mut inputs: WorkbookFiles,
        settings: &Settings,
        summary: &mut BatchSummary,
    ) -> Result<(), Error> {
        summary.not_filed.extend(inputs.passed_over.iter().map(|(path, why)| {
            (
                file_name(path),
                if *why == terminal::IS_A_RETURN { filing::A_RETURN } else { filing::NO_WORKBOOK }.into(),
            )
        }));
        summary.problems.extend(inputs.problems.drain(..).map(|error| words_for(&error)));
        if inputs.workbooks.is_empty() {
            return Ok(());
        }
        self.workbooks.store(inputs.workbooks.len(), Ordering::Relaxed);
        let update = run::run(inputs, settings, self, |assessment, filing| {
            match filing {
                Filing::Filed(filed) if filed.outcome == Outcome::Withdrawn => {
                    let version = &filed.kept.version.record.version.to_string();
                    summary
                        .not_filed
                        .push((assessment.file_name(), Words::saying(filing::Withdrawn { version })));
                }
                Filing::Filed(filed) | Filing::NoLongerWaiting(filed) => summary.filed.push(FiledFile {
                    file: assessment.file_name(),
                    version: filed.kept.version.key(),
                    is_new: filed.outcome == Outcome::NewVersion,
                    has_rival: assessment.findings.has(Code::TwoFiles),
                }),
                Filing::Unread => {
                    let reason = Words::of(|language| {
                        assessment
                            .findings()
                            .iter()
                            .map(|it| it.message(language))
                            .collect::<Vec<_>>()
                            .join(" ")
                    });
                    summary.not_filed.push((assessment.file_name(), reason));
                }
                Filing::Failed(error) => {
                    summary.not_filed.push((
                        assessment.file_name(),
                        Words::of(|language| sentence(&error.worded(language))),
                    ));
                }
            }
            Ok::<_, Error>(())
        })?;
        summary.problems.extend(problems_in(&update));
        Ok(())
    }
}

pub(super) fn problems_in(update: &IndexUpdate) -> Vec<Words> {
    let problems =
        update.problems.iter().map(|problem| Words::of(|language| sentence(&problem.worded(language))));
    let old_overview = update.overview_is_old.iter().map(|error| {
        Words::of(|language| {
            sentence(&language.fill(terminal::OverviewIsOld { error: &error.worded(language) }))
        })
    });
    problems.chain(old_overview).collect()
}
