//! A bank's own changes in value from its IRRBB return, by scenario and currency.

use super::document::{Table, amount, empty, text};
use crate::language::Language;
use crate::language::phrase::{self, column};
use crate::model::Currency;
use crate::rules::irrbb::OwnFigure;

pub(super) fn table(base: Currency, figures: &[OwnFigure], language: Language) -> Table {
    let mut currencies: Vec<Option<Currency>> = figures.iter().map(|figure| figure.currency).collect();
    currencies.dedup();
    let name = |currency: &Option<Currency>| {
        currency.map_or(language.text(phrase::word::TOTAL).to_owned(), |it| it.to_string())
    };
    let headings =
        [language.text(column::SCENARIO).to_owned()].into_iter().chain(currencies.iter().map(name));
    let mut table = Table { currency: Some(base), ..Table::new("", headings) };
    for scenario in
        OwnFigure::SCENARIOS.into_iter().filter(|it| figures.iter().any(|figure| figure.scenario == *it))
    {
        let change = |currency: &Option<Currency>| {
            let figure =
                figures.iter().find(|figure| (figure.currency, figure.scenario) == (*currency, scenario));
            figure.map_or(empty(), |figure| amount(figure.change))
        };
        table.row([text(scenario.name(0.0, language))].into_iter().chain(currencies.iter().map(change)));
    }
    table
}

/// The same as text, with the headings first.
pub(crate) fn rows(base: Currency, figures: &[OwnFigure], language: Language) -> Vec<Vec<String>> {
    table(base, figures, language).as_text(language)
}
