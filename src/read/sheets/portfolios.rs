//! Non-performing portfolios: expected cash flows, and the terms of each purchase.

use std::collections::HashMap;

use crate::model::{
    CellRef, Column, Currency, Entry, Findings, Input, Message, Named, Place, Portfolio, Purchase, folded,
    layout, message,
};
use crate::read::cells::Reader;
use crate::read::grid::Sheet;
use crate::read::table::{Record, read_rows};

const PURCHASE: [Column; 3] = [Column::PurchasePrice, Column::RateAtPurchase, Column::YearsSincePurchase];

struct PortfolioRows {
    name: String,
    place: Place,
    currency: Input<Currency>,
    purchase: [Input<f64>; 3],
    flows: Vec<(f64, f64)>,
}

pub(super) fn read(reader: &mut Reader, sheet: &Sheet) -> Vec<Portfolio> {
    let mut gathered: Vec<PortfolioRows> = Vec::new();
    let mut index_of: HashMap<String, usize> = HashMap::new();
    read_rows(reader, sheet, &layout::PORTFOLIOS, |record| {
        if !record.holds_any(&layout::PORTFOLIOS.columns[1..]) {
            return;
        }
        let name = record.required(Column::Portfolio, Record::text);
        let currency = record.currency(Column::Currency);
        let purchase = PURCHASE.map(|column| record.number(column));
        let flow = record.holds_any(&[Column::Years, Column::CashFlow]).then(|| {
            let years = record.required(Column::Years, Record::number);
            years.zip(record.required(Column::CashFlow, Record::number))
        });
        let Some(name) = name else { return };
        let index = *index_of.entry(folded(&name)).or_insert(gathered.len());
        if let Some(portfolio) = gathered.get_mut(index) {
            let findings = &mut record.reader.findings;
            merge(findings, &mut portfolio.currency, currency, Column::Currency);
            for ((kept, new), column) in portfolio.purchase.iter_mut().zip(purchase).zip(PURCHASE) {
                merge(findings, kept, new, column);
            }
        } else {
            gathered.push(PortfolioRows {
                name,
                place: record.place(Column::Portfolio),
                currency,
                purchase,
                flows: Vec::new(),
            });
        }
        gathered[index].flows.extend(flow.flatten());
    });
    gathered.into_iter().filter_map(|portfolio| finish(&mut reader.findings, portfolio)).collect()
}

/// A portfolio's terms may stand on any of its rows, and on several if they agree.
fn merge<T: Clone + PartialEq>(findings: &mut Findings, kept: &mut Input<T>, new: Input<T>, column: Column) {
    if kept.get().zip(new.get()).is_some_and(|(first, second)| first != second) {
        findings.push(message::ConflictingValues { input: Named(column), other: &kept.place }.at(&new.place));
    } else if kept.is_blank() && !new.is_blank() {
        *kept = new;
    }
}

fn finish(
    findings: &mut Findings,
    PortfolioRows { name, place, currency, mut purchase, flows }: PortfolioRows,
) -> Option<Portfolio> {
    let currency = findings.require(&currency, Column::Currency);
    let Some(stated_row) = purchase.iter().find(|term| !term.is_blank()).map(|term| term.place.cell) else {
        return Some(Portfolio { name, currency: currency?, purchase: None, flows, place });
    };
    // A missing term is asked for on the row that has the others.
    for term in purchase.iter_mut().filter(|term| term.entry == Entry::Empty) {
        term.place.cell =
            term.place.cell.zip(stated_row).map(|(cell, stated)| CellRef { row: stated.row, ..cell });
    }
    let [price, rate, age] = [0, 1, 2].map(|index| findings.require(&purchase[index], PURCHASE[index]));
    let purchase =
        Purchase { price: price?, risk_free_rate: rate?, years_ago: age?, place: purchase[0].place.clone() };
    Some(Portfolio { name, currency: currency?, purchase: Some(purchase), flows, place })
}
