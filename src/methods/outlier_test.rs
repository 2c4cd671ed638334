//! The EU's outlier tests (Regulation (EU) 2024/856). They are shown beside the add-on and are no part of it.
//!
//! ```text
//! outcome  = Σ currencies' losses + 50 % · Σ currencies' gains
//! value    : an outlier if the largest loss in the six shaped scenarios is above 15 % of Tier 1 capital
//! earnings : an outlier if the larger loss in the two parallel ones is above 5 % of Tier 1 capital
//! ```

use super::numerics::{at_least_zero, sum};
use super::scenario::{PerScenario, Scenario};
use super::valuation::{Pricing, worst};
use crate::model::{Currency, Timing};
use crate::parameters::{self, PERCENT};

pub(crate) const PARALLEL: [Scenario; 2] = [Scenario::ParallelUp, Scenario::ParallelDown];
const SHAPED: [Scenario; 6] = [
    Scenario::ParallelUp,
    Scenario::ParallelDown,
    Scenario::Steepener,
    Scenario::Flattener,
    Scenario::ShortUp,
    Scenario::ShortDown,
];

#[derive(Clone, Debug)]
pub(crate) struct OutlierTest {
    /// Kronor, with the currencies added as the test adds them.
    pub outcomes: PerScenario,
    pub scenario: Scenario,
    pub loss: f64,
    pub limit: f64,
    pub share_of_tier_one: Option<f64>,
}

impl OutlierTest {
    pub fn is_outlier(&self) -> Option<bool> {
        self.share_of_tier_one.map(|share| share > self.limit)
    }
}

/// Each currency's outcomes, in kronor.
pub(crate) type ByCurrency = [(Currency, PerScenario)];

pub(crate) struct Tests<'a> {
    pub parameters: &'a parameters::Gap,
    pub tier_one: Option<f64>,
    /// The rule for a currency that is tied to the euro came with the regulation.
    pub has_narrow_band_rule: bool,
}

impl Tests<'_> {
    pub fn value(&self, outcomes: &ByCurrency) -> Option<OutlierTest> {
        self.test(&SHAPED, outcomes, self.parameters.outlier_limit_percent)
    }

    pub fn earnings(&self, outcomes: &ByCurrency) -> Option<OutlierTest> {
        self.test(&PARALLEL, outcomes, self.parameters.earnings_limit_percent)
    }

    fn test(
        &self,
        scenarios: &[Scenario],
        by_currency: &ByCurrency,
        limit_percent: f64,
    ) -> Option<OutlierTest> {
        let outcomes = PerScenario::of(scenarios, |scenario| self.added(by_currency, scenario));
        let worst = worst(scenarios, |scenario| outcomes[scenario])?;
        Some(OutlierTest {
            outcomes,
            scenario: worst.scenario,
            loss: worst.loss,
            limit: limit_percent * PERCENT,
            share_of_tier_one: self.tier_one.map(|capital| worst.loss / capital),
        })
    }

    /// A gain `g` in DKK against a loss `L` in EUR, or the reverse, counts `min(0.8 g, max(L, 0.5 g))` (article 3(8)).
    fn added(&self, by_currency: &ByCurrency, scenario: Scenario) -> f64 {
        let parameters = self.parameters;
        let pair = [Currency::EUR.code(), parameters.narrow_band_currency.as_str()];
        let is_in_pair = |currency: Currency| self.has_narrow_band_rule && pair.contains(&currency.code());
        let pairs_loss = sum(by_currency
            .iter()
            .filter(|(currency, _)| is_in_pair(*currency))
            .map(|(_, outcomes)| at_least_zero(-outcomes[scenario])));
        let counted = |&(currency, outcomes): &(Currency, PerScenario)| {
            let outcome = outcomes[scenario];
            let [usual, most] =
                [parameters.outlier_gain_weight_percent, parameters.narrow_band_gain_weight_percent]
                    .map(|weight| weight * PERCENT * outcome);
            match outcome {
                ..=0.0 => outcome,
                _ if is_in_pair(currency) => most.min(pairs_loss.max(usual)),
                _ => usual,
            }
        };
        sum(by_currency.iter().map(counted))
    }
}

/// The change in one year's net interest income, `Σ amount · (R' − R) · (1 − t)`, over the amounts that reprice
/// at a time `t` within the year (articles 4 and 5). `R` and `R'` are those of gap risk.
pub(crate) fn change_in_earnings(
    repricings: &[(f64, f64)],
    pricing: &dyn Pricing,
    parameters: &parameters::Gap,
) -> PerScenario {
    let horizon = parameters.earnings_horizon_years;
    PerScenario::of(&PARALLEL, |scenario| {
        sum(repricings.iter().filter(|(years, _)| *years < horizon).map(|&(years, amount)| {
            let factors = pricing.factors(Timing::Exact(years));
            let rate_change = (factors.base / factors.stressed[scenario]).ln() / years;
            amount * rate_change * (horizon - years)
        }))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_gain_in_the_narrow_band_currency_counts_for_more_against_a_loss_in_euros() {
        let parameters = parameters::on("2025-12-31").market_risk.gap;
        let tests = Tests { parameters: &parameters, tier_one: None, has_narrow_band_rule: true };
        let added = |outcomes: [(&str, f64); 2]| {
            let by_currency = outcomes.map(|(code, outcome)| {
                (Currency::parse(code).unwrap(), PerScenario::of(&PARALLEL, |_| outcome))
            });
            tests.added(&by_currency, Scenario::ParallelUp)
        };
        assert_eq!(added([("DKK", 100.0), ("EUR", -200.0)]), -120.0);
        assert_eq!(added([("EUR", 100.0), ("DKK", -60.0)]), 0.0);
        assert_eq!(added([("DKK", 100.0), ("EUR", -10.0)]), 40.0);
        assert_eq!(added([("NOK", 100.0), ("EUR", -200.0)]), -150.0);
    }
}
