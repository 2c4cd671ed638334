//! Checks of a group's quarterly figures. What would make a published figure absurd stops the publication.

use chrono::Months;

use super::decision::group_of;
use crate::language::Language;
use crate::language::phrase::fault;
use crate::model::{CsvColumn, Decision, Finding, Message, Percent, QuarterlyFigures, Term, Words, message};
use crate::parameters::{PERCENT, Sense};

/// Keeps a figure that is typed as exactly a limit on that limit's side.
const LAST_DIGIT: f64 = 1e-12;

#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub(crate) struct Absurd(pub Words);

pub(in crate::rules) fn refuse_absurd(
    row: &QuarterlyFigures,
    decision: &Decision,
    limits: &Sense,
) -> Result<(), Absurd> {
    let refuse = |column: CsvColumn, problem: &dyn Fn(Language) -> String| {
        let (group, quarter) = (&group_of(decision), &row.quarter.to_string());
        Err(Absurd(Words::of(|language| {
            language.fill(fault::Absurd {
                group,
                quarter,
                column: column.label(language),
                problem: &problem(language),
            })
        })))
    };
    let is_far = |decided: &f64| (row.rea / decided).ln().abs() > limits.quarterly.rea_factor.ln();
    if let Some(decided) = decision.risk_exposure_amount.filter(is_far) {
        return refuse(CsvColumn::Rea, &|language| {
            language.fill(fault::FarFromDecided {
                amount: &language.kronor(row.rea),
                decided: &language.kronor(decided),
            })
        });
    }
    let against_assets = [
        (CsvColumn::Rea, Some(row.rea), limits.rea_of_total_assets_percent),
        (
            CsvColumn::LeverageExposure,
            row.leverage_exposure,
            limits.quarterly.leverage_exposure_of_total_assets_percent,
        ),
    ];
    for (column, kronor, [low, high]) in against_assets {
        if let Some(kronor) =
            kronor.filter(|kronor| !(low * PERCENT..=high * PERCENT).contains(&(kronor / row.total_assets)))
        {
            return refuse(column, &|language| {
                let [amount, assets] = &[kronor, row.total_assets].map(|kronor| language.kronor(kronor));
                language.fill(fault::FarFromAssets {
                    amount,
                    assets,
                    low: &language.brief(low),
                    high: &language.brief(high),
                })
            });
        }
    }
    Ok(())
}

