//! Credit concentration by name, sector and region (dnr 14-14414 §2.5).
//!
//! Each charge is a rate times a Pillar 1 requirement for credit risk, and the three are added.

use super::numerics::{one_minus_exp, sum};
use crate::parameters::{self, PERCENT};

/// `HI = Σ (exposure / sum of exposures)²`
pub(crate) fn herfindahl(exposures: &[f64]) -> f64 {
    let total = sum(exposures.iter().copied());
    sum(exposures.iter().map(|exposure| (exposure / total).powi(2)))
}

/// `AHI = HI of the 30 largest · their sum / total credit exposure`
pub(crate) fn adjusted_herfindahl(largest: &[f64], total_credit_exposure: f64) -> f64 {
    herfindahl(largest) * sum(largest.iter().copied()) / total_credit_exposure
}

/// Names under the standardised approach: `9 % · (1 − exp(−18 · AHI))`
pub(crate) fn name_rate(adjusted_index: f64, parameters: &parameters::Concentration) -> f64 {
    parameters.name_cap_percent * PERCENT * one_minus_exp(-parameters.name_factor * adjusted_index)
}

/// `8 % · (1 − exp(−5 · HI^1.5))`
pub(crate) fn sector_rate(index: f64, parameters: &parameters::Concentration) -> f64 {
    parameters.sector_cap_percent
        * PERCENT
        * one_minus_exp(-parameters.sector_factor * index.powf(parameters.sector_exponent))
}

/// `8 % · (1 − exp(−2 · HI^1.7))`
pub(crate) fn geographic_rate(index: f64, parameters: &parameters::Concentration) -> f64 {
    parameters.geographic_cap_percent
        * PERCENT
        * one_minus_exp(-parameters.geographic_factor * index.powf(parameters.geographic_exponent))
}

/// Above 90 % in Sweden, 8 % takes the place of the geographic rate.
pub(crate) fn sweden_rate(share_in_sweden: f64, parameters: &parameters::Concentration) -> Option<f64> {
    if share_in_sweden > parameters.sweden_threshold_percent * PERCENT + 1e-12 {
        Some(parameters.sweden_charge_percent * PERCENT)
    } else {
        None
    }
}

/// The sums over one counterparty's rows.
#[derive(Clone, Debug, Default)]
pub(crate) struct Counterparty<'a> {
    pub name: &'a str,
    pub exposure: f64,
    pub exposure_times_lgd: f64,
    pub expected_loss: f64,
    pub unexpected_loss: f64,
}

/// Names under the IRB approach, after Gordy and Lütkebohmert, as a share of `Σ UL`:
///
/// ```text
/// Σ s² · (0.25 + 0.75 · LGD) · (4.83 · (K + R) − K) / (2 · K*²)
/// ```
///
/// `s` is the share of all exposure, `K = UL / exposure`, `R = EL / exposure` and `K* = Σ UL / Σ exposure`.
pub(crate) fn irb_name_rate(counterparties: &[Counterparty], parameters: &parameters::Concentration) -> f64 {
    let total_exposure = sum(counterparties.iter().map(|party| party.exposure));
    let portfolio_capital = sum(counterparties.iter().map(|party| party.unexpected_loss)) / total_exposure;
    let lgd_variance = parameters.irb_lgd_variance;
    let mut terms = 0.0;
    for party in counterparties {
        let share = party.exposure / total_exposure;
        let severity = lgd_variance + (1.0 - lgd_variance) * party.exposure_times_lgd / party.exposure;
        let capital = party.unexpected_loss / party.exposure;
        let reserve = party.expected_loss / party.exposure;
        terms += share.powi(2) * severity * (parameters.irb_delta * (capital + reserve) - capital);
    }
    terms / (2.0 * portfolio_capital.powi(2))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_thousand_equal_names_give_the_check_value() {
        let capital = 0.0738534411;
        let name = Counterparty {
            name: "",
            exposure: 1.0,
            exposure_times_lgd: 0.45,
            expected_loss: 0.0045,
            unexpected_loss: capital,
        };
        let rate = irb_name_rate(&vec![name; 1000], &parameters::on("2014-12-31").concentration_risk);
        assert!((rate * capital * 1e4 - 12.11513).abs() < 1e-5);
    }

    #[test]
    fn thirty_equal_exposures_have_the_memos_lowest_index() {
        assert!((herfindahl(&[7.0; 30]) - 1.0 / 30.0).abs() < 1e-15);
    }
}
