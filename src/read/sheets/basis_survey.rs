//! The basis survey: one table per currency, with a row for each reference rate.

use std::collections::BTreeMap;

use crate::model::{BasisRow, Bucket, Column, Currency, Labels, Message, message};
use crate::read::cells::{Reader, Sum};
use crate::read::grid::Sheet;
use crate::read::matrix::{self, MatrixRow, Region};
use crate::read::stray::refuse_amounts_above;
use crate::read::text::{reference_rate, total};

fn currency_in(corner: &str) -> Option<Currency> {
    Currency::parse(corner.trim_end_matches(':')).filter(|code| code.is_well_known())
}

pub(in crate::read) fn first_row(labels: &Labels, sheet: &Sheet) -> Option<u32> {
    matrix::first_row(labels, sheet, currency_in)
}

pub(super) fn read(reader: &mut Reader, sheet: &Sheet) -> Vec<BasisRow> {
    let labels = reader.labels;
    let regions = matrix::regions(labels, sheet, currency_in);
    refuse_amounts_above(reader, sheet, regions.first().map(Region::row), &[Column::Currency]);
    let mut rows = Vec::new();
    let mut seen = BTreeMap::new();
    for region in &regions {
        let Some(table) = region.read(reader) else { continue };
        let corner = sheet.at(region.corner.at);
        let Some(currency) = region.kind.or_else(|| Currency::parse(region.corner.text()?)) else {
            reader.report(
                message::UnknownCurrency { value: region.corner.shown() }.at(&sheet.at(region.corner.at)),
            );
            continue;
        };
        if let Some(first) = seen.insert(currency, corner.clone()) {
            reader.report(message::DuplicateTable { other: &first }.at(&corner));
        }
        let (totals, others): (Vec<_>, Vec<_>) =
            table.rows.iter().partition(|row| total::is_total(row.name, labels));
        let entries = others.into_iter().filter(|row| !total::is_never_added(row.name, labels));
        let periods: Vec<Bucket> = table.buckets.iter().map(|(period, _)| *period).collect();
        let table_rows: Vec<BasisRow> =
            entries.filter_map(|row| read_row(reader, sheet, currency, &periods, row)).collect();
        if !reader.findings.has_errors_on(&corner) {
            let sum = |bucket: Bucket| {
                let nominals = table_rows.iter().flat_map(|row| &row.nominals);
                Sum::of(nominals.filter(|(period, _)| *period == bucket).map(|(_, amount)| *amount))
            };
            for &(bucket, cell) in
                totals.iter().filter(|row| row.sums_rows_above.is_none()).flat_map(|row| &row.cells)
            {
                reader.check_total(sheet, cell, &[sum(bucket)]);
            }
        }
        rows.extend(table_rows);
    }
    rows
}

fn read_row(
    reader: &mut Reader,
    sheet: &Sheet,
    currency: Currency,
    periods: &[Bucket],
    row: &MatrixRow,
) -> Option<BasisRow> {
    let Some(label) = row.label else {
        row.report_unlabelled(reader, sheet);
        return None;
    };
    let Some((instrument, rate)) = reference_rate::parse(row.name, reader.labels) else {
        row.first_amount()?;
        reader.report(message::UnknownReferenceRate { value: label.shown() }.at(&sheet.at(label.at)));
        return None;
    };
    let nominals: Vec<_> =
        row.amounts(reader, sheet).into_iter().map(|(bucket, _, amount)| (bucket, amount)).collect();
    let place = sheet.at(label.at);
    (!nominals.is_empty()).then(|| BasisRow {
        currency,
        label: row.name.to_owned(),
        instrument,
        rate,
        rate_currency: reference_rate::currency_of(row.name),
        nominals,
        periods: periods.to_vec(),
        place,
    })
}

/// Whether a sheet holds a filled table of reference rates.
pub(in crate::read) fn is_on(labels: &Labels, sheet: &Sheet) -> bool {
    matrix::regions(labels, sheet, currency_in)
        .iter()
        .any(|table| table.filled_labels(labels).any(|label| reference_rate::parse(label, labels).is_some()))
}
