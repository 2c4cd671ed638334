//! The quarterly figures that a publication divides by and compares with.

use std::collections::HashSet;

use anyhow::{Result, bail, ensure};

use super::lines::Line;
use super::table::{CsvTable, Field};
use crate::language::phrase::fault;
use crate::language::{Language, printable, shortened};
use crate::model::{
    Answer, CsvColumn, Finding, Labels, Message, QuarterlyFigures, Scale, Words, institution_key,
    institution_number, message,
};
use crate::read::file;
use crate::read::grid::{Sheet, Value};

const KEY: [CsvColumn; 2] = [CsvColumn::Quarter, CsvColumn::Institution];

/// From a CSV file or a workbook. Also warns of each unit other than millions that governs its amounts.
pub(crate) fn quarterly_figures(
    bytes: &[u8],
    labels: &Labels,
) -> Result<(Vec<QuarterlyFigures>, Vec<Finding>)> {
    if !file::has_workbook_signature(bytes) {
        return read_table(&CsvTable::parse(bytes, labels, &KEY)?);
    }
    let workbook =
        file::open(bytes, labels).map_err(|finding| Words::of(|language| finding.message(language)))?;
    let has_headings = |sheet: &&Sheet| {
        sheet
            .rows()
            .any(|row| KEY.iter().all(|key| row.texts().any(|cell| labels.find(&cell.shown()) == Some(*key))))
    };
    let [sheet] = workbook.sheets.iter().filter(has_headings).collect::<Vec<_>>()[..] else {
        bail!(Words::from(fault::NOT_ONE_SHEET));
    };
    let read_sheet = || {
        let mut table = CsvTable::parse(&as_csv(sheet)?, labels, &KEY)?;
        table.lines = table.lines.iter().filter(|line| !is_left_blank(&table, line)).cloned().collect();
        read_table(&table)
    };
    read_sheet().map_err(|error| {
        Words::within(Words::saying(fault::OnSheet { sheet: &shortened(&sheet.name, 40) }), &error).into()
    })
}

/// Each cell as a person reads it, on the line that has its row's number.
fn as_csv(sheet: &Sheet) -> Result<Vec<u8>> {
    let mut file = csv::WriterBuilder::new().flexible(true).delimiter(b';').from_writer(Vec::new());
    let mut next_row = 0;
    for row in sheet.rows() {
        (next_row..row.index()).try_for_each(|_| file.write_record(["", ""]))?;
        next_row = row.index() + 1;
        let mut fields = vec![String::new(); 2];
        for cell in row.cells() {
            let (column, format) = (usize::from(cell.at.column), cell.look.format);
            fields.resize(fields.len().max(column + 1), String::new());
            fields[column] = match cell.value {
                Value::Number(number) => {
                    Language::English.for_typing(format.shown(number)) + format.percent.map_or("", |_| "%")
                }
                _ => printable(&cell.shown()).replace('"', "'"),
            };
        }
        file.write_record(&fields)?;
    }
    Ok(file.into_inner()?)
}

/// The workbook to fill in lists every group, and only some are to be published.
fn is_left_blank(table: &CsvTable, line: &Line) -> bool {
    let field = |column| Some(table.field(line, table.optional_column(column).ok()??));
    let amounts = [CsvColumn::TotalAssets, CsvColumn::Rea, CsvColumn::OwnFunds, CsvColumn::Cet1];
    amounts.into_iter().all(|column| field(column).is_some_and(|field| field.is_blank()))
        && field(CsvColumn::Published).and_then(|field| table.labels.find(field.text)) != Some(Answer::Yes)
}

