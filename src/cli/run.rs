//! `run` and `check`.

use std::path::PathBuf;

use anyhow::{Result, bail};
use indicatif::ProgressBar;
use rayon::prelude::*;

use super::Outcome;
use super::arguments::Options;
use super::inputs::{Input, batches, gather};
use super::terminal::{self, complain, finding_line, print, print_json, shown};
use crate::assessment::Assessment;
use crate::language::phrase::column;
use crate::language::{Language, phrase, shortened};
use crate::model::Severity;
use crate::register::Register;
use crate::register::filing::{Arrival, Filed, Policy};
use crate::report::{self, json};

fn assess_all(batch: &[Input], progress: &ProgressBar) -> Vec<Assessment> {
    batch.par_iter().map(|input| input.assessor.assess(&input.path)).inspect(|_| progress.inc(1)).collect()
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

pub(super) fn check(paths: &[PathBuf], options: &Options) -> Result<Outcome> {
    let (language, (inputs, mut outcome)) = (options.language(), gather(paths, options)?);
    let progress = terminal::progress(inputs.len());
    let (mut rejected, mut errors, mut warnings) = (0, 0, 0);
    for batch in batches(&inputs) {
        for assessment in assess_all(batch, &progress) {
            outcome = outcome.max(outcome_of(&assessment));
            rejected += usize::from(!assessment.is_accepted());
            (errors, warnings) =
                (errors + assessment.count(Severity::Error), warnings + assessment.count(Severity::Warning));
            progress.suspend(|| match options.json {
                true => print_json(&json::verdict(&assessment, language)),
                false => finding_lines(&assessment, Severity::Note, language)
                    .map_or(Ok(()), |lines| print(&(lines + "\n"))),
            })?;
        }
    }
    progress.finish_and_clear();
    let [files, rejected, errors, warnings] =
        &[inputs.len(), rejected, errors, warnings].map(|count| count.to_string());
    let verdict = match outcome {
        Outcome::Done => language.fill(phrase::terminal::VerdictAccepted { files, warnings }),
        Outcome::Rejected => {
            language.fill(phrase::terminal::VerdictRejected { files, rejected, errors, warnings })
        }
        Outcome::Failed => language.fill(phrase::terminal::VerdictFailed { files, rejected }),
    };
    if options.json {
        terminal::tell(&verdict)
    } else {
        print(&verdict)?
    }
    Ok(outcome)
}

pub(super) fn run(paths: &[PathBuf], options: &Options) -> Result<Outcome> {
    let (language, (mut inputs, mut outcome)) = (options.language(), gather(paths, options)?);
    if let Some(input) = inputs.iter().find(|input| input.assessor.market_file.is_none()) {
        bail!(
            "there is no market data for {}. Put market.csv beside it, or give --market FILE.csv",
            input.path.display()
        );
    }
    // Across batches, too, the file that was written last must be the one that ends up current.
    if batches(&inputs).nth(1).is_some() {
        inputs.sort_by_key(|input| input.modified);
    }
    let progress = terminal::progress(2 * inputs.len());
    let mut summary = Summary::new(language);
    for batch in batches(&inputs) {
        let arrive = |(assessment, input): (Assessment, &Input)| Arrival {
            assessment,
            modified: input.modified,
            folder_number: None,
        };
        let mut arrivals: Vec<Arrival> =
            assess_all(batch, &progress).into_iter().zip(batch).map(arrive).collect();
        // The lock is let go between batches, so that a watcher is not kept waiting.
        let filed = Register::open(&options.out)?.file(
            &mut arrivals,
            Policy { language, is_watched: false },
            &|| progress.inc(1),
        );
        for (Arrival { assessment, .. }, filed) in arrivals.iter().zip(filed) {
            outcome = outcome.max(if filed.is_ok() { outcome_of(assessment) } else { Outcome::Failed });
            match filed {
                Err(error) => {
                    progress.suspend(|| complain(&format!("{}: {error:#}", shown(&assessment.source.path))))
                }
                Ok(_) if options.json => {
                    progress.suspend(|| print_json(&json::submission(assessment, language)))?
                }
                Ok(filed) => summary.add(assessment, filed),
            }
        }
    }
    let register = Register::open(&options.out)?;
    let problems = register.write_index(language);
    progress.finish_and_clear();
    if !options.json {
        summary.print(register.index_path())?;
    }
    for problem in problems {
        complain(&problem);
        outcome = Outcome::Failed;
    }
    Ok(outcome)
}

/// The short table that `run` ends with.
struct Summary {
    language: Language,
    findings: Vec<String>,
    rows: Vec<Vec<String>>,
    pages: Vec<PathBuf>,
    has_gaps: bool,
}

impl Summary {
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

    fn add(&mut self, assessment: &Assessment, filed: Filed) {
        let (language, snapshot) = (self.language, assessment.snapshot());
        let has_gaps = assessment
            .figures
            .as_ref()
            .is_some_and(|figures| figures.add_on.total().is_some() && !figures.add_on.lacking().is_empty());
        let or_dash = |text: Option<String>| text.unwrap_or_else(|| "–".to_owned());
        let total = or_dash(snapshot.amounts.total().map(|total| language.number(total / 1e6, 1)));
        self.rows.push(vec![
            shortened(&assessment.institution_name(), 40),
            or_dash(assessment.date().map(|date| date.to_string())),
            status(assessment, &filed, language),
            total + if has_gaps { "*" } else { "\u{a0}" },
            or_dash(snapshot.share_of_rea().map(|share| language.percent(share, 2))),
            assessment.count(Severity::Warning).to_string(),
        ]);
        self.has_gaps |= has_gaps;
        self.findings.extend(finding_lines(assessment, Severity::Warning, language));
        self.pages.push(filed.version.folder.join(report::SUMMARY));
    }

    fn print(&self, index: PathBuf) -> Result<()> {
        let page = match &self.pages[..] {
            [] => return Ok(()),
            [only] => only,
            _ => &index,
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

/// Accepted or rejected, and what that did to the record if it was not simply added.
pub(super) fn status(assessment: &Assessment, filed: &Filed, language: Language) -> String {
    let verdict = language.text(if assessment.is_accepted() {
        phrase::status::ACCEPTED
    } else {
        phrase::status::REJECTED
    });
    let number = filed.version.record.version;
    let effect = match (filed.is_current, filed.is_new) {
        (false, _) if assessment.is_accepted() => language.text(phrase::terminal::SUPERSEDED).to_owned(),
        (_, false) => language.text(phrase::terminal::UNCHANGED).to_owned(),
        (_, true) if number > 1 => {
            language.fill(phrase::terminal::NewVersion { number: &number.to_string() })
        }
        (_, true) => return verdict.to_owned(),
    };
    format!("{verdict}, {effect}")
}
