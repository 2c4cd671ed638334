//! What the blank workbook's sheets are built from.

use rust_xlsxwriter::{Color, Format, FormatAlign, FormatBorder, Workbook, Worksheet, XlsxError};

use super::choices::Choices;
use crate::language::{Language, Phrase, phrase};
use crate::model::layout::ValueKind;
use crate::model::{Field, Term};
use crate::read::HINT_MARK;
use crate::report::workbook::style;

/// The title, a line of help and an empty row come first on every sheet.
pub(super) const FIRST_ROW: u32 = 3;

pub(super) struct Blank {
    pub workbook: Workbook,
    pub language: Language,
    pub choices: Choices,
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

pub(super) fn input_format(kind: &ValueKind) -> Format {
    number_format(kind)
        .set_border(FormatBorder::Thin)
        .set_border_color(style::RULE)
        .set_background_color(Color::RGB(0xfffbea))
}

pub(super) fn number_format(kind: &ValueKind) -> Format {
    let format = Format::new();
    match kind {
        ValueKind::Text => format,
        ValueKind::Date => format.set_num_format("yyyy-mm-dd"),
        ValueKind::Amount | ValueKind::SignedAmount => format.set_num_format("#,##0.0"),
        ValueKind::Rate(_) => format.set_num_format("0.00#%"),
        ValueKind::Time(_) | ValueKind::Measure(_) => format.set_num_format("0.00##"),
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
        Field::Currency => phrase::hint::CURRENCY,
        Field::ConversionFactor => phrase::hint::CONVERSION_FACTOR,
        Field::CoreDeposits => phrase::hint::CORE_DEPOSITS,
        Field::ReportingCurrency => phrase::hint::REPORTING_CURRENCY,
    }
}
