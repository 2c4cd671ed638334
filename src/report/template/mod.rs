//! The blank workbook, made from the same labels and layouts that the reader uses.

mod choices;
mod lists;
mod tables;

use anyhow::Result;
use rust_xlsxwriter::{Color, Format, FormatAlign, FormatBorder, Workbook, Worksheet, XlsxError};

use super::workbook::style;
use crate::language::{Language, Phrase, phrase};
use crate::model::layout::{self, ValueKind};
use crate::model::{Currency, Field, SheetKind, Term};
use crate::read::HINT_MARK;
use choices::Choices;

/// The instruction sheet's parts, each with its title.
const INSTRUCTIONS: [(Phrase, Phrase); 15] = [
    (phrase::instructions::START_TITLE, phrase::instructions::START),
    (phrase::instructions::SHEETS_TITLE, phrase::instructions::SHEETS),
    (phrase::instructions::CURRENCIES_TITLE, phrase::instructions::CURRENCIES),
    (phrase::instructions::SCOPE_TITLE, phrase::instructions::SCOPE),
    (phrase::instructions::BUCKETS_TITLE, phrase::instructions::BUCKETS),
    (phrase::instructions::NON_MATURITY_TITLE, phrase::instructions::NON_MATURITY),
    (phrase::instructions::FLOATING_TITLE, phrase::instructions::FLOATING),
    (phrase::instructions::DERIVATIVES_TITLE, phrase::instructions::DERIVATIVES),
    (phrase::instructions::DETAILED_TITLE, phrase::instructions::DETAILED),
    (phrase::instructions::SURVEYS_TITLE, phrase::instructions::SURVEYS),
    (phrase::instructions::CREDIT_SPREAD_TITLE, phrase::instructions::CREDIT_SPREAD),
    (phrase::instructions::NON_PERFORMING_TITLE, phrase::instructions::NON_PERFORMING),
    (phrase::instructions::CONCENTRATION_TITLE, phrase::instructions::CONCENTRATION),
    (phrase::instructions::PENSION_TITLE, phrase::instructions::PENSION),
    (phrase::instructions::ORIGIN_TITLE, phrase::instructions::ORIGIN),
];

/// The title, a line of help and an empty row come first on every sheet.
const FIRST_ROW: u32 = 3;

pub(crate) fn file_name(language: Language) -> &'static str {
    language.text(phrase::template::FILE)
}

pub(crate) fn render(language: Language) -> Result<Vec<u8>> {
    let mut blank = Blank {
        workbook: style::new_workbook(language.text(phrase::template::TITLE))?,
        language,
        choices: Choices::new(language),
    };
    blank.instructions()?;
    blank.cover()?;
    for currency in Currency::PREPARED {
        blank.bucket_sheet(currency)?;
    }
    for currency in Currency::PREPARED {
        blank.list_sheet(&layout::DETAILED, Some(currency))?;
    }
    for list in layout::LISTS {
        blank.list_sheet(list, None)?;
        if list.sheet == SheetKind::OptionSurvey {
            blank.basis_survey()?;
        }
    }
    blank.choices.write(&mut blank.workbook)?;
    Ok(blank.workbook.save_to_buffer()?)
}

struct Blank {
    workbook: Workbook,
    language: Language,
    choices: Choices,
}

/// A sheet with its title and its line of help.
fn begin<'a>(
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
mod tab {
    pub const START: u32 = 0xd9822b;
    pub const CURRENCIES: u32 = 0x12395b;
    pub const MARKET_RISK: u32 = 0x5b93c0;
    pub const OTHER_RISKS: u32 = 0x1f7a68;
}

fn label_format() -> Format {
    Format::new().set_border(FormatBorder::Thin).set_border_color(style::RULE)
}

fn input_format(kind: &ValueKind) -> Format {
    number_format(kind)
        .set_border(FormatBorder::Thin)
        .set_border_color(style::RULE)
        .set_background_color(Color::RGB(0xfffbea))
}

fn number_format(kind: &ValueKind) -> Format {
    let format = Format::new();
    match kind {
        ValueKind::Text => format,
        ValueKind::Date => format.set_num_format("yyyy-mm-dd"),
        ValueKind::Amount | ValueKind::SignedAmount => format.set_num_format("#,##0.0"),
        ValueKind::Rate(_) => format.set_num_format("0.00#%"),
        ValueKind::Measure(_) => format.set_num_format("0.00##"),
    }
}

fn heading_format(is_figure: bool) -> Format {
    // As text, so that Excel leaves a retyped "1-3" alone.
    style::heading().set_num_format("@").set_align(if is_figure {
        FormatAlign::Right
    } else {
        FormatAlign::Left
    })
}

/// A label, its input cell and a hint.
fn write_field(
    sheet: &mut Worksheet,
    row: u32,
    field: Field,
    choices: &mut Choices,
) -> Result<(), XlsxError> {
    let (language, kind) = (choices.language, field.kind());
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

impl Blank {
    fn instructions(&mut self) -> Result<(), XlsxError> {
        const WIDTH: f64 = 115.0;
        let language = self.language;
        let name = SheetKind::Instructions.label(language);
        let sheet = begin(
            &mut self.workbook,
            name,
            language.text(phrase::template::TITLE),
            language.text(phrase::template::SUBTITLE),
            tab::START,
        )?;
        sheet.set_column_width(0, 26)?.set_column_width(1, WIDTH)?;
        let ruled = style::prose().set_border_top(FormatBorder::Thin).set_border_color(style::RULE);
        for (row, (title, words)) in (FIRST_ROW..).zip(INSTRUCTIONS) {
            let title = language.text(title);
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

    fn cover(&mut self) -> Result<(), XlsxError> {
        let language = self.language;
        let name = SheetKind::Cover.label(language);
        let sheet = begin(
            &mut self.workbook,
            name,
            language.text(phrase::template::TITLE),
            language.text(phrase::help::COVER),
            tab::START,
        )?;
        sheet.set_column_width(0, 38)?.set_column_width(1, 32)?.set_column_width(2, 80)?;
        let groups = [
            (Field::Institution, phrase::template::IDENTITY),
            (Field::TotalAssets, phrase::template::SIZE),
            (Field::DepositModel, phrase::template::MARKET_RISK),
            (Field::CreditRiskMethod, phrase::risk::CONCENTRATION_RISK),
        ];
        let mut row = FIRST_ROW - 1;
        for field in Field::all().filter(|field| field.is_on_cover()) {
            if let Some((_, title)) = groups.iter().find(|(first, _)| *first == field) {
                sheet.merge_range(row + 1, 0, row + 1, 1, language.text(*title), &style::heading())?;
                row += 2;
            }
            write_field(sheet, row, field, &mut self.choices)?;
            row += 1;
        }
        Ok(())
    }
}
