//! The rows of one foundation or firm, and the stresses that all three pension methods work out alike.

use std::collections::BTreeMap;

use super::combination::{Basis, RiskFactor, Stress};
use crate::methods::numerics::sum;
use crate::model::{Category, PensionItem, PensionRow};
use crate::parameters::{self, PERCENT};

pub(crate) struct Items<'a> {
    pub rows: Vec<&'a PensionRow>,
}

impl<'a> Items<'a> {
    pub fn of<'s>(&'s self, items: &'s [PensionItem]) -> impl Iterator<Item = &'a PensionRow> + Clone + 's {
        self.rows.iter().copied().filter(|row| items.contains(&row.item))
    }

    /// The sum of the item's rows, if it has any.
    pub fn amount(&self, item: PensionItem) -> Option<f64> {
        self.of(&[item]).map(|row| row.amount).reduce(|sum, amount| sum + amount)
    }

    /// The bank's share of the foundation's obligations.
    pub fn share(&self) -> f64 {
        self.of(&[PensionItem::ShareOfObligations]).next().map_or(1.0, |row| row.amount)
    }

    /// An item without rows is something that the firm does not have.
    pub fn total(&self, items: &[PensionItem]) -> f64 {
        sum(self.of(items).map(|row| row.amount))
    }

    /// The charge `amount`, explained by the sum of `items`.
    pub fn charge(&self, factor: RiskFactor, items: &[PensionItem], amount: f64) -> Stress {
        let basis =
            if self.of(items).next().is_some() { Basis::Exposure(self.total(items)) } else { Basis::NoRows };
        Stress { factor, amount, basis }
    }

    /// Each item times its percentage, added up.
    pub fn stressed(&self, factor: RiskFactor, percentages: &[(PensionItem, f64)]) -> Stress {
        let items: Vec<PensionItem> = percentages.iter().map(|(item, _)| *item).collect();
        self.charge(
            factor,
            &items,
            sum(percentages.iter().map(|(item, percent)| self.total(&[*item]) * percent * PERCENT)),
        )
    }

    /// A charge that the firm's actuary supplies.
    pub fn supplied(&self, factor: RiskFactor, item: PensionItem) -> Stress {
        let amount = self.amount(item);
        Stress {
            factor,
            amount: amount.unwrap_or(0.0),
            basis: amount.map_or(Basis::NoRows, |_| Basis::Given),
        }
    }

    /// The actuary's three charges, in the order of the insurance correlations.
    pub fn insurance(&self) -> Vec<Stress> {
        vec![
            self.supplied(RiskFactor::Expense, PensionItem::ExpenseRisk),
            self.supplied(RiskFactor::Mortality, PensionItem::MortalityRisk),
            self.supplied(RiskFactor::Morbidity, PensionItem::MorbidityRisk),
        ]
    }

    /// `10 % · Σ |net exposure in each currency|`
    pub fn currency(&self, parameters: &parameters::Pension) -> Stress {
        let mut net_by_currency = BTreeMap::new();
        for row in self.of(&[PensionItem::CurrencyExposure]) {
            if let Some(Category::Currency(currency)) = row.category.get() {
                *net_by_currency.entry(currency).or_insert(0.0) += row.amount;
            }
        }
        let exposure = sum(net_by_currency.values().map(|net: &f64| net.abs()));
        let basis = if net_by_currency.is_empty() { Basis::NoRows } else { Basis::Exposure(exposure) };
        Stress {
            factor: RiskFactor::Currency,
            amount: exposure * parameters.currency_percent * PERCENT,
            basis,
        }
    }
}
