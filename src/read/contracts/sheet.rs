//! A list of contracts as a workbook, read like any other list.

use std::borrow::Cow;

use chrono::NaiveDate;

use super::contract::RowReader;
use super::csv::Visit;
use super::row::Row;
use crate::language::{phrase, shortened};
use crate::model::layout::CONTRACTS;
use crate::model::{Column, Entry, Finding, Findings, Labels, Message, SheetKind, Words, message};
use crate::read::cells::Reader;
use crate::read::grid::Workbook;
use crate::read::table::{Record, first_headings, read_rows};

impl<'a> Row<'a> for Record<'_, '_, 'a> {
    fn text(&mut self, column: Column) -> Entry<Cow<'a, str>> {
        Record::text(self, column).entry.map(Cow::Owned)
    }

    fn number(&mut self, column: Column) -> Entry<f64> {
        self.bare_number(column)
    }

    fn date(&mut self, column: Column) -> Entry<NaiveDate> {
        Record::date(self, column).entry
    }

    fn report(&mut self, column: Column, finding: Finding) {
        let place = self.place(column);
        self.reader.report(finding.moved_to(&place));
    }
}

/// Reads every sheet that has the list's headings.
pub(super) fn read(
    file: &str,
    workbook: &Workbook,
    labels: &Labels,
    date: NaiveDate,
    visit: &mut Visit,
) -> Findings {
    let (mut reader, mut rows) =
        (Reader::new(labels, workbook.counts_from_1904, None), RowReader::new(labels, date));
    for sheet in workbook.sheets.iter().filter(|sheet| sheet.rows().next().is_some()) {
        let is_ours = matches!(labels.find(&sheet.name), Some(SheetKind::Instructions | SheetKind::Lists));
        if is_ours {
            continue;
        } else if labels.find(&sheet.name) == Some(SheetKind::Ignored)
            || first_headings(labels, sheet, &CONTRACTS).is_none()
        {
            reader.report(message::NoContractsOnSheet.at(&sheet.place()));
            continue;
        } else if sheet.hidden.sheet {
            reader.report(message::HiddenSheet.at(&sheet.place()));
        }
        read_rows(&mut reader, sheet, &CONTRACTS, |record| {
            let earlier = std::mem::take(&mut record.reader.findings);
            let id =
                record.cell(Column::ContractId).map(|cell| shortened(&cell.shown(), 60)).unwrap_or_default();
            if let Some(contract) = rows.read(record) {
                visit(&id, &contract);
            }
            let own = std::mem::replace(&mut record.reader.findings, earlier);
            let subject = || {
                Words::of(|language| match id.as_str() {
                    "" => format!("{file}:"),
                    id => language.fill(phrase::contract::InFile { file, id }),
                })
            };
            record.reader.findings.append(own, |finding| finding.about(subject()));
        });
    }
    reader.findings
}
