//! The quarterly figures that a publication divides by and compares with.

use std::collections::HashSet;

use anyhow::Result;

use crate::language::Language;
use crate::language::phrase::{fault, figures_sheet};
use crate::model::layout::ExpectedValue;
use crate::model::{
    Answer, Code, CsvColumn, Entry, Finding, Labels, Message, Place, Quarter, QuarterlyFigures, Scale, Term,
    Words, institution_key, institution_number, message,
};
use crate::read::list::ListKind;
use crate::read::list::kind::Quoted;
use crate::read::list::line::is_blank;
use crate::read::small_list::SmallList;
use crate::read::table::Record;

const NEEDED_AMOUNTS: [CsvColumn; 4] =
    [CsvColumn::TotalAssets, CsvColumn::Rea, CsvColumn::OwnFunds, CsvColumn::Cet1];

struct Quarterly;

impl ListKind for Quarterly {
    type Column = CsvColumn;

    fn columns(&self) -> &[CsvColumn] {
        use CsvColumn::*;
        &[
            Quarter,
            Institution,
            Name,
            TotalAssets,
            Rea,
            OwnFunds,
            Tier1,
            Cet1,
            LeverageExposure,
            CountercyclicalBuffer,
            SystemicBuffer,
            OsiiBuffer,
            FiledRequirement,
            MajorBank,
            Published,
            Level,
            SystemicPillar2,
            MortgageExposure,
            MortgageRiskWeight,
        ]
    }

    fn keys(&self) -> &[CsvColumn] {
        &[CsvColumn::Quarter, CsvColumn::Institution]
    }

    fn holds(&self, column: CsvColumn) -> ExpectedValue {
        use CsvColumn::*;
        match column {
            TotalAssets | Rea | OwnFunds | Tier1 | Cet1 | LeverageExposure | MortgageExposure => {
                ExpectedValue::Amount
            }
            CountercyclicalBuffer | SystemicBuffer | OsiiBuffer | SystemicPillar2 => {
                ExpectedValue::Rate(0.0..=0.2)
            }
            MortgageRiskWeight => ExpectedValue::Rate(0.0..=1.5),
            // A lender with next to no risk-weighted assets may have a requirement above its REA.
            FiledRequirement => ExpectedValue::Rate(0.0..=5.0),
            _ => ExpectedValue::Text,
        }
    }

    /// The workbook to fill in shows the previous quarter's figures beside the new ones.
    fn is_only_shown(&self, heading: &str) -> bool {
        Language::ALL.iter().any(|language| heading.starts_with(language.text(figures_sheet::PREVIOUS)))
    }
}

/// With the warnings about the file.
pub(crate) fn quarterly_figures(
    bytes: &[u8],
    labels: &Labels,
) -> Result<(Vec<QuarterlyFigures>, Vec<Finding>)> {
    let mut list = SmallList::open(bytes, &Quarterly, labels)?;
    let is_csv = list.is_csv;
    let rows =
        list.rows(
            Scale::Millions,
            |record| {
                if !is_csv && is_left_blank(record) { None } else { read_row(record) }
            },
        );
    let mut seen = HashSet::new();
    for (figures, place) in &rows {
        if !seen.insert((figures.quarter, institution_key(&figures.institution))) {
            let (institution, quarter) = (&figures.institution, &figures.quarter.to_string());
            let problem = Words::saying(fault::SecondQuarterRow { institution, quarter });
            list.findings.push(message::RowFault { problem }.at(place));
        }
    }
    let mut warnings = Vec::new();
    for warning in list.warnings(!rows.is_empty())? {
        warnings.push(match other_unit(&warning) {
            Some(told) => told,
            None if is_csv => list.told_of(fault::QUARTERLY_FILE, warning),
            None => warning,
        });
    }
    Ok((rows.into_iter().map(|(figures, _)| figures).collect(), warnings))
}

/// A unit other than millions has a code of its own in this file.
fn other_unit(warning: &Finding) -> Option<Finding> {
    let unit = warning.words_for("unit").filter(|_| warning.is(Code::OtherUnit))?.clone();
    Some(message::OtherUnitInFile { line: warning.place().cell?.row as usize + 1, unit }.finding())
}

/// The workbook to fill in lists every group, and only some are to be published.
fn is_left_blank(record: &Record<Quarterly>) -> bool {
    let is_empty =
        |column| record.has_column(column) && record.cell(column).is_none_or(|cell| is_blank(&cell));
    let published =
        record.cell(CsvColumn::Published).and_then(|cell| record.reader.labels.find(&cell.shown()));
    NEEDED_AMOUNTS.into_iter().all(is_empty) && published != Some(Answer::Yes)
}

fn quarter(record: &mut Record<Quarterly>) -> Option<Quarter> {
    let text = record.required(CsvColumn::Quarter, Record::text)?;
    text.parse().ok().or_else(|| record.refuse(CsvColumn::Quarter, fault::NO_QUARTER))
}

/// An empty cell may be a forgotten buffer, so it is never taken for none.
fn buffer(record: &mut Record<Quarterly>, column: CsvColumn) -> Option<f64> {
    let input = record.number(column);
    if !matches!(input.entry, Entry::Empty) {
        return record.reader.findings.require_named(&input, Quoted(column));
    }
    let problem =
        Words::of(|language| language.fill(figures_sheet::EmptyBuffer { column: column.label(language) }));
    record.reader.report(message::RowFault { problem }.at(&input.place));
    None
}

fn read_row(record: &mut Record<Quarterly>) -> Option<(QuarterlyFigures, Place)> {
    let quarter = quarter(record);
    let institution = record.required(CsvColumn::Institution, Record::text);
    let [total_assets, rea, own_funds, cet1] =
        NEEDED_AMOUNTS.map(|column| record.required(column, Record::number));
    let figures = QuarterlyFigures {
        quarter: quarter?,
        institution: institution_number(&institution?),
        total_assets: total_assets?,
        rea: rea?,
        own_funds: own_funds?,
        cet1: cet1?,
        tier1: record.number(CsvColumn::Tier1).get(),
        leverage_exposure: record.number(CsvColumn::LeverageExposure).get(),
        major_bank: record.required(CsvColumn::MajorBank, Record::term::<Answer>)? == Answer::Yes,
        countercyclical_buffer: buffer(record, CsvColumn::CountercyclicalBuffer)?,
        systemic_buffer: buffer(record, CsvColumn::SystemicBuffer)?,
        osii_buffer: record.number(CsvColumn::OsiiBuffer).get(),
        filed_requirement: record.number(CsvColumn::FiledRequirement).get(),
        systemic_pillar2: record.number(CsvColumn::SystemicPillar2).get(),
        mortgage_exposure: record.number(CsvColumn::MortgageExposure).get(),
        mortgage_risk_weight: record.number(CsvColumn::MortgageRiskWeight).get(),
        is_published: record.term::<Answer>(CsvColumn::Published).get().map(|answer| answer == Answer::Yes),
        level: record.term(CsvColumn::Level).get(),
    };
    let institution = &figures.institution;
    if figures.rea <= 0.0 {
        record.refuse(CsvColumn::Rea, Words::saying(fault::ZeroRea { institution }))
    } else if figures.cet1 > figures.own_funds {
        record.refuse(CsvColumn::Cet1, Words::saying(fault::AboveOwnFunds { institution }))
    } else if figures.tier1.is_some_and(|tier1| !(figures.cet1..=figures.own_funds).contains(&tier1)) {
        record.refuse(CsvColumn::Tier1, Words::saying(fault::OddTier1 { institution }))
    } else {
        Some((figures, record.place(CsvColumn::Institution)))
    }
}
