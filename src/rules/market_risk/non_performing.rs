//! Non-performing portfolios, less the margin in their purchase price (dnr 19-4434, annex 2).

use super::flows::{Component, Flow};
use crate::model::{Code, Currency, Field, Percent, Place, Portfolio, Purchase, SheetKind, Timing};
use crate::rules::context::Context;
use crate::rules::numerics::{root, sum};
use crate::rules::parameters::PERCENT;
use crate::rules::readings::Reading;

/// Amounts are in the portfolio's currency.
#[derive(Clone, Debug)]
pub(crate) struct CountedPortfolio {
    pub name: String,
    pub currency: Currency,
    pub fx: f64,
    pub price: Option<f64>,
    pub effective_rate: Option<f64>,
    /// The future flows as reported.
    pub expected: f64,
    pub place: Place,
    counted_flows: Vec<(f64, f64)>,
}

impl CountedPortfolio {
    pub fn counted(&self) -> f64 {
        sum(self.counted_flows.iter().map(|(_, amount)| *amount))
    }

    /// In the amounts of a book that are worth `book_fx` kronor each.
    pub(super) fn flows(&self, book_fx: f64) -> impl Iterator<Item = Flow> {
        let conversion = self.fx / book_fx;
        let flow = move |&(years, amount): &(f64, f64)| {
            Flow::new(Timing::Exact(years), Component::NonPerforming, amount * conversion)
        };
        self.counted_flows.iter().map(flow)
    }
}

pub(super) fn counted(context: &mut Context) -> Vec<CountedPortfolio> {
    let submission = context.submission;
    let place = submission.place_of(SheetKind::NonPerforming);
    let is_sound = !submission.portfolios.is_empty() && !context.findings.has_errors_on(&place);
    let is_material = is_material(context) == Some(true);
    // A portfolio that does not count must still make sense.
    submission
        .portfolios
        .iter()
        .filter(|_| is_sound)
        .filter_map(|portfolio| adjust(context, portfolio, is_material))
        .collect()
}

fn is_material(context: &mut Context) -> Option<bool> {
    let (cover, sheet) =
        (&context.submission.cover, context.submission.filled.get(&SheetKind::NonPerforming));
    if sheet.is_none() && cover.non_performing_exposures.get().is_none_or(|amount| amount == 0.0) {
        return None;
    }
    let exposures = context.findings.require(&cover.non_performing_exposures, Field::NonPerformingExposures);
    let total_assets = context.findings.require(&cover.total_assets, Field::TotalAssets);
    let (share, limit) = (
        exposures? / total_assets?,
        context.parameters.market_risk.gap.non_performing_threshold_percent * PERCENT,
    );
    let is_material = share >= limit * (1.0 - 1e-12);
    match sheet {
        None if is_material => {
            context.report(
                Code::MissingSheet
                    .at(&cover.non_performing_exposures.place)
                    .naming("sheet", SheetKind::NonPerforming),
            );
        }
        Some(place) if !is_material => {
            context.report(
                Code::NonPerformingBelowThreshold
                    .at(place)
                    .with("share", Percent(share))
                    .with("limit", Percent(limit)),
            );
        }
        _ => {}
    }
    Some(is_material)
}

fn adjust(context: &mut Context, portfolio: &Portfolio, is_material: bool) -> Option<CountedPortfolio> {
    let (mut effective_rate, mut kept_per_year, mut age) = (None, 1.0, 0.0);
    if let Some(purchase) = &portfolio.purchase {
        let Some(rate) = solve(purchase, &portfolio.flows) else {
            context.report(Code::NoYield.at(&purchase.place).with("value", portfolio.name.as_str()));
            return None;
        };
        (effective_rate, kept_per_year, age) =
            (Some(rate), ((1.0 + purchase.risk_free_rate) / (1.0 + rate)).min(1.0), purchase.years_ago);
        context.readings.extend(is_material.then_some(Reading::PortfolioMargin));
    } else if is_material {
        context
            .report(Code::PortfolioWithoutPrice.at(&portfolio.place).with("value", portfolio.name.as_str()));
    }
    let fx = is_material.then(|| context.fx(portfolio.currency.denomination(), &portfolio.place))??;
    let future = portfolio.flows.iter().filter(|(years, _)| *years > 0.0);
    Some(CountedPortfolio {
        name: portfolio.name.clone(),
        currency: portfolio.currency,
        fx,
        price: portfolio.purchase.as_ref().map(|purchase| purchase.price),
        effective_rate,
        expected: sum(future.clone().map(|(_, amount)| *amount)),
        place: portfolio.place.clone(),
        counted_flows: future
            .map(|&(years, amount)| (years, amount * kept_per_year.powf(years + age)))
            .collect(),
    })
}

/// The yield at which all flows since the purchase are worth its price.
fn solve(purchase: &Purchase, flows: &[(f64, f64)]) -> Option<f64> {
    // A yield outside -90 % to 1,000 % comes from a wrong unit, not from a purchase.
    const YIELDS: (f64, f64) = (-0.9, 10.0);
    if purchase.price <= 0.0 || flows.iter().any(|(years, _)| years + purchase.years_ago < -1e-9) {
        return None;
    }
    let value = |rate: f64| {
        sum(flows.iter().map(|(years, amount)| amount * (1.0 + rate).powf(-years - purchase.years_ago)))
    };
    // A late cost outweighs all else at very low yields, so positive yields are tried first.
    let excess = |rate| value(rate) - purchase.price;
    root(excess, 0.0, YIELDS.1).or_else(|| root(excess, YIELDS.0, 0.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_yield_counts_time_from_the_purchase() {
        let bought = |price| Purchase { price, risk_free_rate: 0.0, years_ago: 1.5, place: Place::default() };
        let flows = [(-0.5, 110.0), (0.5, 121.0)];
        assert!((solve(&bought(200.0), &flows).unwrap() - 0.1).abs() < 1e-12);
        assert!(solve(&bought(240.0), &flows).unwrap() < 0.0);
        assert_eq!(solve(&bought(0.2), &flows), None);
        assert_eq!(solve(&bought(200.0), &[(-2.0, 110.0), (0.5, 121.0)]), None);
    }
}
