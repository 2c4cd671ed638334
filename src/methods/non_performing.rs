//! Non-performing portfolios, less the margin in their purchase price (dnr 19-4434, annex 2).
//!
//! `D` is a flow's time since the purchase, `r` the risk-free rate at the purchase and `y` the effective rate.

use super::numerics::{root, sum};
use crate::model::Purchase;

/// A yield outside −90 % to 1,000 % comes from a wrong unit, not from a purchase.
const LOWEST_YIELD: f64 = -0.9;
const HIGHEST_YIELD: f64 = 10.0;

/// Solves `price = Σ flow · (1 + y)^−D` over all flows, past and future. `None` if there is no solution.
pub(crate) fn effective_rate(purchase: &Purchase, flows: &[(f64, f64)]) -> Option<f64> {
    let has_flow_before_purchase = flows.iter().any(|(years, _)| years + purchase.years_ago < -1e-9);
    if purchase.price <= 0.0 || has_flow_before_purchase {
        return None;
    }
    let value_less_price = |rate: f64| {
        let values =
            flows.iter().map(|(years, amount)| amount * (1.0 + rate).powf(-years - purchase.years_ago));
        sum(values) - purchase.price
    };
    // A late cost outweighs all else at very low yields, so positive yields are tried first.
    root(value_less_price, 0.0, HIGHEST_YIELD).or_else(|| root(value_less_price, LOWEST_YIELD, 0.0))
}

/// `flow · min(1, (1 + r) / (1 + y))^D`
pub(crate) fn without_margin(flow: f64, years: f64, purchase: &Purchase, effective_rate: f64) -> f64 {
    let kept_per_year = ((1.0 + purchase.risk_free_rate) / (1.0 + effective_rate)).min(1.0);
    flow * kept_per_year.powf(years + purchase.years_ago)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Place;

    #[test]
    fn the_yield_counts_time_from_the_purchase() {
        let bought = |price| Purchase { price, risk_free_rate: 0.0, years_ago: 1.5, place: Place::default() };
        let flows = [(-0.5, 110.0), (0.5, 121.0)];
        assert!((effective_rate(&bought(200.0), &flows).unwrap() - 0.1).abs() < 1e-12);
        assert!(effective_rate(&bought(240.0), &flows).unwrap() < 0.0);
        assert_eq!(effective_rate(&bought(0.2), &flows), None);
        assert_eq!(effective_rate(&bought(200.0), &[(-2.0, 110.0), (0.5, 121.0)]), None);
    }
}
