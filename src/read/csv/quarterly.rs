//! The quarterly figures that a publication divides by and compares with.

use std::collections::HashSet;

use anyhow::{Result, ensure};

use super::lines::Line;
use super::table::{CsvTable, Field};
use crate::model::{
    Answer, CsvColumn, Finding, Labels, Message, QuarterlyFigures, Scale, institution_key,
    institution_number, message,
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
            .ok_or_else(|| field.fault("is neither yes nor no"))
    };
    let level =
        |field: Field| table.labels.find(field.text).ok_or_else(|| field.fault("is neither group nor solo"));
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
    ensure!(!institution.is_blank(), institution.fault("is empty. Give the institution number"));
    let figures = QuarterlyFigures {
        quarter: quarter.text.parse().map_err(|_| quarter.fault("is no quarter. Write it like 2015Q4"))?,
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
    if figures.tier1.is_some_and(|tier1| !(figures.cet1..=figures.own_funds).contains(&tier1)) {
        let problem = format!(
            "is not between the CET1 capital and the own funds of institution {}. Correct one of them",
            figures.institution
        );
        return Err(field(CsvColumn::Tier1)?.fault(&problem));
    }
    Ok(figures)
}
