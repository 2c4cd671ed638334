//! The workbook for banks, blank or filled from a list of contracts. It is made from the same labels and layouts
//! that the reader uses.

mod choices;
pub(crate) mod contract_list;
mod kept_warnings;
mod lists;
mod parts;
pub(crate) mod reconciliation;
mod tables;

use anyhow::Result;
use rust_xlsxwriter::{FormatAlign, XlsxError};

use super::workbook::style;
use crate::language::{Language, Phrase, phrase};
use crate::model::layout;
use crate::model::{Field, Filling, SheetKind, Term};
use parts::{FIRST_ROW, TemplateWriter, begin, input_format, tab, write_field, write_value};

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

pub(crate) fn file_name(language: Language) -> &'static str {
    language.text(phrase::template::FILE)
}

pub(crate) fn render(language: Language) -> Result<Vec<u8>> {
    render_filled(&Filling::default(), language)
}

pub(crate) fn render_filled(filling: &Filling, language: Language) -> Result<Vec<u8>> {
    let mut blank = TemplateWriter::new(phrase::template::TITLE, filling, language)?;
    let parts = INSTRUCTIONS.map(|(title, words)| (language.text(title), words));
    blank.instructions(phrase::template::TITLE, phrase::template::SUBTITLE, &parts)?;
    blank.cover()?;
    for currency in filling.currencies() {
        blank.bucket_sheet(currency)?;
    }
    for currency in filling.currencies() {
        blank.list_sheet(&layout::DETAILED, Some(currency))?;
    }
    for list in layout::LISTS {
        blank.list_sheet(list, None)?;
        if list.sheet == SheetKind::OptionSurvey {
            blank.basis_survey()?;
        }
    }
    blank.list_sheet(&layout::EXPLANATIONS, None)?;
    if !filling.reconciliation.is_empty() || !filling.accounts.is_empty() {
        blank.reconciliation()?;
    }
    if !filling.made_up_swaps.is_empty() {
        blank.list_sheet(&layout::MADE_UP_SWAPS, None)?;
    }
    if !filling.warnings.is_empty() {
        blank.kept_warnings()?;
    }
    Ok(blank.finish()?)
}

impl TemplateWriter<'_> {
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
        let is_shown = |field: &Field| {
            field.is_on_cover() && (!field.is_set_by_fill() || self.filling.cover.contains_key(field))
        };
        let first_set_by_fill = Field::all().filter(is_shown).find(|field| field.is_set_by_fill());
        let groups: Vec<_> =
            groups.into_iter().chain(first_set_by_fill.map(|field| (field, phrase::kept::ORIGIN))).collect();
        for field in Field::all().filter(is_shown) {
            if let Some((_, title)) = groups.iter().find(|(first, _)| *first == field) {
                sheet.merge_range(row + 1, 0, row + 1, 1, language.text(*title), &style::heading())?;
                row += 2;
            }
            write_field(sheet, row, field, &mut self.choices)?;
            if let Some(value) = self.filling.cover.get(&field) {
                write_value(
                    sheet,
                    (row, 1),
                    value,
                    input_format(&field.kind()).set_align(FormatAlign::Right),
                )?;
            }
            row += 1;
        }
        Ok(())
    }
}
