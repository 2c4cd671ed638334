//! Looks for the one slip that would explain why a sum does not fit.

use std::ops::RangeInclusive;

use super::sums::{Converted, Measured};
use crate::language::{Language, phrase};
use crate::model::{Localised, Place, Quantity, Side, Term, Words};
use crate::rules::context::Context;

const UNIT_FACTORS: [f64; 3] = [1e3, 1e6, 1e9];
const EXTRA_ZEROS: [f64; 3] = [10.0, 100.0, 1e3];

/// A sum is not said to be in another unit unless it misses by this factor.
const FAR: f64 = 4.0;

/// The share of the rest that a row or a sheet must keep when it is put right.
const LEAST_LEFT: f64 = 0.002;

pub(super) struct Slip {
    pub place: Place,
    pub question: Words,
}

/// `fitting` is what the suspect would have to be. Of the slips that give that, the one that comes
/// nearest to `other` wins.
pub(super) fn find(
    context: &Context,
    suspect: &Measured,
    other: f64,
    fitting: &RangeInclusive<f64>,
) -> Option<Slip> {
    let mut candidates = match suspect.quantity {
        Quantity::NominalAssets => on_currency_sheets(context, Side::Assets, suspect.kronor),
        Quantity::Funding => on_currency_sheets(context, Side::Liabilities, suspect.kronor),
        _ => Vec::new(),
    };
    candidates.extend(in_another_unit(suspect, fitting));
    let miss = |corrected: f64| (corrected / other).ln().abs();
    candidates.retain(|(corrected, _)| fitting.contains(corrected));
    candidates.into_iter().min_by(|a, b| miss(a.0).total_cmp(&miss(b.0))).map(|(_, slip)| slip)
}

/// Each slip, with what the sum would be without it.
type Candidates = Vec<(f64, Slip)>;

fn in_another_unit(suspect: &Measured, fitting: &RangeInclusive<f64>) -> Candidates {
    let is_too_large = suspect.kronor > FAR * fitting.end();
    if !is_too_large && suspect.kronor * FAR > *fitting.start() {
        return Vec::new();
    }
    let candidate = |factor: f64| {
        let question = Words::of(|language| {
            let (what, factor) = (&suspect.name_within_sentence(language), &factor.text(language));
            if is_too_large {
                language.fill(phrase::slip::TooLarge { what, factor })
            } else {
                language.fill(phrase::slip::TooSmall { what, factor })
            }
        });
        (
            if is_too_large { suspect.kronor / factor } else { suspect.kronor * factor },
            Slip { place: suspect.place.clone(), question },
        )
    };
    UNIT_FACTORS.map(candidate).into()
}

fn on_currency_sheets(context: &Context, side: Side, whole: f64) -> Candidates {
    let mut candidates = Vec::new();
    for sheet in Converted::all(context) {
        let mut suppose =
            |kronor: f64, place: &Place, factor: f64, question: &dyn Fn(Language, &str) -> String| {
                // Dividing anything by enough makes it vanish, which explains nothing.
                if kronor / factor < LEAST_LEFT * (whole - kronor) {
                    return;
                }
                let question = Words::of(|language| question(language, &factor.text(language)));
                candidates.push((whole - kronor + kronor / factor, Slip { place: place.clone(), question }));
            };
        // Of two slips that fit as well, the earlier one is named.
        let (all, currency) = (sheet.side(side), sheet.sheet.amounts_in());
        suppose(all.kronor, &all.place, sheet.fx, &|language, _| {
            language.fill(phrase::slip::InKronor { currency: currency.code() })
        });
        for item in sheet.sheet.nominal(side).map(|sum| sum.item) {
            let row = sheet.nominal(side, |other| other == item);
            for factor in UNIT_FACTORS {
                suppose(row.kronor, &row.place, factor, &|language, factor| {
                    language.fill(phrase::slip::Row { row: item.label(language), factor })
                });
            }
        }
        for factor in EXTRA_ZEROS {
            suppose(all.largest, &all.place, factor, &|language, factor| {
                language.fill(phrase::slip::Cell { factor })
            });
        }
        for factor in UNIT_FACTORS {
            suppose(all.kronor, &all.place, factor, &|language, factor| {
                language.fill(phrase::slip::Sheet { factor })
            });
        }
    }
    candidates
}
