//! `decide`.

use anyhow::Result;

use super::arguments::{Decide, Options};
use super::terminal::{self, complain, print, print_json, tell};
use super::{Outcome, today};
use crate::language::phrase::column;
use crate::language::{Language, phrase};
use crate::model::{Decision, Risk};
use crate::register::Register;
use crate::register::deciding::Request;

pub(super) fn decide(
    Decide { number, reporting_date, effective, add, set, reason }: Decide,
    options: &Options,
) -> Result<Outcome> {
    let (language, effective) = (options.language(), effective.unwrap_or_else(today));
    let register = Register::open_existing(&options.out)?;
    let (decision, cautions) = register.decide(Request {
        number,
        reporting_date,
        effective,
        replacements: set,
        additions: add,
        reason,
    })?;
    if options.json {
        print_json(&serde_json::to_value(&decision)?)?
    } else {
        print(&describe(&decision, language))?
    }
    cautions.into_iter().for_each(|phrase| tell(language.text(phrase)));
    // The decision stands even if the index cannot be written, and must not be made again.
    let problems = register.write_index(language);
    problems.iter().for_each(|problem| {
        complain(&format!("the decision is stored, but the index is not up to date: {problem}"))
    });
    Ok(if problems.is_empty() { Outcome::Done } else { Outcome::Failed })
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
            .map(|part| row(part.name(language), decision.assessed.get(part), decision.decided.get(part))),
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
