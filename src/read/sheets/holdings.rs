//! The debt securities that bear credit spread risk.

use chrono::NaiveDate;

use crate::model::{
    Bucket, Column, Entry, Grade, Holding, Input, IssuerCategory, Message, Security, Sensitivity, Word,
    layout, message, years_between,
};
use crate::read::cells::Reader;
use crate::read::grid::{Cell, Row, Sheet};
use crate::read::table::{Record, read_rows};
use crate::read::text::{rating, unit};

pub(super) fn read(reader: &mut Reader, sheet: &Sheet) -> Vec<Holding> {
    const MOST_LINES_ABOVE: usize = 10;
    let mut titles =
        sheet.rows().take(MOST_LINES_ABOVE).take_while(|row| !row.has_later_number()).flat_map(Row::cells);
    let in_title = titles.find_map(|cell| unit::currency_of_all(cell.text()?, reader.labels));
    let (mut holdings, mut first_converted) = (Vec::new(), None);
    read_rows(reader, sheet, &layout::HOLDINGS, |record| {
        let Some(holding) = read_holding(record) else { return };
        let named = record.currency_in_heading(Column::MarketValue).or(in_title);
        if named.is_some_and(|named| named != holding.currency.denomination()) {
            first_converted.get_or_insert_with(|| holding.place.clone());
        }
        holdings.push(holding);
    });
    if let Some(place) = first_converted {
        reader.report(message::AmountInOtherCurrency.at(&place));
    }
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
    if category == Some(IssuerCategory::Exempt) {
        return None;
    }
    let [rating, issuer_rating, guarantor_rating] =
        Security::RATINGS.map(|column| record.read(column, grade).get());
    let currency = record.required(Column::Currency, Record::currency);
    let market_value = record.required(Column::MarketValue, Record::number);
    let (sensitivity, term_column) = sensitivity(record)?;
    Some(Holding {
        name: name.get().unwrap_or_default(),
        category: category?,
        rating,
        issuer_rating,
        guarantor_rating,
        currency: currency?,
        market_value: market_value?,
        sensitivity,
        term_place: record.place(term_column),
        blank_rating: (!record.holds_any(&Security::RATINGS)).then(|| record.place(Column::Rating)),
        place: record.place(Column::MarketValue),
    })
}

/// A rating. A word for "unrated" gives none.
pub(super) fn grade(reader: &mut Reader, sheet: &Sheet, cell: Cell) -> Entry<Grade> {
    let labels = reader.labels;
    let is_unrated = |text: &str| labels.find(text) == Some(Word::Unrated);
    if cell.text().is_some_and(is_unrated) {
        return Entry::Empty;
    }
    let unknown = || message::UnknownRating { value: cell.shown() }.at(&sheet.at(cell.at));
    let grade = reader.parsed(sheet, cell, |text| rating::parse_all(text, is_unrated), unknown);
    grade.and_then(|grade| grade.map_or(Entry::Empty, Entry::Given))
}

/// With the column that gives its term. A lookup gives a perpetual bond the term zero, so any other term goes first.
fn sensitivity(record: &mut Record) -> Option<(Sensitivity, Column)> {
    let [coupon, maturity, duration] =
        [Column::Coupon, Column::Maturity, Column::SpreadDuration].map(|column| record.number(column));
    let is_term = |years: &Input<f64>| !years.is_blank() && years.get() != Some(0.0);
    let (column, years) = if is_term(&maturity) && (!coupon.is_blank() || !is_term(&duration)) {
        (Column::Maturity, maturity)
    } else if is_term(&duration) {
        (Column::SpreadDuration, duration)
    } else if has_maturity_date(record, maturity.is_blank() && duration.is_blank()) {
        (Column::MaturityDate, years_to_maturity_date(record))
    } else if (coupon.is_blank() || maturity.is_blank()) && !duration.is_blank() {
        (Column::SpreadDuration, duration)
    } else {
        (Column::Maturity, maturity)
    };
    if column == Column::SpreadDuration {
        return Some((Sensitivity::SpreadDuration(years.get()?), column));
    }
    let coupon = record.reader.findings.require(&coupon, Column::Coupon);
    let maturity = record.reader.findings.require(&years, column);
    Some((Sensitivity::Bond { coupon: coupon?, maturity: maturity? }, column))
}

/// Beside a term of zero, whatever stands in for a perpetual bond's date is no error.
fn has_maturity_date(record: &mut Record, is_only_term: bool) -> bool {
    if is_only_term {
        return record.holds_any(&[Column::MaturityDate]);
    }
    let dates = record.reader.reporting_date.zip(record.date_if_any(Column::MaturityDate));
    dates.is_some_and(|(start, date)| years_until(start, date).is_some())
}

fn years_until(start: NaiveDate, date: NaiveDate) -> Option<f64> {
    years_between(start, date).filter(|years| *years <= Bucket::HORIZON_YEARS)
}

fn years_to_maturity_date(record: &mut Record) -> Input<f64> {
    let Input { entry, place } = record.date(Column::MaturityDate);
    let entry = entry.and_then(|date| {
        // A reporting date that is missing has an error of its own.
        let Some(start) = record.reader.reporting_date else { return Entry::Unreadable };
        let past = || message::PastCashFlow { value: date, date: start }.at(&place);
        years_until(start, date).map_or_else(|| record.reader.refuse(past()), Entry::Given)
    });
    Input { entry, place }
}
