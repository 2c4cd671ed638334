//! `decide`.

use anyhow::Result;
use chrono::NaiveDate;

use super::arguments::{Decide, Options};
use super::outcome::{self, Outcome};
use super::progress::Progress;
use super::terminal::{self, print, print_json, shown, tell};
use crate::language::phrase::column;
use crate::language::{Language, phrase};
use crate::model::{Decision, KnownWarning, Risk, Severity, Terms};
use crate::workflow::decide::{self, Request};

pub(super) fn decide(arguments: Decide, today: NaiveDate, options: &Options) -> Result<Outcome> {
    let language = options.language();
    let request = Request {
        number: arguments.number,
        reporting_date: arguments.reporting_date,
        effective: arguments.effective.unwrap_or(today),
        replacements: arguments.set,
        additions: arguments.add,
        terms: Terms {
            guidance: arguments.guidance,
            leverage_requirement: arguments.leverage_requirement,
            leverage_guidance: arguments.leverage_guidance,
            cet1_share: arguments.cet1_share,
            tier1_share: arguments.tier1_share,
        },
        reason: arguments.reason,
        made_by: arguments.by,
        version_seen: None,
        number_seen: None,
    };
    let decided = decide::decide(request, &options.settings(), &Progress::without_bar(language))?;
    if options.json {
        print_json(&serde_json::to_value(&decided.decision)?)?
    } else {
        print(&describe(&decided.decision, language))?;
        print(&format!("\n{}", language.fill(phrase::terminal::Open { path: &shown(&decided.sheet) })))?
    }
    for warning in &decided.decision.warnings {
        tell(&warning_line(warning, language));
    }
    for caution in &decided.cautions {
        tell(&caution.message(language));
    }
    Ok(outcome::of_index(
        &decided.index,
        "the decision is stored, but the index is not up to date: ",
        language,
    ))
}

fn warning_line(warning: &KnownWarning, language: Language) -> String {
    let explanation =
        warning.explanation.as_ref().map(|words| language.fill(phrase::finding::Explanation { words }));
    let parts = [
        Severity::Warning.name(language),
        &warning.place(),
        &warning.message,
        &explanation.unwrap_or_default(),
        &format!("[{}]", warning.code),
    ]
    .map(str::to_owned);
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("  ")
}

fn describe(decision: &Decision, language: Language) -> String {
    let kronor =
        |amount: Option<f64>| amount.map_or_else(|| "–".to_owned(), |amount| language.number(amount, 0));
    let row = |name: &str, assessed, decided| vec![name.to_owned(), kronor(assessed), kronor(decided)];
    let mut rows = vec![
        [column::RISK, phrase::terminal::ASSESSED, phrase::terminal::DECIDED]
            .map(|key| language.text(key).to_owned())
            .into(),
    ];
    rows.extend(
        Risk::all()
            .map(|risk| row(risk.name(language), decision.assessed.get(risk), decision.decided.get(risk))),
    );
    rows.extend(decision.additions.iter().map(|addition| row(&addition.name, None, Some(addition.amount))));
    rows.push(row(language.text(phrase::word::TOTAL), decision.assessed.total(), Some(decision.total())));
    let heading = language.fill(phrase::terminal::Decision {
        number: &decision.number.to_string(),
        institution: decision.name.as_ref().unwrap_or(&decision.institution),
        version: &decision.version.to_string(),
        date: &decision.reporting_date.to_string(),
        effective: &decision.effective.to_string(),
    });
    format!("{heading}\n{}", terminal::table(&rows, 1))
}
