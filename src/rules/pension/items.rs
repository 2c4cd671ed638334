//! The rows of one foundation or firm, and the charges that all three pension methods work out alike.

use std::collections::BTreeMap;

use crate::language::{Language, Phrase};
use crate::model::{Category, Code, Column, Entry, PensionItem, PensionRow, Place, Term};
use crate::rules::aggregation::{Basis, Charge, Risk};
use crate::rules::context::Context;
use crate::rules::numerics::sum;
use crate::rules::parameters::PERCENT;

pub(super) struct Items<'a> {
    pub name: String,
    pub rows: Vec<&'a PensionRow>,
    /// Where to report a row that is missing.
    pub place: Place,
    /// Whether the sheet had unreadable rows, one of which may be the one that seems to be missing.
    is_incomplete: bool,
}

impl<'a> Items<'a> {
    pub fn new(context: &Context, name: String, rows: Vec<&'a PensionRow>, sheet: &Place) -> Self {
        let place = rows.first().map_or(sheet, |row| &row.place).clone();
        Self { name, rows, place, is_incomplete: context.findings.has_errors_on(sheet) }
    }

    /// All rows of a sheet, named after it.
    pub fn whole_sheet(context: &Context, rows: &'a [PensionRow], sheet: &Place) -> Self {
        Self::new(context, sheet.to_string(), rows.iter().collect(), sheet)
    }

    pub fn of<'s>(&'s self, items: &'s [PensionItem]) -> impl Iterator<Item = &'a PensionRow> + Clone + 's {
        self.rows.iter().copied().filter(|row| items.contains(&row.item))
    }

    /// The sum of the item's rows, if it has any.
    pub fn amount(&self, item: PensionItem) -> Option<f64> {
        self.of(&[item]).map(|row| row.amount).reduce(|sum, amount| sum + amount)
    }

    /// An item without rows is something that the firm does not have.
    pub fn total(&self, items: &[PensionItem]) -> f64 {
        sum(self.of(items).map(|row| row.amount))
    }

    pub fn required(&self, context: &mut Context, item: PensionItem) -> Option<f64> {
        let amount = self.amount(item);
        if amount.is_none() && !self.is_incomplete {
            context.report(
                Code::MissingItem.at(&self.place).with("name", self.name.as_str()).naming("item", item),
            );
        }
        amount
    }

    /// An item that cannot be added up, so that a second row must agree with the first.
    pub fn single(&self, context: &mut Context, item: PensionItem) -> Option<f64> {
        self.required(context, item)?;
        let mut rows = self.rows.iter().filter(|row| row.item == item);
        let first = rows.next()?;
        if let Some(other) = rows.find(|row| row.amount != first.amount) {
            context.report(
                Code::ConflictingValues.at(&other.place).naming("input", item).with("other", &first.place),
            );
        }
        Some(first.amount)
    }

    pub fn warn_of_unused(&self, context: &mut Context, method: &str, is_used: impl Fn(PensionItem) -> bool) {
        for row in self.rows.iter().filter(|row| !is_used(row.item)) {
            context.report(Code::UnusedItem.at(&row.place).with("method", method).naming("item", row.item));
        }
    }

    pub fn warn_without_mortality(&self, context: &mut Context) {
        if self.amount(PensionItem::MortalityRisk).is_none() && !self.is_incomplete {
            context.report(Code::NoMortalityRisk.at(&self.place).with("name", self.name.as_str()));
        }
    }

    /// The charge `amount`, explained by the sum of `items`.
    pub fn charge(&self, risk: Risk, items: &[PensionItem], amount: f64) -> Charge {
        let basis =
            if self.of(items).next().is_some() { Basis::Exposure(self.total(items)) } else { Basis::NoRows };
        Charge { risk, amount, basis }
    }

    /// Each item times its percentage, added up.
    pub fn stressed(&self, risk: Risk, percentages: &[(PensionItem, f64)]) -> Charge {
        let items: Vec<PensionItem> = percentages.iter().map(|(item, _)| *item).collect();
        self.charge(
            risk,
            &items,
            sum(percentages.iter().map(|(item, percent)| self.total(&[*item]) * percent * PERCENT)),
        )
    }

    /// A charge that the firm's actuary supplies.
    pub fn supplied(&self, risk: Risk, item: PensionItem) -> Charge {
        let amount = self.amount(item);
        Charge { risk, amount: amount.unwrap_or(0.0), basis: amount.map_or(Basis::NoRows, |_| Basis::Given) }
    }

    /// The actuary's three charges, in the order of the insurance correlations.
    pub fn insurance(&self) -> Vec<Charge> {
        vec![
            self.supplied(Risk::Expense, PensionItem::ExpenseRisk),
            self.supplied(Risk::Mortality, PensionItem::MortalityRisk),
            self.supplied(Risk::Morbidity, PensionItem::MorbidityRisk),
        ]
    }

    /// A share of each currency's net exposure, long or short.
    pub fn currency(&self, context: &mut Context) -> Charge {
        let mut net = BTreeMap::new();
        for row in self.of(&[PensionItem::CurrencyExposure]) {
            if let Some(Category::Currency(currency)) =
                context.findings.require(&row.category, Column::Category)
            {
                *net.entry(currency).or_insert(0.0) += row.amount;
            }
        }
        let exposure = sum(net.values().map(|amount: &f64| amount.abs()));
        let basis = if net.is_empty() { Basis::NoRows } else { Basis::Exposure(exposure) };
        Charge {
            risk: Risk::Currency,
            amount: exposure * context.parameters.pension_risk.currency_percent * PERCENT,
            basis,
        }
    }
}

/// Reports a category that exists, but not for this item and method.
pub(super) fn refuse_category(context: &mut Context, row: &PensionRow, choices: Phrase) {
    let finding = Code::UnknownValue.at(&row.category.place).with("choices", choices);
    match row.category.entry {
        Entry::Given(Category::Named(category)) => {
            context.report(finding.with("value", category.label(Language::Swedish)))
        }
        Entry::Given(Category::CreditQualityStep(step)) => context.report(finding.with("value", step)),
        _ => _ = context.findings.require(&row.category, Column::Category),
    }
}
