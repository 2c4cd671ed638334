//! What the headings and words of lists are taken to mean, with the words as they are taught now.

use std::path::PathBuf;

use chrono::NaiveDate;

use super::{Error, Settings, lists};
use crate::model::{Glossary, Remarks};
use crate::read::contracts::ListReader;
use crate::register::Unobserved;
use crate::rules::contracts::MarketTerms;

/// Reads the lists as `fill` does, and enters nothing.
pub(crate) fn glossary(paths: &[PathBuf], date: NaiveDate, settings: &Settings) -> Result<Glossary, Error> {
    let assessor = settings.assessor()?;
    let mut reader = ListReader::new(&assessor.labels, date);
    let mut remarks = Remarks { glossary: Some(Glossary::default()), ..Remarks::default() };
    lists::read(paths, &mut reader, &MarketTerms::new(date, None, 0), &Unobserved, &mut remarks, |_, _| {})?;
    Ok(remarks.glossary.unwrap_or_default())
}
