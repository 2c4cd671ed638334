//! One quarter's figures as a workbook to fill in, with the previous quarter's beside them.

use anyhow::Result;
use rust_xlsxwriter::{Color, DataValidation, Format, FormatBorder, Worksheet};

use super::rows::MILLION;
use crate::language::Language;
use crate::language::phrase::figures_sheet;
use crate::model::{Answer, CsvColumn, FigureColumn, Holds, Level, Quarter, QuarterlyFigures, Term};
use crate::parameters::PERCENT;
use crate::report::workbook::style;

/// One group.
pub(crate) struct Row<'a> {
    pub number: String,
    pub name: String,
    pub own: Option<&'a QuarterlyFigures>,
    pub previous: Option<&'a QuarterlyFigures>,
    /// Its own row, or else its nearest one, which gives the choices to start from.
    pub choices: Option<&'a QuarterlyFigures>,
}

const HEADING_ROW: u32 = 3;
const FIRST_FIGURE: u16 = 3;
const TO_FILL_IN: Color = Color::RGB(0xfff8dc);

pub(crate) fn render(
    quarter: Quarter,
    rows: &[Row],
    is_before_2021: bool,
    language: Language,
) -> Result<Vec<u8>> {
    let title = language.text(figures_sheet::TITLE);
    let mut workbook = style::new_workbook(title)?;
    let sheet = style::new_sheet(&mut workbook, title)?;
    sheet.write_with_format(0, 0, title, &style::title())?.write(1, 0, language.text(figures_sheet::HELP))?;
    let names = [
        label(CsvColumn::Quarter, language),
        label(CsvColumn::Institution, language),
        language.text(figures_sheet::NAME).to_owned(),
    ];
    sheet.write_row_with_format(HEADING_ROW, 0, names, &style::heading())?.set_row_height(HEADING_ROW, 64)?;
    sheet
        .set_column_width(1, 16)?
        .set_column_width(2, 36)?
        .set_freeze_panes(HEADING_ROW + 1, FIRST_FIGURE)?;
    sheet.set_repeat_rows(HEADING_ROW, HEADING_ROW)?;
    for (index, row) in (HEADING_ROW + 1..).zip(rows) {
        sheet.write_row_with_format(index, 0, [&quarter.to_string(), &row.number, &row.name], &ruled())?;
    }

    let older = QuarterlyFigures::COLUMNS_BEFORE_2021.into_iter().filter(|_| is_before_2021);
    let columns: Vec<FigureColumn> = QuarterlyFigures::COLUMNS.into_iter().chain(older).collect();
    let mut writer = Writer { sheet, rows, language, position: FIRST_FIGURE };
    columns.iter().try_for_each(|column| writer.add_to_fill_in(*column))?;
    // In a block of their own, so that the yellow cells can be pasted into as one.
    if rows.iter().any(|row| row.previous.is_some()) {
        let mut figures = columns.iter().filter(|(_, holds)| choices(*holds, language).is_empty());
        figures.try_for_each(|column| writer.add_previous(*column))?;
    }
    Ok(workbook.save_to_buffer()?)
}

struct Writer<'a> {
    sheet: &'a mut Worksheet,
    rows: &'a [Row<'a>],
    language: Language,
    /// Of the next column.
    position: u16,
}

impl Writer<'_> {
    fn add_to_fill_in(&mut self, column @ (_, holds): FigureColumn) -> Result<()> {
        let choices = choices(holds, self.language);
        if !choices.is_empty() && !self.rows.is_empty() {
            let list = DataValidation::new().allow_list_strings(&choices)?;
            let last_row = HEADING_ROW + self.rows.len() as u32;
            self.sheet.add_data_validation(HEADING_ROW + 1, self.position, last_row, self.position, &list)?;
        }
        let format = ruled().set_background_color(TO_FILL_IN);
        for (index, row) in (HEADING_ROW + 1..).zip(self.rows) {
            self.write(index, holds, if choices.is_empty() { row.own } else { row.choices }, &format)?;
        }
        self.end_column(&heading(column, self.language), if choices.is_empty() { 21 } else { 11 })
    }

    fn add_previous(&mut self, column @ (_, holds): FigureColumn) -> Result<()> {
        for (index, row) in (HEADING_ROW + 1..).zip(self.rows) {
            self.write(index, holds, row.previous, &ruled().set_font_color(style::MUTED))?;
        }
        let previous = self.language.text(figures_sheet::PREVIOUS);
        self.end_column(&format!("{previous} {}", heading(column, self.language)), 21)
    }

    fn write(
        &mut self,
        index: u32,
        holds: Holds,
        row: Option<&QuarterlyFigures>,
        format: &Format,
    ) -> Result<()> {
        let (sheet, position, language) = (&mut *self.sheet, self.position, self.language);
        match holds {
            Holds::Kronor(get) => {
                let millions = row.and_then(get).map(|kronor| kronor / MILLION);
                sheet.write_with_format(index, position, millions, &format.clone().set_num_format("#,##0.0"))
            }
            Holds::Share(get) => sheet.write_with_format(
                index,
                position,
                row.and_then(get).map(|share| share / PERCENT),
                format,
            ),
            Holds::YesOrNo(get) => {
                let answer = row.and_then(get).map(|is_yes| if is_yes { Answer::Yes } else { Answer::No });
                sheet.write_with_format(index, position, answer.map(|answer| answer.label(language)), format)
            }
            Holds::Level => {
                let level = row.and_then(|row| row.level);
                sheet.write_with_format(index, position, level.map(|level| level.label(language)), format)
            }
        }?;
        Ok(())
    }

    fn end_column(&mut self, heading: &str, width: u16) -> Result<()> {
        self.sheet.write_with_format(HEADING_ROW, self.position, heading, &style::heading())?;
        self.sheet.set_column_width(self.position, width)?;
        self.position += 1;
        Ok(())
    }
}

fn ruled() -> Format {
    Format::new().set_border(FormatBorder::Thin).set_border_color(style::RULE)
}

/// A column of figures has none.
fn choices(holds: Holds, language: Language) -> Vec<&'static str> {
    match holds {
        Holds::Kronor(_) | Holds::Share(_) => Vec::new(),
        Holds::YesOrNo(_) => Answer::all().map(|answer| answer.label(language)).collect(),
        Holds::Level => Level::all().map(|level| level.label(language)).collect(),
    }
}

fn heading((column, holds): FigureColumn, language: Language) -> String {
    let heading = label(column, language);
    match holds {
        Holds::Kronor(_) => language.fill(figures_sheet::Millions { heading: &heading }),
        Holds::Share(_) => format!("{heading} (%)"),
        Holds::YesOrNo(_) | Holds::Level => heading,
    }
}

/// The English labels are a CSV file's, such as `total_assets`. The reader ignores case and spacing.
fn label(column: CsvColumn, language: Language) -> String {
    let words = column.label(language).replace('_', " ");
    let mut words: Vec<String> = words.split(' ').map(str::to_owned).collect();
    if let Some(first) = words.first_mut() {
        let is_abbreviation = ["rea", "cet1", "osii"].contains(&first.as_str());
        let capitals = if is_abbreviation { first.len() } else { 1 };
        first.get_mut(..capitals).map(str::make_ascii_uppercase);
    }
    words.join(" ")
}
