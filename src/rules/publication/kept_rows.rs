//! The one set of quarterly figures: a row for each quarter and institution.

use std::collections::BTreeMap;

use crate::language::Language;
use crate::language::phrase::{publication as words, unit};
use crate::model::{
    Answer, FigureColumn, Finding, Holds, Message, Quarter, QuarterlyFigures, Term, Words, institution_key,
    message,
};
use crate::parameters::PERCENT;

/// By quarter and `institution_key`.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct KeptRows(BTreeMap<(Quarter, String), QuarterlyFigures>);

impl KeptRows {
    /// The rows for `published` are that quarter's whole set. Any other is added, or takes the place of the kept one.
    pub fn enter(&mut self, published: Quarter, rows: &[QuarterlyFigures]) {
        if rows.iter().any(|row| row.quarter == published) {
            self.0.retain(|(quarter, _), _| *quarter != published);
        }
        self.0.extend(rows.iter().map(|row| ((row.quarter, institution_key(&row.institution)), row.clone())));
    }

    /// The earliest quarter first.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &QuarterlyFigures> {
        self.0.values()
    }

    pub fn get(&self, institution: &str, quarter: Quarter) -> Option<&QuarterlyFigures> {
        self.0.get(&(quarter, institution_key(institution)))
    }

    /// The largest comes first.
    pub fn of(&self, quarter: Quarter) -> Vec<&QuarterlyFigures> {
        let mut rows: Vec<&QuarterlyFigures> = self.iter().filter(|row| row.quarter == quarter).collect();
        rows.sort_by(|a, b| {
            b.total_assets.total_cmp(&a.total_assets).then(a.institution.cmp(&b.institution))
        });
        rows
    }

    /// A warning if `row` would take the place of one that differs. `group` is what to call its institution.
    pub fn about_change(&self, row: &QuarterlyFigures, group: &str) -> Option<Finding> {
        let kept = self.get(&row.institution, row.quarter)?;
        let columns = QuarterlyFigures::COLUMNS.into_iter().chain(QuarterlyFigures::COLUMNS_BEFORE_2021);
        let changed: Vec<FigureColumn> = columns.filter(|(_, holds)| differs(*holds, kept, row)).collect();
        let changes = Words::of(|language| {
            let each = changed.iter().map(|&(column, holds)| {
                let [kept, new] = &[kept, row].map(|row| value(holds, row, language));
                language.fill(words::ColumnChanged { column: column.label(language), kept, new })
            });
            each.collect::<Vec<_>>().join("; ")
        });
        let quarter = row.quarter.to_string();
        (!changed.is_empty()).then(|| message::EarlierRowChanged { group, quarter, changes }.finding())
    }
}

/// A figure that has been through a workbook may come back with another last digit.
fn differs(holds: Holds, one: &QuarterlyFigures, other: &QuarterlyFigures) -> bool {
    match holds {
        Holds::Kronor(get) | Holds::Share(get) => match (get(one), get(other)) {
            (Some(one), Some(other)) => (one - other).abs() > 1e-12 * one.abs(),
            (one, other) => one != other,
        },
        Holds::YesOrNo(get) => get(one) != get(other),
        Holds::Level => one.level != other.level,
    }
}

fn value(holds: Holds, row: &QuarterlyFigures, language: Language) -> String {
    let answer = |is_yes| if is_yes { Answer::Yes } else { Answer::No };
    let value = match holds {
        Holds::Kronor(get) => get(row)
            .map(|kronor| language.fill(unit::MillionKronor { amount: &language.brief(kronor / 1e6) })),
        Holds::Share(get) => get(row).map(|share| language.brief(share / PERCENT) + language.percent_sign()),
        Holds::YesOrNo(get) => get(row).map(|is_yes| answer(is_yes).label(language).to_owned()),
        Holds::Level => row.level.map(|level| level.label(language).to_owned()),
    };
    value.unwrap_or_else(|| language.text(words::EMPTY).to_owned())
}
