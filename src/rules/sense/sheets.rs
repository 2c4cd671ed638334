//! Checks within the currency sheets: signs, the legs of derivatives, and coupons.

use std::collections::BTreeSet;

use super::doubts::{Doubt, Doubts};
use super::sums::{Converted, Sums};
use crate::language::phrase;
use crate::methods::numerics::sum;
use crate::model::{
    Item, Kronor, Message, Named, Payment, Percent, Position, Quantity, SheetForm, Side, Term, Timing,
    message, named,
};
use crate::parameters::{PERCENT, Parameters};
use crate::rules::context::Context;

const RATE_DERIVATIVES: [Item; 3] = [Item::InterestRateSwaps, Item::InterestRateFutures, Item::BondFutures];
const CURRENCY_DERIVATIVES: [Item; 2] = [Item::FxSwaps, Item::CrossCurrencySwaps];

pub(super) fn check(context: &Context, sums: &Sums, doubts: &mut Doubts) {
    let sheets = Converted::all(context);
    let checker = Checker { parameters: context.parameters, size: sums.size() };
    // A return has interest and principal in one figure, so it has no coupons, and its legs do not net.
    let has_nominal_amounts = !context.submission.cover.is_from_return();
    let mut found = Vec::new();
    for &sheet in sheets.iter().filter(|sheet| sheet.sheet.form == SheetForm::Buckets) {
        let items: BTreeSet<Item> = sheet.sheet.sums.iter().map(|sum| sum.item).collect();
        found.extend(items.iter().map(|item| checker.sign(sheet, *item)));
        if !has_nominal_amounts {
            continue;
        }
        found.extend(
            RATE_DERIVATIVES
                .map(|item| checker.legs(&[sheet], &[item], checker.parameters.sense.rate_legs_net_percent)),
        );
        for side in Side::all() {
            let of_side = || items.iter().copied().filter(|item| item.side() == side);
            found.push(
                checker
                    .coupons(sheet, side)
                    .or_else(|| of_side().find_map(|item| checker.nominal_among_coupons(sheet, item)))
                    .or_else(|| checker.coupons_without_nominal(sheet, side)),
            );
        }
        found.push(checker.margins(sheet));
        found.extend(items.iter().map(|item| checker.timing(sheet, *item)));
    }
    if has_nominal_amounts {
        found.push(checker.legs(
            &sheets,
            &CURRENCY_DERIVATIVES,
            context.parameters.sense.currency_legs_net_percent,
        ));
    }
    found.into_iter().flatten().for_each(|doubt| doubts.add_repeatable(doubt));
}

fn row<'a>(sheet: Converted<'a>, item: Item, payment: Payment) -> impl Iterator<Item = &'a Position> + Clone {
    sheet
        .sheet
        .positions
        .bucketed()
        .iter()
        .filter(move |position| position.item == item && position.payment == Some(payment))
}

/// A row's nominal amounts in one bucket and all later ones, in kronor.
fn outstanding(sheet: Converted, item: Item, from: Timing) -> f64 {
    sheet.total(
        row(sheet, item, Payment::Nominal).filter(|position| position.timing.sort_key() >= from.sort_key()),
    )
}

/// The positions with a contractual term, without the margins that are part of them.
fn section<'a>(
    sheet: Converted<'a>,
    side: Side,
    payment: Payment,
) -> impl Iterator<Item = &'a Position> + Clone {
    sheet.sheet.positions.bucketed().iter().filter(move |position| {
        let item = position.item;
        item.side() == side
            && position.payment == Some(payment)
            && item.has_contractual_term()
            && item != Item::CommercialMargins
    })
}

struct Checker<'a> {
    parameters: &'a Parameters,
    /// Total assets, in kronor.
    size: f64,
}

