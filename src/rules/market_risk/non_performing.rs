//! Finds the non-performing portfolios that count.

use super::flows::{Component, Flow};
use crate::methods::non_performing;
use crate::methods::numerics::sum;
use crate::model::{Currency, Field, Message, Named, Percent, Place, Portfolio, SheetKind, Timing, message};
use crate::parameters::PERCENT;
use crate::rules::context::Context;
use crate::rules::readings::Reading;

/// Amounts are kronor, apart from the flows, which are worth `fx` kronor each.
#[derive(Clone, Debug)]
pub(crate) struct CountedPortfolio {
    pub name: String,
    pub currency: Currency,
    fx: f64,
    pub price: Option<f64>,
    pub effective_rate: Option<f64>,
    /// The future flows as reported.
    pub expected: f64,
    pub counted: f64,
    pub place: Place,
    counted_flows: Vec<(f64, f64)>,
}

impl CountedPortfolio {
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
    let cover = &context.submission.cover;
    let sheet = context.submission.filled.get(&SheetKind::NonPerforming);
    if sheet.is_none() && cover.non_performing_exposures.get().is_none_or(|amount| amount == 0.0) {
        return None;
    }
    // A return has their expected flows among the loans.
    if cover.is_from_return() {
        context.report(message::ReturnHasNonPerforming.at(sheet?));
        return None;
    }
    if sheet.is_none() && cover.total_assets.is_blank() {
        let finding = message::NonPerformingUnweighed { sheet: Named(SheetKind::NonPerforming) };
        context.report(finding.at(&cover.total_assets.place));
        return None;
    }
    let exposures = context.findings.require(&cover.non_performing_exposures, Field::NonPerformingExposures);
    let total_assets = context.findings.require(&cover.total_assets, Field::TotalAssets);
    let share = exposures? / total_assets?;
    let limit = context.parameters.market_risk.gap.non_performing_threshold_percent * PERCENT;
    let is_material = share >= limit * (1.0 - 1e-12);
    match sheet {
        None if is_material => {
            context.report(
                message::MissingSheet { sheet: Named(SheetKind::NonPerforming) }
                    .at(&cover.non_performing_exposures.place),
            );
        }
        Some(place) if !is_material => {
            context.report(
                message::NonPerformingBelowThreshold { share: Percent(share), limit: Percent(limit) }
                    .at(place),
            );
        }
        _ => {}
    }
    Some(is_material)
}

fn adjust(context: &mut Context, portfolio: &Portfolio, is_material: bool) -> Option<CountedPortfolio> {
    let mut flows: Vec<(f64, f64)> =
        portfolio.flows.iter().copied().filter(|(years, _)| *years > 0.0).collect();
    let expected = sum(flows.iter().map(|(_, amount)| *amount));
    let mut effective_rate = None;
    if let Some(purchase) = &portfolio.purchase {
        let Some(rate) = non_performing::effective_rate(purchase, &portfolio.flows) else {
            context.report(message::NoYield { value: portfolio.name.as_str() }.at(&purchase.place));
            return None;
        };
        for (years, amount) in &mut flows {
            *amount = non_performing::without_margin(*amount, *years, purchase, rate);
        }
        effective_rate = Some(rate);
    }
    if !is_material {
        return None;
    }
    if portfolio.purchase.is_some() {
        context.rely_on(&[Reading::PortfolioMargin]);
    } else {
        context
            .report(message::PortfolioWithoutPrice { value: portfolio.name.as_str() }.at(&portfolio.place));
    }
    let fx = context.fx(portfolio.currency.denomination(), &portfolio.place)?;
    Some(CountedPortfolio {
        name: portfolio.name.clone(),
        currency: portfolio.currency,
        fx,
        price: portfolio.purchase.as_ref().map(|purchase| purchase.price * fx),
        effective_rate,
        expected: expected * fx,
        counted: sum(flows.iter().map(|(_, amount)| *amount)) * fx,
        place: portfolio.place.clone(),
        counted_flows: flows,
    })
}
