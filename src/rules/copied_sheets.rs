//! A bank's own currency sheet, as the values that give the same positions in a workbook that is filled in.

use crate::model::{
    Bucket, Column, CurrencySheet, Field, FieldValue, Filling, Item, ListRow, Payment, Position, SheetForm,
    Side, Term, Timing,
};

/// `None` if its buckets cannot stand in one table.
pub(super) fn copy_sheet(sheet: &CurrencySheet, filling: &mut Filling) -> Option<()> {
    let currency = sheet.currency;
    if sheet.form == SheetForm::Detailed {
        filling.carried_detailed.insert(currency, (sheet.reporting_currency.get(), detailed_rows(sheet)));
        return Some(());
    }
    let fields = [
        (Field::ReportingCurrency, sheet.reporting_currency.get().map(|it| FieldValue::Text(it.to_string()))),
        (Field::ConversionFactor, sheet.conversion_factor.get().map(FieldValue::Number)),
        (Field::CoreDeposits, sheet.core_deposits.get().map(FieldValue::Number)),
    ];
    filling
        .sheet_fields
        .extend(fields.into_iter().filter_map(|(field, value)| Some(((currency, field), value?))));
    for payment in Payment::all() {
        let positions = || sheet.positions.iter().filter(move |position| position.payment == Some(payment));
        let used: Vec<Bucket> = positions().filter_map(|position| bucket_of(&position)).collect();
        let buckets = Bucket::around(&used, &sheet.buckets)?;
        for position in positions() {
            let row = filling.buckets.entry((currency, payment, position.item));
            row.or_insert_with(|| vec![0.0; buckets.len()])[position.timing.index_in(&buckets)] +=
                as_typed(&position);
        }
        filling.own_buckets.insert((currency, payment), buckets);
    }
    Some(())
}

fn bucket_of(position: &Position) -> Option<Bucket> {
    match position.timing {
        Timing::Bucket(bucket) => Some(bucket),
        Timing::Exact(_) => None,
    }
}

fn as_typed(position: &Position) -> f64 {
    if position.item.side() == Side::Liabilities { -position.amount } else { position.amount }
}

fn detailed_rows(sheet: &CurrencySheet) -> Vec<ListRow> {
    let (mut rows, mut latest): (Vec<ListRow>, _) = (Vec::new(), None);
    for position in sheet.positions.iter() {
        if latest.replace(position.cell.row) != Some(position.cell.row) {
            rows.push(vec![(Column::Years, FieldValue::Number(position.timing.years(0.0)))]);
        }
        let column = match (position.item, position.item.side()) {
            (Item::CommercialMargins, _) => Column::CommercialMargins,
            (Item::ModelledLiabilities, _) => Column::ModelledLiabilities,
            (_, Side::Assets) => Column::Assets,
            (_, Side::Liabilities) => Column::Liabilities,
            (_, Side::Derivatives) => Column::Derivatives,
        };
        if let Some(row) = rows.last_mut() {
            row.push((column, FieldValue::Number(as_typed(&position))));
        }
    }
    rows
}
