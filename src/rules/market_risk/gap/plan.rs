//! Gathers one currency's flows and pricing, and values them.

use super::FlowBasis;
use crate::methods::gap_2014::ShiftedCurves;
use crate::methods::gap_2020::Shocks;
use crate::methods::gap_simplified::Durations;
use crate::methods::scenario::Scenario;
use crate::methods::valuation::Pricing;
use crate::model::{Bucket, Currency, Message, Method, Place, message};
use crate::rules::context::Context;
use crate::rules::market_risk::book::{Book, BookFlows, Valuation};
use crate::rules::market_risk::deposits::DepositModel;
use crate::rules::market_risk::flows::SheetFlows;
use crate::rules::market_risk::non_performing::CountedPortfolio;
use crate::rules::readings::Reading;

/// What is the same for every currency's book.
pub(super) struct Plan<'a> {
    pub method: Method,
    pub basis: FlowBasis,
    pub excludes_margins: bool,
    pub buckets: &'a [Bucket],
    pub deposits: &'a [DepositModel],
    pub portfolios: &'a [CountedPortfolio],
}

impl Plan<'_> {
    /// A currency with no sheet has only non-performing portfolios.
    pub fn book(
        &self,
        context: &mut Context,
        currency: Currency,
        sheet_flows: Option<&SheetFlows>,
    ) -> Option<Book> {
        let portfolios = self.portfolios.iter().filter(|portfolio| portfolio.currency == currency);
        let (curve_currency, amounts_in, place) = match sheet_flows {
            Some(SheetFlows { sheet, .. }) => {
                (sheet.curve_currency(), sheet.amounts_in(), sheet.place.clone())
            }
            None => {
                (currency.denomination(), currency.denomination(), portfolios.clone().next()?.place.clone())
            }
        };
        let pricing = self.pricing(context, curve_currency, &place);
        let fx = context.fx(amounts_in, &place);
        let pricing = pricing?;
        let fx = fx?;
        let deposits = self.deposits.iter().filter(|deposits| deposits.currency == currency);
        let modelled = deposits
            .flat_map(|deposits| deposits.flows(fx))
            .chain(portfolios.flat_map(|portfolio| portfolio.flows(fx)))
            .collect();
        let is_simplified = self.basis == FlowBasis::Simplified;
        let nominal = sheet_flows.filter(|_| is_simplified).map(SheetFlows::nominal_flows);
        let contractual = nominal
            .as_ref()
            .or(sheet_flows.map(|sheet_flows| &sheet_flows.flows))
            .map_or(&[][..], Vec::as_slice);
        let source = BookFlows {
            currency,
            amounts_in,
            fx,
            place,
            contractual,
            excludes_margins: self.excludes_margins,
            modelled,
        };
        let scenarios = Scenario::of(self.method);
        Some(
            Valuation { pricing: &*pricing, scenarios, buckets: self.buckets, has_curve: !is_simplified }
                .value(&source),
        )
    }

    pub fn pricing<'a>(
        &self,
        context: &mut Context<'a>,
        currency: Currency,
        place: &Place,
    ) -> Option<Box<dyn Pricing + 'a>> {
        let parameters = &context.parameters.market_risk;
        let scenarios = Scenario::of(self.method);
        if self.basis == FlowBasis::Simplified {
            return Some(Box::new(Durations { parameters, scenarios }));
        } else if !self.method.uses_eba_shocks() {
            let row = context.market_row(currency, place)?;
            if row.quotes.iter().any(|quote| quote.rate < 0.0) {
                context.report(message::FloorRaisesRates { currencies: row.currency }.finding());
            }
            return Some(Box::new(
                context.built_from(row, ShiftedCurves::new(&row.quotes, scenarios, parameters))?,
            ));
        }
        let sizes_bp = parameters.shocks_bp.get(currency.code());
        if sizes_bp.is_none() {
            context.report(message::NoShockSizes { currency }.at(place));
        }
        if currency.code() == "NOK" {
            context.rely_on(&[Reading::NokShocks]);
        }
        Some(Box::new(Shocks {
            parameters,
            method: self.method,
            curve: context.base_curve(currency, place)?,
            sizes_bp: *sizes_bp?,
        }))
    }
}
