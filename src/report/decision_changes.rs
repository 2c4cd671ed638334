//! A new decision beside the one that it takes over from.

use crate::language::Language;
use crate::language::phrase::{self, column, decision};
use crate::model::{ChargeKey, Decision, DecisionTerm};
use crate::parameters::PERCENT;

/// A row of headings, and then one for each item that either has. The last column marks what changes.
pub(crate) fn rows(old: &Decision, new: &Decision, language: Language) -> Vec<Vec<String>> {
    rows_with(old, new, language, &|kronor| language.number(kronor, 0))
}

/// As [`rows`], with amounts in millions. A change that is too small to show is still marked.
pub(super) fn rows_in_millions(old: &Decision, new: &Decision, language: Language) -> Vec<Vec<String>> {
    let mut shown = rows_with(old, new, language, &|kronor| language.number(kronor / 1e6, 1));
    for (row, mut exact) in shown.iter_mut().zip(rows(old, new, language)) {
        row.pop();
        row.extend(exact.pop());
    }
    shown
}

fn rows_with(
    old: &Decision,
    new: &Decision,
    language: Language,
    kronor: &dyn Fn(f64) -> String,
) -> Vec<Vec<String>> {
    let heading = |it: &Decision| language.fill(decision::Numbered { number: &it.number.to_string() });
    let mut rows =
        vec![vec![language.text(column::ITEM).to_owned(), heading(old), heading(new), String::new()]];
    let mut row = |name: &str, show: &dyn Fn(&Decision) -> Option<String>| {
        let [before, after] = [old, new].map(show);
        if before.is_some() || after.is_some() {
            let mark = if before == after { "" } else { language.text(decision::CHANGES) };
            let or_dash = |shown: Option<String>| shown.unwrap_or_else(|| "–".to_owned());
            rows.push(vec![name.to_owned(), or_dash(before), or_dash(after), mark.to_owned()]);
        }
    };

    row(language.text(column::DATE), &|it| Some(it.reporting_date.to_string()));
    row(language.text(column::VERSION), &|it| Some(it.version.to_string()));
    row(language.text(column::EFFECTIVE), &|it| Some(it.effective.to_string()));
    let is_set =
        |key: ChargeKey| [old, new].iter().any(|it| it.replaced_amounts().any(|(set, _)| set == key));
    for key in ChargeKey::all().filter(|key| matches!(key, ChargeKey::Risk(_)) || is_set(*key)) {
        row(key.name(language), &|it| it.decided_amount(key).map(kronor));
    }
    let new_additions = new.additions.iter().filter(|addition| old.addition(&addition.name).is_none());
    for addition in old.additions.iter().chain(new_additions) {
        row(&addition.name, &|it| it.addition(&addition.name).map(|its| kronor(its.amount)));
    }
    row(language.text(phrase::word::TOTAL), &|it| Some(kronor(it.total())));
    row(language.text(column::SHARE_OF_REA), &|it| Some(language.percent(it.share_of_rea(it.total())?, 2)));
    for term in DecisionTerm::all() {
        row(language.text(term.definition().name), &|it| {
            Some(language.percent(it.terms.get(term)? * PERCENT, 2))
        });
    }
    rows
}
