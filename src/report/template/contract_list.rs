//! The blank list of contracts, with its instructions.

use anyhow::Result;

use super::parts::TemplateWriter;
use crate::language::phrase::contract_list::*;
use crate::language::{Language, Phrase, phrase};
use crate::model::layout::CONTRACTS;
use crate::model::{Column, Filling, Term};

const ABOUT: [(Column, Phrase); 19] = [
    (Column::ContractId, CONTRACT_ID),
    (Column::Item, ITEM),
    (Column::Currency, CURRENCY),
    (Column::Nominal, NOMINAL),
    (Column::Rate, RATE),
    (Column::MaturityDate, MATURITY_DATE),
    (Column::NextReset, NEXT_RESET),
    (Column::RateType, RATE_TYPE),
    (Column::ReferenceRate, REFERENCE_RATE),
    (Column::Margin, MARGIN),
    (Column::PaymentsPerYear, PAYMENTS_PER_YEAR),
    (Column::Amortisation, AMORTISATION),
    (Column::Instalment, INSTALMENT),
    (Column::InterestOnlyUntil, INTEREST_ONLY_UNTIL),
    (Column::ResidualValue, RESIDUAL_VALUE),
    (Column::StartDate, START_DATE),
    (Column::DayCount, DAY_COUNT),
    (Column::CommercialMargin, COMMERCIAL_MARGIN),
    (Column::NonPerforming, NON_PERFORMING),
];

pub(crate) fn file_name(language: Language) -> &'static str {
    language.text(FILE)
}

pub(crate) fn render(language: Language) -> Result<Vec<u8>> {
    let nothing = Filling::default();
    let mut blank = TemplateWriter::new(TITLE, &nothing, language)?;
    let columns = ABOUT.map(|(column, words)| (column.label(language), words));
    blank.instructions(
        TITLE,
        SUBTITLE,
        &[&[(language.text(phrase::instructions::START_TITLE), START)], &columns[..]].concat(),
    )?;
    blank.list_sheet(&CONTRACTS, None)?;
    Ok(blank.finish()?)
}
