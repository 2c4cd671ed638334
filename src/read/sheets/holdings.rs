//! The debt securities that bear credit spread risk.

use crate::model::{Column, Entry, Grade, Holding, Message, Sensitivity, Word, layout, message};
use crate::read::cells::Reader;
use crate::read::grid::{Cell, Sheet};
use crate::read::table::{Record, read_rows};
use crate::read::text::rating;

pub(super) fn read(reader: &mut Reader, sheet: &Sheet) -> Vec<Holding> {
    let mut holdings = Vec::new();
    read_rows(reader, sheet, &layout::HOLDINGS, |record| holdings.extend(read_holding(record)));
    holdings
}

fn read_holding(record: &mut Record) -> Option<Holding> {
    if !record.holds_any(&[
        Column::MarketValue,
        Column::Coupon,
        Column::Maturity,
        Column::SpreadDuration,
        Column::Currency,
    ]) {
        return None;
    }
    let name = record.text(Column::Instrument);
    let category = record.required(Column::IssuerCategory, Record::term);
    const RATINGS: [Column; 3] = [Column::Rating, Column::IssuerRating, Column::GuarantorRating];
    let [rating, issuer_rating, guarantor_rating] = RATINGS.map(|column| record.read(column, grade).get());
    let currency = record.required(Column::Currency, Record::currency);
    let market_value = record.required(Column::MarketValue, Record::number);
    let sensitivity = sensitivity(record);
    Some(Holding {
        name: name.get().unwrap_or_default(),
        category: category?,
        rating,
        issuer_rating,
        guarantor_rating,
        currency: currency?,
        market_value: market_value?,
        sensitivity: sensitivity?,
        term_place: record.place(match sensitivity? {
            Sensitivity::Bond { .. } => Column::Maturity,
            Sensitivity::SpreadDuration(_) => Column::SpreadDuration,
        }),
        blank_rating: (!record.holds_any(&RATINGS)).then(|| record.place(Column::Rating)),
        place: record.place(Column::MarketValue),
    })
}

/// A rating. A word for "unrated" gives none.
pub(super) fn grade(reader: &mut Reader, sheet: &Sheet, cell: Cell) -> Entry<Grade> {
    if cell.text().is_some_and(|text| reader.labels.find(text) == Some(Word::Unrated)) {
        return Entry::Empty;
    }
    reader.parsed(sheet, cell, rating::parse, || {
        message::UnknownRating { value: cell.shown() }.at(&sheet.at(cell.at))
    })
}

fn sensitivity(record: &mut Record) -> Option<Sensitivity> {
    let [coupon, maturity, duration] =
        [Column::Coupon, Column::Maturity, Column::SpreadDuration].map(|column| record.number(column));
    if (coupon.is_blank() || maturity.is_blank()) && !duration.is_blank() {
        return duration.get().map(Sensitivity::SpreadDuration);
    }
    let findings = &mut record.reader.findings;
    let coupon = findings.require(&coupon, Column::Coupon);
    let maturity = findings.require(&maturity, Column::Maturity);
    Some(Sensitivity::Bond { coupon: coupon?, maturity: maturity? })
}
