//! Checks of the market rows that a submission uses.

use chrono::Months;

use super::doubts::{Doubt, Doubts};
use crate::language::phrase;
use crate::methods::numerics::sum;
use crate::model::{Currency, MarketRow, Message, Percent, Quantity, Quote, Words, message};
use crate::parameters::{BASIS_POINT, MarketLimits};
use crate::rules::context::Context;

pub(super) fn check(context: &Context, doubts: &mut Doubts) {
    let limits = &context.parameters.sense.market;
    for row in context.rows_used.values() {
        let nearest = nearest_row(context, row);
        let curve = stray_quote(row, limits).or_else(|| shifted_curve(row, nearest?, limits));
        exchange_rate(row, nearest, limits).into_iter().chain(curve).for_each(|doubt| doubts.add(doubt));
    }
}

/// The same currency on the file's nearest other date.
fn nearest_row<'a>(context: &Context<'a>, row: &MarketRow) -> Option<&'a MarketRow> {
    let reach = Months::new(context.parameters.sense.market.nearest_months);
    let dates = (row.currency, row.date.checked_sub_months(reach)?)
        ..=(row.currency, row.date.checked_add_months(reach)?);
    let others =
        context.market?.rows.range(dates).map(|(_, other)| other).filter(|other| other.date != row.date);
    others.min_by_key(|other| (other.date - row.date).abs())
}

fn exchange_rate(row: &MarketRow, nearest: Option<&MarketRow>, limits: &MarketLimits) -> Option<Doubt> {
    let usual = limits
        .usual_fx
        .get(row.currency.code())
        .map(|rate| (*rate, Words::of(|language| language.text(phrase::sense::USUAL_RATE).to_owned())));
    let in_file = nearest.map(|other| {
        (
            other.fx,
            Words::of(|language| language.fill(phrase::sense::RateOn { date: &other.date.to_string() })),
        )
    });
    let is_far = |(rate, _): &(f64, Words)| (row.fx / rate).ln().abs() > limits.fx_factor.ln();
    let (other, source) =
        usual.into_iter().chain(in_file).filter(|_| row.currency != Currency::SEK).find(is_far)?;
    let finding = message::UnlikelyExchangeRate {
        value: row.fx,
        currency: row.currency,
        date: row.date,
        source,
        other,
    }
    .finding();
    let converted =
        [Quantity::NominalAssets.with_its_kin(), vec![Quantity::Holdings, Quantity::LargestBasisRow]]
            .concat();
    Some(Doubt::new(finding).blaming(&converted))
}

/// A wrong quote also takes its neighbours off their lines, so only the one that is furthest off is named.
fn stray_quote(row: &MarketRow, limits: &MarketLimits) -> Option<Doubt> {
    let on_line = |[before, quote, after]: [Quote; 3]| {
        let part = f64::from(quote.years - before.years) / f64::from(after.years - before.years);
        (quote, before.rate + part * (after.rate - before.rate), limits.spike_bp)
    };
    let quotes = &row.quotes;
    let inner = quotes.windows(3).map(|three| on_line([three[0], three[1], three[2]]));
    let ([first, second], [next_to_last, last]) = (*quotes.first_chunk()?, *quotes.last_chunk()?);
    let ends = [(first, second.rate, limits.end_bp), (last, next_to_last.rate, limits.end_bp)];
    let distance = |(quote, expected, _): &(Quote, f64, f64)| (quote.rate - expected).abs();
    let stray = ends.into_iter().chain(inner).filter(|one| distance(one) > one.2 * BASIS_POINT);
    let (quote, expected, _) = stray.max_by(|a, b| distance(a).total_cmp(&distance(b)))?;
    let finding = message::UnlikelyQuote {
        years: quote.years as usize,
        currency: row.currency,
        date: row.date,
        value: Percent(quote.rate),
        expected: Percent(expected),
    }
    .finding();
    Some(Doubt::new(finding))
}

fn shifted_curve(row: &MarketRow, nearest: &MarketRow, limits: &MarketLimits) -> Option<Doubt> {
    let mean = |row: &MarketRow| sum(row.quotes.iter().map(|quote| quote.rate)) / row.quotes.len() as f64;
    ((mean(row) - mean(nearest)).abs() > limits.shift_bp * BASIS_POINT).then(|| {
        let finding = message::UnlikelyCurve {
            currency: row.currency,
            value: Percent(mean(row)),
            date: row.date,
            other: Percent(mean(nearest)),
            other_date: nearest.date,
        }
        .finding();
        Doubt::new(finding)
    })
}
