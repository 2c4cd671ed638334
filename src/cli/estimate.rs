//! The add-on as `check` prints it.

use super::terminal;
use crate::assessment::Assessment;
use crate::language::phrase::{self, column};
use crate::language::{Language, printable};
use crate::model::Charge;
use crate::report::wording;

const MILLION: f64 = 1e6;

/// `None` if there is no add-on to show.
pub(super) fn text(assessment: &Assessment, language: Language) -> Option<String> {
    let add_on = &assessment.figures.as_ref()?.add_on;
    let with = assessment.what_if.as_ref().map(|what_if| &what_if.add_on);
    let total = add_on.total().or(with.and_then(|with| with.total()))?;
    let millions = |amount: Option<f64>| match amount {
        Some(amount) => language.number(amount / MILLION, 1),
        None => language.text(phrase::word::NOT_REPORTED).to_owned(),
    };
    let row = |name: String, before: Option<f64>, after: Option<Option<f64>>| {
        let change = |after: Option<f64>| {
            after.zip(before).map(|(after, before)| millions(Some(after - before))).unwrap_or_default()
        };
        [name, millions(before)]
            .into_iter()
            .chain(after.into_iter().flat_map(|after| [millions(after), change(after)]))
            .collect()
    };
    let charge_row = |indent: &str, charge: &Charge| {
        row(
            format!("{indent}{}", charge.key.name(language)),
            charge.amount,
            with.map(|with| with.amount_of(charge.key)),
        )
    };

    let mut headings =
        vec![printable(&assessment.institution_name()), language.text(column::ADD_ON_MILLIONS).to_owned()];
    if with.is_some() {
        headings
            .extend([phrase::what_if::WITH, column::CHANGE].map(|heading| language.text(heading).to_owned()));
    }
    let mut rows: Vec<Vec<String>> = vec![headings];
    for (_, risk) in add_on.risks() {
        rows.push(charge_row("", risk));
        rows.extend(risk.parts.iter().map(|part| charge_row("  ", part)));
    }
    rows.push(row(
        language.text(phrase::word::TOTAL).to_owned(),
        add_on.total(),
        with.map(|with| with.total()),
    ));

    let mut lines = vec![terminal::table(&rows, 1), String::new()];
    if let Some(share) = assessment.share_of_rea(total).filter(|_| with.is_none()) {
        lines.push(language.fill(phrase::summary::ShareOfRea { share: &language.percent(share, 2) }) + ".");
    }
    lines.extend(assessment.change.iter().flat_map(|change| {
        [wording::largest_cause(change, language), wording::all_causes(change, language)]
    }));
    lines.extend(assessment.what_if.as_ref().map(|what_if| wording::what_if_scope(what_if, language)));
    lines.push(language.text(phrase::summary::ESTIMATE).to_owned());
    Some(lines.join("\n") + "\n")
}
