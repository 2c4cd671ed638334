//! Decides which rows count, so that nothing is counted twice: lists of exposures and of holdings displace the contracts.

use super::concentration::{self, SheetSettings};
use super::exposures::Exposures;
use super::holdings::Holdings;
use super::names::Names;
use crate::model::{
    Column, Credit, Filling, Findings, Holding, Item, Kronor, Message, Named, RowPlace, SheetKind, Side,
    message, named,
};
use crate::rules::contracts::terms::MarketTerms;

/// Lists that come to less of the contracts that they displace are likely to be a part of the book.
const LEAST_SHARE: f64 = 0.9;

#[derive(Default)]
pub(crate) struct CreditBook {
    exposures_of_contracts: Exposures,
    holdings_of_contracts: Holdings,
    exposures_of_lists: Option<Exposures>,
    holdings_of_lists: Option<Holdings>,
}

impl CreditBook {
    pub(in crate::rules::contracts) fn add(
        &mut self,
        at: &RowPlace,
        credit: &Credit,
        is_repeat: bool,
        terms: &MarketTerms,
    ) {
        let shape = credit.shape;
        if shape.is_of_exposures {
            if self.exposures_of_lists.is_none() {
                // Only the contracts' sum is needed from here on.
                self.exposures_of_contracts.names.sums = Names::default();
            }
            self.exposures_of_lists.get_or_insert_default().add(at, credit, is_repeat, terms);
        }
        if shape.is_of_holdings {
            let holdings = self.holdings_of_lists.get_or_insert_default();
            let has_category =
                credit.category.is_some() || credit.unread_among(&[Column::IssuerCategory]).is_some();
            if has_category || !shape.is_of_exposures {
                holdings.add(at, credit, is_repeat, terms);
            } else if !is_repeat {
                holdings.add_other(at, credit, terms);
            }
        }
        if shape.gives_flows() {
            let has_exposure = credit.exposure.is_some() || !credit.unread.is_empty();
            if has_exposure || credit.item.is_some_and(|item| item.side() == Side::Assets) {
                self.exposures_of_contracts.add(at, credit, is_repeat, terms);
            }
            if credit.item == Some(Item::DebtSecuritiesHeld) && credit.balance.is_some() {
                self.holdings_of_contracts.add(at, credit, is_repeat, terms);
            }
        }
    }

    /// Adds the sheets that can be made, their fields on the cover and their reconciliation. Returns those that were
    /// attempted.
    pub fn fill(
        self,
        filling: &mut Filling,
        settings: &SheetSettings,
        findings: &mut Findings,
    ) -> Vec<SheetKind> {
        let (of_contracts, mut attempted) = (self.holdings_of_contracts.kronor, Vec::new());
        let is_of_lists = self.holdings_of_lists.is_some();
        let holdings = self.holdings_of_lists.unwrap_or(self.holdings_of_contracts);
        attempted.extend(holdings.is_attempted().then_some(SheetKind::CreditSpread));
        if is_of_lists {
            let sums = (holdings.kronor, of_contracts);
            warn_if_incomplete(Column::IssuerCategory, sums, &[SheetKind::CreditSpread], findings);
        }
        if holdings.settle(findings) {
            filling.accounts.extend(holdings.accounts.values());
            filling.accounts.sort_by_key(|account| account.currency.report_order());
            filling.lists.insert(SheetKind::CreditSpread, holdings.into_rows(settings.language));
        }

        if let Some(lists) = &self.exposures_of_lists {
            let sums = (lists.kronor(), self.exposures_of_contracts.kronor());
            warn_if_incomplete(Column::Exposure, sums, &SheetKind::OF_CREDIT[1..], findings);
        }
        let exposures = self.exposures_of_lists.as_ref().unwrap_or(&self.exposures_of_contracts);
        attempted.extend(concentration::attempted(exposures));
        concentration::fill(exposures, filling, settings, findings);
        attempted
    }

    /// The bonds that a what-if adds. There are none if some bond has a trouble.
    pub fn into_holdings(self, findings: &mut Findings) -> Vec<Holding> {
        let holdings = self.holdings_of_lists.unwrap_or(self.holdings_of_contracts);
        if holdings.settle(findings) { holdings.into_holdings() } else { Vec::new() }
    }
}

fn warn_if_incomplete(
    column: Column,
    (listed, contracts): (f64, f64),
    sheets: &[SheetKind],
    findings: &mut Findings,
) {
    if listed < LEAST_SHARE * contracts {
        let (listed, contracts, sheets) = (Kronor(listed), Kronor(contracts), named(sheets.iter().copied()));
        findings.push(message::ListIncomplete { column: Named(column), listed, contracts, sheets }.finding());
    }
}
