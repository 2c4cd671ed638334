//! Each currency's curves, and the sheet where its flows become outcomes by live formulas.

use strum::VariantArray;

use super::subject::Subject;
use crate::language::phrase;
use crate::language::phrase::column;
use crate::methods::scenario::Scenario;
use crate::model::Localised;
use crate::report::document::formula::{Name, along, at, beside, sum, sum_down};
use crate::report::document::{
    Cell, Chart, Section, Shown, Table, amount, decimal, empty, percent, text, time,
};
use crate::rules::market_risk::{Book, Component, FlowBasis, Gap};

const YEARS_ON_PAGE: [f64; 8] = [1.0, 2.0, 3.0, 5.0, 10.0, 15.0, 20.0, 30.0];
/// They come first, in this order.
const ALWAYS_SHOWN: [Component; 3] = [Component::Assets, Component::Liabilities, Component::Derivatives];
const DERIVATIVES_COLUMN: usize = 3;
const FACTOR_DECIMALS: usize = 6;

pub(super) fn curves(subject: Subject, gap: &Gap) -> Section {
    let language = subject.language;
    let mut section = Section::titled(subject.language, phrase::section::CURVES, phrase::sheet::CURVES);
    let on_page = gap.heaviest_book().map(|book| book.currency);
    for book in gap.books.iter().filter(|book| !book.curve.is_empty()) {
        if section.blocks.is_empty() {
            section.say(language.text(phrase::gap::CONVENTIONS));
        }
        let mut table = Table::headed(language, &[column::YEARS, column::BASE_FACTOR, column::BASE_RATE]);
        table.title = language.fill(phrase::gap::Curves { currency: book.currency.code() });
        table.columns.extend(gap.scenarios.iter().map(|&scenario| gap.name_of(scenario, language)));
        for point in &book.curve {
            let rates = [point.zero_rate]
                .into_iter()
                .chain(gap.scenarios.iter().map(|&scenario| point.stressed_rates[scenario]));
            let cells = [decimal(point.years, 0), decimal(point.discount_factor, FACTOR_DECIMALS)];
            table.row(cells.into_iter().chain(rates.map(|rate| percent(rate, 2)))).is_on_page =
                YEARS_ON_PAGE.contains(&point.years);
        }
        if Some(book.currency) == on_page {
            table.chart = Chart::lines(0..book.curve.len(), 2..table.columns.len());
        } else {
            table.shown = Shown::InWorkbook;
        }
        section.add(table);
    }
    section
}

/// The columns are the time, the components, the net flow, the base factor, a factor for each
/// scenario, and a change in value for each scenario.
pub(super) fn flows(subject: Subject, gap: &Gap, book: &Book) -> Section {
    let language = subject.language;
    let is_shown = |component: &Component| {
        ALWAYS_SHOWN.contains(component) || book.lines.iter().any(|line| line.flow.get(*component) != 0.0)
    };
    let components: Vec<Component> = Component::VARIANTS.iter().copied().filter(is_shown).collect();
    let net = 1 + components.len();
    let base = net + 1;
    let first_factor = net + 2;
    let first_change = net + 2 + gap.scenarios.len();

    let mut table = Table { currency: Some(book.amounts_in), ..Table::headed(language, &[column::TIME]) };
    table.columns.extend(components.iter().map(|component| component.name(language).to_owned()));
    table
        .columns
        .extend([column::NET_FLOW, column::BASE_FACTOR].map(|heading| language.text(heading).to_owned()));
    let names: Vec<String> = gap.scenarios.iter().map(|&scenario| gap.name_of(scenario, language)).collect();
    table.columns.extend(names.iter().map(|scenario| language.fill(phrase::gap::FactorIn { scenario })));
    table.columns.extend(names.iter().map(|scenario| language.fill(phrase::gap::ChangeIn { scenario })));
    for line in &book.lines {
        let mut cells = vec![time(line.flow.timing, language)];
        cells.extend(components.iter().map(|&component| amount(line.flow.get(component))));
        cells.push(amount(line.flow.net()).formula(sum(along(1..net))));
        let factors = [line.factors.base]
            .into_iter()
            .chain(gap.scenarios.iter().map(|&scenario| line.factors.stressed[scenario]));
        cells.extend(factors.map(|factor| decimal(factor, FACTOR_DECIMALS)));
        cells.extend(gap.scenarios.iter().enumerate().map(|(index, &scenario)| {
            let exposed = match scenario {
                Scenario::OwnSpread => beside(net) - beside(DERIVATIVES_COLUMN),
                _ => beside(net),
            };
            amount(line.changes[scenario]).formula(exposed * (beside(first_factor + index) - beside(base)))
        }));
        table.row(cells);
    }

    let under_changes = |label: String, cell: &dyn Fn(Scenario, usize) -> Cell| {
        let changes =
            gap.scenarios.iter().zip(first_change..).map(|(&scenario, column)| cell(scenario, column));
        [text(label)].into_iter().chain((1..first_change).map(|_| empty())).chain(changes).collect::<Vec<_>>()
    };
    if let Some(effect) = book.timing_effect {
        table.row(under_changes(language.text(phrase::gap::TIMING_EFFECT).to_owned(), &|scenario, _| {
            amount(effect[scenario])
        }));
    }
    let end = table.rows.len();
    let in_currency = |code: &str| language.fill(phrase::gap::OutcomeIn { currency: code });
    let unconverted_total =
        |scenario, column| amount(book.unconverted_outcome(scenario)).formula(sum_down(0..end, column));
    table.total(under_changes(language.text(phrase::word::TOTAL).to_owned(), &unconverted_total));
    table.row(under_changes(language.text(column::FX).to_owned(), &|_, _| decimal(book.fx, 4)));
    table.total(under_changes(in_currency("SEK"), &|scenario, column| {
        let converted = at(end, column) * at(end + 1, column);
        amount(book.outcomes[scenario]).formula(converted).named(Name::Outcome(book.currency, scenario))
    }));

    let currency = book.currency.code();
    let mut section = Section::new(
        language.fill(phrase::section::Flows { currency }),
        language.fill(phrase::sheet::Flows { currency }),
    )
    .shown(Shown::InWorkbook);
    section.say(
        language.fill(phrase::gap::FlowsAbout { sheet: book.place.sheet.as_deref().unwrap_or_default() }),
    );
    for model in gap.deposits.iter().filter(|model| model.currency == book.currency) {
        section.say(language.fill(phrase::gap::FlowsOfDeposits { cells: &(&model.cells).text(language) }));
    }
    if gap.basis == FlowBasis::Simplified {
        section.say(language.text(phrase::gap::FLOWS_SIMPLIFIED));
    }
    if book.timing_effect.is_some() {
        section.say(language.text(phrase::gap::FLOWS_SUMMED));
    }
    section.add(table);
    section
}
