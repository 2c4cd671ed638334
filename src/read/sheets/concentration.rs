//! Exposures by name, by sector and by region.

use crate::model::layout::{self, Layout};
use crate::model::{Clue, Column, Exposure, Message, NameExposure, Named, Place, Term, message};
use crate::read::cells::Reader;
use crate::read::grid::Sheet;
use crate::read::table::{Record, read_rows};

/// The share by which rounded rows may miss their sum.
const ROUNDING: f64 = 0.002;

pub(super) fn names(reader: &mut Reader, sheet: &Sheet) -> Vec<NameExposure> {
    let (mut names, mut indents) = (Vec::new(), Vec::new());
    read_rows(reader, sheet, &layout::NAMES, |record| {
        if let Some(name) = read_name(record) {
            names.push(name);
            indents.push(record.indent(Column::Counterparty));
        }
    });
    for (name, parts) in names.iter().zip(sums_of_indented_rows(&names, &indents)) {
        let at_name = || Place { cell: name.name_cell, ..sheet.place() };
        let value = name.counterparty.as_str();
        if value.starts_with('(') && reader.labels.find(value) == Some(Clue::NoName) && name.exposure > 0.0 {
            reader.report(message::NamelessRow { value }.at(&at_name()));
        }
        if parts > 0.0 && (name.exposure - parts).abs() <= ROUNDING * parts {
            reader.report(message::SumOfIndentedRows { value }.at(&at_name()));
        }
    }
    names
}

/// For each row, the sum of the rows that stand directly under it in a pivot table's outline.
fn sums_of_indented_rows(names: &[NameExposure], indents: &[usize]) -> Vec<f64> {
    let mut sums = vec![0.0; names.len()];
    let mut rows_above: Vec<usize> = Vec::new();
    for (row, name) in names.iter().enumerate() {
        while rows_above.pop_if(|above| indents[*above] >= indents[row]).is_some() {}
        if let Some(&parent) = rows_above.last() {
            sums[parent] += name.exposure;
        }
        rows_above.push(row);
    }
    sums
}

fn read_name(record: &mut Record) -> Option<NameExposure> {
    if record.cell(Column::Counterparty).is_none_or(|name| name.look.is_merged_copy)
        && !record.holds_any(&layout::NAMES.columns[2..])
    {
        return None;
    }
    let counterparty = record.required(Column::Counterparty, Record::text);
    let class = record.required(Column::ExposureClass, Record::term);
    let exposure = record.required(Column::Exposure, Record::number);
    let lgd = record.number(Column::Lgd);
    let [expected_loss, unexpected_loss] = [Column::ExpectedLoss, Column::UnexpectedLoss].map(|column| {
        let loss = record.number(column);
        if let Some((amount, limit)) = loss.get().zip(exposure).filter(|(amount, limit)| amount > limit) {
            let finding =
                message::ExceedsWhole { part: Named(column), amount, whole: Named(Column::Exposure), limit }
                    .at(&loss.place);
            record.reader.report(finding);
        }
        loss
    });
    Some(NameExposure {
        counterparty: counterparty?,
        class: class?,
        exposure: exposure?,
        cell: record.place(Column::Exposure).cell,
        name_cell: record.cell_ref(Column::Counterparty),
        lgd,
        expected_loss,
        unexpected_loss,
    })
}

/// A listed sector or region with an empty cell has no exposure.
pub(super) fn exposures<T: Term>(
    reader: &mut Reader,
    sheet: &Sheet,
    layout: &'static Layout,
) -> Vec<Exposure<T>> {
    let mut exposures = Vec::new();
    read_rows(reader, sheet, layout, |record| {
        if record.holds_any(&[Column::Exposure]) {
            let to = record.required(layout.key, Record::term);
            let amount = record.number(Column::Exposure).get();
            exposures.extend(to.zip(amount).map(|(to, amount)| Exposure {
                to,
                amount,
                place: record.place(Column::Exposure),
            }));
        }
    });
    exposures
}
