//! What a user types on the command line or in a form.

use chrono::NaiveDate;

use super::text;
use crate::model::{Currency, DecisionTerm, Labels, Reference};

pub(crate) fn typed_date(typed: &str) -> Result<NaiveDate, String> {
    text::date::parse(typed)
        .and_then(|date| date.settled(None))
        .ok_or_else(|| "write the date like 2025-12-31".to_owned())
}

/// A typed amount, if it can be read in only one way.
pub(crate) fn typed_amount(typed: &str) -> Option<f64> {
    text::number::parse(typed).filter(|number| !number.is_percent)?.settled(None)
}

/// What a decision sets for a risk: whole kronor, or an amount with its unit, such as `9 500 mnkr` or `SEK 9.5 bn`.
pub(crate) fn typed_kronor(typed: &str) -> Option<f64> {
    typed_amount(typed).or_else(|| amount_with_unit(typed)).filter(|amount| (0.0..1e15).contains(amount))
}

/// In whole units, from a field that takes millions. A million millions was surely meant as whole units.
pub(crate) fn typed_millions(typed: &str) -> Option<f64> {
    let amount =
        typed_amount(typed).map(|millions| (millions * 1e6).round()).or_else(|| amount_with_unit(typed));
    amount.filter(|amount| (0.0..1e12).contains(amount))
}

/// A swap's rate, in percent. None in the usual currencies is so high that 24 could be meant as it stands.
pub(crate) fn typed_rate_percent(typed: &str) -> Option<f64> {
    Some(text::number::parse(typed)?.value).filter(|percent| (-5.0..=12.0).contains(percent))
}

pub(crate) fn typed_reference(typed: &str) -> Option<Reference> {
    text::reference_rate::reference(typed, &Labels::default())
}

fn amount_with_unit(typed: &str) -> Option<f64> {
    let (number, unit) = text::unit::around_number(typed, &Labels::default())?;
    if unit.currency.is_some_and(|currency| currency != Currency::SEK) {
        return None;
    }
    let scale = unit.scale.map_or(Some(1.0), |scale| scale.of_amounts())?;
    // A decimal fraction is not exact in binary, and a decision is in whole kronor.
    Some((typed_amount(number)? * scale).round())
}

/// A decision's term, in percent.
pub(crate) fn typed_term(term: DecisionTerm, typed: &str) -> Result<f64, String> {
    let most = term.definition().most;
    let percent = text::number::parse(typed).map(|number| number.value);
    percent
        .filter(|percent| (0.0..=most).contains(percent))
        .ok_or_else(|| format!("give a percentage from 0 to {most}, like 1.5"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_a_form_is_filled_in_with_reads_back_to_the_krona() {
        for language in crate::language::Language::ALL {
            for kronor in [0.0, 1.0, 1_234_000.0, 123_456_000.0, 9_500_000_000.0, 9_010_812_345.0] {
                assert_eq!(typed_millions(&language.for_typing(kronor / 1e6)), Some(kronor));
            }
        }
        assert_eq!(["9,500", "2 000 000", "-1", "5 %"].map(typed_millions), [None; 4]);
    }

    #[test]
    fn an_amount_may_carry_its_unit() {
        for typed in [
            "9500000000",
            "9 500 mnkr",
            "9500MSEK",
            "SEK 9.5 bn",
            "9,5 miljarder kronor",
            "9 500 000 tkr",
            "9500000000 kr",
        ] {
            assert_eq!(typed_kronor(typed), Some(9.5e9), "{typed}");
        }
        for typed in [
            "-5 mnkr",
            "MSEK -5",
            "9,500 mnkr",
            "5 MEUR",
            "5 procent",
            "5 m",
            "5 mnkr 3",
            "mnkr",
            "5 tkr mnkr",
        ] {
            assert_eq!(typed_kronor(typed), None, "{typed}");
        }
    }
}
