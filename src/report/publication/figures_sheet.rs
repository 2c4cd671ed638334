//! The quarterly figures as a workbook to fill in.

use anyhow::Result;
use rust_xlsxwriter::{Color, DataValidation, Format, FormatBorder};

use super::rows::MILLION;
use crate::language::Language;
use crate::language::phrase::figures_sheet;
use crate::model::{Answer, CsvColumn, Level, Quarter, QuarterlyFigures, Term};
use crate::parameters::PERCENT;
use crate::report::workbook::style;

/// One group in one quarter.
pub(crate) struct Row<'a> {
    pub quarter: Quarter,
    pub number: String,
    pub name: String,
    /// Its figures, or else those of its latest quarter, which give the choices to start from.
    pub figures: Option<&'a QuarterlyFigures>,
}

#[derive(Clone, Copy)]
enum Holds {
    Kronor(fn(&QuarterlyFigures) -> Option<f64>),
    Share(fn(&QuarterlyFigures) -> Option<f64>),
    YesOrNo(fn(&QuarterlyFigures) -> Option<bool>),
    Level,
}

const COLUMNS: [(CsvColumn, Holds); 12] = [
    (CsvColumn::TotalAssets, Holds::Kronor(|row| Some(row.total_assets))),
    (CsvColumn::Rea, Holds::Kronor(|row| Some(row.rea))),
    (CsvColumn::OwnFunds, Holds::Kronor(|row| Some(row.own_funds))),
    (CsvColumn::Tier1, Holds::Kronor(|row| row.tier1)),
    (CsvColumn::Cet1, Holds::Kronor(|row| Some(row.cet1))),
    (CsvColumn::LeverageExposure, Holds::Kronor(|row| row.leverage_exposure)),
    (CsvColumn::CountercyclicalBuffer, Holds::Share(|row| Some(row.countercyclical_buffer))),
    (CsvColumn::SystemicBuffer, Holds::Share(|row| Some(row.systemic_buffer))),
    (CsvColumn::OsiiBuffer, Holds::Share(|row| row.osii_buffer)),
    (CsvColumn::MajorBank, Holds::YesOrNo(|row| Some(row.major_bank))),
    (CsvColumn::Published, Holds::YesOrNo(|row| row.is_published)),
    (CsvColumn::Level, Holds::Level),
];

const COLUMNS_BEFORE_2021: [(CsvColumn, Holds); 3] = [
    (CsvColumn::SystemicPillar2, Holds::Share(|row| row.systemic_pillar2)),
    (CsvColumn::MortgageExposure, Holds::Kronor(|row| row.mortgage_exposure)),
    (CsvColumn::MortgageRiskWeight, Holds::Share(|row| row.mortgage_risk_weight)),
];

const HEADING_ROW: u32 = 3;
const FIRST_FIGURE: u16 = 3;

/// The rows of `quarter` are marked as those to fill in.
pub(crate) fn render(
    quarter: Quarter,
    rows: &[Row],
    is_before_2021: impl Fn(Quarter) -> bool,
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
    sheet.write_row_with_format(HEADING_ROW, 0, names, &style::heading())?.set_row_height(HEADING_ROW, 48)?;
    sheet
        .set_column_width(1, 16)?
        .set_column_width(2, 42)?
        .set_freeze_panes(HEADING_ROW + 1, FIRST_FIGURE)?;
    sheet.set_repeat_rows(HEADING_ROW, HEADING_ROW)?;

    let plain = Format::new().set_border(FormatBorder::Thin).set_border_color(style::RULE);
    let to_fill_in = plain.clone().set_background_color(Color::RGB(0xfff8dc));
    let numbered = || (HEADING_ROW + 1..).zip(rows);
    for (index, row) in numbered() {
        sheet.write_row_with_format(index, 0, [&row.quarter.to_string(), &row.number, &row.name], &plain)?;
    }
    let has_old_columns = is_before_2021(rows.iter().map(|row| row.quarter).fold(quarter, Quarter::min));
    let columns = COLUMNS.iter().chain(COLUMNS_BEFORE_2021.iter().filter(|_| has_old_columns));
    for (column, &(name, holds)) in (FIRST_FIGURE..).zip(columns) {
        let heading = label(name, language);
        let (heading, choices) = match holds {
            Holds::Kronor(_) => (language.fill(figures_sheet::Millions { heading: &heading }), Vec::new()),
            Holds::Share(_) => (format!("{heading} (%)"), Vec::new()),
            Holds::YesOrNo(_) => (heading, Answer::all().map(|answer| answer.label(language)).collect()),
            Holds::Level => (heading, Level::all().map(|level| level.label(language)).collect()),
        };
        sheet.write_with_format(HEADING_ROW, column, heading, &style::heading())?;
        sheet.set_column_width(column, if choices.is_empty() { 21 } else { 11 })?;
        if !choices.is_empty() && !rows.is_empty() {
            let list = DataValidation::new().allow_list_strings(&choices)?;
            sheet.add_data_validation(
                HEADING_ROW + 1,
                column,
                HEADING_ROW + rows.len() as u32,
                column,
                &list,
            )?;
        }
        let is_used = usize::from(column - FIRST_FIGURE) < COLUMNS.len() || is_before_2021(quarter);
        for (index, row) in numbered() {
            let format = if row.quarter == quarter && is_used { &to_fill_in } else { &plain };
            let own = row.figures.filter(|figures| figures.quarter == row.quarter);
            let answer = |is_yes| if is_yes { Answer::Yes } else { Answer::No }.label(language);
            match holds {
                Holds::Kronor(get) => {
                    let format = format.clone().set_num_format("#,##0.0");
                    sheet.write_with_format(
                        index,
                        column,
                        own.and_then(get).map(|kronor| kronor / MILLION),
                        &format,
                    )
                }
                Holds::Share(get) => sheet.write_with_format(
                    index,
                    column,
                    own.and_then(get).map(|share| share / PERCENT),
                    format,
                ),
                Holds::YesOrNo(get) => {
                    sheet.write_with_format(index, column, row.figures.and_then(get).map(answer), format)
                }
                Holds::Level => {
                    let level = row.figures.and_then(|figures| figures.level);
                    sheet.write_with_format(index, column, level.map(|level| level.label(language)), format)
                }
            }?;
        }
    }
    Ok(workbook.save_to_buffer()?)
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
