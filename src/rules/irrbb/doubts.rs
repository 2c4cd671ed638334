//! Checks of a return's signs and totals. The EBA's older validation rules pushed banks toward other signs, and a wrong
//! sign can fit the bank's own result better than the right one. So a sign is checked, and never turned.

use super::filling::{OwnFigure, own_figures};
use super::rows::{
    BUCKETS, ByBucket, DERIVATIVES_AS_ASSETS, DERIVATIVES_AS_LIABILITIES, OTHER_DERIVATIVES, ROWS,
    ReturnSheet, TOTALS, code,
};
use crate::methods::numerics::exp_minus_one;
use crate::model::{Bucket, Finding, IrrbbReturn, Item, Message, ReturnTable, Side, message};
use crate::parameters::{BASIS_POINT, PERCENT, Parameters};

/// Of J 02.00 and J 03.00.
const PARALLEL_UP: u16 = 40;

pub(crate) fn check(filed: &IrrbbReturn, parameters: &Parameters) -> Vec<Finding> {
    let mut findings = Vec::new();
    findings.extend(
        own_figures(filed).into_iter().filter_map(|figure| beyond_the_flows(filed, figure, parameters)),
    );
    findings.extend(missing_currency(&own_figures(filed)));
    for sheet in ReturnSheet::all(filed) {
        if sheet.side(Side::Liabilities) < 0.0 {
            findings.push(message::ReturnLiabilitiesNegative { currencies: sheet.currency }.finding());
            continue;
        }
        findings.extend(
            TOTALS.into_iter().filter_map(|(total, parts)| wrong_total(sheet, total, parts, parameters)),
        );
        let derivatives = [DERIVATIVES_AS_ASSETS, DERIVATIVES_AS_LIABILITIES, OTHER_DERIVATIVES];
        findings.extend(derivatives.into_iter().filter_map(|row| doubtful_sign(sheet, row, parameters)));
        let deposits = sheet.sum_of(|item| item == Item::NonMaturityDeposits);
        if sheet.core_deposits() > deposits * (1.0 + parameters.checks.return_total_percent * PERCENT) {
            findings.push(message::ReturnCoreDeposits { currencies: sheet.currency }.finding());
        }
    }
    findings
}

/// Gains in one currency only lessen the total loss, so it cannot be more than the currencies' losses together.
fn missing_currency(figures: &[OwnFigure]) -> Option<Finding> {
    const MOST_TIMES: f64 = 1.1;
    let mut totals: Vec<&OwnFigure> = figures.iter().filter(|figure| figure.currency.is_none()).collect();
    totals.sort_by(|one, other| one.change.total_cmp(&other.change));
    totals.into_iter().find_map(|total| {
        let parts = figures.iter().filter(|part| part.currency.is_some() && part.scenario == total.scenario);
        let sum = parts.map(|part| (-part.change).max(0.0)).reduce(|sum, loss| sum + loss)?;
        (-total.change > MOST_TIMES * sum).then(|| {
            message::ReturnCurrencyMissing { total: -total.change.round(), sum: sum.round() }.finding()
        })
    })
}

fn wrong_total(sheet: ReturnSheet, row: u16, parts: &[u16], parameters: &Parameters) -> Option<Finding> {
    let total = sheet.row(ReturnTable::Contractual, row);
    let parts_rows: Vec<ByBucket> =
        parts.iter().map(|part| sheet.row(ReturnTable::Contractual, *part)).collect();
    let sums: ByBucket = std::array::from_fn(|bucket| parts_rows.iter().map(|part| part[bucket]).sum());
    let difference = |bucket: &usize| (total[*bucket] - sums[*bucket]).abs();
    let worst = (0..BUCKETS).max_by(|one, other| difference(one).total_cmp(&difference(other)))?;
    let largest = total.iter().fold(0.0, |largest, amount| amount.abs().max(largest));
    (difference(&worst) > parameters.checks.return_total_percent * PERCENT * largest).then(|| {
        message::ReturnTotal {
            row: code(row),
            currency: sheet.currency,
            bucket: Bucket::irrbb_return()[worst],
            value: total[worst].round(),
            parts: parts.iter().map(|part| code(*part)).collect::<Vec<_>>().join(", "),
            sum: sums[worst].round(),
        }
        .finding()
    })
}

/// What a rise in rates does to each of a row's flows.
fn changes_in(flows: ByBucket, parameters: &Parameters) -> impl Iterator<Item = f64> {
    let shock = parameters.checks.shock_bp * BASIS_POINT;
    let years = Bucket::irrbb_return()
        .into_iter()
        .map(|bucket| bucket.midpoint(parameters.market_risk.open_bucket_end_years));
    flows.into_iter().zip(years).map(move |(flow, years)| flow * exp_minus_one(-shock * years))
}

/// The bank's own result cannot be several times what all its flows would give if none offset another.
fn beyond_the_flows(filed: &IrrbbReturn, figure: OwnFigure, parameters: &Parameters) -> Option<Finding> {
    const MOST_TIMES: f64 = 5.0;
    let sheet = ReturnSheet { filed, currency: figure.currency? };
    let rows = ROWS.iter().flat_map(|(_, rows)| *rows);
    let in_both_tables = rows.flat_map(|row| {
        [ReturnTable::Contractual, ReturnTable::Behavioural].map(|table| sheet.row(table, *row))
    });
    let gross: f64 = in_both_tables.flat_map(|flows| changes_in(flows, parameters)).map(f64::abs).sum();
    (figure.change.abs() > MOST_TIMES * gross)
        .then(|| message::ReturnFlowsTooSmall { currencies: sheet.currency }.finding())
}

/// Holds what a rise in rates does to a row's flows against what the bank says that it does.
fn doubtful_sign(sheet: ReturnSheet, row: u16, parameters: &Parameters) -> Option<Finding> {
    let least = parameters.checks.return_sign_of_assets_percent * PERCENT * sheet.side(Side::Assets).abs();
    let change_in = |table| changes_in(sheet.row(table, row), parameters).sum::<f64>();
    let changes = [ReturnTable::Contractual, ReturnTable::Behavioural].map(change_in);
    let material: Vec<f64> = changes.into_iter().filter(|change| change.abs() > least).collect();
    let stated = sheet.fact(ReturnTable::ChangesInValue, row, PARALLEL_UP);
    if material.is_empty() {
        None
    } else if stated.abs() <= least {
        Some(message::ReturnSignUnchecked { row: code(row), currencies: sheet.currency }.finding())
    } else {
        let change = material.into_iter().find(|change| change * stated < 0.0)?;
        Some(
            message::ReturnSign {
                row: code(row),
                currency: sheet.currency,
                change: change.round(),
                stated: stated.round(),
            }
            .finding(),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Currency;

    #[test]
    fn a_total_loss_far_above_the_currencies_losses_is_doubted() {
        let is_doubted = |total: f64| {
            let changes = [(Currency::parse("SEK"), -100.0), (Currency::parse("EUR"), 40.0), (None, total)];
            let scenario = OwnFigure::SCENARIOS[0];
            missing_currency(&changes.map(|(currency, change)| OwnFigure { currency, scenario, change }))
                .is_some()
        };
        assert_eq!([50.0, -80.0, -109.0, -111.0].map(is_doubted), [false, false, false, true]);
    }
}
