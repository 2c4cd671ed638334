//! The stress size of the 2014 method, from the history of five-year swap rates (dnr 14-14414 §3.5.6).

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, anyhow};
use chrono::{Months, NaiveDate};

use super::parameters;
use crate::model::{Code, Currency, Findings, RateHistory};

/// The change that sets a currency's size.
#[derive(Clone, Debug)]
pub(crate) struct Move {
    pub currency: Currency,
    pub size_bp: f64,
    /// Dates and rates in percent.
    pub from: (NaiveDate, f64),
    pub to: (NaiveDate, f64),
    pub changes: usize,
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
) -> Result<Calibration> {
    let ranked = |(currency, rates): &(Currency, _)| ranked_move(*currency, rates, date, parameters);
    let moves = history.iter().map(ranked).collect::<Result<Vec<Move>>>()?;
    let mut findings = Findings::default();
    for short in moves.iter().filter(|found| found.changes < parameters.least_changes) {
        let finding = Code::FewChanges.finding().with("currency", short.currency);
        findings.push(finding.with("count", short.changes).with("limit", parameters.least_changes));
    }
    let found: Vec<String> = moves.iter().map(|found| found.currency.to_string()).collect();
    if BTreeSet::from_iter(&found) != BTreeSet::from_iter(&parameters.currencies) {
        findings.push(
            Code::OtherCurrencies
                .finding()
                .with("found", found.join(", "))
                .with("expected", parameters.currencies.join(", ")),
        );
    }
    let stress_bp = moves.iter().map(|found| found.size_bp).fold(parameters.least_stress_bp, f64::max);
    Ok(Calibration { moves, stress_bp, findings })
}

fn ranked_move(
    currency: Currency,
    rates: &BTreeMap<NaiveDate, f64>,
    date: NaiveDate,
    parameters: &parameters::Calibration,
) -> Result<Move> {
    let start = date.checked_sub_months(Months::new(12 * parameters.window_years)).unwrap_or(NaiveDate::MIN);
    let change_ending = |(&end, &rate): (&NaiveDate, &f64)| {
        let latest = end
            .checked_sub_months(Months::new(parameters.change_months))
            .filter(|latest| *latest >= start)?;
        let (&from, &earlier) = rates.range(start..=latest).next_back()?;
        Some(Move {
            currency,
            size_bp: (rate - earlier).abs() * 100.0,
            from: (from, earlier),
            to: (end, rate),
            changes: 0,
        })
    };
    let mut changes: Vec<Move> = rates.range(start..=date).filter_map(change_ending).collect();
    changes.sort_by(|a, b| b.size_bp.total_cmp(&a.size_bp));
    let too_few = || {
        let (count, rank) = (changes.len(), parameters.rank);
        anyhow!(
            "{currency} has {count} changes from {start} to {date}, and the method needs {rank}. Add rates, or check --date"
        )
    };
    Ok(Move { changes: changes.len(), ..changes.get(parameters.rank - 1).ok_or_else(too_few)?.clone() })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn calibrated(rates: &[(&str, f64)], rank: usize) -> Result<Calibration> {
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
        assert_eq!(calibration.moves[0].from.0.to_string(), "2014-02-28");
        assert_eq!((calibration.moves[0].changes, calibration.stress_bp), (1, 150.0));
        assert!(calibration.findings.has(Code::FewChanges));
        assert!(calibrated(&rates, 2).is_err());
    }

    #[test]
    fn the_stress_is_at_least_100_basis_points() {
        assert_eq!(calibrated(&[("2014-01-31", 1.0), ("2014-05-30", 1.25)], 1).unwrap().stress_bp, 100.0);
    }
}
