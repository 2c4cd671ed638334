//! One flat sheet for pivot tables, with a row for each reporter and date.

use super::cases::flags;
use super::entries::{Index, name_and_tone};
use crate::journal::Review;
use crate::language::phrase::{self, column, outliers, review as words};
use crate::language::{Language, Phrase};
use crate::model::{Answer, ChargeKey, Decision, Field, Headline, RosterColumn, RosterRow, Term};
use crate::report::document::{Cell, Section, Shown, Table, amount, decimal, empty, percent, text};

const RELIEFS: [Field; 5] =
    [Field::DepositModel, Field::ExcludeMargins, Field::CreditSpreadVar, Field::BasisVar, Field::JointVar];

/// By their keys in the JSON results.
const TESTS: [(&str, Phrase); 3] = [
    ("outlier_test", outliers::VALUE),
    ("outlier_test_at_exact_dates", outliers::VALUE_AT_EXACT_DATES),
    ("earnings_test", outliers::EARNINGS),
];

pub(super) fn section(index: &Index, language: Language) -> Section {
    let mut table = Table::new("", headings(language)).in_kronor();
    for review in &index.reviews {
        table.row(
            standing(review, language).into_iter().chain(figures(review, language)).chain(decision(review)),
        );
    }
    let mut section = Section::titled(language, words::PIVOT, words::PIVOT).shown(Shown::InWorkbook);
    section.add(table);
    section
}

fn headings(language: Language) -> Vec<String> {
    let fixed = |phrase| language.text(phrase).to_owned();
    let mut all: Vec<String> = RosterColumn::all().map(|column| column.list_heading(language)).collect();
    all.extend([column::DATE, words::UNDER_REVIEW, column::STATUS, words::FLAGS, column::VERSION].map(fixed));
    all.push(Field::RiskExposureAmount.label(language).to_owned());
    all.extend([column::ADD_ON, column::SHARE_OF_REA, words::MEDIAN].map(fixed));
    all.extend(ChargeKey::all().map(|key| key.name(language).to_owned()));
    for test in TESTS.map(|(_, name)| language.text(name)) {
        all.extend([language.fill(words::TestShare { test }), language.fill(words::TestFailed { test })]);
    }
    all.extend(RELIEFS.map(|field| language.fill(words::SavedBy { relief: field.label(language) })));
    all.extend(
        [words::DECISION_NUMBER, column::EFFECTIVE, column::DECIDED, phrase::term::GUIDANCE].map(fixed),
    );
    all
}

fn answer(is_yes: bool, language: Language) -> Cell {
    text(if is_yes { Answer::Yes } else { Answer::No }.label(language))
}

/// A dash would be text among the numbers, so what is not there is empty.
fn kronor(value: Option<f64>) -> Cell {
    value.map_or(empty(), amount)
}

fn share(value: Option<f64>) -> Cell {
    value.map_or(empty(), |share| percent(share, 2))
}

fn standing(review: &Review, language: Language) -> Vec<Cell> {
    let unlisted = RosterRow::new(review.number.unwrap_or_default(), review.name, review.level);
    let row = review.listed.unwrap_or(&unlisted);
    let mut cells: Vec<Cell> =
        RosterColumn::all().map(|column| row.shown(column, language).map_or(empty(), text)).collect();
    cells.extend([
        review.date.map_or(empty(), text),
        answer(review.is_under_review, language),
        text(language.text(name_and_tone(review.status()).0)),
        Some(flags(&review.flags, language).shown(language))
            .filter(|it| !it.is_empty())
            .map_or(empty(), text),
        review.counted().map_or(empty(), |version| decimal(f64::from(version.record.version), 0)),
    ]);
    cells
}

fn figures(review: &Review, language: Language) -> Vec<Cell> {
    let (figures, facts) = review.counted().map(|it| (&it.record.figures, &it.facts)).unzip();
    let mut cells = vec![
        kronor(figures.and_then(|it| it.risk_exposure_amount)),
        kronor(review.total()),
        share(review.share_of_rea()),
        share(review.peer_median),
    ];
    cells.extend(ChargeKey::all().map(|key| kronor(figures.and_then(|it| it.get(Headline::Charge(key))))));
    for (key, _) in TESTS {
        let test = facts.and_then(|it| it.outlier_tests.get(key));
        cells.push(share(test.and_then(|test| test.share_of_tier_one)));
        cells.push(test.and_then(|it| it.outlier).map_or(empty(), |is_outlier| answer(is_outlier, language)));
    }
    cells.extend(RELIEFS.map(|field| kronor(facts.and_then(|it| it.reliefs.get(&field)?.saved()))));
    cells
}

fn decision(review: &Review) -> [Cell; 4] {
    let decision = review.case.and_then(|case| case.decision);
    [
        decision.map_or(empty(), |it| decimal(f64::from(it.number), 0)),
        decision.map_or(empty(), |it| text(it.effective)),
        kronor(decision.map(Decision::total)),
        share(decision.and_then(|it| it.terms.guidance).map(|percent| percent * crate::parameters::PERCENT)),
    ]
}
