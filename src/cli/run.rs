//! `run` and `check`.

use std::path::{Path, PathBuf};

use anyhow::Result;

use super::arguments::{Check, Options};
use super::estimate;
use super::outcome::{self, Outcome};
use super::progress::Progress;
use super::terminal::{self, complain, finding_line, print, print_json, shown, tell};
use crate::assessment::Assessment;
use crate::language::phrase::column;
use crate::language::{Language, phrase, shortened};
use crate::model::Severity;
use crate::register::{self, Filed};
use crate::report::{self, json};
use crate::workflow::check;
use crate::workflow::inputs::{self, WorkbookFiles};
use crate::workflow::run::{self, Filing};

/// The outcome is a failure if a path could not be read.
fn tell_of(inputs: WorkbookFiles, language: Language) -> (WorkbookFiles, Outcome) {
    for problem in &inputs.problems {
        complain(&problem.to_string());
    }
    for (path, why) in &inputs.passed_over {
        tell(&language.fill(phrase::terminal::PassedOver { path: &shown(path), why: language.text(*why) }));
    }
    let outcome = if inputs.problems.is_empty() { Outcome::Done } else { Outcome::Failed };
    (inputs, outcome)
}

fn outcome_of(assessment: &Assessment) -> Outcome {
    if assessment.is_accepted() { Outcome::Done } else { Outcome::Rejected }
}

/// The file's name with its findings of at least that severity below it.
fn finding_lines(assessment: &Assessment, least: Severity, language: Language) -> Option<String> {
    let findings = assessment.findings();
    let lines: Vec<String> = findings
        .iter()
        .filter(|finding| finding.severity() <= least)
        .map(|finding| finding_line(finding, language))
        .collect();
    (!lines.is_empty()).then(|| format!("{}\n{}\n", shown(&assessment.source.path), lines.join("\n")))
}

pub(super) fn check(arguments: Check, options: &Options) -> Result<Outcome> {
    let language = options.language();
    let Check { paths, previous, with, report } = arguments;
    let request = check::Request { previous, with, report: report.map(|folder| (folder, language)) };
    let (inputs, mut outcome) = tell_of(inputs::gather(&paths, &options.settings())?, language);
    let progress = Progress::with_bar(inputs.workbooks.len(), language);
    let mut rejected = 0;
    let mut errors = 0;
    let mut warnings = 0;
    check::check(&inputs, &request, &progress, |assessment| {
        let assessment = &assessment;
        outcome = outcome.max(outcome_of(assessment));
        rejected += usize::from(!assessment.is_accepted());
        errors += assessment.count(Severity::Error);
        warnings += assessment.count(Severity::Warning);
        progress.printing(|| {
            if options.json {
                return print_json(&json::submission(assessment, language));
            }
            let parts =
                [finding_lines(assessment, Severity::Note, language), estimate::text(assessment, language)];
            parts.into_iter().flatten().try_for_each(|lines| print(&(lines + "\n")))
        })
    })?;
    drop(progress);
    let [files, rejected, errors, warnings] =
        &[inputs.workbooks.len(), rejected, errors, warnings].map(|count| count.to_string());
    let verdict = match outcome {
        Outcome::Done => language.fill(phrase::terminal::VerdictAccepted { files, warnings }),
        Outcome::Rejected => {
            language.fill(phrase::terminal::VerdictRejected { files, rejected, errors, warnings })
        }
        Outcome::Failed => language.fill(phrase::terminal::VerdictFailed { files, rejected }),
    };
    if options.json {
        tell(&verdict)
    } else {
        print(&verdict)?
    }
    if let Some((folder, _)) = &request.report {
        tell(&language.fill(phrase::terminal::Open { path: &shown(&folder.join(report::SUMMARY)) }));
    }
    Ok(outcome)
}

pub(super) fn run(paths: &[PathBuf], options: &Options) -> Result<Outcome> {
    let language = options.language();
    let (inputs, mut outcome) = tell_of(inputs::gather_to_file(paths, &options.settings())?, language);
    let progress = Progress::with_bar(2 * inputs.workbooks.len(), language);
    let mut summary = RunTable::new(language);
    let index = run::run(inputs, &options.settings(), &progress, |assessment, filing| {
        let filed = match filing {
            Filing::Filed(filed) => Some(filed),
            Filing::NoLongerWaiting(filed) => {
                progress.printing(|| tell(&no_longer_waiting(&assessment.file_name(), &filed, language)));
                return Ok(());
            }
            Filing::Unread => None,
            Filing::Failed(error) => {
                outcome = Outcome::Failed;
                progress.printing(|| complain(&format!("{}: {error}", shown(&assessment.source.path))));
                return Ok(());
            }
        };
        outcome = outcome.max(outcome_of(assessment));
        if options.json {
            return progress.printing(|| print_json(&json::submission(assessment, language)));
        }
        summary.add(assessment, filed.as_deref());
        Ok(())
    })?;
    drop(progress);
    if !options.json {
        summary.print(&index.page)?;
    }
    Ok(outcome.max(outcome::of_index(&index, "", language)))
}

