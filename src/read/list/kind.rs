//! What sets one kind of list apart from the others.

use crate::language::Language;
use crate::model::layout::{ExpectedValue, Layout};
use crate::model::{
    Column, Labels, Localised, Named, OptionType, PensionItem, Region, Sector, SheetKind, Term, Words,
};

/// A column of some kind of list. Every term is one.
pub(in crate::read) trait ListColumn: Copy + PartialEq + 'static {
    /// The column that a heading names, once any unit has been taken off its end.
    fn named(heading: &str, labels: &Labels) -> Option<Self>;

    /// As a message names it.
    fn quoted(self, language: Language) -> String;
}

impl<T: Term + 'static> ListColumn for T {
    fn named(heading: &str, labels: &Labels) -> Option<Self> {
        labels.find(heading)
    }

    fn quoted(self, language: Language) -> String {
        Named(self).text(language)
    }
}

pub(in crate::read) struct Quoted<C>(pub C);

impl<C: ListColumn> Localised for Quoted<C> {
    fn text(&self, language: Language) -> String {
        self.0.quoted(language)
    }
}

pub(in crate::read) fn quoted_all<C: ListColumn>(columns: &[C]) -> Words {
    Words::of(|language| columns.iter().map(|column| column.quoted(language)).collect::<Vec<_>>().join(", "))
}

/// Who wrote a list, which decides what its rows and cells may be.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::read) enum Origin {
    /// One of the workbook's sheets. Any two headings will do. A total may have a key, such as a mean, and a key may
    /// stand alone, since the blank workbook lists them.
    Template,
    /// A file of its own. Its headings must have every key, and a row that has every key is a total only if one of
    /// them says so.
    Export,
}

pub(in crate::read) trait ListKind {
    type Column: ListColumn;

    const ORIGIN: Origin = Origin::Export;

    /// Those with a heading of their own, which leaves out such as a tenor's.
    fn columns(&self) -> &[Self::Column];

    /// The columns that say what a row is. A total has its label there, or nothing.
    fn keys(&self) -> &[Self::Column];

    fn holds(&self, column: Self::Column) -> ExpectedValue;

    fn column(&self, heading: &str, labels: &Labels) -> Option<Self::Column> {
        Self::Column::named(heading, labels).filter(|column| self.columns().contains(column))
    }

    /// Whether the column has free text, in which a word for a total may be part of a name.
    fn holds_names(&self, _: Self::Column) -> bool {
        false
    }

    /// Whether a column with this heading is there for the reader's eye, and is passed over.
    fn is_only_shown(&self, _: &str) -> bool {
        false
    }

    /// Whether figures under an unknown heading would be lost from the result, and so are an error.
    fn needs_every_figure(&self) -> bool {
        false
    }

    /// Whether the text is one of the keys that a blank list has.
    fn is_given_key(&self, _: &str, _: &Labels) -> bool {
        false
    }

    /// The column that an unknown heading may be a misspelling of.
    fn resembling(&self, _: &str, _: &Labels) -> Option<Self::Column> {
        None
    }
}

impl ListKind for Layout {
    type Column = Column;

    const ORIGIN: Origin = Origin::Template;

    fn columns(&self) -> &[Column] {
        self.columns
    }

    fn keys(&self) -> &[Column] {
        match self.sheet {
            SheetKind::Detailed => &[Column::Years, Column::Date],
            _ => std::slice::from_ref(&self.key),
        }
    }

    fn holds(&self, column: Column) -> ExpectedValue {
        self.kind(column)
    }

    fn holds_names(&self, column: Column) -> bool {
        column.holds_names()
    }

    fn needs_every_figure(&self) -> bool {
        matches!(self.sheet, SheetKind::Detailed | SheetKind::PensionFlows)
    }

    fn is_given_key(&self, text: &str, labels: &Labels) -> bool {
        labels.find::<Sector>(text).is_some()
            || labels.find::<Region>(text).is_some()
            || labels.find::<PensionItem>(text).is_some()
            || labels.find::<OptionType>(text).is_some()
    }

    fn resembling(&self, heading: &str, labels: &Labels) -> Option<Column> {
        labels.resembling(heading).filter(|column| self.columns.contains(column))
    }
}
