//! Sentences on a change and on a what-if, which the summary and the terminal share.

use crate::language::phrase::{changes, what_if};
use crate::language::{Language, Phrase};
use crate::model::{ChargeKey, Part, Risk};
use crate::rules::change::{Cause, Change};
use crate::rules::what_if::WhatIf;

pub(super) fn name_of(cause: Cause) -> Phrase {
    match cause {
        Cause::Rules => changes::RULES,
        Cause::Market => changes::MARKET,
        Cause::Positions => changes::POSITIONS,
    }
}

fn signed(kronor: f64, language: Language) -> String {
    let size = &language.kronor(kronor.abs());
    if kronor.abs() < 0.5 {
        language.text(changes::NO_CHANGE).to_owned()
    } else if kronor < 0.0 {
        language.fill(changes::Down { size })
    } else {
        language.fill(changes::Up { size })
    }
}

pub(super) fn since(date: chrono::NaiveDate, kronor: f64, language: Language) -> String {
    language.fill(changes::Since { change: &signed(kronor, language), date: &date.to_string() })
}

pub(crate) fn largest_cause(change: &Change, language: Language) -> String {
    let Some((cause, risk)) = change.largest_cause() else {
        return language.fill(changes::Unchanged { date: &change.since.to_string() });
    };
    let part = change.largest_part().filter(|_| (cause, risk) == (Cause::Positions, Risk::Market));
    let mut place = part.map_or(ChargeKey::Risk(risk), ChargeKey::Part).name(language).to_lowercase();
    let moves = change.gap.as_ref().filter(|_| part == Some(Part::Gap));
    let is_that_way = |kronor: f64| kronor * change.total().get(cause) > 0.0;
    if let Some(row) = moves.and_then(|moves| moves.rows.iter().find(|row| is_that_way(row.kronor))) {
        place = language.fill(changes::RiskAndRow {
            risk: &place,
            row: row.origin.name(language),
            currency: row.currency.code(),
        });
    }
    let largest = language.fill(changes::LargestCause {
        cause: &language.text(name_of(cause)).to_lowercase(),
        change: &signed(change.total().get(cause), language),
        place: &place,
    });
    format!("{} {largest}", since(change.since, change.total().sum(), language))
}

pub(crate) fn all_causes(change: &Change, language: Language) -> String {
    let cause = |cause: Cause| {
        format!("{}: {}.", language.text(name_of(cause)), signed(change.total().get(cause), language))
    };
    Cause::ALL.map(cause).join(" ")
}

/// What the contracts have moved, and what they have not.
pub(crate) fn what_if_scope(result: &WhatIf, language: Language) -> String {
    let (count, risk) = (&language.number(result.contracts as f64, 0), &result.market_risk);
    let scope = if result.has_holdings
        && risk.credit_spread.is_some()
        && !risk.is_replaced_by_var(Part::CreditSpread)
    {
        language.fill(what_if::ScopeWithBonds { count })
    } else {
        language.fill(what_if::Scope { count })
    };
    let is_basis_moved = risk.basis_risk.is_some() && !risk.is_replaced_by_var(Part::BasisRisk);
    if is_basis_moved { scope } else { format!("{scope} {}", language.text(what_if::BASIS_STAYS)) }
}
