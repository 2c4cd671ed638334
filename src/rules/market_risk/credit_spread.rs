//! Stresses each holding, with the market data that it needs.

use std::collections::BTreeMap;

use crate::methods::credit_spread::{bond_loss, duration_loss, spread_bp, step_of};
use crate::methods::numerics::sum;
use crate::model::{Holding, Sensitivity};
use crate::parameters::BASIS_POINT;
use crate::rules::context::{Context, all_tried};
use crate::rules::readings::Reading;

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

impl CreditSpread {
    /// The loss on all but the `count` holdings that lose most, if there are others.
    pub fn loss_beyond(&self, count: usize) -> Option<f64> {
        let others = self.holdings.get(count..).filter(|others| !others.is_empty())?;
        Some(sum(others.iter().map(StressedHolding::loss)))
    }
}

pub(super) fn assess(context: &mut Context) -> Option<CreditSpread> {
    let submission = context.submission;
    let mut curves = BTreeMap::new();
    let stress = |holding: &Holding| {
        let step = step_of(holding, &context.parameters.market_risk);
        let spread_bp = spread_bp(holding, step, &context.parameters.market_risk)?;
        let currency = holding.currency.denomination();
        let spread = spread_bp * BASIS_POINT;
        let value = holding.market_value * context.fx(currency, &holding.place)?;
        let loss_share = match holding.sensitivity {
            Sensitivity::SpreadDuration(duration) => duration_loss(duration, spread),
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