/// The short table that `run` ends with.
struct RunTable {
    language: Language,
    findings: Vec<String>,
    rows: Vec<Vec<String>>,
    pages: Vec<PathBuf>,
    has_gaps: bool,
}

impl RunTable {
    fn new(language: Language) -> Self {
        let headings = [
            column::INSTITUTION,
            column::DATE,
            column::STATUS,
            column::ADD_ON_MILLIONS,
            column::SHARE_OF_REA,
            column::WARNINGS,
        ];
        let rows = vec![headings.map(|key| language.text(key).to_owned()).into()];
        Self { language, findings: Vec::new(), rows, pages: Vec::new(), has_gaps: false }
    }

    fn add(&mut self, assessment: &Assessment, filed: Option<&Filed>) {
        let language = self.language;
        let snapshot = assessment.snapshot();
        let has_gaps = assessment
            .figures
            .as_ref()
            .is_some_and(|figures| figures.add_on.total().is_some() && !figures.add_on.lacking().is_empty());
        let or_dash = |text: Option<String>| text.unwrap_or_else(|| "–".to_owned());
        let total = or_dash(snapshot.amounts.total().map(|total| language.number(total / 1e6, 1)));
        self.rows.push(vec![
            shortened(&assessment.institution_name(), 40),
            or_dash(assessment.date().map(|date| date.to_string())),
            status(assessment, filed, language),
            total + if has_gaps { "*" } else { "\u{a0}" },
            or_dash(snapshot.share_of_rea().map(|share| language.percent(share, 2))),
            assessment.count(Severity::Warning).to_string(),
        ]);
        self.has_gaps |= has_gaps;
        self.findings.extend(finding_lines(assessment, Severity::Warning, language));
        self.pages.extend(filed.map(|filed| filed.kept.folder.join(report::SUMMARY)));
    }

    fn print(&self, index: &Path) -> Result<()> {
        let page = match &self.pages[..] {
            [] if self.findings.is_empty() => return Ok(()),
            [only] => only,
            _ => index,
        };
        let footnote = self.has_gaps.then(|| self.language.text(phrase::terminal::HAS_GAPS).to_owned());
        let ending = [String::new(), self.language.fill(phrase::terminal::Open { path: &shown(page) })];
        let lines = self
            .findings
            .iter()
            .cloned()
            .chain([terminal::table(&self.rows, 3)])
            .chain(footnote)
            .chain(ending);
        print(&lines.collect::<Vec<_>>().join("\n"))
    }
}

pub(super) fn no_longer_waiting(file: &str, filed: &Filed, language: Language) -> String {
    language.fill(phrase::terminal::NoLongerWaiting {
        file,
        page: &shown(&filed.kept.folder.join(report::SUMMARY)),
    })
}

/// Accepted or rejected, and what that did to the record if it was not simply added.
pub(super) fn status(assessment: &Assessment, filed: Option<&Filed>, language: Language) -> String {
    let verdict = language.text(if assessment.is_accepted() {
        phrase::status::ACCEPTED
    } else if !assessment.awaited_rates().is_empty() {
        phrase::status::WAITING
    } else {
        phrase::status::REJECTED
    });
    let Some(filed) = filed else {
        return format!("{verdict}, {}", language.text(phrase::terminal::NOT_FILED));
    };
    let number = filed.kept.version.record.version;
    let effect = match (filed.is_current, filed.outcome == register::Outcome::NewVersion) {
        _ if filed.outcome == register::Outcome::Withdrawn => {
            language.text(phrase::terminal::WITHDRAWN).to_owned()
        }
        (false, _) if assessment.is_accepted() => language.text(phrase::terminal::SUPERSEDED).to_owned(),
        (_, false) => language.text(phrase::terminal::UNCHANGED).to_owned(),
        (_, true) if number > 1 => {
            let number = &number.to_string();
            match filed.kept.version.record.recalculates {
                Some(old) => language.fill(phrase::terminal::Recalculated { old: &old.to_string(), number }),
                None => language.fill(phrase::terminal::NewVersion { number }),
            }
        }
        (_, true) => return verdict.to_owned(),
    };
    format!("{verdict}, {effect}")
}
