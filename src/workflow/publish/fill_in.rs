//! The workbook that the publisher fills in with a quarter's figures.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::request::FiguresFile;
use crate::model::{Level, Quarter, institution_key};
use crate::register::Observer;
use crate::report::index::Index;
use crate::report::publication::figures_sheet::{self, Row};
use crate::rules::publication::KeptRows;
use crate::workflow::record::if_begun;
use crate::workflow::{Error, Settings};

/// With the quarter's kept rows, or those of `figures` in their place, and an empty row for each group that has none.
pub(crate) fn figures_to_fill_in(
    quarter: Quarter,
    figures: Option<&Path>,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<Vec<u8>, Error> {
    let assessor = settings.assessor()?;
    let file = figures.map(|path| FiguresFile::read(path, &assessor)).transpose()?;
    let register = if_begun(settings, observer)?;
    let mut kept = register.as_ref().map(|register| register.state().kept_rows()).unwrap_or_default();
    kept.enter(quarter, &file.map(|file| file.rows).unwrap_or_default());
    let rows = match register {
        Some(register) => register.browse(|index| rows_to_fill_in(quarter, &kept, index))?,
        None => rows_to_fill_in(quarter, &kept, &Index::empty()),
    };
    let parameters = assessor.parameters().on(quarter.last_day());
    let is_before_2021 = parameters.is_ok_and(|then| !then.publication.regime_has_changed);
    figures_sheet::render(quarter, &rows, is_before_2021, settings.language).map_err(Error::Internal)
}

/// The groups that have had a row come first, and then the largest of those that have filed.
fn rows_to_fill_in<'a>(quarter: Quarter, kept: &'a KeptRows, index: &Index) -> Vec<Row<'a>> {
    let accepted = index.current.iter().map(|entry| entry.record).filter(|record| record.accepted);
    let mut filed: Vec<_> = accepted.filter_map(|record| Some((record.number.as_deref()?, record))).collect();
    // The index has the latest date first, and that name is the one to keep.
    let names: BTreeMap<String, &str> =
        filed.iter().rev().map(|(number, record)| (institution_key(number), record.name.as_str())).collect();
    filed.retain(|(_, record)| record.level == Level::Group);
    filed.sort_by_key(|(_, record)| Reverse(record.figures.risk_exposure_amount.unwrap_or(0.0) as u64));

    let mut known = Vec::from_iter(kept.iter());
    known.sort_by_key(|row| (row.quarter > quarter, Reverse(row.quarter), Reverse(row.total_assets as u64)));
    let known = known.into_iter().map(|row| (row.institution.as_str(), Some(row)));
    let mut listed = BTreeSet::new();
    known
        .chain(filed.iter().map(|(number, _)| (*number, None)))
        .filter(|(number, _)| listed.insert(institution_key(number)))
        .map(|(number, choices)| Row {
            number: number.to_owned(),
            name: names.get(&institution_key(number)).copied().unwrap_or_default().to_owned(),
            own: kept.get(number, quarter),
            previous: kept.get(number, quarter.previous()),
            choices,
        })
        .collect()
}
