//! What the blank workbook's sheets are built from.

use std::collections::BTreeMap;

use chrono::NaiveDate;
use rust_xlsxwriter::{Color, Format, FormatAlign, FormatBorder, Formula, Workbook, Worksheet, XlsxError};

use super::choices::Choices;
use crate::language::{Language, Phrase, phrase};
use crate::model::layout::ExpectedValue;
use crate::model::{CellRef, Currency, Field, FieldValue, Filling, Item, SheetKind, Term};
use crate::read::HINT_MARK;
use crate::report::workbook::style;

/// The title, a line of help and an empty row come first on every sheet.
pub(super) const FIRST_ROW: u32 = 3;

const RATE: &str = "0.00#%";

pub(super) struct TemplateWriter<'a> {
    pub workbook: Workbook,
    pub filling: &'a Filling,
    /// The cell with the total of each nominal row.
    pub row_totals: BTreeMap<(Currency, Item), CellRef>,
    pub language: Language,
    pub choices: Choices,
}

impl<'a> TemplateWriter<'a> {
    pub fn new(title: Phrase, filling: &'a Filling, language: Language) -> Result<Self, XlsxError> {
        let workbook = style::new_workbook(language.text(title))?;
        Ok(Self { workbook, filling, row_totals: BTreeMap::new(), language, choices: Choices::new(language) })
    }

    /// Each part is a heading and its words.
    pub fn instructions(
        &mut self,
        title: Phrase,
        subtitle: Phrase,
        parts: &[(&str, Phrase)],
    ) -> Result<(), XlsxError> {
        const WIDTH: f64 = 115.0;
        let language = self.language;
        let name = SheetKind::Instructions.label(language);
        let sheet =
            begin(&mut self.workbook, name, language.text(title), language.text(subtitle), tab::START)?;
        sheet.set_column_width(0, 26)?.set_column_width(1, WIDTH)?;
        let ruled = style::prose().set_border_top(FormatBorder::Thin).set_border_color(style::RULE);
        for (row, &(title, words)) in (FIRST_ROW..).zip(parts) {
            let words = language.text(words);
            sheet.write_string_with_format(
                row,
                0,
                title,
                &ruled.clone().set_bold().set_font_color(style::INK),
            )?;
            sheet.write_string_with_format(row, 1, words, &ruled)?;
            sheet.set_row_height(row, style::LINE_HEIGHT * style::lines(words, WIDTH) + 8.0)?;
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<Vec<u8>, XlsxError> {
        self.choices.write(&mut self.workbook)?;
        self.workbook.save_to_buffer()
    }
}

/// A formula with its result stored, so that a program that does not calculate can read it.
pub(super) fn with_result(formula: &str, result: f64) -> Formula {
    Formula::new(formula).set_result((result + 0.0).to_string())
}

/// Excel's number for the day.
pub(super) fn serial(date: NaiveDate) -> f64 {
    const UNIX_EPOCH: f64 = 25_569.0;
    UNIX_EPOCH + (date - NaiveDate::default()).num_days() as f64
}

pub(super) fn write_value(
    sheet: &mut Worksheet,
    (row, column): (u32, u16),
    value: &FieldValue,
    format: Format,
) -> Result<(), XlsxError> {
    match value {
        FieldValue::Text(text) => sheet.write_string_with_format(row, column, text, &format),
        FieldValue::Number(number) => sheet.write_number_with_format(row, column, *number, &format),
        FieldValue::Rate(rate) => {
            sheet.write_number_with_format(row, column, *rate, &format.set_num_format(RATE))
        }
        FieldValue::Date(date) => sheet.write_number_with_format(row, column, serial(*date), &format),
    }
    .map(drop)
}

/// A sheet with its title and its line of help.
pub(super) fn begin<'a>(
    workbook: &'a mut Workbook,
    name: &str,
    title: &str,
    help: &str,
    tab: u32,
) -> Result<&'a mut Worksheet, XlsxError> {
    let sheet = style::new_sheet(workbook, name)?;
    sheet.set_tab_color(Color::RGB(tab)).write_string_with_format(0, 0, title, &style::title())?;
    sheet.write_string_with_format(1, 0, help, &Format::new().set_font_color(style::MUTED))
}