impl Checker<'_> {
    fn is_material(&self, kronor: f64) -> bool {
        kronor > self.parameters.sense.material_percent * PERCENT * self.size
    }

    /// An amount is negative where a loan is yet to be paid out, but what is outstanding after any bucket never is.
    /// A row of liabilities whose whole sum is wrong has had `mixed-signs` from the reader.
    fn sign(&self, sheet: Converted, item: Item) -> Option<Doubt> {
        let positions = row(sheet, item, Payment::Nominal).filter(|_| item.side() != Side::Derivatives);
        let wrong = positions.clone().filter(|position| sheet.kronor(position) < 0.0);
        let (total, negative) = (sheet.total(positions.clone()), sheet.total(wrong.clone()));
        let least = -self.parameters.sense.negative_assets_percent * PERCENT * self.size;
        let is_wrong = if total < 1e-9 * negative {
            item.side() == Side::Assets
        } else {
            wrong.clone().any(|position| outstanding(sheet, item, position.timing) < least)
        };
        is_wrong.then(|| {
            let finding =
                message::UnlikelySign { row: Named(item), negative: Kronor(negative), total: Kronor(total) }
                    .at(&sheet.place_of(wrong));
            Doubt::new(finding).blaming(&Quantity::NominalAssets.with_its_kin())
        })
    }

    fn legs(&self, sheets: &[Converted], items: &[Item], limit_percent: f64) -> Option<Doubt> {
        let legs = sheets.iter().flat_map(|&sheet| {
            items
                .iter()
                .flat_map(move |&item| row(sheet, item, Payment::Nominal))
                .map(move |position| (sheet, position))
        });
        let kronor = legs.clone().map(|(sheet, position)| sheet.kronor(position));
        let (received, paid) =
            (sum(kronor.clone().map(|leg| leg.max(0.0))), sum(kronor.map(|leg| (-leg).max(0.0))));
        let share = (received - paid).abs() / (received + paid);
        let (sheet, largest) = legs.max_by(|a, b| a.0.kronor(a.1).abs().total_cmp(&b.0.kronor(b.1).abs()))?;
        (share > limit_percent * PERCENT).then(|| {
            let finding = message::UnlikelyLegs {
                rows: named(items.iter().copied()),
                received: Kronor(received),
                paid: Kronor(paid),
            }
            .at(&sheet.sheet.place.at(largest.cell));
            Doubt::new(finding)
        })
    }

    fn coupons(&self, sheet: Converted, side: Side) -> Option<Doubt> {
        let limits = &self.parameters.sense;
        let open_end = self.parameters.market_risk.open_bucket_end_years;
        let kronor_years = |position: &Position| match position.timing {
            Timing::Bucket(bucket) => sheet.kronor(position).abs() * bucket.end(open_end).max(1.0),
            Timing::Exact(_) => 0.0,
        };
        let (nominals, coupons) =
            (section(sheet, side, Payment::Nominal), section(sheet, side, Payment::Coupon));
        let nominal = sum(nominals.clone().map(|position| sheet.kronor(position).abs()));
        let paid = sheet.total(coupons.clone());
        let rate = paid / sum(nominals.clone().map(kronor_years));
        // Swaps whose legs net within a bucket leave coupons with no nominal amount, but never large ones.
        let is_too_high = rate.abs() > limits.coupon_most_percent * PERCENT
            && (side != Side::Derivatives || self.is_material(10.0 * paid.abs()));
        let is_too_low = sheet.sheet.has_coupons()
            && match side {
                Side::Assets => rate < limits.asset_coupon_least_percent * PERCENT,
                Side::Liabilities => coupons.clone().next().is_none() && self.is_material(nominal),
                Side::Derivatives => false,
            };
        (is_too_high || is_too_low).then(|| {
            let place = if coupons.clone().next().is_some() {
                sheet.place_of(coupons)
            } else {
                sheet.place_of(nominals)
            };
            let slip = if is_too_high { phrase::slip::COUPONS_HIGH } else { phrase::slip::COUPONS_LOW };
            let finding = message::UnlikelyCoupons {
                section: Named(side),
                coupons: Kronor(paid),
                nominal: Kronor(nominal),
                slip,
            }
            .at(&place);

            Doubt::new(finding)
        })
    }

    /// A coupon that is as large as the nominal amount in its bucket, and more than the row can yield there.
    fn nominal_among_coupons(&self, sheet: Converted, item: Item) -> Option<Doubt> {
        let open_end = self.parameters.market_risk.open_bucket_end_years;
        let nominals = row(sheet, item, Payment::Nominal).filter(|_| item.side() != Side::Derivatives);
        row(sheet, item, Payment::Coupon).find_map(|coupon| {
            let Timing::Bucket(bucket) = coupon.timing else { return None };
            let nominal = sheet.kronor(nominals.clone().find(|nominal| nominal.timing == coupon.timing)?);
            let years = (bucket.end(open_end) - bucket.lower()).max(1.0);
            let most = self.parameters.sense.coupon_most_percent
                * PERCENT
                * years
                * outstanding(sheet, item, coupon.timing);
            let paid = sheet.kronor(coupon);
            (self.is_material(nominal) && paid >= nominal && paid > most).then(|| {
                let slip = phrase::slip::NOMINAL_AMONG_COUPONS;
                let finding = message::UnlikelyCoupons {
                    section: Named(item),
                    coupons: Kronor(paid),
                    nominal: Kronor(nominal),
                    slip,
                };
                Doubt::new(finding.at(&sheet.sheet.place.at(coupon.cell)))
            })
        })
    }

    /// A row with nothing but coupons, in a section whose other rows have their own.
    fn coupons_without_nominal(&self, sheet: Converted, side: Side) -> Option<Doubt> {
        let items = |payment| -> BTreeSet<Item> {
            section(sheet, side, payment).map(|position| position.item).collect()
        };
        let (with_nominal, with_coupons) = (items(Payment::Nominal), items(Payment::Coupon));
        if side == Side::Derivatives || with_nominal.is_empty() || !with_nominal.is_subset(&with_coupons) {
            return None;
        }
        with_coupons.difference(&with_nominal).find_map(|&item| {
            let coupons = row(sheet, item, Payment::Coupon);
            let paid = sheet.total(coupons.clone());
            self.is_material(10.0 * paid).then(|| {
                let slip = phrase::slip::COUPONS_WITHOUT_NOMINAL;
                let finding = message::UnlikelyCoupons {
                    section: Named(item),
                    coupons: Kronor(paid),
                    nominal: Kronor(0.0),
                    slip,
                };
                Doubt::new(finding.at(&sheet.place_of(coupons)))
                    .blaming(&Quantity::NominalAssets.with_its_kin())
            })
        })
    }

    fn margins(&self, sheet: Converted) -> Option<Doubt> {
        let row = row(sheet, Item::CommercialMargins, Payment::Coupon);
        let (margins, coupons) =
            (sheet.total(row.clone()), sheet.total(section(sheet, Side::Assets, Payment::Coupon)));
        (margins < 0.0
            || margins > self.parameters.sense.margins_of_coupons_percent * PERCENT * coupons.max(0.0))
        .then(|| {
            Doubt::new(
                message::UnlikelyMargins { margins: Kronor(margins), coupons: Kronor(coupons) }
                    .at(&sheet.place_of(row)),
            )
        })
    }

    /// A rate that is fixed for years pays coupons until then, so a row that outlasts its coupons may have been moved.
    fn timing(&self, sheet: Converted, item: Item) -> Option<Doubt> {
        let open_end = self.parameters.market_risk.open_bucket_end_years;
        let years = |position: &Position| position.timing.years(open_end);
        let last_coupon = row(sheet, item, Payment::Coupon).map(years).reduce(f64::max)?;
        let nominals = row(sheet, item, Payment::Nominal)
            .filter(|_| item.side() != Side::Derivatives && item.has_contractual_term());
        let later = nominals.clone().filter(|position| years(position) > last_coupon.max(1.0));
        let (total, beyond) = (sheet.total(nominals), sheet.total(later.clone()));
        (self.is_material(total) && beyond > self.parameters.sense.beyond_coupons_percent * PERCENT * total)
            .then(|| {
                let finding = message::UnlikelyTiming {
                    beyond: Kronor(beyond),
                    row: Named(item),
                    share: Percent(beyond / total),
                }
                .at(&sheet.place_of(later));
                Doubt::new(finding)
            })
    }
}
