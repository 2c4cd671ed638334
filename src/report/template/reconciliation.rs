//! The sheet that holds the lists' nominal amounts, exposures and market values against the workbook's.

use rust_xlsxwriter::{Format, Worksheet, XlsxError};

use super::parts::{FIRST_ROW, TemplateWriter, begin, heading_format, label_format, tab, with_result};
use crate::language::phrase::{column, credit, reconciled};
use crate::language::{Language, Phrase};
use crate::model::layout::LISTS;
use crate::model::{Accounted, CellRef, Column, SheetKind, Term};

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

pub(crate) const CREDIT_HEADINGS: [Phrase; 10] = [
    column::CURRENCY,
    credit::SHEET,
    credit::ROWS,
    reconciled::LISTED,
    credit::DUPLICATES,
    credit::NEGATIVE,
    credit::EXEMPT,
    credit::OTHER_NAMES,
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
        let has_contracts = !self.filling.reconciliation.is_empty();
        for (column, heading) in (0..).zip(HEADINGS).filter(|_| has_contracts) {
            sheet.write_string_with_format(
                FIRST_ROW,
                column,
                language.text(heading),
                &heading_format(column > 1),
            )?;
        }
        sheet.set_column_width(1, 46)?.set_column_range_width(2, 9, 20)?;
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
        let below = if has_contracts { self.filling.reconciliation.len() as u32 + 2 } else { 0 };
        write_accounts(sheet, FIRST_ROW + below, &self.filling.accounts, language)
    }
}

fn write_accounts(
    sheet: &mut Worksheet,
    top: u32,
    accounts: &[Accounted],
    language: Language,
) -> Result<(), XlsxError> {
    if accounts.is_empty() {
        return Ok(());
    }
    sheet.write_string_with_format(top, 0, language.text(credit::TITLE), &Format::new().set_bold())?;
    for (column, heading) in (0..).zip(CREDIT_HEADINGS) {
        sheet.write_string_with_format(
            top + 1,
            column,
            language.text(heading),
            &heading_format(column > 1),
        )?;
    }
    let (label, figure) = (label_format(), label_format().set_num_format("#,##0"));
    for (row, account) in (top + 2..).zip(accounts) {
        let [listed @ .., in_workbook, difference] = account.figures();
        sheet.write_row_with_format(
            row,
            0,
            [account.currency.code(), account.sheet.label(language)],
            &label,
        )?;
        sheet.write_row_with_format(row, 2, listed, &figure)?;
        let difference =
            with_result(&format!("ROUND(I{0}-(D{0}-E{0}-F{0}-G{0}-H{0}),0)", row + 1), difference);
        sheet.write_row_with_format(
            row,
            8,
            [with_result(&sum_of(account, language), in_workbook), difference],
            &figure,
        )?;
    }
    Ok(())
}

/// The formula for what the account's sheet holds.
fn sum_of(account: &Accounted, language: Language) -> String {
    let columns = LISTS.iter().filter(|list| list.sheet == account.sheet).flat_map(|list| list.columns);
    let cells = |wanted: Column| {
        let letters =
            CellRef::column_letters(columns.clone().position(|it| *it == wanted).unwrap_or(0) as u16);
        format!("'{}'!{letters}:{letters}", account.sheet.label(language))
    };
    match account.sheet {
        SheetKind::CreditSpread => {
            format!(
                "SUMIF({},\"{}\",{})",
                cells(Column::Currency),
                account.currency,
                cells(Column::MarketValue)
            )
        }
        _ => format!("SUM({})", cells(Column::Exposure)),
    }
}
