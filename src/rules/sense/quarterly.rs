//! Checks of a group's quarterly figures. What would make a published figure absurd stops the publication.

use chrono::Months;

use crate::language::Language;
use crate::model::{Code, CsvColumn, Decision, Finding, Percent, QuarterlyFigures, Term};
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
    let about = |code: Code| code.finding().with("group", group_of(row, decision));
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
            about(Code::UnlikelyFraction)
                .with("column", column.key())
                .with("value", Percent(share))
                .with("meant", Percent(100.0 * share))
        })
        .collect();

    let shares = [
        (Code::UnlikelyOwnFunds, row.own_funds, quarterly.own_funds_of_rea_percent),
        (Code::UnlikelyOwnFunds, row.cet1, quarterly.own_funds_of_rea_percent),
        (Code::UnlikelyDecision, decision.total(), limits.add_on_of_rea_percent),
    ];
    for (code, kronor, [low, high]) in shares {
        if !(low * PERCENT..=high * PERCENT).contains(&(kronor / row.rea))
            && !warnings.iter().any(|earlier| earlier.is(code))
        {
            warnings.push(about(code).with("share", Percent(kronor / row.rea)));
        }
    }
    let last_day = decision
        .reporting_date
        .checked_add_months(Months::new(quarterly.decision_most_years.saturating_mul(12)));
    if last_day.is_some_and(|last_day| last_day < row.quarter.last_day()) {
        warnings.push(
            about(Code::UnlikelyAge)
                .with("date", decision.reporting_date)
                .with("years", quarterly.decision_most_years as usize),
        );
    }
    warnings
}
