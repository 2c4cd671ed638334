//! The sheet that holds the list's nominal amounts against the workbook's.

use rust_xlsxwriter::XlsxError;

use super::parts::{FIRST_ROW, TemplateWriter, begin, heading_format, label_format, tab, with_result};
use crate::language::Phrase;
use crate::language::phrase::{column, reconciled};
use crate::model::{SheetKind, Term};

pub(crate) const HEADINGS: [Phrase; 9] = [
    column::CURRENCY,
    column::ITEM,
    reconciled::CONTRACTS,
    reconciled::LISTED,
    reconciled::NON_PERFORMING,
    reconciled::STARTING_LATER,
    reconciled::LEFT_OUT,
    reconciled::IN_WORKBOOK,
    reconciled::DIFFERENCE,
];

impl TemplateWriter<'_> {
    /// The workbook's side is formulas, so it shows any later change to the currency sheets.
    pub(super) fn reconciliation(&mut self) -> Result<(), XlsxError> {
        let language = self.language;
        let name = SheetKind::Reconciliation.label(language);
        let sheet = begin(
            &mut self.workbook,
            name,
            language.text(reconciled::TITLE),
            language.text(reconciled::HELP),
            tab::START,
        )?;
        for (column, heading) in (0..).zip(HEADINGS) {
            sheet.write_string_with_format(
                FIRST_ROW,
                column,
                language.text(heading),
                &heading_format(column > 1),
            )?;
        }
        sheet
            .set_column_width(1, 46)?
            .set_column_range_width(2, 8, 20)?
            .set_freeze_panes(FIRST_ROW + 1, 0)?;
        let (label, figure) = (label_format(), label_format().set_num_format("#,##0"));
        for (row, line) in (FIRST_ROW + 1..).zip(&self.filling.reconciliation) {
            let listed = line.listed;
            sheet.write_row_with_format(row, 0, [line.currency.code(), line.item.label(language)], &label)?;
            sheet.write_row_with_format(
                row,
                2,
                [
                    listed.contracts as f64,
                    listed.nominal,
                    listed.non_performing,
                    listed.starting_later,
                    listed.left_out,
                ],
                &figure,
            )?;
            if let Some(total) = self.row_totals.get(&(line.currency, line.item)) {
                let in_workbook = with_result(&format!("'{}'!{total}", line.currency), line.in_workbook);
                let difference = with_result(
                    &format!("ROUND(H{0}-(D{0}-E{0}-F{0}-G{0}),0)", row + 1),
                    line.difference().round(),
                );
                sheet.write_row_with_format(row, 7, [in_workbook, difference], &figure)?;
            }
        }
        Ok(())
    }
}
