//! What each input cell accepts: a drop-down list or a range.

use rust_xlsxwriter::{
    DataValidation, DataValidationErrorStyle, DataValidationRule, ExcelDateTime, Formula, Workbook, XlsxError,
};

use crate::language::{Language, phrase};
use crate::model::layout::{ExpectedValue, Layout};
use crate::model::{
    Amortisation, Answer, CellRef, Column, CreditRiskMethod, DayCount, ExposureClass, Field, IssuerCategory,
    Item, Level, Payment, PensionCategory, PensionItem, RateType, SheetKind, SizeClass, Term, Unit,
};

/// The lists live on a hidden sheet, since a list within a validation is short and cannot hold commas.
pub(super) struct Choices {
    pub language: Language,
    lists: Vec<Vec<String>>,
}

impl Choices {
    pub fn new(language: Language) -> Self {
        Self { language, lists: Vec::new() }
    }

    fn labels<T: Term>(&self, terms: impl Iterator<Item = T>) -> Vec<String> {
        terms.map(|term| term.label(self.language).to_owned()).collect()
    }

    fn list(&mut self, choices: Vec<String>) -> Result<DataValidation, XlsxError> {
        let index = self.lists.iter().position(|known| *known == choices).unwrap_or(self.lists.len());
        let sheet = SheetKind::Lists.label(self.language);
        let column = CellRef::column_letters(index as u16);
        let cells = Formula::new(format!("={sheet}!${column}$1:${column}${}", choices.len()));
        if index == self.lists.len() {
            self.lists.push(choices);
        }
        DataValidation::new()
            .allow_list_formula(cells)
            .set_error_message(self.language.text(phrase::validation::LIST))
    }

    pub fn for_kind(&self, kind: &ExpectedValue) -> Result<Option<DataValidation>, XlsxError> {
        let language = self.language;
        let between = |low: f64, high: f64| {
            DataValidation::new().allow_decimal_number(DataValidationRule::Between(low, high))
        };
        let range_message =
            |low: String, high: String| language.fill(phrase::validation::Range { low: &low, high: &high });
        let (validation, message) = match kind {
            ExpectedValue::Text => return Ok(None),
            ExpectedValue::Date => {
                let rule = DataValidationRule::GreaterThan(ExcelDateTime::from_ymd(1990, 1, 1)?);
                (DataValidation::new().allow_date(rule), language.text(phrase::validation::DATE).to_owned())
            }
            ExpectedValue::Amount => {
                (between(0.0, 1e18), language.text(phrase::validation::POSITIVE).to_owned())
            }
            ExpectedValue::SignedAmount => {
                (between(-1e18, 1e18), language.text(phrase::validation::NUMBER).to_owned())
            }
            ExpectedValue::Rate(range) => (
                between(*range.start(), *range.end()),
                range_message(language.percent(*range.start(), 0), language.percent(*range.end(), 0)),
            ),
            ExpectedValue::Time(range) | ExpectedValue::Measure(range) => (
                between(*range.start(), *range.end()),
                range_message(language.brief(*range.start()), language.brief(*range.end())),
            ),
        };
        validation.set_error_message(message).map(Some)
    }

    pub fn for_field(&mut self, field: Field) -> Result<Option<DataValidation>, XlsxError> {
        let choices = match field {
            Field::Level => self.labels(Level::all()),
            Field::SizeClass => self.labels(SizeClass::all()),
            Field::Unit => self.labels(Unit::all()),
            Field::DepositModel | Field::ExcludeMargins => self.labels(Answer::all()),
            Field::CreditRiskMethod => self.labels(CreditRiskMethod::all()),
            _ => return self.for_kind(&field.kind()),
        };
        self.list(choices).map(Some)
    }

    pub fn for_column(
        &mut self,
        layout: &Layout,
        column: Column,
    ) -> Result<Option<DataValidation>, XlsxError> {
        let choices = match column {
            Column::Item if matches!(layout.sheet, SheetKind::Contracts | SheetKind::MadeUpSwaps) => {
                self.labels(Item::all().filter(|item| item.is_in_template(Payment::Nominal)))
            }
            Column::RateType => self.labels(RateType::all()),
            Column::Amortisation => self.labels(Amortisation::all()),
            Column::DayCount => self.labels(DayCount::all()),
            Column::HasExposure | Column::NonPerforming => self.labels(Answer::all()),
            Column::IssuerCategory => self.labels(IssuerCategory::all()),
            Column::ExposureClass => self.labels(ExposureClass::all()),
            Column::Item => self.labels(PensionItem::all().filter(|item| item.belongs_on(layout.sheet))),
            // Currency codes and credit quality steps belong here too, so the list only suggests.
            Column::Category if layout.sheet == SheetKind::PensionRisk => {
                let list = self.list(self.labels(PensionCategory::all()))?;
                return Ok(Some(
                    list.set_error_style(DataValidationErrorStyle::Information).show_error_message(false),
                ));
            }
            _ => return self.for_kind(&layout.kind(column)),
        };
        self.list(choices).map(Some)
    }

    pub fn write(&self, workbook: &mut Workbook) -> Result<(), XlsxError> {
        let sheet =
            workbook.add_worksheet().set_name(SheetKind::Lists.label(self.language))?.set_hidden(true);
        for (column, choices) in (0..).zip(&self.lists) {
            sheet.write_column(0, column, choices)?;
        }
        Ok(())
    }
}
