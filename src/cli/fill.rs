//! `fill`.

use anyhow::{Context, Result};

use super::arguments::{Fill, Options};
use super::outcome::Outcome;
use super::progress::Progress;
use super::terminal::{self, finding_line, print, print_json, shown, tell};
use crate::language::{Language, file_name, phrase};
use crate::model::{Reconciled, Severity, Term};
use crate::report::json;
use crate::report::template::reconciliation::HEADINGS;
use crate::workflow::fill::{self, Filled, Request};
use crate::workflow::starters::Existing;

pub(super) fn fill(existing: Existing, arguments: Fill, options: &Options) -> Result<Outcome> {
    let language = options.language();
    let request = Request {
        lists: arguments.lists,
        date: options.date.context("`fill` needs the reporting date. Give it like --date 2025-12-31")?,
        cover: arguments.cover,
        from: arguments.from,
        workbook: arguments.to,
        flows: arguments.flows,
        existing,
        workbook_language: options.lang.unwrap_or(Language::Swedish),
    };
    let Filled { findings, reconciliation, old_workbook, bad_rows, bad_rows_file, unknown_words } =
        fill::fill(&request, &options.settings(), &Progress::with_bar(request.steps(), language))?;
    let [errors, warnings] =
        &[Severity::Error, Severity::Warning].map(|severity| findings.count(severity).to_string());
    let contracts = &reconciliation.iter().map(|line| line.listed.contracts).sum::<usize>().to_string();
    let (outcome, verdict) = if findings.has_errors() {
        let mut sentences = vec![language.fill(phrase::terminal::NothingWritten { errors, warnings })];
        sentences.extend(
            bad_rows_file.map(|path| language.fill(phrase::terminal::BadRowsAreIn { path: &shown(&path) })),
        );
        sentences.extend(
            (!unknown_words.is_empty()).then(|| language.text(phrase::terminal::TEACH_WORDS).to_owned()),
        );
        (Outcome::Rejected, sentences.join(" "))
    } else {
        let mut sentences = vec![language.fill(phrase::terminal::Filled {
            path: &shown(&request.workbook),
            contracts,
            warnings,
        })];
        sentences.extend(
            old_workbook.map(|old| language.fill(phrase::downloads::Copied { file: &file_name(&old) })),
        );
        (Outcome::Done, sentences.join(" "))
    };
    if options.json {
        tell(&verdict);
        print_json(&json::filled(&findings, &bad_rows, &reconciliation, &unknown_words, language))?;
    } else {
        let table = (outcome == Outcome::Done).then(|| table(&reconciliation, language) + "\n");
        let findings = findings.sorted();
        let lines = table.into_iter().chain(findings.iter().map(|finding| finding_line(finding, language)));
        print(&lines.chain([verdict]).collect::<Vec<_>>().join("\n"))?;
    }
    Ok(outcome)
}

fn table(reconciliation: &[Reconciled], language: Language) -> String {
    let mut rows = vec![HEADINGS.map(|heading| language.text(heading).to_owned()).into()];
    for line in reconciliation {
        let names = [line.currency.to_string(), line.item.label(language).to_owned()];
        rows.push(names.into_iter().chain(line.figures().map(|figure| language.number(figure, 0))).collect());
    }
    terminal::table(&rows, 2)
}
