//! The blank list of contracts, with its instructions.

use anyhow::Result;

use super::parts::TemplateWriter;
use crate::language::phrase::contract_list::*;
use crate::language::{Language, phrase};
use crate::model::layout::BLANK_CONTRACTS;
use crate::model::{ContractRow, Filling, Term};

pub(crate) fn file_name(language: Language) -> &'static str {
    language.text(FILE)
}

pub(crate) fn render(language: Language) -> Result<Vec<u8>> {
    let nothing = Filling::default();
    let mut blank = TemplateWriter::new(TITLE, &nothing, language)?;
    let columns: Vec<_> =
        ContractRow::ABOUT_COLUMNS.iter().map(|(column, words)| (column.label(language), *words)).collect();
    blank.instructions(
        TITLE,
        SUBTITLE,
        &[&[(language.text(phrase::instructions::START_TITLE), START)], &columns[..]].concat(),
    )?;
    blank.list_sheet(&BLANK_CONTRACTS, None)?;
    Ok(blank.finish()?)
}
