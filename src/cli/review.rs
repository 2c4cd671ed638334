//! `institutions`, `status`, `note` and `impact`.

use std::path::Path;

use anyhow::Result;
use chrono::NaiveDate;
use serde_json::json;

use super::arguments::{Note, Options};
use super::outcome::{self, Outcome};
use super::progress::Progress;
use super::terminal::{self, complain, finding_line, print, print_json, shown, tell};
use crate::journal::Queue;
use crate::language::{Language, phrase};
use crate::model::{Findings, Localised, RosterRow};
use crate::report::{self, acts, index, json};
use crate::workflow::institutions::{self, Entered};
use crate::workflow::note::{self, Noted};
use crate::workflow::{impact, record};

const INDEX_IS_OLD: &str = "it is entered, but the index is not up to date: ";

/// The words go to standard error if the JSON has standard output.
fn answer(words: &str, fields: serde_json::Value, options: &Options) -> Result<()> {
    if options.json {
        tell(words);
        print_json(&fields)
    } else {
        print(words)
    }
}

fn tell_findings(findings: &Findings, language: Language) {
    findings.sorted().iter().for_each(|finding| tell(&finding_line(finding, language)));
}

pub(super) fn institutions(file: &Path, by: Option<&str>, options: &Options) -> Result<Outcome> {
    let language = options.language();
    let Entered { changes, findings, head, index } =
        institutions::enter(file, by, &options.settings(), &Progress::without_bar(language))?;
    let mut lines: Vec<String> = changes.sentences().iter().map(|sentence| sentence.text(language)).collect();
    lines.push(acts::head(&head, language));
    let identity = |row: &RosterRow| json!({"id": row.institution, "name": row.name, "level": row.level});
    let fields = json!({
        "reporters": changes.count,
        "added": changes.added.iter().map(identity).collect::<Vec<_>>(),
        "removed": changes.removed.iter().map(identity).collect::<Vec<_>>(),
        "changed": changes.changed.iter().map(|(_, new)| identity(new)).collect::<Vec<_>>(),
    });
    answer(
        &lines.join("\n"),
        json::entered(json::with_findings(fields, &findings, language), &head),
        options,
    )?;
    tell_findings(&findings, language);
    Ok(outcome::of_index(&index, INDEX_IS_OLD, language))
}

pub(super) fn status(date: Option<NaiveDate>, handler: Option<&str>, options: &Options) -> Result<()> {
    let language = options.language();
    record::browse_filed(&options.settings(), &Progress::without_bar(language), |index| {
        index.problems.iter().for_each(|problem| complain(&problem.text(language)));
        let queue = Queue::of(&index.reviews, date).of_handler(handler);
        if options.json {
            return print_json(&index::status_json(&queue));
        }
        let rows = index::status_rows(index, &queue, language);
        print(&format!(
            "{}\n\n{}",
            terminal::table(&rows, usize::MAX),
            index::counts_in_words(&queue, language)
        ))
    })?
}

pub(super) fn note(arguments: Note, options: &Options) -> Result<Outcome> {
    let (language, Note { number, reporting_date, text, reviewed, level, by }) =
        (options.language(), arguments);
    let request = note::Request {
        institution: number,
        date: reporting_date,
        text,
        is_review: reviewed,
        level,
        version_seen: None,
        by,
    };
    let Noted { note, head, index } =
        note::note(&request, &options.settings(), &Progress::without_bar(language))?;
    let words = format!("{}\n{}", language.text(phrase::note::ADDED), acts::head(&head, language));
    answer(&words, json::entered(json!(note), &head), options)?;
    Ok(outcome::of_index(&index, INDEX_IS_OLD, language))
}

pub(super) fn impact(date: NaiveDate, folder: Option<&Path>, options: &Options) -> Result<()> {
    let (language, settings) = (options.language(), options.settings());
    let result = impact::impact(date, &settings, &Progress::without_bar(language))?;
    let page = folder.map(|folder| impact::write_report(&result, folder, &settings)).transpose()?;
    if options.json {
        print_json(&json::with_findings(report::impact::json(&result), &result.findings, language))?;
    } else {
        let tables = report::impact::rows(&result, language).map(|rows| terminal::table(&rows, 1));
        print(&format!("{}\n{}", language.text(phrase::column::MILLION_KRONOR), tables.join("\n\n")))?;
    }
    tell_findings(&result.findings, language);
    page.iter().for_each(|page| tell(&language.fill(phrase::terminal::Open { path: &shown(page) })));
    Ok(())
}
