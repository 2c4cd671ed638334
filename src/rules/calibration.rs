//! Checks that a rate history is enough to calibrate the stress size from.

use std::collections::{BTreeMap, BTreeSet};

use chrono::NaiveDate;

use crate::methods::calibration::{self as method, RateChange};
use crate::model::{Currency, Findings, Message, RateHistory, message};
use crate::parameters;

/// The change that sets a currency's size.
#[derive(Clone, Debug)]
pub(crate) struct Move {
    pub currency: Currency,
    pub change: RateChange,
    /// How many changes it was ranked among.
    pub changes: usize,
}

#[derive(Debug, thiserror::Error)]
#[error("{currency} has {count} changes from {start} to {end}, and the method needs {needed}")]
pub(crate) struct TooFewChanges {
    currency: Currency,
    count: usize,
    start: NaiveDate,
    end: NaiveDate,
    needed: usize,
}

#[derive(Debug)]
pub(crate) struct Calibration {
    pub moves: Vec<Move>,
    pub stress_bp: f64,
    pub findings: Findings,
}

pub(crate) fn calibrate(
    history: &RateHistory,
    date: NaiveDate,
    parameters: &parameters::Calibration,
) -> Result<Calibration, TooFewChanges> {
    let ranked = |(currency, rates): &(Currency, _)| ranked_move(*currency, rates, date, parameters);
    let moves = history.iter().map(ranked).collect::<Result<Vec<Move>, TooFewChanges>>()?;
    let mut findings = Findings::default();
    for short in moves.iter().filter(|found| found.changes < parameters.least_changes) {
        let finding = message::FewChanges {
            currency: short.currency,
            count: short.changes,
            limit: parameters.least_changes,
        }
        .finding();
        findings.push(finding);
    }
    let found: Vec<String> = moves.iter().map(|found| found.currency.to_string()).collect();
    if BTreeSet::from_iter(&found) != BTreeSet::from_iter(&parameters.currencies) {
        findings.push(
            message::OtherCurrencies { found: found.join(", "), expected: parameters.currencies.join(", ") }
                .finding(),
        );
    }
    let stress_bp = method::stress_bp(moves.iter().map(|found| found.change), parameters);
    Ok(Calibration { moves, stress_bp, findings })
}

fn ranked_move(
    currency: Currency,
    rates: &BTreeMap<NaiveDate, f64>,
    date: NaiveDate,
    parameters: &parameters::Calibration,
) -> Result<Move, TooFewChanges> {
    let changes = method::changes(rates, date, parameters);
    match method::ranked(&changes, parameters) {
        Some(change) => Ok(Move { currency, change, changes: changes.len() }),
        None => Err(TooFewChanges {
            currency,
            count: changes.len(),
            start: method::window_start(date, parameters),
            end: date,
            needed: parameters.rank,
        }),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn calibrated(rates: &[(&str, f64)], rank: usize) -> Result<Calibration, TooFewChanges> {
        let rates = rates.iter().map(|(date, rate)| (date.parse().unwrap(), *rate)).collect();
        let parameters = parameters::Calibration { rank, ..parameters::on("2014-05-31").calibration };
        calibrate(&vec![(Currency::SEK, rates)], "2014-05-31".parse().unwrap(), &parameters)
    }

    #[test]
    fn each_rate_is_paired_with_the_last_one_three_months_earlier_inside_the_window() {
        let rates = [
            ("2004-05-30", 9.0),
            ("2014-02-27", 1.0),
            ("2014-02-28", 2.0),
            ("2014-03-01", 7.0),
            ("2014-05-31", 3.5),
            ("2014-06-01", 0.0),
        ];
        let calibration = calibrated(&rates, 1).unwrap();
        assert_eq!(calibration.moves[0].change.from.date.to_string(), "2014-02-28");
        assert_eq!((calibration.moves[0].changes, calibration.stress_bp), (1, 150.0));
        assert!(calibration.findings.has(crate::model::Code::FewChanges));
        assert!(calibrated(&rates, 2).is_err());
    }

    #[test]
    fn the_stress_is_at_least_100_basis_points() {
        assert_eq!(calibrated(&[("2014-01-31", 1.0), ("2014-05-30", 1.25)], 1).unwrap().stress_bp, 100.0);
    }
}