pub(in crate::rules) fn warnings(
    row: &QuarterlyFigures,
    decision: &Decision,
    limits: &Sense,
) -> Vec<Finding> {
    let group = &group_of(decision);
    let quarterly = &limits.quarterly;
    let fractions = [
        (
            CsvColumn::CountercyclicalBuffer,
            row.countercyclical_buffer,
            quarterly.countercyclical_fraction_percent,
        ),
        (
            CsvColumn::MortgageRiskWeight,
            row.mortgage_risk_weight.unwrap_or(0.0),
            quarterly.risk_weight_fraction_percent,
        ),
    ];
    let mut warnings: Vec<Finding> = fractions
        .into_iter()
        .filter(|(_, share, limit)| *share > 0.0 && *share <= limit * PERCENT)
        .map(|(column, share, _)| as_fraction(group, column, share))
        .collect();
    let outside = |kronor: f64, [low, high]: [f64; 2]| {
        (!(low * PERCENT..=high * PERCENT).contains(&(kronor / row.rea))).then_some(Percent(kronor / row.rea))
    };
    let usual = quarterly.own_funds_of_rea_percent;
    if let Some(share) = outside(row.own_funds, usual).or(outside(row.cet1, usual)) {
        warnings.push(message::UnlikelyOwnFunds { group, share }.finding());
    }
    let is_material =
        decision.total() > quarterly.decision_of_total_assets_percent * PERCENT * row.total_assets;
    let is_doubtful = |share: &Percent| is_material || share.0 < limits.add_on_of_rea_percent[0] * PERCENT;
    if let Some(share) = outside(decision.total(), limits.add_on_of_rea_percent).filter(is_doubtful) {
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

fn as_fraction(group: &str, column: CsvColumn, share: f64) -> Finding {
    message::UnlikelyFraction {
        group,
        column: column.key(),
        value: Percent(share),
        meant: Percent(100.0 * share),
    }
    .finding()
}

/// A small systemic buffer is real, so it is doubted only at a major bank, or if its whole column is small.
pub(in crate::rules) fn fractions_among(
    rows: &[&QuarterlyFigures],
    called: impl Fn(&QuarterlyFigures) -> String,
    limits: &Sense,
) -> Vec<Finding> {
    type Read = fn(&QuarterlyFigures) -> Option<f64>;
    let columns: [(CsvColumn, Read); 3] = [
        (CsvColumn::SystemicBuffer, |row| Some(row.systemic_buffer)),
        (CsvColumn::OsiiBuffer, |row| row.osii_buffer),
        (CsvColumn::SystemicPillar2, |row| row.systemic_pillar2),
    ];
    let is_small = |share: f64, limit: f64| share > 0.0 && share <= limit * PERCENT + LAST_DIGIT;
    let mut warnings = Vec::new();
    for (column, read) in columns {
        let shares = rows.iter().filter_map(|row| Some((*row, read(row)?)));
        let largest = shares.clone().max_by(|one, other| one.1.total_cmp(&other.1));
        let whole_column =
            largest.filter(|(_, share)| is_small(*share, limits.quarterly.systemic_fraction_percent));
        let major_banks = shares.filter(|(row, share)| {
            row.major_bank && is_small(*share, limits.quarterly.major_bank_fraction_percent)
        });
        let doubted = whole_column.into_iter().chain(major_banks.filter(|_| whole_column.is_none()));
        warnings.extend(doubted.map(|(row, share)| as_fraction(&called(row), column, share)));
    }
    warnings
}

/// For a row that is left out. Total assets in billions make a major bank look too small to publish.
pub(in crate::rules) fn unlikely_total_assets(
    row: &QuarterlyFigures,
    group: &str,
    limits: &Sense,
) -> Option<Finding> {
    let [low, high] = limits.rea_of_total_assets_percent;
    let [assets, rea] =
        [row.total_assets, row.rea].map(|kronor| Words::of(|language| language.kronor(kronor)));
    (!(low * PERCENT..=high * PERCENT).contains(&(row.rea / row.total_assets)))
        .then(|| message::UnlikelyTotalAssets { group, assets, rea }.finding())
}

/// The group's own figure checks the decision and every buffer at once.
pub(in crate::rules) fn filed_differs(
    row: &QuarterlyFigures,
    total_requirement: f64,
    decision: &Decision,
    limits: &Sense,
) -> Option<Finding> {
    let filed = row.filed_requirement?;
    ((filed - total_requirement).abs() > limits.quarterly.filed_difference_percent * PERCENT + LAST_DIGIT)
        .then(|| {
            let (required, filed) = (Percent(total_requirement), Percent(filed));
            message::FiledDiffers { group: group_of(decision), required, filed }.finding()
        })
}

/// A leap from one quarter to the next, as when two groups' rows are swapped.
pub(in crate::rules) fn leap(
    row: &QuarterlyFigures,
    previous: &QuarterlyFigures,
    decision: &Decision,
    limits: &Sense,
) -> Option<Finding> {
    let amounts = |row: &QuarterlyFigures| {
        [
            (CsvColumn::Rea, Some(row.rea)),
            (CsvColumn::TotalAssets, Some(row.total_assets)),
            (CsvColumn::OwnFunds, Some(row.own_funds)),
            (CsvColumn::Cet1, Some(row.cet1)),
            (CsvColumn::LeverageExposure, row.leverage_exposure),
        ]
    };
    let buffers = |row: &QuarterlyFigures| {
        [
            (CsvColumn::SystemicBuffer, row.systemic_buffer),
            (CsvColumn::OsiiBuffer, row.osii_buffer.unwrap_or(0.0)),
            (CsvColumn::CountercyclicalBuffer, row.countercyclical_buffer),
        ]
    };
    let limits = &limits.quarterly;
    let in_amounts =
        amounts(row).into_iter().zip(amounts(previous)).find_map(|((column, now), (_, before))| {
            let (now, before) = now.zip(before).filter(|(now, before)| {
                now != before && now.max(*before) >= limits.quarter_factor * now.min(*before)
            })?;
            Some((column, [now, before].map(|kronor| Words::of(|language| language.kronor(kronor)))))
        });
    let in_buffers =
        buffers(row).into_iter().zip(buffers(previous)).find_map(|((column, now), (_, before))| {
            ((now - before).abs() > limits.buffer_change_percent * PERCENT).then(|| {
                (column, [now, before].map(|share| Words::of(|language| language.percent(share, 2))))
            })
        });
    let (column, [now, before]) = in_amounts.or(in_buffers)?;
    let (group, quarter) = (group_of(decision), previous.quarter.to_string());
    Some(message::UnlikelyQuarterChange { group, column: column.key(), now, before, quarter }.finding())
}
