//! Slips whose undoing brings the previous date back.

use super::rows::{ComparedRow, ComparedRows, DOUBLED, TENFOLD, about_row, doubt, gross};
use super::shape::Shape;
use super::{counterpart, coupons};
use crate::language::{Language, Phrase, phrase};
use crate::methods::numerics::sum;
use crate::model::{
    Currency, Item, Kronor, Localised, Message, Payment, Side, Term, Words, message, years_between,
};
use crate::rules::sense::doubts::Doubt;
use crate::rules::sense::pair::differ;
use crate::rules::sense::profile::{Profile, RowKey};

/// Two amounts within this factor are much the same.
const STEADY_FACTOR: f64 = 1.25;
/// A row is about that many times too large or too small if it is within this factor of it.
const NEAR_FACTOR: f64 = 1.5;
/// A slip explains a change of shape if undoing it leaves less than this share of the change.
const MOST_LEFT: f64 = 0.55;
/// With fewer amounts, a row may take any shape in a year: two bonds need only age.
const FEWEST_FOR_A_PATTERN: usize = 3;

pub(super) fn in_row(rows: &ComparedRows, row: &ComparedRow) -> Option<Doubt> {
    let Some(now) = Shape::of(&row.now) else { return gone(rows, row) };
    let then = Shape::of(&row.then)?;
    in_size(rows, row, &then, &now)
        .or_else(|| in_shape(rows, row, &then, &now))
        .or_else(|| extra_zero(rows, row))
        .or_else(|| coupons::ending_apart(rows, row))
        .or_else(|| coupons::without_their_nominal(rows, row))
}

/// An asset or a liability that is gone must also lack its counterpart, or have left its coupons behind. A derivative
/// has no counterpart to lack.
fn gone(rows: &ComparedRows, row: &ComparedRow) -> Option<Doubt> {
    if row.key.payment == Payment::Coupon {
        return coupons::without_their_nominal(rows, row);
    }
    let coupons = RowKey { payment: Payment::Coupon, ..row.key };
    let has_coupons = rows.all.iter().any(|other| other.key == coupons && gross(&other.now) > 0.0);
    if row.key.item.side() != Side::Derivatives && !has_coupons || !rows.matters(row.risk_of(&row.then)) {
        return None;
    }
    let clause = Words::of(|language| language.fill(phrase::sense::Gone { name: &row.name(language) }));
    let what = Words::of(|language| language.fill(phrase::sense::TheRow { name: &row.name(language) }));
    Some(doubt(message::UnlikelyGone { what, date: rows.pair.then.date }.at(&row.place()), clause))
}

/// The row as it was, but in another unit or currency, or twice.
fn in_size(rows: &ComparedRows, row: &ComparedRow, then: &Shape, now: &Shape) -> Option<Doubt> {
    let (distance, ratio) = (then.distance(now), gross(&row.now) / gross(&row.then));
    if distance > rows.limits.shape_change || !rows.matters(rows.change_in_risk(row)) {
        return None;
    }
    let is_about =
        |factor: f64| [factor, 1.0 / factor].iter().any(|it| !differ(ratio, *it, NEAR_FACTOR, 0.0));
    if let Some(factor) = [1e3, 1e6].into_iter().find(|factor| is_about(*factor)) {
        let slip = Words::of(|language| {
            language.fill(phrase::slip::RowInOtherUnit { factor: &factor.text(language) })
        });
        return Some(about_row(rows, row, slip));
    }
    // A rate near 1, as for NOK, cannot be told from growth.
    let own_fx = rows.pair.now.profile.currencies.get(&row.key.currency)?.own_fx;
    if own_fx.is_some_and(|fx| differ(fx, 1.0, rows.limits.least_cell_factor, 0.0) && is_about(fx)) {
        let slip = Words::of(|language| {
            language.fill(phrase::slip::RowInOtherCurrency { currency: row.key.currency.code() })
        });
        return Some(about_row(rows, row, slip));
    }
    // Coupons double when rates do.
    let is_twice = DOUBLED.contains(&(ratio / rows.growth))
        && distance < rows.limits.emptied_shape_change
        && now.filled_buckets() >= FEWEST_FOR_A_PATTERN
        && !counterpart::is_there(rows, row, gross(&row.now) - rows.growth * gross(&row.then));
    (row.key.payment == Payment::Nominal && is_twice).then(|| about_row(rows, row, phrase::slip::ROW_TWICE))
}

