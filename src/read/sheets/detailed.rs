//! A detailed sheet: cash flows by exact time or date.

use chrono::NaiveDate;

use super::currency::TypedPositions;
use crate::model::{Bucket, Column, Entry, Item, Message, Named, Positions, layout, message, years_between};
use crate::read::cells::Reader;
use crate::read::grid::Sheet;
use crate::read::table::{Record, read_rows};

const AMOUNTS: [(Column, Item); 5] = [
    (Column::Assets, Item::UnspecifiedAssets),
    (Column::Liabilities, Item::UnspecifiedLiabilities),
    (Column::ModelledLiabilities, Item::ModelledLiabilities),
    (Column::Derivatives, Item::UnspecifiedDerivatives),
    (Column::CommercialMargins, Item::CommercialMargins),
];

/// A time rounded to two decimals, or counted in 365-day years, still agrees with its date.
const TIME_TOLERANCE_YEARS: f64 = 0.01;
const TIME_TOLERANCE_SHARE: f64 = 0.001;

pub(in crate::read) fn read(
    reader: &mut Reader,
    sheet: &Sheet,
    reporting_date: Option<NaiveDate>,
) -> TypedPositions {
    let mut positions = Positions::default();
    let (mut columns, mut amounts) = (Vec::new(), Vec::new());
    read_rows(reader, sheet, &layout::DETAILED, |record| {
        if !record.holds_any(&AMOUNTS.map(|(column, _)| column)) {
            return;
        }
        let years = time(record, reporting_date);
        columns.clear();
        amounts.clear();
        for (column, item) in AMOUNTS {
            if let Some(cell) = record.cell_ref(column) {
                columns.push((item, cell.column));
                amounts.push(record.bare_number(column).given().unwrap_or(0.0));
            }
        }
        if let Some(years) = years {
            positions.add_row(record.row_index(), years, &columns, &amounts);
        }
    });
    TypedPositions { buckets: Vec::new(), positions }
}

fn time(record: &mut Record, reporting_date: Option<NaiveDate>) -> Option<f64> {
    let typed = record.bare_number(Column::Years);
    if record.cell(Column::Date).is_none() {
        return match typed {
            Entry::Given(years) => Some(years),
            Entry::Unreadable => None,
            Entry::NoColumn if record.has_column(Column::Date) => {
                record.required(Column::Date, Record::number)
            }
            Entry::NoColumn | Entry::Empty => record.required(Column::Years, Record::number),
        };
    }
    let date = record.required(Column::Date, Record::date)?;
    let start = reporting_date?;
    let Some(years) = years_between(start, date).filter(|years| *years <= Bucket::HORIZON_YEARS) else {
        let finding = message::PastCashFlow { value: date, date: start }.at(&record.place(Column::Date));
        record.reader.report(finding);
        return None;
    };
    if typed
        .given()
        .is_some_and(|typed| (typed - years).abs() > TIME_TOLERANCE_YEARS + TIME_TOLERANCE_SHARE * years)
    {
        let finding =
            message::ConflictingValues { input: Named(Column::Date), other: &record.place(Column::Years) }
                .at(&record.place(Column::Date));

        record.reader.report(finding);
    }
    Some(years)
}
