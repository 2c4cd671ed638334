//! `fill`.

use std::path::Path;

use anyhow::Result;
use serde_json::Value;

use super::arguments::{Fill, Options};
use super::outcome::{Outcome, explained};
use super::progress::Progress;
use super::terminal::{self, complain, finding_line, print, print_json, shown, tell};
use crate::language::{Language, file_name, phrase};
use crate::model::{Currency, Reconciled, Severity, Term};
use crate::report::template::reconciliation::{CREDIT_HEADINGS, HEADINGS};
use crate::report::{self, credit_sheets, json};
use crate::rules::irrbb::OwnFigure;
use crate::workflow::fill::{self, Filled, OfReturn, Request};
use crate::workflow::starters::Existing;

pub(super) fn fill(existing: Existing, arguments: Fill, options: &Options) -> Result<Outcome> {
    let language = options.language();
    let request = Request {
        lists: arguments.lists,
        date: options.date,
        cover: arguments.cover,
        from: arguments.from,
        workbook: arguments.to,
        flows: arguments.flows,
        existing,
        workbook_language: options.lang.unwrap_or(Language::Swedish),
    };
    if request.is_for_many()? {
        return fill_each(&request, options);
    }
    let filled = fill::fill(&request, &options.settings(), &Progress::with_bar(request.steps(), language))?;
    let verdict = verdict(&filled, &request.workbook, language);
    if options.json {
        tell(&verdict);
        print_json(&as_json(&filled, language))?;
    } else {
        let table = match &filled.of_return {
            _ if filled.findings.has_errors() => None,
            Some((currency, figures)) => own_figures(*currency, figures, language),
            None if filled.reconciliation.is_empty() => None,
            None => Some(table(&filled.reconciliation, language) + "\n"),
        };
        let lines = table.into_iter().chain(credit_sheets(&filled, language)).chain(finding_lines(
            &filled,
            Severity::Note,
            language,
        ));
        print(&lines.chain([verdict]).collect::<Vec<_>>().join("\n"))?;
    }
    Ok(outcome_of(&filled))
}

/// Every return has the same notes, so only the errors and the warnings are printed.
fn fill_each(request: &Request, options: &Options) -> Result<Outcome> {
    let language = options.language();
    let results = fill::fill_each(request, &options.settings())?;
    let (mut outcome, returns, mut written) = (Outcome::Done, &results.len().to_string(), 0);
    for OfReturn { path, workbook, filled } in results {
        let filled = match filled {
            Ok(filled) => filled,
            Err(error) => {
                complain(&format!("{}: {}", shown(&path), explained(&error.into())));
                outcome = Outcome::Failed;
                continue;
            }
        };
        let workbook = workbook.filter(|_| !filled.findings.has_errors());
        outcome = outcome.max(outcome_of(&filled));
        written += usize::from(workbook.is_some());
        if options.json {
            let mut json = as_json(&filled, language);
            (json["file"], json["workbook"]) = (shown(&path).into(), workbook.as_deref().map(shown).into());
            print_json(&json)?;
        } else {
            let heading =
                format!("{}: {}", shown(&path), verdict(&filled, &workbook.unwrap_or_default(), language));
            let lines = [heading].into_iter().chain(finding_lines(&filled, Severity::Warning, language));
            print(&lines.collect::<Vec<_>>().join("\n"))?;
        }
    }
    tell(&language.fill(phrase::terminal::FilledFromReturns { returns, written: &written.to_string() }));
    Ok(outcome)
}

fn outcome_of(filled: &Filled) -> Outcome {
    if filled.findings.has_errors() { Outcome::Rejected } else { Outcome::Done }
}

fn finding_lines(filled: &Filled, least: Severity, language: Language) -> impl Iterator<Item = String> {
    let findings = filled.findings.sorted().into_iter().filter(move |finding| finding.severity() <= least);
    findings.map(move |finding| finding_line(&finding, language))
}

fn as_json(filled: &Filled, language: Language) -> Value {
    let Filled { findings, bad_rows, reconciliation, unknown_words, .. } = filled;
    let mut json = json::filled(findings, bad_rows, reconciliation, unknown_words, language);
    json["sheets"] = credit_sheets::sheets_as_json(&filled.sheets);
    json["credit_reconciliation"] = credit_sheets::accounts_as_json(&filled.accounts);
    if let Some((_, figures)) = &filled.of_return {
        json["own_figures"] = json::own_figures(figures);
    }
    json
}

fn verdict(filled: &fill::Filled, workbook: &Path, language: Language) -> String {
    use phrase::terminal::*;
    let [errors, warnings] =
        &[Severity::Error, Severity::Warning].map(|severity| filled.findings.count(severity).to_string());
    let (path, mut sentences) = (&shown(workbook), Vec::new());
    if filled.findings.has_errors() {
        sentences.push(language.fill(NothingWritten { errors, warnings }));
        sentences.extend(
            filled.bad_rows_file.as_ref().map(|path| language.fill(BadRowsAreIn { path: &shown(path) })),
        );
        sentences.extend((!filled.unknown_words.is_empty()).then(|| language.text(TEACH_WORDS).to_owned()));
    } else if filled.of_return.is_some() {
        sentences.push(language.fill(FilledFromReturn { path, warnings }));
    } else {
        let contracts =
            &filled.reconciliation.iter().map(|line| line.listed.contracts).sum::<usize>().to_string();
        sentences.push(language.fill(phrase::terminal::Filled { path, contracts, warnings }));
    }
    sentences.extend(
        filled
            .old_workbook
            .as_ref()
            .map(|old| language.fill(phrase::downloads::Copied { file: &file_name(old) })),
    );
    sentences.join(" ")
}

/// A row for each scenario and a column for each currency.
fn own_figures(base: Currency, figures: &[OwnFigure], language: Language) -> Option<String> {
    let rows = report::own_figures::rows(base, figures, language);
    let title = language.fill(phrase::irrbb::OwnFigures { currency: base.code() });
    let why = language.text(phrase::irrbb::OWN_FIGURES_DIFFER);
    (!figures.is_empty()).then(|| format!("{title}\n{}\n{why}\n", terminal::table(&rows, 1)))
}

fn table(reconciliation: &[Reconciled], language: Language) -> String {
    let mut rows = vec![HEADINGS.map(|heading| language.text(heading).to_owned()).into()];
    for line in reconciliation {
        let names = [line.currency.to_string(), line.item.label(language).to_owned()];
        rows.push(names.into_iter().chain(line.figures().map(|figure| language.number(figure, 0))).collect());
    }
    terminal::table(&rows, 2)
}

/// `None` unless the lists have given one of the sheets for credit spread and concentration risk.
fn credit_sheets(filled: &Filled, language: Language) -> Option<String> {
    let mut rows = vec![CREDIT_HEADINGS.map(|heading| language.text(heading).to_owned()).into()];
    for account in &filled.accounts {
        let names = [account.currency.to_string(), account.sheet.label(language).to_owned()];
        rows.push(
            names.into_iter().chain(account.figures().map(|figure| language.number(figure, 0))).collect(),
        );
    }
    let sentences = credit_sheets::sentences(&filled.sheets, language).join(" ");
    (rows.len() > 1 && !filled.findings.has_errors())
        .then(|| format!("{}\n\n{sentences}\n", terminal::table(&rows, 2)))
}