/// The row as it was, but with its signs turned or in other buckets.
fn in_shape(rows: &ComparedRows, row: &ComparedRow, then: &Shape, now: &Shape) -> Option<Doubt> {
    if !rows.matters(gross(&row.now) * (row.risk_of(now.shares()) - row.risk_of(then.shares()))) {
        return None;
    }
    let distance = then.distance(now);
    if distance > rows.limits.shape_change && then.turned().distance(now) < MOST_LEFT * distance {
        let signed = [&row.then, &row.now].map(|amounts| Kronor(-row.risk_of(amounts)));
        let shock = rows.pair.parameters.checks.shock_bp;
        let name = |language: Language| {
            language.fill(phrase::sense::Effect { row: &row.name(language), shock: &shock.text(language) })
        };
        let change = rows.pair.change(name, signed);
        let finding =
            message::UnlikelyLineChange { change: change.clone(), slip: phrase::slip::SIGNS_TURNED };
        return Some(doubt(finding.at(&row.place()), change));
    }
    let slip = wrong_buckets(rows, row, then, now)?;
    let open_end = rows.pair.parameters.market_risk.open_bucket_end_years;
    let mean_term = |shape: &Shape| {
        let years = sum(shape
            .shares()
            .iter()
            .zip(&row.buckets)
            .map(|(share, bucket)| share.abs() * bucket.midpoint(open_end)));
        Words::of(|language| language.number(years, 1))
    };
    let name = |language: Language| language.fill(phrase::sense::MeanTerm { row: &row.name(language) });
    let change = rows.pair.change(name, [then, now].map(mean_term));
    Some(doubt(message::UnlikelyTermChange { change: change.clone(), slip }.at(&row.place()), change))
}

fn wrong_buckets(rows: &ComparedRows, row: &ComparedRow, then: &Shape, now: &Shape) -> Option<Phrase> {
    let (limits, pair) = (rows.limits, rows.pair);
    let years = years_between(pair.then.date, pair.now.date)?;
    let aged = then.aged(years, &row.buckets, pair.parameters.market_risk.open_bucket_end_years);
    let (distance, beyond_ageing) = (then.distance(now), then.distance(now).min(aged.distance(now)));
    let has_pattern = then.filled_buckets() >= FEWEST_FOR_A_PATTERN;
    let explains = |slipped: Shape, change: f64| {
        change > limits.shape_change && slipped.distance(now) < MOST_LEFT * change
    };

    // A row that has only lost its other amounts has not been gathered in one bucket.
    let has_grown = |bucket: usize| row.now[bucket].abs() > STEADY_FACTOR * row.then[bucket].abs();
    let is_gathered = now.filled_buckets() == 1 && (0..row.now.len()).any(has_grown);
    if is_gathered && has_pattern && beyond_ageing > limits.emptied_shape_change {
        return Some(phrase::slip::ALL_IN_ONE_BUCKET);
    }
    let is_moved = |steps: isize| {
        if steps < 0 {
            return has_pattern && explains(then.moved(steps), beyond_ageing);
        }
        // Time fills the first buckets, so it is telling in itself that they have been emptied.
        let is_emptied =
            has_pattern && !then.is_empty_behind(steps) && distance > limits.emptied_shape_change;
        is_emptied && then.moved(steps).distance(now) < distance || explains(then.moved(steps), distance)
    };
    let moves = [
        (1, phrase::slip::ONE_BUCKET_RIGHT),
        (2, phrase::slip::TWO_BUCKETS_RIGHT),
        (-1, phrase::slip::ONE_BUCKET_LEFT),
        (-2, phrase::slip::TWO_BUCKETS_LEFT),
    ];
    let moves = moves.into_iter().filter(|(steps, _)| now.is_empty_behind(*steps) && is_moved(*steps));
    let reversed =
        explains(then.reversed(), beyond_ageing).then(|| (then.reversed(), phrase::slip::REVERSED));
    let slips = moves.map(|(steps, slip)| (then.moved(steps), slip)).chain(reversed);
    slips.min_by(|one, other| one.0.distance(now).total_cmp(&other.0.distance(now))).map(|(_, slip)| slip)
}

/// One amount is tenfold, and the rest of the row is much as it was.
fn extra_zero(rows: &ComparedRows, row: &ComparedRow) -> Option<Doubt> {
    let bucket = (0..row.now.len()).find(|&bucket| {
        let (then, now) = (row.then[bucket], row.now[bucket]);
        TENFOLD.contains(&(now / then))
            && !differ(gross(&row.then) - then.abs(), gross(&row.now) - now.abs(), STEADY_FACTOR, 0.0)
            && rows.matters(row.risk_in(bucket, now - then))
            && !counterpart::is_there(rows, row, now - then)
    })?;
    let change = rows.change_in_cell(row, bucket);
    Some(doubt(message::UnlikelyZero { change: change.clone() }.at(&row.place_in(bucket)), change))
}

