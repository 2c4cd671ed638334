//! All banks' add-ons as a share of REA, by category and split by risk, so that an odd one stands out.

use super::entries::name_at_level;
use crate::journal::Review;
use crate::language::Language;
use crate::language::phrase::{self, column, review as words};
use crate::model::Risk;
use crate::report::document::{Chart, ChartKind, Emphasis, PALETTE, Section, Series, Table, percent, text};

pub(in crate::report) fn category_name(category: Option<u8>, language: Language) -> String {
    match category {
        Some(number) => language.fill(words::Category { number: &number.to_string() }),
        None => language.text(words::NO_CATEGORY).to_owned(),
    }
}

/// The page has only the chart, since the table of cases has the figures.
pub(in crate::report) fn section(cases: &[&Review], language: Language) -> Section {
    let mut banks: Vec<(&Review, f64)> =
        cases.iter().filter_map(|it| Some((*it, it.share_of_rea()?))).collect();
    let category = |review: &Review| review.category().unwrap_or(u8::MAX);
    banks.sort_by(|one, other| category(one.0).cmp(&category(other.0)).then(other.1.total_cmp(&one.1)));
    let risks: Vec<_> = Risk::all().map(|risk| risk.names().column).collect();
    let columns = [&[column::INSTITUTION, column::SHARE_OF_REA, words::MEDIAN][..], &risks].concat();
    let mut table = Table::headed(language, &columns).noting(language.text(phrase::index::SHARES_NOTE));
    let has_categories = banks.iter().any(|(review, _)| review.category().is_some());
    for peers in banks.chunk_by(|one, other| one.0.category() == other.0.category()) {
        if has_categories {
            table.row([text(category_name(peers[0].0.category(), language))]).emphasis = Emphasis::Heading;
        }
        for (review, share) in peers {
            let figures = review.counted().map(|version| &version.record.figures);
            let risks =
                Risk::all().map(|risk| percent(figures.and_then(|it| it.risks_share_of_rea(risk)), 2));
            let own = [
                text(name_at_level(review.name, review.level, language)),
                percent(*share, 2),
                percent(review.peer_median, 2),
            ];
            table.row(own.into_iter().chain(risks));
        }
    }
    table.rows.iter_mut().for_each(|row| row.is_on_page = false);
    let series = (3..columns.len()).zip(PALETTE).map(|(column, colour)| Series { column, colour }).collect();
    table.chart =
        Some(Chart { kind: ChartKind::Stacks { label: 1, beside: 2 }, rows: 0..table.rows.len(), series });
    let mut section = Section::titled(language, words::CHART, phrase::index::SIDE_BY_SIDE);
    if banks.len() > 1 {
        section.add(table);
    }
    section
}
