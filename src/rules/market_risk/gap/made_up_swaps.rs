//! The part of a currency sheet's swaps that `fill` has made up for indexed assets and liabilities.

use crate::methods::contracts::Calendar;
use crate::model::{
    Bucket, CellRef, CurrencySheet, Item, Payment, Position, SheetForm, Side, Submission, Timing,
    years_between,
};

/// Each as it stands on the sheet, after the row or column that it was made for. There are none if the sheet no longer
/// has both, or has been turned into another currency.
pub(super) fn of_sheet(submission: &Submission, sheet: &CurrencySheet) -> Vec<(Item, Position)> {
    let is_detailed = sheet.form == SheetForm::Detailed;
    let on_sheet = |item: Item| if is_detailed { Item::unspecified(item.side()) } else { item };
    let item = on_sheet(Item::InterestRateSwaps);
    let mut swaps = submission.made_up_swaps.iter().filter(|swap| swap.currency == sheet.currency).peekable();
    let is_as_filled = sheet.has(item) && sheet.amounts_in() == sheet.currency.denomination();
    let Some(today) = submission.cover.date.get().filter(|_| is_as_filled && swaps.peek().is_some()) else {
        return Vec::new();
    };
    let buckets = Bucket::common(&sheet.buckets);
    let ends = Calendar::new(today).bucket_ends(&buckets);
    let mut positions = Vec::new();
    for swap in
        swaps.filter(|swap| swap.made_for.side() != Side::Derivatives && sheet.has(on_sheet(swap.made_for)))
    {
        let Some(years) = years_between(today, swap.date).filter(|years| *years <= Bucket::HORIZON_YEARS)
        else {
            continue;
        };
        let day = (swap.date - today).num_days() as usize;
        let timing = if is_detailed {
            Timing::Exact(years)
        } else {
            Timing::Bucket(buckets[ends.partition_point(|end| *end < day)])
        };
        for (payment, amount) in [(Payment::Nominal, swap.nominal), (Payment::Coupon, swap.coupon)] {
            let cell = CellRef { row: 0, column: 0 };
            positions.push((
                on_sheet(swap.made_for),
                Position { item, payment: Some(payment), timing, amount, cell },
            ));
        }
    }
    positions
}