/// On one sheet, a row is now empty while another has grown by about as much. Returns both rows with each doubt.
pub(super) fn moved_rows(rows: &ComparedRows) -> Vec<([RowKey; 2], Doubt)> {
    let signed = |row: &ComparedRow| if row.key.item.side() == Side::Liabilities { -1.0 } else { 1.0 };
    let moved = |empty: &ComparedRow| {
        let amount = rows.growth * gross(&empty.then);
        let is_target = |other: &&ComparedRow| {
            let rise = gross(&other.now) - rows.growth * gross(&other.then);
            (other.key.currency, other.key.payment) == (empty.key.currency, empty.key.payment)
                && rise > 0.0
                && !differ(rise, amount, NEAR_FACTOR, 0.0)
                && !Shape::of(&empty.then).is_none_or(|then| has_grown_elsewhere(rows, other, &then))
        };
        let target = rows.all.iter().find(is_target)?;
        if !rows.matters(
            signed(empty) * rows.change_in_risk(empty) + signed(target) * rows.change_in_risk(target),
        ) {
            return None;
        }
        let slip = Words::of(|language| {
            language.fill(phrase::slip::OnOtherRow { row: empty.key.item.label(language) })
        });
        let change = rows.change_in_row(target);
        let finding = message::UnlikelyRowChange { change: change.clone(), slip }.at(&target.place());
        Some(([empty.key, target.key], doubt(finding, change)))
    };
    rows.all.iter().filter(|row| gross(&row.now) == 0.0).filter_map(moved).collect()
}

/// Whether the row's growth lies in quite other buckets than `shape`, as when one business has replaced another.
fn has_grown_elsewhere(rows: &ComparedRows, row: &ComparedRow, shape: &Shape) -> bool {
    let rise: Vec<f64> = row.now.iter().zip(&row.then).map(|(now, then)| now - rows.growth * then).collect();
    shape.filled_buckets() >= FEWEST_FOR_A_PATTERN
        && Shape::of(&rise).is_none_or(|rise| rise.distance(shape) > 1.0)
}

/// Each of two sheets has what the other had.
pub(super) fn swapped_sheets(rows: &ComparedRows) -> Option<Doubt> {
    let (then, now) = (&rows.pair.then.profile, &rows.pair.now.profile);
    let distance = |one: Currency, other: Currency| typed_distance((now, one), (then, other));
    let both: Vec<Currency> =
        now.currencies.keys().copied().filter(|it| then.currencies.contains_key(it)).collect();
    let pairs = both
        .iter()
        .enumerate()
        .flat_map(|(index, one)| both[..index].iter().map(move |other| (*one, *other)));
    let matters = |currency: Currency| {
        rows.all.iter().any(|row| row.key.currency == currency && rows.matters(rows.change_in_risk(row)))
    };
    let (one, other) =
        pairs.filter(|&(one, other)| matters(one) || matters(other)).find(|&(one, other)| {
            let as_filed = distance(one, one).min(distance(other, other));
            as_filed > rows.limits.shape_change
                && distance(one, other).max(distance(other, one)) < MOST_LEFT * as_filed
        })?;
    let kronor = |profile: &Profile| Kronor(profile.currencies.get(&one).map_or(0.0, |sheet| sheet.kronor));
    let change = rows.pair.change(|_| one.to_string(), [then, now].map(kronor));
    let slip = Words::of(|language| language.fill(phrase::slip::SheetsSwapped { other: other.code() }));
    Some(doubt(
        message::UnlikelyRowChange { change: change.clone(), slip }.at(&now.currencies.get(&one)?.place),
        change,
    ))
}

/// How far apart two sheets' rows are as they were typed, from 0 to 2.
fn typed_distance(one: (&Profile, Currency), other: (&Profile, Currency)) -> f64 {
    let typed = |(profile, currency): (&Profile, Currency), item| {
        let amounts =
            profile.rows.get(&RowKey { currency, payment: Payment::Nominal, item }).into_iter().flatten();
        sum(amounts.map(|amount| amount.kronor.abs()))
            / profile.currencies.get(&currency).map_or(1.0, |sheet| sheet.typed_fx)
    };
    let rows = || Item::all().map(|item| (typed(one, item), typed(other, item)));
    2.0 * sum(rows().map(|(one, other)| (one - other).abs())) / sum(rows().map(|(one, other)| one + other))
}
