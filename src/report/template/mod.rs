//! The blank workbook, made from the same labels and layouts that the reader uses.

mod choices;
mod lists;
mod parts;
mod tables;

use anyhow::Result;
use rust_xlsxwriter::{FormatBorder, XlsxError};

use super::workbook::style;
use crate::language::{Language, Phrase, phrase};
use crate::model::layout;
use crate::model::{Currency, Field, SheetKind, Term};
use choices::Choices;
use parts::{Blank, FIRST_ROW, begin, tab, write_field};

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
    blank.list_sheet(&layout::EXPLANATIONS, None)?;
    blank.choices.write(&mut blank.workbook)?;
    Ok(blank.workbook.save_to_buffer()?)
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