fn read_table(table: &CsvTable) -> Result<(Vec<QuarterlyFigures>, Vec<Finding>)> {
    let mut seen = HashSet::new();
    let read = |line: &Line| {
        let figures = read_line(table, line)?;
        ensure!(
            seen.insert((figures.quarter, institution_key(&figures.institution))),
            Words::saying(fault::SecondQuarterRow {
                line: &line.number.to_string(),
                institution: &figures.institution,
                quarter: &figures.quarter.to_string()
            })
        );
        Ok(figures)
    };
    let figures = table.lines.iter().map(read).collect::<Result<_>>()?;
    let other_units = table
        .units
        .iter()
        .flatten()
        .filter(|(scale, _)| scale.of_amounts().is_some() && *scale != Scale::Millions);
    let warnings = other_units
        .map(|&(scale, line)| message::OtherUnitInFile { line: line as usize, unit: scale }.finding());
    Ok((figures, warnings.collect()))
}

fn read_line(table: &CsvTable, line: &Line) -> Result<QuarterlyFigures> {
    let field = |column| anyhow::Ok(table.field(line, table.column(column)?));
    let kronor = |column| field(column)?.amount();
    let fraction = |field: Field, most: f64| anyhow::Ok(field.percent(0.0..=most)? / 100.0);
    let answer = |field: Field| {
        table
            .labels
            .find(field.text)
            .map(|answer: Answer| answer == Answer::Yes)
            .ok_or_else(|| field.fault(fault::NEITHER_YES_NOR_NO))
    };
    let level = |field: Field| table.labels.find(field.text).ok_or_else(|| field.fault(fault::NEITHER_LEVEL));
    let optional = |column| {
        anyhow::Ok(
            table
                .optional_column(column)?
                .map(|index| table.field(line, index))
                .filter(|field| !field.is_blank()),
        )
    };
    let optional_kronor = |column| optional(column)?.map(|field| field.amount()).transpose();
    let optional_fraction = |column, most| optional(column)?.map(|field| fraction(field, most)).transpose();
    let quarter = field(CsvColumn::Quarter)?;
    let institution = field(CsvColumn::Institution)?;
    ensure!(!institution.is_blank(), institution.fault(fault::NO_INSTITUTION));
    let figures = QuarterlyFigures {
        quarter: quarter.text.parse().map_err(|_| quarter.fault(fault::NO_QUARTER))?,
        institution: institution_number(institution.text),
        total_assets: kronor(CsvColumn::TotalAssets)?,
        rea: kronor(CsvColumn::Rea)?,
        own_funds: kronor(CsvColumn::OwnFunds)?,
        cet1: kronor(CsvColumn::Cet1)?,
        tier1: optional_kronor(CsvColumn::Tier1)?,
        leverage_exposure: optional_kronor(CsvColumn::LeverageExposure)?,
        major_bank: answer(field(CsvColumn::MajorBank)?)?,
        countercyclical_buffer: fraction(field(CsvColumn::CountercyclicalBuffer)?, 20.0)?,
        systemic_buffer: fraction(field(CsvColumn::SystemicBuffer)?, 20.0)?,
        osii_buffer: optional_fraction(CsvColumn::OsiiBuffer, 20.0)?,
        systemic_pillar2: optional_fraction(CsvColumn::SystemicPillar2, 20.0)?,
        mortgage_exposure: optional_kronor(CsvColumn::MortgageExposure)?,
        mortgage_risk_weight: optional_fraction(CsvColumn::MortgageRiskWeight, 150.0)?,
        is_published: optional(CsvColumn::Published)?.map(answer).transpose()?,
        level: optional(CsvColumn::Level)?.map(level).transpose()?,
    };
    let institution = &figures.institution;
    ensure!(figures.rea > 0.0, field(CsvColumn::Rea)?.fault(Words::saying(fault::ZeroRea { institution })));
    ensure!(
        figures.cet1 <= figures.own_funds,
        field(CsvColumn::Cet1)?.fault(Words::saying(fault::AboveOwnFunds { institution }))
    );
    if figures.tier1.is_some_and(|tier1| !(figures.cet1..=figures.own_funds).contains(&tier1)) {
        return Err(field(CsvColumn::Tier1)?.fault(Words::saying(fault::OddTier1 { institution })));
    }
    Ok(figures)
}
