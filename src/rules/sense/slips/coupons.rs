//! Slips that a row's coupons bear witness to, since they are typed in a table of their own.

use super::rows::{ComparedRow, ComparedRows, TENFOLD, about_row, doubt, gross};
use crate::language::phrase;
use crate::methods::numerics::sum;
use crate::model::{Item, Message, Payment, Side, message};
use crate::rules::sense::doubts::Doubt;
use crate::rules::sense::pair::differ;
use crate::rules::sense::profile::RowKey;

/// Coupons within this factor of last time's are much the same.
const STEADY_FACTOR: f64 = 1.5;

/// The nominal amounts ended where their coupons did, and now end earlier or later.
pub(super) fn ending_apart(rows: &ComparedRows, row: &ComparedRow) -> Option<Doubt> {
    if row.key.payment != Payment::Nominal || row.key.item.side() == Side::Derivatives {
        return None;
    }
    let coupons =
        rows.all.iter().find(|other| other.key == RowKey { payment: Payment::Coupon, ..row.key })?;
    let last = |amounts: &[f64]| amounts.iter().rposition(|amount| *amount != 0.0);
    let (end, coupons_end) = (last(&row.now)?, last(&coupons.now)?);
    if last(&row.then)? != last(&coupons.then)? {
        return None;
    }
    let has_steady_coupons = !differ(coupons.then[coupons_end], coupons.now[coupons_end], STEADY_FACTOR, 0.0);
    let (bucket, slip) = if end > coupons_end {
        (end, phrase::slip::BEYOND_ITS_COUPONS)
    } else if has_steady_coupons && row.then[coupons_end] > TENFOLD.start() * row.now[coupons_end] {
        (coupons_end, phrase::slip::COUPONS_LEFT_BEHIND)
    } else {
        return None;
    };
    rows.matters(row.risk_in(bucket, row.now[bucket] - row.then[bucket])).then(|| {
        let change = rows.change_in_cell(row, bucket);
        doubt(message::UnlikelyTermChange { change: change.clone(), slip }.at(&row.place_in(bucket)), change)
    })
}

/// Coupons follow their nominal amounts and terms, and the rates as the sheet's other coupons do.
pub(super) fn without_their_nominal(rows: &ComparedRows, row: &ComparedRow) -> Option<Doubt> {
    let item = if row.key.item == Item::CommercialMargins { None } else { Some(row.key.item) };
    if row.key.payment != Payment::Coupon
        || item.is_some_and(|item| item.side() == Side::Derivatives) && gross(&row.now) > 0.0
    {
        return None;
    }
    let growth = |is_wanted: &dyn Fn(&RowKey) -> bool| {
        let wanted = || {
            rows.all.iter().filter(|other| other.key.currency == row.key.currency && is_wanted(&other.key))
        };
        sum(wanted().map(|it| it.risk_of(&it.now).abs())) / sum(wanted().map(|it| it.risk_of(&it.then).abs()))
    };
    // The margins are those of all assets.
    let is_its = |key: &RowKey| item.map_or(key.item.side() == Side::Assets, |item| item == key.item);
    let of_nominal = growth(&|key| key.payment == Payment::Nominal && is_its(key));
    let is_other = |key: &RowKey, payment| key.payment == payment && key.item != row.key.item;
    let of_rates =
        growth(&|key| is_other(key, Payment::Coupon)) / growth(&|key| is_other(key, Payment::Nominal));

    let (then, now) = (row.risk_of(&row.then).abs(), row.risk_of(&row.now).abs());
    let lacks = |growth: f64| {
        differ(growth * then, now, rows.limits.coupon_factor, 0.0) && rows.matters(now - growth * then)
    };
    let is_unexplained = of_nominal.is_finite()
        && lacks(1.0)
        && lacks(of_nominal)
        && (!of_rates.is_normal() || lacks(of_nominal * of_rates));
    is_unexplained.then(|| about_row(rows, row, phrase::slip::COUPONS_ALONE))
}
