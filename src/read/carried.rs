//! What can be carried over from a bank's workbook to one that is filled in: values, with amounts in whole units.

use std::collections::BTreeMap;
use std::sync::Arc;

use chrono::NaiveDate;

use super::grid::Sheet;
use super::sheet_names::{Purpose, purpose_of};
use super::sheets::{kept_warnings, pension};
use super::table::{Record, read_rows};
use super::text::is_only_dashes;
use super::{file, workbook};
use crate::model::layout::{ExpectedValue, LISTS, Layout};
use crate::model::{
    Column, FieldValue, Finding, Findings, Labels, ListRow, PensionItem, SheetKind, Submission,
};

pub(crate) struct Carried {
    pub submission: Submission,
    pub findings: Findings,
    /// The rows of each sheet that is a list, in the bank's own words.
    pub lists: BTreeMap<SheetKind, Vec<ListRow>>,
    /// The sheets that hold something and are not read, such as the bank's own workings.
    pub unread_sheets: Vec<Arc<str>>,
    /// From when it was itself filled in.
    pub kept_warnings: Vec<Finding>,
}

/// An error means that no cell could be read.
pub(crate) fn carried(bytes: &[u8], labels: &Labels, default_date: NaiveDate) -> Result<Carried, Finding> {
    let cells = file::open(bytes, labels)?;
    let (submission, reader) = workbook::read(&cells, labels, Some(default_date));
    let mut lists = BTreeMap::new();
    for layout in LISTS {
        let name = submission.place_of(layout.sheet).sheet;
        if let Some(sheet) = cells.sheets.iter().find(|sheet| Some(&sheet.name) == name.as_ref()) {
            let mut rows = Vec::new();
            read_rows(&mut reader.for_trial(), sheet, layout, |record| rows.push(values_of(record, layout)));
            lists.insert(layout.sheet, rows);
        }
    }
    let is_unread = |sheet: &&Sheet| match purpose_of(labels, &sheet.name) {
        Some((Purpose::Currency(_, code), _)) => {
            !code.is_well_known() && submission.currency_sheets.iter().all(|it| it.currency != code)
        }
        Some((Purpose::Named(kind), _)) => matches!(kind, SheetKind::Ignored | SheetKind::Contracts),
        None => true,
    };
    let unread = cells.sheets.iter().filter(|sheet| sheet.rows().next().is_some()).filter(is_unread);
    let unread_sheets = unread.map(|sheet| sheet.name.clone()).collect();
    let kept = cells.sheets.iter().filter(|sheet| labels.find(&sheet.name) == Some(SheetKind::KeptWarnings));
    let kept_warnings =
        kept.flat_map(kept_warnings::rows).map(|(code, words, _)| Finding::kept(code, words)).collect();
    Ok(Carried { submission, lists, unread_sheets, kept_warnings, findings: reader.findings })
}

fn values_of(record: &mut Record, layout: &Layout) -> ListRow {
    let item: Option<PensionItem> =
        record.cell(Column::Item).and_then(|cell| record.reader.labels.find(&cell.shown()));
    let value = |&column: &Column| {
        let text = record.cell(column)?.shown();
        let value = match item.filter(|_| column == Column::Amount) {
            Some(item @ (PensionItem::UltimateForwardRate | PensionItem::ShareOfObligations)) => {
                FieldValue::Rate(pension::amount(record, item).get()?)
            }
            _ if layout.kind(column).is_number() => FieldValue::Number(record.number(column).get()?),
            _ if is_only_dashes(&text) => return None,
            _ if layout.kind(column) == ExpectedValue::Date => {
                record.date_if_any(column).map_or(FieldValue::Text(text), FieldValue::Date)
            }
            _ => FieldValue::Text(text),
        };
        Some((column, value))
    };
    layout.columns.iter().filter_map(value).collect()
}
