//! What in a list can be entered, but is more likely a slip than a contract. The limits are ours.

use std::collections::BTreeMap;
use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::quality::FixedState;

use super::completing::KeyDates;
use crate::model::{
    Contract, ContractRow, Currency, Item, Message, Oddity, Percent, RateType, Remarks, Scope, message,
};

/// If no rate of an item is higher, they were probably typed as fractions where percent belongs.
const TINY_RATE: f64 = 0.003;
const MOST_TINY_LOANS: f64 = 0.25;
const HIGHEST_DEPOSIT_RATE: f64 = 0.15;
/// Only consumer loans and cards cost more.
const HIGHEST_OTHER_RATE: f64 = 0.3;
/// No reference rate has been this far below zero.
const MOST_MARGIN_ABOVE_RATE: f64 = 0.05;
const LONGEST_FIXING_YEARS: f64 = 50.0;
/// A loan that says nothing of its rate is taken as fixed. Few are for this long, and hardly any mortgage for twice that.
const LONG_FIXING_YEARS: f64 = 5.0;
/// A mortgage that is called fixed for longer has lost its repricing date.
const LONGEST_MORTGAGE_FIXING_YEARS: f64 = 15.1;
const MOST_LONG_FIXINGS: f64 = 0.1;
/// A loan's last instalment may be more than is left. Such loans are near their maturity, or a small share of their item.
const LAST_PAYMENT_DAYS: i64 = 400;
const MOST_NEARLY_REPAID: f64 = 0.01;
const MOST_DIFFERENCE_OF_LEGS: f64 = 0.05;
/// Half of a plain swap is indexed.
const LEAST_INDEXED: f64 = 0.48;
/// This many of each list's first rows are looked for in the later lists.
const ROWS_COMPARED: usize = 10_000;

#[derive(Default)]
pub(super) struct ListDoubts {
    items: BTreeMap<Scope, OfItem>,
    swaps: BTreeMap<Currency, Legs>,
    /// The list that has each of the rows that are compared, by a hash of what stays the same from month to month.
    first_rows: HashMap<u64, usize>,
    latest_list: (usize, usize),
}

#[derive(Default)]
struct OfItem {
    rows: usize,
    sum: f64,
    has_usual_rate: bool,
    has_very_long_mortgage: bool,
}

#[derive(Default)]
struct Legs {
    received: f64,
    paid: f64,
    indexed: f64,
}

impl ListDoubts {
    pub fn look_at(
        &mut self,
        row: &ContractRow,
        contract: &Contract,
        days: &KeyDates,
        remarks: &mut Remarks,
    ) {
        let mut doubt = |oddity, is_so: bool| {
            if is_so {
                remarks.odd_rows.add(oddity, row);
            }
        };
        doubt(Oddity::InAnotherList, self.is_in_earlier_list(row));
        let of_item = self.items.entry(Scope::of(row)).or_default();
        of_item.rows += 1;
        of_item.sum += row.nominal;

        let rate = row.rate.unwrap_or(0.0);
        of_item.has_usual_rate |= rate > TINY_RATE;
        doubt(Oddity::HighRate, rate > highest_usual_rate(row.item));
        let years =
            (contract.next_reset.unwrap_or(contract.maturity) - days.today).num_days() as f64 / 365.25;
        if !row.item.has_contractual_term() {
            let is_fixed_term = row.rate_type == Some(RateType::Fixed) && row.maturity.is_some();
            doubt(Oddity::FixedTermUnderOpenItem, is_fixed_term && rate > 0.0);
            return doubt(Oddity::EndlessFixing, years > LONGEST_FIXING_YEARS);
        }
        doubt(
            Oddity::InstalmentTooLarge,
            contract.repayment.instalment.is_some_and(|instalment| instalment > row.nominal.abs())
                && row.maturity.is_none_or(|day| (day - days.today).num_days() > LAST_PAYMENT_DAYS),
        );
        doubt(Oddity::TinyRate, rate > 0.0 && rate <= TINY_RATE);
        let highest_margin = contract.margin.max(contract.commercial_margin);
        doubt(Oddity::HighMargin, highest_margin > rate + MOST_MARGIN_ABOVE_RATE);
        let rates_currency = row.reference.as_ref().and_then(|reference| reference.currency);
        doubt(
            Oddity::RateOfOtherCurrency,
            rates_currency.is_some_and(|own| own != row.currency) && row.currency != Currency::POOLED,
        );

        let is_indexed = contract.index().is_some();
        if !is_indexed && row.rate_type != Some(RateType::Variable) {
            doubt(Oddity::EndlessFixing, years > LONGEST_FIXING_YEARS);
            // Two days' margin, since five years may have two leap days.
            let is_over = |limit: f64| row.rate_type.is_none() && years > limit + 2.0 / 365.0;
            let is_very_long_mortgage = row.item == Item::Mortgages
                && (is_over(2.0 * LONG_FIXING_YEARS)
                    || row.next_reset.is_none()
                        && (LONGEST_MORTGAGE_FIXING_YEARS..=LONGEST_FIXING_YEARS).contains(&years));
            of_item.has_very_long_mortgage |= is_very_long_mortgage;
            let is_loan =
                matches!(row.item, Item::Mortgages | Item::OtherLoans | Item::LoansToCreditInstitutions);
            doubt(
                Oddity::LongFixing,
                is_very_long_mortgage
                    || is_loan && contract.next_reset.is_none() && is_over(LONG_FIXING_YEARS),
            );
        }
        if row.item == Item::InterestRateSwaps {
            doubt(Oddity::LegWithoutRate, !is_indexed && row.rate.is_none());
            let legs = self.swaps.entry(row.currency).or_default();
            legs.received += row.nominal.max(0.0);
            legs.paid -= row.nominal.min(0.0);
            legs.indexed += if is_indexed { row.nominal.abs() } else { 0.0 };
        }
    }

