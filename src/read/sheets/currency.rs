//! What bucket sheets and detailed sheets have in common: their fields and their signs.

use std::collections::BTreeMap;

use crate::model::{
    Bucket, Currency, CurrencySheet, Field, Message, Payment, Position, Positions, SheetForm, Side, message,
};
use crate::read::cells::Reader;
use crate::read::fields::Fields;
use crate::read::grid::Sheet;

/// A sheet's positions with the signs as typed.
pub(in crate::read) struct TypedPositions {
    pub buckets: Vec<Bucket>,
    pub positions: Positions,
}

pub(in crate::read) fn finish(
    reader: &mut Reader,
    sheet: &Sheet,
    (form, currency): (SheetForm, Currency),
    fields: &Fields,
    TypedPositions { buckets, mut positions }: TypedPositions,
) -> CurrencySheet {
    let stated = fields.currency(reader, Field::Currency);
    if let Some(other) = stated.get().filter(|other| *other != currency) {
        reader.report(message::CurrencyMismatch { stated: other, named: currency }.at(&stated.place));
    }
    fields.refuse(reader, |field| field == Field::CoreDeposits && form == SheetForm::Detailed);
    give_liabilities_their_sign(reader, sheet, &mut positions);
    CurrencySheet {
        place: sheet.place(),
        form,
        currency,
        reporting_currency: fields.currency(reader, Field::ReportingCurrency),
        conversion_factor: fields.number(reader, Field::ConversionFactor),
        core_deposits: fields.number(reader, Field::CoreDeposits),
        buckets,
        sums: positions.sums(),
        positions,
    }
}

/// Whether the liabilities were typed with a minus sign.
pub(super) fn are_liabilities_signed(positions: impl Iterator<Item = Position>) -> bool {
    positions.filter(|p| p.item.side() == Side::Liabilities).map(|p| p.amount).sum::<f64>() < 0.0
}

/// Makes liabilities negative, however they were typed.
fn give_liabilities_their_sign(reader: &mut Reader, sheet: &Sheet, positions: &mut Positions) {
    let is_signed = are_liabilities_signed(positions.iter());
    if !is_signed {
        positions.negate(Side::Liabilities);
    }
    // Each row of nominal amounts and each detailed column on its own, and the coupons together,
    // since negative rates can turn a single row of coupons.
    let mut groups = BTreeMap::new();
    for position in positions.iter().filter(|position| position.item.side() == Side::Liabilities) {
        let group = (position.payment != Some(Payment::Coupon)).then_some(position.item);
        // A loan that starts later is both received and repaid, and its row may add up to a hair more than zero.
        groups.entry(group).or_insert((position.cell, 0.0)).1 +=
            position.amount - 1e-9 * position.amount.abs();
    }
    if let Some(first) = groups.values().map(|(cell, _)| *cell).min().filter(|_| is_signed) {
        reader.report(message::NegativeLiabilities.at(&sheet.at(first)));
    }
    for (cell, _) in groups.into_values().filter(|(_, sum)| *sum > 0.0) {
        reader.report(message::MixedSigns.at(&sheet.at(cell)));
    }
}