/// The colours of the sheets' tabs.
pub(super) mod tab {
    pub const START: u32 = 0xd9822b;
    pub const CURRENCIES: u32 = 0x12395b;
    pub const MARKET_RISK: u32 = 0x5b93c0;
    pub const OTHER_RISKS: u32 = 0x1f7a68;
}

pub(super) fn label_format() -> Format {
    Format::new().set_border(FormatBorder::Thin).set_border_color(style::RULE)
}

pub(super) fn input_format(kind: &ExpectedValue) -> Format {
    number_format(kind)
        .set_border(FormatBorder::Thin)
        .set_border_color(style::RULE)
        .set_background_color(Color::RGB(0xfffbea))
}

pub(super) fn number_format(kind: &ExpectedValue) -> Format {
    let format = Format::new();
    match kind {
        ExpectedValue::Text => format,
        ExpectedValue::Date => format.set_num_format("yyyy-mm-dd"),
        ExpectedValue::Amount | ExpectedValue::SignedAmount => format.set_num_format("#,##0.0"),
        ExpectedValue::Rate(_) => format.set_num_format(RATE),
        ExpectedValue::Time(_) | ExpectedValue::Measure(_) => format.set_num_format("0.00##"),
    }
}

pub(super) fn heading_format(is_figure: bool) -> Format {
    // As text, so that Excel leaves a retyped "1-3" alone.
    style::heading().set_num_format("@").set_align(if is_figure {
        FormatAlign::Right
    } else {
        FormatAlign::Left
    })
}

/// A label, its input cell and a hint.
pub(super) fn write_field(
    sheet: &mut Worksheet,
    row: u32,
    field: Field,
    choices: &mut Choices,
) -> Result<(), XlsxError> {
    let language = choices.language;
    let kind = field.kind();
    let hint = format!("{HINT_MARK} {}", language.text(hint_for(field)));
    sheet.write_string_with_format(row, 0, field.label(language), &label_format())?;
    sheet.write_blank(row, 1, &input_format(&kind).set_align(FormatAlign::Right))?;
    sheet.write_string_with_format(
        row,
        2,
        hint,
        &Format::new().set_font_color(style::MUTED).set_indent(1),
    )?;
    if let Some(validation) = choices.for_field(field)? {
        sheet.add_data_validation(row, 1, row, 1, &validation)?;
    }
    Ok(())
}

fn hint_for(field: Field) -> Phrase {
    match field {
        Field::Institution => phrase::hint::INSTITUTION,
        Field::InstitutionNumber => phrase::hint::INSTITUTION_NUMBER,
        Field::ReportingDate => phrase::hint::REPORTING_DATE,
        Field::Level => phrase::hint::LEVEL,
        Field::SizeClass => phrase::hint::SIZE_CLASS,
        Field::Unit => phrase::hint::UNIT,
        Field::TotalAssets => phrase::hint::TOTAL_ASSETS,
        Field::RiskExposureAmount => phrase::hint::RISK_EXPOSURE_AMOUNT,
        Field::TierOneCapital => phrase::hint::TIER_ONE_CAPITAL,
        Field::DepositModel => phrase::hint::DEPOSIT_MODEL,
        Field::ExcludeMargins => phrase::hint::EXCLUDE_MARGINS,
        Field::NonPerformingExposures => phrase::hint::NON_PERFORMING_EXPOSURES,
        Field::CreditSpreadVar => phrase::hint::CREDIT_SPREAD_VAR,
        Field::BasisVar => phrase::hint::BASIS_VAR,
        Field::JointVar => phrase::hint::JOINT_VAR,
        Field::CreditRiskMethod => phrase::hint::CREDIT_RISK_METHOD,
        Field::CreditRiskCapital => phrase::hint::CREDIT_RISK_CAPITAL,
        Field::TotalCreditExposure => phrase::hint::TOTAL_CREDIT_EXPOSURE,
        Field::Source => phrase::hint::SOURCE,
        Field::OtherSheetsFrom => phrase::hint::OTHER_SHEETS_FROM,
        Field::Currency => phrase::hint::CURRENCY,
        Field::ConversionFactor => phrase::hint::CONVERSION_FACTOR,
        Field::CoreDeposits => phrase::hint::CORE_DEPOSITS,
        Field::ReportingCurrency => phrase::hint::REPORTING_CURRENCY,
    }
}
