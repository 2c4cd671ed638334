//! The quarterly figures that a publication divides by and compares with.

use std::collections::HashSet;

use anyhow::{Result, ensure};

use super::lines::Line;
use super::table::CsvTable;
use crate::model::{
    Answer, Code, CsvColumn, Finding, Labels, QuarterlyFigures, Scale, institution_key, institution_number,
};

/// Also warns of each unit other than millions that governs its amounts.
pub(crate) fn quarterly_figures(
    bytes: &[u8],
    labels: &Labels,
) -> Result<(Vec<QuarterlyFigures>, Vec<Finding>)> {
    let table = CsvTable::parse(bytes, labels, &[CsvColumn::Quarter, CsvColumn::Institution])?;
    let mut seen = HashSet::new();
    let read = |line: &Line| {
        let figures = read_line(&table, line)?;
        ensure!(
            seen.insert((figures.quarter, institution_key(&figures.institution))),
            "line {}: institution {} already has a row for {}. Keep one",
            line.number,
            figures.institution,
            figures.quarter
        );
        Ok(figures)
    };
    let figures = table.lines.iter().map(read).collect::<Result<_>>()?;
    let other_units = table
        .units
        .iter()
        .flatten()
        .filter(|(scale, _)| scale.of_amounts().is_some() && *scale != Scale::Millions);
    let warnings = other_units.map(|&(scale, line)| {
        Code::OtherUnitInFile.finding().with("line", line as usize).with("unit", scale)
    });
    Ok((figures, warnings.collect()))
}

fn read_line(table: &CsvTable, line: &Line) -> Result<QuarterlyFigures> {
    let field = |column| anyhow::Ok(table.field(line, table.column(column)?));
    let kronor = |column| field(column)?.amount();
    let fraction = |column, most: f64| anyhow::Ok(field(column)?.percent(0.0..=most)? / 100.0);
    let quarter = field(CsvColumn::Quarter)?;
    let institution = field(CsvColumn::Institution)?;
    let major_bank = field(CsvColumn::MajorBank)?;
    ensure!(!institution.is_blank(), institution.fault("is empty. Give the institution number"));
    let answer = table
        .labels
        .find::<Answer>(major_bank.text)
        .ok_or_else(|| major_bank.fault("is neither yes nor no"))?;
    let mortgage_exposure = kronor(CsvColumn::MortgageExposure)?;
    let has_no_weight = mortgage_exposure == 0.0 && field(CsvColumn::MortgageRiskWeight)?.is_blank();
    let figures = QuarterlyFigures {
        quarter: quarter.text.parse().map_err(|_| quarter.fault("is no quarter. Write it like 2015Q4"))?,
        institution: institution_number(institution.text),
        total_assets: kronor(CsvColumn::TotalAssets)?,
        rea: kronor(CsvColumn::Rea)?,
        own_funds: kronor(CsvColumn::OwnFunds)?,
        cet1: kronor(CsvColumn::Cet1)?,
        mortgage_exposure,
        mortgage_risk_weight: if has_no_weight {
            0.0
        } else {
            fraction(CsvColumn::MortgageRiskWeight, 150.0)?
        },
        major_bank: answer == Answer::Yes,
        countercyclical_buffer: fraction(CsvColumn::CountercyclicalBuffer, 20.0)?,
        systemic_buffer: fraction(CsvColumn::SystemicBuffer, 20.0)?,
        systemic_pillar2: fraction(CsvColumn::SystemicPillar2, 20.0)?,
    };
    ensure!(
        figures.rea > 0.0,
        field(CsvColumn::Rea)?.fault(&format!(
            "is zero, and every figure of institution {} is divided by it. Correct it",
            figures.institution
        ))
    );
    ensure!(
        figures.cet1 <= figures.own_funds,
        field(CsvColumn::Cet1)?.fault(&format!(
            "is more than the own funds of institution {}. Correct one of them",
            figures.institution
        ))
    );
    Ok(figures)
}
