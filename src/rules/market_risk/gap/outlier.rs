//! The EU's outlier test, which is shown beside the result and is no part of it.

use super::Gap;
use crate::rules::context::Context;
use crate::rules::market_risk::Scenario;
use crate::rules::parameters::PERCENT;

#[derive(Clone, Debug)]
pub(crate) struct OutlierTest {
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

pub(super) fn test(context: &Context, gap: &Gap) -> OutlierTest {
    let parameters = &context.parameters.market_risk.gap;
    let shaped = (0..gap.scenarios.len())
        .filter(|&index| !matches!(gap.scenarios[index], Scenario::Plus200 | Scenario::Minus200));
    let weighted = |outcome: f64| {
        if outcome > 0.0 { outcome * parameters.outlier_gain_weight_percent * PERCENT } else { outcome }
    };
    let (worst, loss) = gap.worst_by(shaped, |book, index| weighted(book.outcomes[index]));
    let tier_one = context.submission.cover.tier_one_capital.get().filter(|capital| *capital > 0.0);
    OutlierTest {
        scenario: gap.scenarios[worst],
        loss,
        limit: parameters.outlier_limit_percent * PERCENT,
        share_of_tier_one: tier_one.map(|capital| loss / capital),
    }
}
