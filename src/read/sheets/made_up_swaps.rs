//! The part of the swaps that `fill` has made up for indexed assets and liabilities.

use crate::model::{Column, MadeUpSwap, layout};
use crate::read::cells::Reader;
use crate::read::grid::Sheet;
use crate::read::table::{Record, read_rows};

pub(super) fn read(reader: &mut Reader, sheet: &Sheet) -> Vec<MadeUpSwap> {
    let mut swaps = Vec::new();
    read_rows(reader, sheet, &layout::MADE_UP_SWAPS, |record| swaps.extend(read_swap(record)));
    swaps
}

fn read_swap(record: &mut Record) -> Option<MadeUpSwap> {
    let made_for = record.required(Column::Item, Record::term);
    let currency = record.required(Column::Currency, Record::currency);
    let date = record.required(Column::Date, Record::date);
    let [nominal, coupon] =
        [Column::Nominal, Column::Coupon].map(|it| record.bare_number(it).given().unwrap_or(0.0));
    Some(MadeUpSwap { made_for: made_for?, currency: currency?, date: date?, nominal, coupon })
}