    /// As when the exports of two months are both given, or one with no Ids is given twice.
    fn is_in_earlier_list(&mut self, row: &ContractRow) -> bool {
        let list = row.at.list.number;
        let rows_before = if self.latest_list.0 == list { self.latest_list.1 } else { 0 };
        self.latest_list = (list, rows_before + 1);
        if list == 0 && rows_before >= ROWS_COMPARED {
            return false;
        }
        let amount = if row.at.id.is_empty() { row.nominal } else { row.nominal.signum() };
        let hash = FixedState::default().hash_one((
            row.at.id,
            row.item,
            row.currency,
            amount.to_bits(),
            row.maturity,
            row.start,
        ));
        if rows_before < ROWS_COMPARED {
            self.first_rows.entry(hash).or_insert(list);
        }
        self.first_rows.get(&hash).is_some_and(|first| *first != list)
    }

    pub fn finish(self, remarks: &mut Remarks) {
        let of_item = |scope: Scope| self.items.get(&scope);
        let odd_rows = &mut remarks.odd_rows;
        odd_rows.keep_if(Oddity::TinyRate, |scope, tiny| {
            let mut in_any_currency =
                self.items.iter().filter(|(own, _)| (own.list, own.item) == (scope.list, scope.item));
            // No bank lends much to its customers at such a rate, as it seems to when one of two exports has fractions.
            let is_much_lending = matches!(scope.item, Item::Mortgages | Item::OtherLoans)
                && of_item(scope).is_some_and(|item| tiny.sum() > MOST_TINY_LOANS * item.sum);
            is_much_lending || !in_any_currency.any(|(_, item)| item.has_usual_rate)
        });
        odd_rows.keep_if(Oddity::LongFixing, |scope, long| {
            of_item(scope)
                .is_some_and(|item| item.has_very_long_mortgage || long.sum() > MOST_LONG_FIXINGS * item.sum)
        });
        odd_rows.keep_if(Oddity::InstalmentTooLarge, |scope, repaid| {
            of_item(scope).is_some_and(|item| repaid.sum().abs() > MOST_NEARLY_REPAID * item.sum.abs())
        });
        odd_rows.keep_if(Oddity::InAnotherList, |scope, repeated| {
            of_item(scope)
                .is_some_and(|item| 2 * repeated.rows > item.rows || 10 * repeated.rows > ROWS_COMPARED)
        });
        // A leg with an error would make the others look odd.
        for (currency, Legs { received, paid, indexed }) in
            self.swaps.into_iter().filter(|_| remarks.bad_rows.is_empty())
        {
            let share = indexed / (received + paid);
            if (received - paid).abs() > MOST_DIFFERENCE_OF_LEGS * received.max(paid) {
                remarks.findings.push(
                    message::LegsDoNotNet { currency, received: received.round(), paid: paid.round() }
                        .finding(),
                );
            } else if share < LEAST_INDEXED {
                remarks.findings.push(message::FewIndexedLegs { currency, share: Percent(share) }.finding());
            }
        }
    }
}

fn highest_usual_rate(item: Item) -> f64 {
    match item {
        Item::TermDeposits | Item::NonMaturityDeposits | Item::FinancialNonMaturityDeposits => {
            HIGHEST_DEPOSIT_RATE
        }
        Item::OtherLoans | Item::OtherAssets | Item::NonMaturityAssets => f64::INFINITY,
        _ => HIGHEST_OTHER_RATE,
    }
}
