//! What a submission was checked against, and how its sheets agree with each other and with the cover.

use chrono::NaiveDate;

use super::subject::Subject;
use crate::assessment::Assessment;
use crate::language::phrase::{column, reconciliation};
use crate::language::{Language, phrase};
use crate::model::Quantity;
use crate::report::document::formula::beside;
use crate::report::document::{Section, Table, Tone, amount, percent, status, text};
use crate::rules::sense::Review;

/// The page has these, and any other that is in doubt.
const ON_PAGE: [Quantity; 9] = {
    use Quantity::*;
    [
        Funding,
        NominalAssets,
        Rea,
        CreditRequirement,
        Holdings,
        Sectors,
        Regions,
        RegionsLessGovernments,
        Obligations,
    ]
};

pub(super) fn section(subject: Subject) -> Section {
    let language = subject.language;
    let columns = [
        column::FIGURE,
        column::AMOUNT,
        column::COMPARED_WITH,
        column::AMOUNT,
        column::SHARE,
        column::EXPECTED,
        column::STATUS,
    ];
    let mut table = Table::headed(language, &columns).in_kronor().noting(language.text(reconciliation::NOTE));
    for comparison in subject.assessment.review.iter().flat_map(|review| &review.comparisons) {
        let (verdict, tone) = if comparison.is_as_expected() {
            (reconciliation::AGREES, Tone::Good)
        } else {
            (reconciliation::DIFFERS, Tone::Caution)
        };
        let row = table.row([
            text(comparison.value.name(language)),
            amount(comparison.value.kronor),
            text(comparison.reference.name(language)),
            amount(comparison.reference.kronor),
            percent(comparison.share(), 1).formula(beside(1) / beside(3)),
            text(comparison.expected(language)),
            status(language.text(verdict), tone),
        ]);
        row.is_on_page = ON_PAGE.contains(&comparison.value.quantity) || !comparison.is_as_expected();
    }
    let mut section =
        Section::titled(language, phrase::section::RECONCILIATION, phrase::sheet::RECONCILIATION);
    section.add(table);
    section
}

/// A sentence on what there was to check against, and one on what there was not.
pub(in crate::report) fn checked_against(
    assessment: &Assessment,
    review: &Review,
    earlier_date: Option<NaiveDate>,
    language: Language,
) -> String {
    let on_cover = |quantity: Quantity| (review.has(quantity), quantity.name(language).to_lowercase());
    let previous = match earlier_date {
        Some(date) => language.fill(reconciliation::PreviousOf { date: &date.to_string() }),
        None => language.text(reconciliation::PREVIOUS).to_owned(),
    };
    let all = [
        (true, language.text(reconciliation::OWN_SHEETS).to_owned()),
        on_cover(Quantity::TotalAssets),
        on_cover(Quantity::Rea),
        (assessment.figures.is_some(), language.text(reconciliation::MARKET).to_owned()),
        (earlier_date.is_some(), previous),
    ];
    let list = |wanted: bool| {
        all.iter()
            .filter(|(is_there, _)| *is_there == wanted)
            .map(|(_, name)| name.as_str())
            .collect::<Vec<_>>()
            .join(", ")
    };
    let checked = language.fill(reconciliation::Checked { list: &list(true) });
    match list(false).as_str() {
        "" => checked,
        list => format!("{checked} {}", language.fill(reconciliation::Unchecked { list })),
    }
}
