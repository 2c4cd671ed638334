//! A detailed sheet: cash flows by exact time or date.

use chrono::{Datelike, Months, NaiveDate};

use super::currency::Typed;
use crate::model::{Bucket, Code, Column, Entry, Item, Position, Timing, layout};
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

pub(in crate::read) fn read(reader: &mut Reader, sheet: &Sheet, reporting_date: Option<NaiveDate>) -> Typed {
    let mut positions = Vec::new();
    read_rows(reader, sheet, &layout::DETAILED, |record| {
        if !record.holds_any(&AMOUNTS.map(|(column, _)| column)) {
            return;
        }
        let years = time(record, reporting_date);
        for (column, item) in AMOUNTS {
            if let ((Entry::Given(amount), cell), Some(years)) = (record.bare_number(column), years)
                && amount != 0.0
            {
                positions.push(Position { item, payment: None, timing: Timing::Exact(years), amount, cell });
            }
        }
    });
    Typed { buckets: Vec::new(), positions }
}

fn time(record: &mut Record, reporting_date: Option<NaiveDate>) -> Option<f64> {
    let (typed, _) = record.bare_number(Column::Years);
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
        let finding = Code::PastCashFlow.at(&record.place(Column::Date));
        record.reader.report(finding.with("value", date).with("date", start));
        return None;
    };
    if typed
        .given()
        .is_some_and(|typed| (typed - years).abs() > TIME_TOLERANCE_YEARS + TIME_TOLERANCE_SHARE * years)
    {
        let finding = Code::ConflictingValues.at(&record.place(Column::Date)).naming("input", Column::Date);
        let finding = finding.with("other", &record.place(Column::Years));
        record.reader.report(finding);
    }
    Some(years)
}

/// ACT/ACT, so that each anniversary is a whole number (dnr 14-14414 §8.3.1). `None` for an earlier date.
fn years_between(start: NaiveDate, end: NaiveDate) -> Option<f64> {
    let anniversary = |years: u32| start.checked_add_months(Months::new(12 * years));
    let mut whole = u32::try_from(end.year() - start.year()).ok()?;
    if anniversary(whole)? > end {
        whole = whole.checked_sub(1)?;
    }
    let last = anniversary(whole)?;
    let next = anniversary(whole + 1)?;
    Some(f64::from(whole) + (end - last).num_days() as f64 / (next - last).num_days() as f64)
}

#[cfg(test)]
mod tests {
    #[test]
    fn years_run_from_anniversary_to_anniversary() {
        let years =
            |start: &str, end: &str| super::years_between(start.parse().unwrap(), end.parse().unwrap());
        assert_eq!(years("2014-12-31", "2014-12-31"), Some(0.0));
        assert_eq!(years("2014-12-31", "2024-12-31"), Some(10.0));
        assert_eq!(years("2014-12-31", "2016-03-01"), Some(1.0 + 61.0 / 366.0));
        assert_eq!(years("2016-02-29", "2017-02-28"), Some(1.0));
        assert_eq!(years("2014-12-31", "2014-12-30"), None);
    }
}
