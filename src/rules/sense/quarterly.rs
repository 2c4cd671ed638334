//! Checks of a group's quarterly figures. What would make a published figure absurd stops the publication.

use chrono::Months;

use crate::language::Language;
use crate::model::{CsvColumn, Decision, Finding, Message, Percent, QuarterlyFigures, Term, message};
use crate::parameters::{PERCENT, Sense};

#[derive(Debug, thiserror::Error)]
#[error(
    "nothing was published: for {group} in {quarter}, the column \"{column}\" {fault}. \
     Correct the quarterly figures, whose amounts are in millions"
)]
pub(crate) struct Absurd {
    group: String,
    quarter: String,
    column: &'static str,
    fault: String,
}

pub(in crate::rules) fn group_of(row: &QuarterlyFigures, decision: &Decision) -> String {
    let name = decision.name.as_deref().map(crate::language::printable);
    name.map_or_else(|| row.institution.clone(), |name| format!("{name} ({})", row.institution))
}

pub(in crate::rules) fn refuse_absurd(
    row: &QuarterlyFigures,
    decision: &Decision,
    limits: &Sense,
) -> Result<(), Absurd> {
    let kronor = |amount| Language::English.kronor(amount);
    let refuse = |column: CsvColumn, fault| {
        Err(Absurd {
            group: group_of(row, decision),
            quarter: row.quarter.to_string(),
            column: column.key(),
            fault,
        })
    };
    let is_far = |decided: &f64| (row.rea / decided).ln().abs() > limits.quarterly.rea_factor.ln();
    if let Some(decided) = decision.risk_exposure_amount.filter(is_far) {
        return refuse(
            CsvColumn::Rea,
            format!("is {}, but the submission that was decided has {}", kronor(row.rea), kronor(decided)),
        );
    }
    let [low, high] = limits.rea_of_total_assets_percent;
    if !(low * PERCENT..=high * PERCENT).contains(&(row.rea / row.total_assets)) {
        let (rea, assets) = (kronor(row.rea), kronor(row.total_assets));
        return refuse(
            CsvColumn::Rea,
            format!("is {rea}, which is not {low} to {high}% of \"total_assets\", {assets}"),
        );
    }
    let [low, high] = limits.quarterly.leverage_exposure_of_total_assets_percent;
    match row
        .leverage_exposure
        .filter(|exposure| !(low * PERCENT..=high * PERCENT).contains(&(exposure / row.total_assets)))
    {
        Some(exposure) => refuse(
            CsvColumn::LeverageExposure,
            format!("is {}, which is not {low} to {high}% of \"total_assets\"", kronor(exposure)),
        ),
        None => Ok(()),
    }
}

pub(in crate::rules) fn warnings(
    row: &QuarterlyFigures,
    decision: &Decision,
    limits: &Sense,
) -> Vec<Finding> {
    let group = &group_of(row, decision);
    let quarterly = &limits.quarterly;
    let percentages = [
        (
            CsvColumn::CountercyclicalBuffer,
            row.countercyclical_buffer,
            quarterly.countercyclical_fraction_percent,
        ),
        (CsvColumn::SystemicBuffer, row.systemic_buffer, quarterly.systemic_fraction_percent),
        (CsvColumn::OsiiBuffer, row.osii_buffer.unwrap_or(0.0), quarterly.systemic_fraction_percent),
        (
            CsvColumn::SystemicPillar2,
            row.systemic_pillar2.unwrap_or(0.0),
            quarterly.systemic_fraction_percent,
        ),
        (
            CsvColumn::MortgageRiskWeight,
            row.mortgage_risk_weight.unwrap_or(0.0),
            quarterly.risk_weight_fraction_percent,
        ),
    ];
    let fractions =
        percentages.into_iter().filter(|(_, share, limit)| *share > 0.0 && *share <= limit * PERCENT);
    let mut warnings: Vec<Finding> = fractions
        .map(|(column, share, _)| {
            message::UnlikelyFraction {
                group,
                column: column.key(),
                value: Percent(share),
                meant: Percent(100.0 * share),
            }
            .finding()
        })
        .collect();

    let outside = |kronor: f64, [low, high]: [f64; 2]| {
        (!(low * PERCENT..=high * PERCENT).contains(&(kronor / row.rea))).then_some(Percent(kronor / row.rea))
    };
    let usual = quarterly.own_funds_of_rea_percent;
    if let Some(share) = outside(row.own_funds, usual).or(outside(row.cet1, usual)) {
        warnings.push(message::UnlikelyOwnFunds { group, share }.finding());
    }
    if let Some(share) = outside(decision.total(), limits.add_on_of_rea_percent) {
        warnings.push(message::UnlikelyDecision { group, share }.finding());
    }
    let last_day = decision
        .reporting_date
        .checked_add_months(Months::new(quarterly.decision_most_years.saturating_mul(12)));
    if last_day.is_some_and(|last_day| last_day < row.quarter.last_day()) {
        warnings.push(
            message::UnlikelyAge {
                group,
                date: decision.reporting_date,
                years: quarterly.decision_most_years as usize,
            }
            .finding(),
        );
    }
    warnings
}
