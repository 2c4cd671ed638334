//! The lines of the lists in a workbook, one list to a sheet.

use super::glossary::note_sheet;
use super::list::Recipient;
use super::reader::ListReader;
use crate::model::layout::ExpectedValue;
use crate::model::{CellRef, Findings, Message, Percent, Remarks, SheetKind, Words, message};
use crate::read::doubts::CellDoubts;
use crate::read::grid::{Cell, Sheet, Workbook};
use crate::read::list::line::ListLine;

pub(super) fn read(
    reader: &mut ListReader,
    file: &str,
    workbook: &Workbook,
    remarks: &mut Remarks,
    recipient: &mut dyn Recipient,
) {
    let mut plain_rates = Vec::new();
    for sheet in workbook.sheets.iter().filter(|sheet| sheet.rows().next().is_some()) {
        let kind = reader.labels.find(&sheet.name);
        if let Some(glossary) = remarks.glossary.as_mut().filter(|_| workbook.sheets.len() > 1) {
            note_sheet(glossary, &sheet.name, kind);
        }
        match kind {
            Some(SheetKind::Instructions | SheetKind::Lists) => {}
            Some(SheetKind::Ignored) => remarks.findings.push(message::SheetNotRead.at(&sheet.place())),
            _ => {
                let highest =
                    read_sheet(reader, file, (sheet, workbook.counts_from_1904), remarks, recipient);
                plain_rates.extend(highest.map(|(rate, cell)| (rate, sheet.at(cell))));
            }
        }
    }
    if plain_rates.iter().any(|(highest, _)| *highest > 1.0) {
        for (rate, place) in plain_rates.into_iter().filter(|(highest, _)| *highest <= 1.0) {
            remarks.findings.push(
                message::RatesInTwoForms { percent: Percent(rate) }
                    .at(&place)
                    .about(Words::of(|_| format!("{file}:"))),
            );
        }
    }
}

/// Returns the highest of its rates that have no percent format, and its cell.
fn read_sheet(
    reader: &mut ListReader,
    file: &str,
    (sheet, counts_from_1904): (&Sheet, bool),
    remarks: &mut Remarks,
    recipient: &mut dyn Recipient,
) -> Option<(f64, CellRef)> {
    let mut list = reader.begin_list(file, Some(&sheet.name), counts_from_1904);
    let (mut doubts, mut findings) = (CellDoubts::default(), Findings::default());
    for row in sheet.rows() {
        let cells: Vec<Cell> = row.cells().collect();
        if list.take(&ListLine { row: row.index(), cells: &cells, width: None }, remarks, recipient) {
            // The amount speaks for its row, so that no warning quotes an Id.
            let Some(mut amount) = list.amount_position().and_then(|position| row.cell(position)) else {
                continue;
            };
            amount.look.is_struck = cells.iter().any(|cell| cell.look.is_struck);
            amount.look.is_stale = cells.iter().any(|cell| cell.look.is_stale);
            doubts.about_number(&mut findings, sheet, &amount, &ExpectedValue::SignedAmount);
        } else if list.is_hopeless() {
            break;
        }
    }
    if sheet.hidden.sheet && list.rows > 0 {
        findings.push(message::HiddenSheet.at(&sheet.place()));
    }
    remarks.findings.append(findings, |finding| finding.about_if(list.place.subject()));
    let highest_plain_rate = list.evidence.highest_plain_rate;
    reader.end_list(list, remarks);
    highest_plain_rate
}
