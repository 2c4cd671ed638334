//! Exposures by name, by sector and by region.

use crate::model::layout::{self, Layout};
use crate::model::{Column, Exposure, Message, NameExposure, Named, Term, message};
use crate::read::cells::Reader;
use crate::read::grid::Sheet;
use crate::read::table::{Record, read_rows};

pub(super) fn names(reader: &mut Reader, sheet: &Sheet) -> Vec<NameExposure> {
    let mut names = Vec::new();
    read_rows(reader, sheet, &layout::NAMES, |record| names.extend(read_name(record)));
    names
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
