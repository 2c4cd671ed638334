//! Credit spread risk by FI's table (dnr 19-4434 §3.2.4).

use std::collections::BTreeMap;

use crate::model::{Grade, Holding, Sensitivity};
use crate::rules::context::{Context, all_tried};
use crate::rules::curve::Curve;
use crate::rules::numerics::{bond_flows, sum};
use crate::rules::parameters::BASIS_POINT;
use crate::rules::readings::Reading;

const UNRATED_STEP: usize = 7;

#[derive(Clone, Debug)]
pub(crate) struct StressedHolding {
    pub holding: Holding,
    pub step: usize,
    pub spread_bp: f64,
    /// Kronor.
    pub value: f64,
    pub loss_share: f64,
}

impl StressedHolding {
    pub fn loss(&self) -> f64 {
        self.value * self.loss_share
    }
}

#[derive(Clone, Debug)]
pub(crate) struct CreditSpread {
    /// Largest loss first.
    pub holdings: Vec<StressedHolding>,
    pub total: f64,
}

pub(super) fn assess(context: &mut Context) -> Option<CreditSpread> {
    let (submission, mut curves) = (context.submission, BTreeMap::new());
    let stress = |holding: &Holding| {
        let step = step_of(holding);
        let spread_bp = context.parameters.market_risk.spreads_bp.get(&holding.category)?[step - 1];
        let (currency, spread) = (holding.currency.denomination(), spread_bp * BASIS_POINT);
        let value = holding.market_value * context.fx(currency, &holding.place)?;
        let loss_share = match holding.sensitivity {
            Sensitivity::SpreadDuration(duration) => (duration * spread).min(1.0),
            Sensitivity::Bond { coupon, maturity } => {
                let curve =
                    curves.entry(currency).or_insert_with(|| context.base_curve(currency, &holding.place));
                bond_loss(curve.as_ref()?, coupon, maturity, spread)
            }
        };
        Some(StressedHolding { holding: holding.clone(), step, spread_bp, value, loss_share })
    };
    let mut holdings =
        all_tried(submission.holdings.iter().map(stress)).filter(|holdings| !holdings.is_empty())?;
    holdings.sort_by(|a, b| b.loss().total_cmp(&a.loss()));
    context.rely_on(&[Reading::SpreadLoss]);
    Some(CreditSpread { total: sum(holdings.iter().map(StressedHolding::loss)), holdings })
}

/// The instrument's step, else the issuer's, unless a guarantor's is better (annex 3).
fn step_of(holding: &Holding) -> usize {
    let step = |grade: Option<Grade>| match grade {
        Some(Grade::Aaa | Grade::Aa) => 1,
        Some(Grade::A) => 2,
        Some(Grade::Bbb) => 3,
        Some(Grade::Bb) => 4,
        Some(Grade::B) => 5,
        Some(Grade::BelowB) => 6,
        None => UNRATED_STEP,
    };
    step(holding.rating.or(holding.issuer_rating)).min(step(holding.guarantor_rating))
}

fn bond_loss(curve: &Curve, coupon: f64, maturity: f64, spread: f64) -> f64 {
    let value = |spread| {
        sum(bond_flows(coupon, maturity)
            .map(|(years, flow)| flow * curve.discount_with_spread(years, spread)))
    };
    (1.0 - value(spread) / value(0.0)).clamp(0.0, 1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_par_bond_loses_what_the_wider_spread_discounts_away() {
        let loss = bond_loss(&Curve::from_forwards(|_| 0.04), 0.04, 2.0, 0.01);
        assert!((loss - (1.0 - 0.04 / 1.05 - 1.04 / 1.1025)).abs() < 1e-14);
    }
}
