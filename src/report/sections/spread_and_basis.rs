//! The standard methods for credit spread risk and basis risk.

use super::subject::{PAGE_ROWS, Subject, WORKBOOK_ROWS};
use crate::language::phrase::column;
use crate::language::{Phrase, phrase};
use crate::model::{Part, Term};
use crate::report::document::formula::{Name, beside, call, sum_down};
use crate::report::document::{Emphasis, Section, Table, amount, decimal, empty, missing, percent, text};
use crate::rules::market_risk::MarketRisk;

fn note_var(subject: Subject, section: &mut Section, risk: &MarketRisk, charge: Part) {
    if risk.is_replaced_by_var(charge) {
        section.say(subject.language.text(phrase::market::REPLACED_BY_VAR));
    }
}

pub(super) fn credit_spread(subject: Subject, risk: &MarketRisk) -> Option<Section> {
    let language = subject.language;
    let spread = risk.credit_spread.as_ref()?;
    let columns = [
        column::INSTRUMENT,
        column::CATEGORY,
        column::STEP,
        column::SPREAD_BP,
        column::MARKET_VALUE,
        column::LOSS_SHARE,
        column::LOSS,
        column::SOURCE,
    ];
    let mut table = Table::titled(language, phrase::market::HOLDINGS, &columns).in_kronor();

    for (rank, stressed) in spread.holdings.iter().take(WORKBOOK_ROWS).enumerate() {
        let row = table.row([
            text(&stressed.holding.name),
            text(stressed.holding.category.label(language)),
            decimal(stressed.step as f64, 0),
            decimal(stressed.spread_bp, 0),
            amount(stressed.value),
            percent(stressed.loss_share, 2),
            amount(stressed.loss()).formula(beside(4) * beside(5)),
            text(stressed.holding.place.cell.map(|cell| cell.to_string()).unwrap_or_default()),
        ]);
        row.is_on_page = rank < PAGE_ROWS;
    }
    let summary = |label: Phrase, loss| {
        [text(language.text(label))].into_iter().chain((0..5).map(|_| empty())).chain([loss])
    };
    if let Some(loss) = spread.loss_beyond(WORKBOOK_ROWS) {
        table.row(summary(phrase::market::OTHER_HOLDINGS, amount(loss))).is_on_page = false;
    }
    let total = amount(spread.total)
        .formula(sum_down(0..table.rows.len(), 6))
        .named(Name::StandardFigure(Part::CreditSpread));
    table.total(summary(phrase::market::ALL_HOLDINGS, total));
    if spread.holdings.len() > PAGE_ROWS {
        table.note = Some(
            language
                .fill(phrase::market::HoldingsNote { count: &language.brief(spread.holdings.len() as f64) }),
        );
    }
    let mut section = Section::titled(language, phrase::section::CREDIT_SPREAD, phrase::sheet::CREDIT_SPREAD);
    note_var(subject, &mut section, risk, Part::CreditSpread);
    section.add(table);
    Some(section)
}

pub(super) fn basis_risk(subject: Subject, risk: &MarketRisk) -> Option<Section> {
    let language = subject.language;
    let basis = risk.basis_risk.as_ref()?;
    let columns =
        [column::REFERENCE_RATE, column::NET_NOMINAL, column::STRESS_BP, column::EFFECT, column::CHARGE];
    let mut table =
        Table::headed(language, &columns).in_kronor().noting(language.text(phrase::market::BASIS_NOTE));
    for currency in &basis.currencies {
        let rows = table.rows.len() + 1..table.rows.len() + 1 + currency.rows.len();
        let charge = amount(currency.charge).formula(call("ABS", [sum_down(rows, 3)]));
        table.row([text(currency.currency), empty(), empty(), empty(), charge]).emphasis = Emphasis::Marked;
        for stressed in &currency.rows {
            let stress = stressed
                .stress_bp
                .map_or(missing(language.text(phrase::market::EXEMPT)), |stress| decimal(stress, 1));
            table
                .row([text(&stressed.row.label), amount(stressed.nominal), stress, amount(stressed.effect)])
                .emphasis = Emphasis::Detail;
        }
    }
    let total = amount(basis.total)
        .formula(sum_down(0..table.rows.len(), 4))
        .named(Name::StandardFigure(Part::BasisRisk));
    table.total([text(language.text(phrase::word::TOTAL)), empty(), empty(), empty(), total]);
    let mut section = Section::titled(language, phrase::section::BASIS_RISK, phrase::sheet::BASIS_RISK);
    note_var(subject, &mut section, risk, Part::BasisRisk);
    section.add(table);
    Some(section)
}
