//! Each row of each bucket sheet against the previous date, weighed by what a change in rates does to its value.
//!
//! A hedged book's charge is the small difference between large rows, so a row that is small beside total assets
//! can still decide it.

use super::doubts::Doubt;
use super::pair::{Pair, differ, positions};
use super::profile::{Line, LineKey, Profile};
use crate::language::{Language, phrase};
use crate::methods::numerics::sum;
use crate::model::{Kronor, Localised, Payment, Term, message};
use crate::parameters::{BASIS_POINT, PERCENT};

/// What an amount becomes with one zero too many, after an ordinary year.
const TENFOLD: std::ops::RangeInclusive<f64> = 7.0..=14.0;
const STEADY_FACTOR: f64 = 1.25;

pub(super) fn changes(pair: &Pair) -> Vec<Option<Doubt>> {
    let changed = |(&key, then): (&LineKey, &Line)| {
        let sheet =
            pair.now.profile.currencies.get(&key.currency).filter(|_| key.item.has_contractual_term())?;
        let now = pair
            .now
            .profile
            .lines
            .get(&key)
            .cloned()
            .unwrap_or(Line { place: sheet.place.clone(), ..Line::default() });
        let limits = &pair.limits.change;
        let shock = limits.line_shock_bp * BASIS_POINT;
        let least = limits.line_effect_of_add_on_percent
            * PERCENT
            * pair.then.figures.amounts.total().or(pair.of_rea(limits.assumed_add_on_percent))?;
        let change = Change { pair, key, then, now: &now, shock, least_years: least / shock };
        change.extra_zero().or_else(|| change.whole_row())
    };
    pair.then.profile.lines.iter().map(changed).collect()
}

struct Change<'a> {
    pair: &'a Pair<'a>,
    key: LineKey,
    then: &'a Line,
    now: &'a Line,
    shock: f64,
    /// The least change in kronor times years that matters.
    least_years: f64,
}

impl Change<'_> {
    fn name(&self, language: Language) -> String {
        let LineKey { currency, payment, item } = self.key;
        format!("{} ({}, {currency})", item.label(language), payment.label(language).to_lowercase())
    }

    /// One amount is tenfold, and the rest of the row is much as it was.
    fn extra_zero(&self) -> Option<Doubt> {
        self.now.amounts.iter().find_map(|now| {
            let then = self.then.amounts.iter().find(|then| then.years == now.years)?;
            let (rest_then, rest_now) =
                (self.then.gross - then.kronor.abs(), self.now.gross - now.kronor.abs());
            let is_alone = !differ(rest_then, rest_now, STEADY_FACTOR, 0.0);
            let matters = (now.kronor - then.kronor).abs() * now.years > self.least_years;
            (TENFOLD.contains(&(now.kronor / then.kronor)) && is_alone && matters).then(|| {
                let amounts = [then.kronor, now.kronor].map(Kronor);
                self.pair.doubt(
                    message::UnlikelyZero::of,
                    &self.now.place.at(now.cell),
                    |language| self.name(language),
                    amounts,
                    &positions(),
                )
            })
        })
    }

    fn whole_row(&self) -> Option<Doubt> {
        let (then, now) = (self.then, self.now);
        let is_one_way = |line: &Line| 2.0 * line.net_years.abs() > line.gross_years;
        let has_turned = then.net_years * now.net_years < 0.0
            && is_one_way(then)
            && is_one_way(now)
            && (then.net_years - now.net_years).abs() > self.least_years;
        let differs =
            |then| differ(then, now.gross_years, self.pair.limits.change.line_factor, self.least_years);
        let has_changed = differs(then.gross_years) && differs(then.gross_years * self.general_change());
        (has_turned || has_changed).then(|| {
            let name = |language: Language| {
                language.fill(phrase::sense::Effect {
                    row: &self.name(language),
                    shock: &self.pair.limits.change.line_shock_bp.text(language),
                })
            };
            let effects = [then, now]
                .map(|line| Kronor(self.shock * if has_turned { line.net_years } else { line.gross_years }));
            self.pair.doubt(message::UnlikelyLineChange::of, &now.place, name, effects, &positions())
        })
    }

    /// Coupons follow the rates, so a row of them may change as much as the sheet's other ones have.
    fn general_change(&self) -> f64 {
        let is_other = |key: &LineKey| {
            *key != self.key && (key.currency, key.payment) == (self.key.currency, Payment::Coupon)
        };
        let others = |profile: &Profile| {
            sum(profile.lines.iter().filter(|(key, _)| is_other(key)).map(|(_, line)| line.gross_years))
        };
        let change = others(&self.pair.now.profile) / others(&self.pair.then.profile);
        if self.key.payment == Payment::Coupon && change.is_normal() { change } else { 1.0 }
    }
}
