//! Validates the rows of one foundation or firm.

use crate::language::{Language, Phrase};
use crate::methods::pension::items::Items;
use crate::model::{Category, Column, Entry, Message, Named, PensionItem, PensionRow, Place, Term, message};
use crate::rules::context::Context;

/// A foundation, a firm, or all foundations together.
pub(super) struct Owner<'a> {
    pub name: String,
    pub items: Items<'a>,
    /// Where to report a row that is missing.
    pub place: Place,
    /// Whether the sheet had unreadable rows, one of which may be the one that seems to be missing.
    is_incomplete: bool,
}

impl<'a> Owner<'a> {
    pub fn new(context: &Context, name: String, rows: Vec<&'a PensionRow>, sheet: &Place) -> Self {
        let place = rows.first().map_or(sheet, |row| &row.place).clone();
        Self { name, items: Items { rows }, place, is_incomplete: context.findings.has_errors_on(sheet) }
    }

    /// All rows of a sheet, named after it.
    pub fn whole_sheet(context: &Context, rows: &'a [PensionRow], sheet: &Place) -> Self {
        Self::new(context, sheet.to_string(), rows.iter().collect(), sheet)
    }

    pub fn required(&self, context: &mut Context, item: PensionItem) -> Option<f64> {
        let amount = self.items.amount(item);
        if amount.is_none() && !self.is_incomplete {
            context
                .report(message::MissingItem { name: self.name.as_str(), item: Named(item) }.at(&self.place));
        }
        amount
    }

    /// An item that cannot be added up, so that a second row must agree with the first.
    pub fn single(&self, context: &mut Context, item: PensionItem) -> Option<f64> {
        self.required(context, item)?;
        let mut rows = self.items.rows.iter().filter(|row| row.item == item);
        let first = rows.next()?;
        if let Some(other) = rows.find(|row| row.amount != first.amount) {
            context.report(
                message::ConflictingValues { input: Named(item), other: &first.place }.at(&other.place),
            );
        }
        Some(first.amount)
    }

    pub fn warn_of_unused(&self, context: &mut Context, method: &str, is_used: impl Fn(PensionItem) -> bool) {
        for row in self.items.rows.iter().filter(|row| !is_used(row.item)) {
            context.report(message::UnusedItem { method, item: Named(row.item) }.at(&row.place));
        }
    }

    pub fn warn_without_mortality(&self, context: &mut Context) {
        if self.items.amount(PensionItem::MortalityRisk).is_none() && !self.is_incomplete {
            context.report(message::NoMortalityRisk { name: self.name.as_str() }.at(&self.place));
        }
    }

    pub fn require_currencies(&self, context: &mut Context) {
        for row in self.items.of(&[PensionItem::CurrencyExposure]) {
            context.findings.require(&row.category, Column::Category);
        }
    }
}

/// Reports a category that exists, but not for this item and method.
pub(super) fn refuse_category(context: &mut Context, row: &PensionRow, choices: Phrase) {
    let value = match row.category.entry {
        Entry::Given(Category::Named(category)) => category.label(Language::Swedish).to_owned(),
        Entry::Given(Category::CreditQualityStep(step)) => step.to_string(),
        _ => {
            context.findings.require(&row.category, Column::Category);
            return;
        }
    };
    context.report(message::UnknownValue { value, choices }.at(&row.category.place));
}
